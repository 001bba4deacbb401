#include "search/token.h"

#include "support/system.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { VERSION = 2 };
enum {
    EXPLORES_RACES = 1,
    FOLLOWS_LOOPS = 2,
    HAS_WEAK_ORDERS = 4,
    REPEATS_INPUTS = 8,
    REUSES_MEMORY = 16,
    ALL_FLAGS = 31
};
enum { BASE = 18, IDENTITY_DIGITS = 8, CHECKSUMS = BASE * BASE * BASE * BASE };
static const char digits[] = "0123456789abcdefghijklmnopqrstuvwxyz";

static uint32_t checksum(const char *text, size_t length) {
    uint64_t hash = hash_mix(0, length), word;
    for (; length >= sizeof word; text += sizeof word, length -= sizeof word) {
        memcpy(&word, text, sizeof word);
        hash = hash_mix(hash, word);
    }
    for (; length > 0; text++, length--) hash = hash_mix(hash, (unsigned char)*text);
    return (uint32_t)(hash % CHECKSUMS);
}

/* A file is the same with either kind of line end. */
static uint64_t add_text(uint64_t hash, const char *text, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (text[i] != '\r') hash = hash_mix(hash, (unsigned char)text[i]);
    return hash_mix(hash, 0);
}

uint32_t token_identity(const char *const *sources, char *const *arguments) {
    uint64_t hash = 0;
    for (; sources && *sources; sources++) {
        size_t size;
        int descriptor = open(*sources, O_RDONLY | O_NONBLOCK);
        char *text = read_all(descriptor, &size);
        hash += add_text(0, text, size); /* in any order */
        free(text);
        close(descriptor);
    }
    for (; *arguments; arguments++) hash = add_text(hash, *arguments, strlen(*arguments));
    return (uint32_t)hash;
}

/* ---- Writing ---- */

static void write_number(FILE *out, uint32_t number) {
    for (; number >= BASE; number /= BASE) fputc(digits[BASE + number % BASE], out);
    fputc(digits[number], out);
}

static int stretch_end(const struct script *script, int start) {
    struct script_step first = script->steps[start];
    int end = start;
    while (end < script->step_count && script->steps[end].thread == first.thread &&
           script->steps[end].sort == first.sort)
        end++;
    return end;
}

static void write_steps(FILE *out, const struct script *script) {
    uint32_t stretches = 0;
    for (int start = 0; start < script->step_count; start = stretch_end(script, start)) stretches++;
    write_number(out, stretches);
    for (int start = 0; start < script->step_count; start = stretch_end(script, start)) {
        write_number(out, script->steps[start].thread);
        write_number(out, script->steps[start].sort);
        write_number(out, (uint32_t)(stretch_end(script, start) - start));
    }
}

static void write_answers(FILE *out, const struct script *script) {
    write_number(out, (uint32_t)script->answer_count);
    for (int i = 0; i < script->answer_count; i++) {
        write_number(out, script->answers[i].thread);
        write_number(out, script->answers[i].kind);
        write_number(out, script->answers[i].number);
        write_number(out, script->answers[i].answer);
    }
}

char *token_write(uint32_t identity, const struct script *script) {
    char *token;
    size_t length;
    FILE *out = open_memstream(&token, &length);
    if (!out) die("out of memory");
    fprintf(out, "v%d-%08x-", VERSION, identity);
    write_number(out, script->environment);
    write_number(out, script->ending);
    write_number(
        out, script->explores_races * EXPLORES_RACES | script->follows_loops * FOLLOWS_LOOPS |
                 script->has_weak_orders * HAS_WEAK_ORDERS |
                 script->repeats_inputs * REPEATS_INPUTS | script->reuses_memory * REUSES_MEMORY);
    write_number(out, (uint32_t)(script->cycle_start + 1));
    write_answers(out, script);
    write_steps(out, script);
    fflush(out);
    write_number(out, checksum(token, length));
    fclose(out);
    return token;
}

/* ---- Reading ---- */

static _Noreturn void refuse(void) {
    die("the replay token is damaged; copy the whole word after 'replay:'");
}

