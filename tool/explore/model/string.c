/* The common functions that read and write the program's memory, so that races in them show. */
#include "run/memory.h"

#include <stdarg.h>
#include <stdio.h>

void *model_memmove(void *to, const void *from, size_t size) {
    memory_read(from, size);
    memory_write(to, size);
    return memmove(to, from, size);
}

void *model_memset(void *to, int byte, size_t size) {
    memory_write(to, size);
    return memset(to, byte, size);
}

void *model_memcpy(void *, const void *, size_t) __attribute__((alias("model_memmove")));
void *__tsan_memcpy(void *, const void *, size_t) __attribute__((alias("model_memmove")));
void *__tsan_memmove(void *, const void *, size_t) __attribute__((alias("model_memmove")));
void *__tsan_memset(void *, int, size_t) __attribute__((alias("model_memset")));

void model_bzero(void *to, size_t size) {
    model_memset(to, 0, size);
}

int model_memcmp(const void *one, const void *other, size_t size) {
    memory_read(one, size);
    memory_read(other, size);
    return memcmp(one, other, size);
}

int model_bcmp(const void *, const void *, size_t) __attribute__((alias("model_memcmp")));

size_t model_strnlen(const char *text, size_t limit) {
    size_t length = strnlen(text, limit);
    memory_read(text, length < limit ? length + 1 : limit);
    return length;
}

size_t model_strlen(const char *text) {
    return model_strnlen(text, PTRDIFF_MAX);
}

int model_strncmp(const char *one, const char *other, size_t limit) {
    size_t same = 0;
    while (same < limit && one[same] && one[same] == other[same]) same++;
    return model_memcmp(one, other, same < limit ? same + 1 : limit);
}

int model_strcmp(const char *one, const char *other) {
    return model_strncmp(one, other, SIZE_MAX);
}

char *model_strcpy(char *to, const char *from) {
    return model_memmove(to, from, strlen(from) + 1);
}

char *model_stpcpy(char *to, const char *from) {
    return model_strcpy(to, from) + strlen(from);
}

char *model_strncpy(char *to, const char *from, size_t size) {
    size_t length = model_strnlen(from, size);
    model_memset(to + length, 0, size - length);
    return model_memmove(to, from, length);
}

char *model_strncat(char *to, const char *from, size_t limit) {
    size_t length = model_strnlen(from, limit);
    char *end = model_memmove(to + model_strlen(to), from, length);
    model_memset(end + length, 0, 1);
    return to;
}

char *model_strcat(char *to, const char *from) {
    return model_strncat(to, from, PTRDIFF_MAX);
}

int model_vsnprintf(char *to, size_t size, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0) return length;
    if (size > (size_t)length) size = (size_t)length + 1;
    memory_write(to, size);
    return vsnprintf(to, size, format, arguments);
}

int model_vsprintf(char *to, const char *format, va_list arguments) {
    return model_vsnprintf(to, SIZE_MAX, format, arguments);
}

int model_snprintf(char *to, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = model_vsnprintf(to, size, format, arguments);
    va_end(arguments);
    return length;
}

int model_sprintf(char *to, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = model_vsprintf(to, format, arguments);
    va_end(arguments);
    return length;
}
