/* Printing goes to the real streams, which the explorer points elsewhere and buffers as it likes.
 */
#include "model/buffer.h"
#include "model/format.h"
#include "model/process.h"
#include "run/heap.h"

#include <err.h>
#include <stdio.h>
#include <unistd.h>

typedef const char *string;

static FILE *stream_of(int descriptor) {
    if (descriptor != STDOUT_FILENO && descriptor != STDERR_FILENO) run_refuse_call();
    return descriptor == STDOUT_FILENO ? stdout : stderr;
}

/* clang-format off */
BEFORE(int, puts, (string s), (s), buffer_read_string(s))
BEFORE(int, fputs, (string s, FILE *to), (s, to), buffer_read_string(s))
BEFORE(int, fputs_unlocked, (string s, FILE *to), (s, to), buffer_read_string(s))
BEFORE(size_t, fwrite, (const void *items, size_t size, size_t n, FILE *to), (items, size, n, to),
       buffer_read(items, size * n))
BEFORE(int, vfprintf, (FILE *to, string format, va_list values), (to, format, values),
       format_note_printing(format, values))
/* clang-format on */

size_t model_fwrite_unlocked(const void *, size_t, size_t, FILE *)
    __attribute__((alias("model_fwrite")));

int model_vprintf(const char *format, va_list arguments) {
    return model_vfprintf(stdout, format, arguments);
}

int model_vdprintf(int descriptor, const char *format, va_list arguments) {
    return model_vfprintf(stream_of(descriptor), format, arguments);
}

ssize_t model_write(int descriptor, const void *bytes, size_t size) {
    return (ssize_t)model_fwrite(bytes, 1, size, stream_of(descriptor));
}

/* The real one would write to the descriptor of a stream that has not been used yet. */
void model_perror(const char *text) {
    bool has_text = text && buffer_read_string(text) > 0;
    fprintf(stderr, "%s%s%m\n", has_text ? text : "", has_text ? ": " : "");
}

int model_vwarn(const char *format, va_list arguments) {
    if (format) format_note_printing(format, arguments);
    vwarn(format, arguments);
    return 0;
}

int model_vwarnx(const char *format, va_list arguments) {
    if (format) format_note_printing(format, arguments);
    vwarnx(format, arguments);
    return 0;
}

_Noreturn int model_verr(int status, const char *format, va_list arguments) {
    model_vwarn(format, arguments);
    model_exit(status);
}

_Noreturn int model_verrx(int status, const char *format, va_list arguments) {
    model_vwarnx(format, arguments);
    model_exit(status);
}

/* ---- Printing into memory ---- */

static int measure(const char *format, va_list arguments) {
    format_note_printing(format, arguments);
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    return length;
}

int model_vsnprintf(char *to, size_t size, const char *format, va_list arguments) {
    int length = measure(format, arguments);
    if (length < 0) return length;
    if (size > (size_t)length) size = (size_t)length + 1;
    buffer_write(to, size);
    return vsnprintf(to, size, format, arguments);
}

int model_vsprintf(char *to, const char *format, va_list arguments) {
    return model_vsnprintf(to, SIZE_MAX, format, arguments);
}

int model_vasprintf(char **result, const char *format, va_list arguments) {
    int length = measure(format, arguments);
    if (length < 0) return length;
    WRITES(result);
    *result = heap_allocate((size_t)length + 1, 1);
    return model_vsprintf(*result, format, arguments);
}

VARIADIC(printf, vprintf, (string format, ...), format)
VARIADIC(fprintf, vfprintf, (FILE * to, string format, ...), to, format)
VARIADIC(dprintf, vdprintf, (int to, string format, ...), to, format)
VARIADIC(sprintf, vsprintf, (char *to, string format, ...), to, format)
VARIADIC(snprintf, vsnprintf, (char *to, size_t size, string format, ...), to, size, format)
VARIADIC(asprintf, vasprintf, (char **to, string format, ...), to, format)
VARIADIC(warn, vwarn, (string format, ...), format)
VARIADIC(warnx, vwarnx, (string format, ...), format)
VARIADIC(err, verr, (int status, string format, ...), status, format)
VARIADIC(errx, verrx, (int status, string format, ...), status, format)

/* ---- Buffering ---- */

int model_fflush(FILE *stream) {
    return stream && stream != stdout && stream != stderr && stream != stdin ? fflush(stream) : 0;
}

int model_setvbuf(void) {
    return 0;
}

int model_setbuf(void) __attribute__((alias("model_setvbuf")));
int model_setlinebuf(void) __attribute__((alias("model_setvbuf")));