static uint32_t read_number(const char **at, uint32_t largest) {
    uint64_t number = 0;
    for (uint64_t weight = 1; weight <= UINT32_MAX; weight *= BASE) {
        const char *digit = **at ? strchr(digits, *(*at)++) : NULL;
        if (!digit) break;
        number += weight * (uint64_t)((digit - digits) % BASE);
        if (number > largest) break;
        if (digit - digits < BASE) return (uint32_t)number;
    }
    refuse();
}

static int read_stretches(const char **at, unsigned char *values, uint32_t capacity) {
    uint32_t count = 0;
    for (uint32_t stretches = read_number(at, capacity); stretches > 0; stretches--) {
        uint32_t value = read_number(at, MAX_THREADS - 1);
        uint32_t length = read_number(at, capacity - count);
        memset(values + count, (int)value, length);
        count += length;
    }
    return (int)count;
}

static void read_version_1(const char **at, struct schedule *schedule, struct races *racy) {
    schedule->is_v1 = true;
    schedule->cycle_start = NO_CYCLE_START;
    schedule->environment = read_number(at, UINT32_MAX);
    racy->are_explored = read_number(at, 1);
    racy->place_count = (int)read_number(at, MAX_RACY_PLACES);
    for (int i = 0; i < racy->place_count; i++) racy->places[i] = read_number(at, UINT32_MAX);
    schedule->choice_count = read_stretches(at, schedule->choices, MAX_CHOICES);
    schedule->pick_count = read_stretches(at, schedule->picks, MAX_STEPS);
}

static void read_answers(const char **at, struct script *script) {
    script->answer_count = (int)read_number(at, MAX_CHOICES);
    for (int i = 0; i < script->answer_count; i++) {
        script->answers[i].thread = (unsigned char)read_number(at, MAX_THREADS - 1);
        script->answers[i].kind = (unsigned char)read_number(at, CHOICE_KIND_COUNT - 1);
        script->answers[i].number = read_number(at, UINT32_MAX);
        script->answers[i].answer = (unsigned char)read_number(at, MAX_THREADS - 1);
    }
}

static void read_steps(const char **at, struct script *script) {
    for (uint32_t stretches = read_number(at, MAX_STEPS); stretches > 0; stretches--) {
        struct script_step step = {.thread = (unsigned char)read_number(at, MAX_THREADS - 1)};
        step.sort = (uint16_t)read_number(at, SORT_COUNT - 1);
        uint32_t length = read_number(at, (uint32_t)(MAX_STEPS - script->step_count));
        while (length-- > 0) script->steps[script->step_count++] = step;
    }
}

static void read_version_2(const char **at, struct script *script) {
    script->environment = read_number(at, UINT32_MAX);
    script->ending = (enum ending)read_number(at, ENDING_COUNT - 1);
    uint32_t flags = read_number(at, ALL_FLAGS);
    script->explores_races = flags & EXPLORES_RACES;
    script->follows_loops = flags & FOLLOWS_LOOPS;
    script->has_weak_orders = flags & HAS_WEAK_ORDERS;
    script->repeats_inputs = flags & REPEATS_INPUTS;
    script->reuses_memory = flags & REUSES_MEMORY;
    script->cycle_start = (int)read_number(at, MAX_STEPS) - 1;
    read_answers(at, script);
    read_steps(at, script);
    if (script->cycle_start >= script->step_count) refuse();
}

static void read_head(const char **at, struct token *token) {
    size_t version_length = **at == 'v' ? strspn(*at + 1, "0123456789") : 0;
    if (version_length == 0 || (*at)[1 + version_length] != '-') refuse();
    token->version = (*at)[1] - '0';
    if (version_length > 1 || token->version < 1 || token->version > VERSION)
        die("the replay token comes from another version of monc; explore the program again");
    const char *identity = *at + strlen("v1-");
    if (strspn(identity, "0123456789abcdef") != IDENTITY_DIGITS || identity[IDENTITY_DIGITS] != '-')
        refuse();
    *at = identity + IDENTITY_DIGITS + 1;
    token->identity = (uint32_t)strtoul(identity, NULL, 16);
}

void token_read(const char *text, struct token *token) {
    const char *at = text;
    read_head(&at, token);
    if (token->version == 1)
        read_version_1(&at, &token->schedule, &token->races);
    else
        read_version_2(&at, &token->script);
    uint32_t expected = checksum(text, (size_t)(at - text));
    if (read_number(&at, CHECKSUMS) != expected || *at) refuse();
}
