#include "model/format.h"

#include "model/buffer.h"
#include "run/run.h"
#include "support/system.h"

#include <printf.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

enum { MAX_ARGUMENTS = 128, ABSENT = -1 };

static size_t integer_size(const char *modifiers) {
    if (*modifiers == 'h') return modifiers[1] == 'h' ? sizeof(char) : sizeof(short);
    return strchr("lLqjztZ", *modifiers) ? sizeof(long) : sizeof(int);
}

/* ---- printf ---- */

struct conversion {
    char letter;
    const char *modifiers;
    int argument, precision_argument; /* their indexes, or ABSENT */
    long precision;
};

/* The index that `N$` gives, or ABSENT. */
static int read_position(const char **at) {
    size_t digits = strspn(*at, "0123456789");
    if (digits == 0 || (*at)[digits] != '$') return ABSENT;
    int position = (int)strtol(*at, NULL, 10) - 1;
    *at += digits + 1;
    return position;
}

/* The index of the argument that a `*` takes, or ABSENT. */
static int read_star(const char **at, int *next_argument) {
    if (**at != '*') return ABSENT;
    ++*at;
    int position = read_position(at);
    return position == ABSENT ? (*next_argument)++ : position;
}

/* `*at` is after the percent sign. */
static struct conversion read_conversion(const char **at, int *next_argument) {
    struct conversion found = {
        .argument = read_position(at), .precision_argument = ABSENT, .precision = ABSENT};
    *at += strspn(*at, "-+ #'I0123456789");
    read_star(at, next_argument);
    if (**at == '.') {
        ++*at;
        found.precision_argument = read_star(at, next_argument);
        for (found.precision = 0; '0' <= **at && **at <= '9'; ++*at)
            found.precision = found.precision % INT32_MAX * 10 + (**at - '0');
    }
    found.modifiers = *at;
    *at += strspn(*at, "hlLqjztZ");
    found.letter = **at;
    if (found.letter) ++*at;
    if (found.argument == ABSENT && !strchr("%m", found.letter))
        found.argument = (*next_argument)++;
    return found;
}

/* Integers and pointers are passed alike, in a word each. */
static void fetch(const char *format, va_list arguments, intptr_t words[MAX_ARGUMENTS]) {
    int types[MAX_ARGUMENTS] = {0};
    size_t count = parse_printf_format(format, MAX_ARGUMENTS, types);
    if (count > MAX_ARGUMENTS) run_give_up("a format has more than %d arguments", MAX_ARGUMENTS);
    va_list rest;
    va_copy(rest, arguments);
    for (size_t i = 0; i < count; i++) {
        if (types[i] == (PA_DOUBLE | PA_FLAG_LONG_DOUBLE))
            words[i] = va_arg(rest, long double) > 0;
        else if (types[i] == PA_DOUBLE)
            words[i] = va_arg(rest, double) < 0;
        else
            words[i] = va_arg(rest, intptr_t);
    }
    va_end(rest);
}

static void note_pointer(const struct conversion *conversion, const intptr_t *words) {
    void *pointer = (void *)words[conversion->argument];
    long precision = conversion->precision_argument == ABSENT
                         ? conversion->precision
                         : (int)words[conversion->precision_argument];
    size_t limit = precision < 0 ? PTRDIFF_MAX / sizeof(wchar_t) : (size_t)precision;
    if (conversion->letter == 'n') {
        buffer_write(pointer, integer_size(conversion->modifiers));
    } else if (!pointer) {
        return; /* glibc prints "(null)" */
    } else if (conversion->letter == 'S' || *conversion->modifiers == 'l') {
        size_t length = wcsnlen(pointer, limit);
        buffer_read(pointer, (length + (length < limit)) * sizeof(wchar_t));
    } else {
        buffer_read_prefix(pointer, limit);
    }
}

void format_note_printing(const char *format, va_list arguments) {
    /* Nothing else runs meanwhile, and a thread's stack is no place for so large an array. */
    static intptr_t words[MAX_ARGUMENTS];
    bool has_fetched = false;
    int next_argument = 0;
    buffer_read_string(format);
    for (const char *at = format; (at = strchr(at, '%'));) {
        at++;
        struct conversion conversion = read_conversion(&at, &next_argument);
        if (!conversion.letter || !strchr("sSn", conversion.letter)) continue;
        if (!has_fetched) fetch(format, arguments, words);
        has_fetched = true;
        note_pointer(&conversion, words);
    }
}

/* ---- scanf ----
 *
 * How much `%s` writes is known only afterwards. So the real sscanf does one conversion at a time,
 * into a buffer of the explorer's, and the result is copied once it is known to fit. */

struct directive {
    const char *end; /* in the format */
    const char *modifiers;
    char letter; /* 0 if only ordinary characters were left */
    bool is_skipped;
};

static struct directive read_directive(const char *format) {
    const char *at = strchrnul(format, '%');
    if (!*at) return (struct directive){.end = at, .is_skipped = true};
    at++;
    struct directive found = {.is_skipped = *at == '*' || *at == '%'};
    found.modifiers = at += strspn(at, "*'0123456789");
    at += strspn(at, "hlLqjzt");
    found.letter = *at;
    bool is_wide = strchr("sc[", *at) && at > found.modifiers;
    if (is_wide || !strchr("diouxXpnaAeEfFgGsc[%", *at) || !*at)
        run_give_up("the explorer does not model the format of scanf at '%s'", format);
    if (*at == '[') {
        at += at[1] == '^' ? 2 : 1;
        if (*at) at = strchrnul(at + 1, ']');
    }
    found.end = *at ? at + 1 : at;
    return found;
}

static size_t size_stored(const struct directive *directive, const char *value, size_t used) {
    if (strchr("s[", directive->letter)) return strlen(value) + 1;
    if (directive->letter == 'c') return strnlen(value, used);
    if (directive->letter == 'p') return sizeof(void *);
    if (!strchr("aAeEfFgG", directive->letter)) return integer_size(directive->modifiers);
    if (*directive->modifiers == 'L') return sizeof(long double);
    return *directive->modifiers == 'l' ? sizeof(double) : sizeof(float);
}

/* Returns how many bytes it has used; negative if it has failed, as `*status` then tells. */
static int scan_one(const char *text, const char *format, const struct directive *directive,
                    char *value, int *status) {
    char *piece = text_format("%.*s%%n", (int)(directive->end - format), format);
    int used = -1;
    *status =
        directive->is_skipped ? sscanf(text, piece, &used) : sscanf(text, piece, value, &used);
    free(piece);
    return used;
}

int format_scan(const char **text, const char *format, va_list arguments) {
    static char *value;
    const char *start = *text;
    size_t capacity = strlen(start) + 1 + sizeof(long double);
    value = resize(value, capacity);
    buffer_read_string(format);
    int stored = 0, status = 0, used = 0;
    while (*format && used >= 0) {
        struct directive directive = read_directive(format);
        memset(value, 0, capacity);
        used = scan_one(*text, format, &directive, value, &status);
        format = directive.end;
        if (used >= 0) *text += used;
        if (used < 0 || directive.is_skipped) continue;
        if (directive.letter == 'n')
            memcpy(value, &(long){*text - start}, sizeof(long));
        else
            stored++;
        buffer_fill(va_arg(arguments, void *), value, size_stored(&directive, value, (size_t)used));
    }
    return stored == 0 && status == EOF ? EOF : stored;
}
