/* What a library function does to the program's memory, in the words that the models use. Each of
 * these fails the run unless the bytes lie in one live object, and reports them as an access. */
#ifndef MONC_EXPLORE_MODEL_BUFFER_H
#define MONC_EXPLORE_MODEL_BUFFER_H

#include <stddef.h>

void buffer_read(const void *address, size_t size);

/* Call it before the bytes change. */
void buffer_write(void *address, size_t size);

/* Writes the bytes too, and returns `to`. */
void *buffer_fill(void *to, const void *from, size_t size);

/* These read a string with its null byte, or at most `limit` bytes. They return its length. */
size_t buffer_read_string(const char *text);
size_t buffer_read_prefix(const char *text, size_t limit);

#define READS(pointer) buffer_read(pointer, sizeof *(pointer))
#define WRITES(pointer) buffer_write(pointer, sizeof *(pointer))

/* A row of the table of library functions: the model of NAME evaluates the effects, and then calls
 * the real function. */
#define BEFORE(type, name, parameters, arguments, ...)                                             \
    type model_##name parameters {                                                                 \
        __VA_ARGS__;                                                                               \
        return name arguments;                                                                     \
    }

/* The same for a function that only reads, and whose `result` tells how far. */
#define AFTER(type, name, parameters, arguments, ...)                                              \
    type model_##name parameters {                                                                 \
        type result = name arguments;                                                              \
        __VA_ARGS__;                                                                               \
        return result;                                                                             \
    }

#endif
