/* Printing goes to the real streams, which the explorer points elsewhere and buffers as it likes.
 */
#include "run/memory.h"
#include "run/run.h"

#include <stdio.h>
#include <unistd.h>

ssize_t model_write(int descriptor, const void *bytes, size_t size) {
    if (descriptor != STDOUT_FILENO && descriptor != STDERR_FILENO) run_refuse_call();
    memory_read(bytes, size);
    return (ssize_t)fwrite(bytes, 1, size, descriptor == STDOUT_FILENO ? stdout : stderr);
}

int model_fflush(FILE *stream) {
    return stream && stream != stdout && stream != stderr ? fflush(stream) : 0;
}

int model_setvbuf(void) {
    return 0;
}

int model_setbuf(void) __attribute__((alias("model_setvbuf")));
int model_setlinebuf(void) __attribute__((alias("model_setvbuf")));
