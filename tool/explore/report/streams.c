/* glibc's stdout and stderr are variables, and printf reads them at each call. */
#include "report/streams.h"

#include "support/system.h"

#include <stdio.h>
#include <sys/types.h>

static FILE *real_output, *real_error;
static char *captured;
static size_t captured_size;

static void redirect(FILE *stream) {
    if (!stream) die("out of memory");
    if (!real_output) {
        real_output = stdout;
        real_error = stderr;
    }
    stdout = stderr = stream;
}

static ssize_t write_nothing(void *cookie, const char *bytes, size_t size) {
    (void)cookie, (void)bytes;
    return (ssize_t)size;
}

void streams_discard(void) {
    redirect(fopencookie(NULL, "w", (cookie_io_functions_t){.write = write_nothing}));
}

void streams_capture(void) {
    redirect(open_memstream(&captured, &captured_size));
}

const char *streams_restore(size_t *size) {
    fflush(stdout);
    stdout = real_output;
    stderr = real_error;
    *size = captured_size;
    return captured;
}
