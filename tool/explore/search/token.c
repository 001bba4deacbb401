#include "search/token.h"

#include "support/system.h"

#include <stdio.h>
#include <stdlib.h>

#define VERSION "v1-"
enum { BASE = 18, IDENTITY_DIGITS = 8, CHECKSUMS = BASE * BASE * BASE * BASE };
/* A 1 in its place means the same, for the code that driver/explore_build.c builds for offsets. */
enum { RACES_EXPLORED = 2 };
enum { WEAK_ORDERS = 4 };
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

static void write_number(FILE *out, uint32_t number) {
    for (; number >= BASE; number /= BASE) fputc(digits[BASE + number % BASE], out);
    fputc(digits[number], out);
}

static void write_stretches(FILE *out, const unsigned char *values, int count) {
    uint32_t stretches = 0;
    for (int i = 0; i < count; i++) stretches += i == 0 || values[i] != values[i - 1];
    write_number(out, stretches);
    for (int start = 0, end = 0; start < count; start = end) {
        while (end < count && values[end] == values[start]) end++;
        write_number(out, values[start]);
        write_number(out, (uint32_t)(end - start));
    }
}

char *token_write(uint32_t identity, const struct schedule *schedule, const struct races *racy) {
    char *token;
    size_t length;
    FILE *out = open_memstream(&token, &length);
    if (!out) die("out of memory");
    fprintf(out, VERSION "%08x-", identity);
    write_number(out, schedule->environment);
    write_number(out, (racy->are_explored ? RACES_EXPLORED : 0) |
                          (racy->has_weak_orders ? WEAK_ORDERS : 0));
    write_number(out, (uint32_t)racy->place_count);
    for (int i = 0; i < racy->place_count; i++) write_number(out, racy->places[i]);
    write_stretches(out, schedule->choices, schedule->choice_count);
    write_stretches(out, schedule->picks, schedule->pick_count);
    fflush(out);
    write_number(out, checksum(token, length));
    fclose(out);
    return token;
}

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

static uint32_t read_identity(const char **at) {
    size_t version_length = **at == 'v' ? strspn(*at + 1, "0123456789") : 0;
    if (version_length == 0 || (*at)[1 + version_length] != '-') refuse();
    if (strncmp(*at, VERSION, strlen(VERSION)) != 0)
        die("the replay token comes from another version of monc; explore the program again");
    const char *identity = *at + strlen(VERSION);
    if (strspn(identity, "0123456789abcdef") != IDENTITY_DIGITS || identity[IDENTITY_DIGITS] != '-')
        refuse();
    *at = identity + IDENTITY_DIGITS + 1;
    return (uint32_t)strtoul(identity, NULL, 16);
}

uint32_t token_read(const char *token, struct schedule *schedule, struct races *racy) {
    const char *at = token;
    uint32_t identity = read_identity(&at);
    schedule->environment = read_number(&at, UINT32_MAX);
    uint32_t flags = read_number(&at, RACES_EXPLORED | WEAK_ORDERS);
    racy->are_explored = flags & ~WEAK_ORDERS;
    racy->has_weak_orders = flags & WEAK_ORDERS;
    racy->place_count = (int)read_number(&at, MAX_RACY_PLACES);
    for (int i = 0; i < racy->place_count; i++) racy->places[i] = read_number(&at, UINT32_MAX);
    schedule->choice_count = read_stretches(&at, schedule->choices, MAX_CHOICES);
    schedule->pick_count = read_stretches(&at, schedule->picks, MAX_STEPS);
    uint32_t expected = checksum(token, (size_t)(at - token));
    if (read_number(&at, CHECKSUMS) != expected || *at) refuse();
    return identity;
}
