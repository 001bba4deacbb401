/* The threads share one position in the input, so each call is a point. */
#include "model/input.h"

#include "model/allocation.h"
#include "model/buffer.h"
#include "model/format.h"
#include "model/process.h"
#include "program/imports.h"
#include "run/scheduler.h"
#include "support/system.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

struct reading {
    size_t position;
    bool has_met_end;
};

static const char *input;
static size_t input_size;

void input_load(const char *path) {
    int descriptor = open(path, O_RDONLY);
    if (descriptor < 0) die("cannot read '%s': %s", path, strerror(errno));
    input = read_all(descriptor, &input_size);
    close(descriptor);
}

/* The two arguments are what the rest of the call depends on. */
static struct reading *reach(const FILE *stream, uint64_t first, uint64_t second) {
    if (stream != stdin) run_refuse_call();
    if (!input)
        run_give_up("the program calls %s, which reads standard input; give that with --stdin FILE",
                    imports_current_call());
    scheduler_point(&(struct operation){.object = object_at(&input), .arguments = {first, second}});
    return process_static(STATIC_INPUT, sizeof(struct reading));
}

static void advance(struct reading *reading, size_t count, bool wants_more) {
    reading->position += count;
    if (count > 0 || (wants_more && !reading->has_met_end)) spin_note_effect();
    reading->has_met_end |= wants_more;
}

/* Takes at most `limit` bytes, and none after a `last`. Returns how many. */
static size_t take(struct reading *reading, size_t limit, int last, const char **start) {
    size_t left = input_size - reading->position, count = left < limit ? left : limit;
    *start = input + reading->position;
    const char *found = last == EOF ? NULL : memchr(*start, last, count);
    if (found) count = (size_t)(found - *start) + 1;
    advance(reading, count, !found && count < limit);
    return count;
}

static void store_line(char *to, const char *line, size_t length) {
    buffer_write(to, length + 1);
    *(char *)mempcpy(to, line, length) = '\0';
}

int model_fgetc(FILE *stream) {
    const char *byte;
    return take(reach(stream, 0, 0), 1, EOF, &byte) ? (unsigned char)*byte : EOF;
}

int model_getc(FILE *) __attribute__((alias("model_fgetc")));

int model_getchar(void) {
    return model_fgetc(stdin);
}

int model_ungetc(int byte, FILE *stream) {
    struct reading *reading = reach(stream, (uint64_t)byte, 0);
    if (byte == EOF) return EOF;
    if (reading->position == 0 || input[reading->position - 1] != (char)byte) run_refuse_call();
    *reading = (struct reading){reading->position - 1, false};
    spin_note_effect();
    return byte;
}

size_t model_fread(void *to, size_t size, size_t count, FILE *stream) {
    const char *start;
    size_t taken = take(reach(stream, (uintptr_t)to, size * count), size * count, EOF, &start);
    buffer_fill(to, start, taken);
    return size ? taken / size : 0;
}

ssize_t model_read(int descriptor, void *to, size_t size) {
    return (ssize_t)model_fread(to, 1, size, descriptor == STDIN_FILENO ? stdin : NULL);
}

char *model_fgets(char *to, int size, FILE *stream) {
    struct reading *reading = reach(stream, (uintptr_t)to, (uint64_t)size);
    if (size <= 0) return NULL;
    const char *line;
    size_t length = take(reading, (size_t)size - 1, '\n', &line);
    if (length == 0 && size > 1) return NULL;
    store_line(to, line, length);
    return to;
}

ssize_t model_getdelim(char **to, size_t *capacity, int last, FILE *stream) {
    const char *line;
    size_t length = take(reach(stream, (uintptr_t)to, (uintptr_t)capacity), SIZE_MAX,
                         (unsigned char)last, &line);
    WRITES(to), WRITES(capacity);
    if (!*to || *capacity <= length) *to = model_realloc(*to, *capacity = length + 1);
    if (length == 0) return -1;
    store_line(*to, line, length);
    return (ssize_t)length;
}

ssize_t model___getdelim(char **, size_t *, int, FILE *) __attribute__((alias("model_getdelim")));

ssize_t model_getline(char **to, size_t *capacity, FILE *stream) {
    return model_getdelim(to, capacity, '\n', stream);
}

int model_feof(FILE *stream) {
    return stream == stdin ? reach(stream, 0, 0)->has_met_end : feof(stream);
}

int model_vfscanf(FILE *stream, const char *format, va_list arguments) {
    struct reading *reading = reach(stream, (uintptr_t)format, 0);
    const char *start = input + reading->position, *end = start;
    int result = format_scan(&end, format, arguments);
    if (result == EOF) end += strlen(end);
    /* Only a conversion that looks past the last byte meets the end. */
    bool ends_in_newline = end > start && end[-1] == '\n' && !isspace(format[strlen(format) - 1]);
    advance(reading, (size_t)(end - start), result == EOF || (!*end && !ends_in_newline));
    return result;
}

int model_vscanf(const char *format, va_list arguments) {
    return model_vfscanf(stdin, format, arguments);
}

int model_vsscanf(const char *text, const char *format, va_list arguments) {
    buffer_read_string(text);
    return format_scan(&text, format, arguments);
}

VARIADIC(scanf, vscanf, (const char *format, ...), format)
VARIADIC(fscanf, vfscanf, (FILE * stream, const char *format, ...), stream, format)
VARIADIC(sscanf, vsscanf, (const char *text, const char *format, ...), text, format)
