/* What the functions of <string.h> and <strings.h> read and write. */
#include "model/buffer.h"
#include "model/process.h"
#include "run/heap.h"

#include <ctype.h>
#include <libgen.h>

/* ---- Those that only read ---- */

/* A search reads up to what it has found, or else all of `size`. */
static void read_until(const void *start, const void *found, size_t size) {
    buffer_read(start, found ? (size_t)((const char *)found - (const char *)start) + 1 : size);
}

static void search_string(const char *text, const char *found) {
    read_until(text, found, found ? 0 : strlen(text) + 1);
}

static void search_for_string(const char *text, const char *part, const char *found) {
    size_t length = buffer_read_string(part);
    if (length > 0) search_string(text, found ? found + length - 1 : NULL);
}

static int unchanged(int byte) {
    return byte;
}

static void compare(const char *one, const char *other, size_t limit, int (*fold)(int)) {
    size_t same = 0;
    while (same < limit && one[same] &&
           fold((unsigned char)one[same]) == fold((unsigned char)other[same]))
        same++;
    buffer_read(one, same < limit ? same + 1 : limit);
    buffer_read(other, same < limit ? same + 1 : limit);
}

typedef const char *string;

/* clang-format off */
BEFORE(size_t, strlen, (string s), (s), buffer_read_string(s))
BEFORE(size_t, strnlen, (string s, size_t n), (s, n), buffer_read_prefix(s, n))
BEFORE(int, memcmp, (const void *a, const void *b, size_t n), (a, b, n),
       buffer_read(a, n), buffer_read(b, n))
BEFORE(int, strcmp, (string a, string b), (a, b), compare(a, b, SIZE_MAX, unchanged))
BEFORE(int, strncmp, (string a, string b, size_t n), (a, b, n), compare(a, b, n, unchanged))
BEFORE(int, strcasecmp, (string a, string b), (a, b), compare(a, b, SIZE_MAX, tolower))
BEFORE(int, strncasecmp, (string a, string b, size_t n), (a, b, n), compare(a, b, n, tolower))
BEFORE(int, strcoll, (string a, string b), (a, b), buffer_read_string(a), buffer_read_string(b))
BEFORE(int, strverscmp, (string a, string b), (a, b), buffer_read_string(a), buffer_read_string(b))
BEFORE(char *, strrchr, (string s, int c), (s, c), buffer_read_string(s))
BEFORE(void *, memrchr, (const void *s, int c, size_t n), (s, c, n), buffer_read(s, n))
BEFORE(void *, memmem, (const void *s, size_t n, const void *part, size_t m), (s, n, part, m),
       buffer_read(s, n), buffer_read(part, m))
AFTER(void *, memchr, (const void *s, int c, size_t n), (s, c, n), read_until(s, result, n))
AFTER(void *, rawmemchr, (const void *s, int c), (s, c), read_until(s, result, 0))
AFTER(char *, strchr, (string s, int c), (s, c), search_string(s, result))
AFTER(char *, strchrnul, (string s, int c), (s, c), search_string(s, result))
AFTER(char *, strpbrk, (string s, string set), (s, set),
      search_string(s, result), buffer_read_string(set))
AFTER(size_t, strspn, (string s, string set), (s, set),
      buffer_read(s, result + 1), buffer_read_string(set))
AFTER(size_t, strcspn, (string s, string set), (s, set),
      buffer_read(s, result + 1), buffer_read_string(set))
AFTER(char *, strstr, (string s, string part), (s, part), search_for_string(s, part, result))
AFTER(char *, strcasestr, (string s, string part), (s, part), search_for_string(s, part, result))

/* ---- Those that write ---- */

BEFORE(void *, memset, (void *to, int c, size_t n), (to, c, n), buffer_write(to, n))
BEFORE(void *, memmove, (void *to, const void *from, size_t n), (to, from, n),
       buffer_read(from, n), buffer_write(to, n))
BEFORE(void *, mempcpy, (void *to, const void *from, size_t n), (to, from, n),
       buffer_read(from, n), buffer_write(to, n))
BEFORE(char *, stpcpy, (char *to, string from), (to, from),
       buffer_write(to, buffer_read_string(from) + 1))
BEFORE(char *, strncpy, (char *to, string from, size_t n), (to, from, n),
       buffer_read_prefix(from, n), buffer_write(to, n))
BEFORE(char *, stpncpy, (char *to, string from, size_t n), (to, from, n),
       buffer_read_prefix(from, n), buffer_write(to, n))
BEFORE(char *, strerror_r, (int error, char *to, size_t n), (error, to, n), buffer_write(to, n))
BEFORE(char *, dirname, (char *path), (path),
       path ? buffer_write(path, buffer_read_string(path)) : (void)0)
/* clang-format on */

#define SAME_AS(name) __attribute__((alias("model_" #name)))

int model_bcmp(const void *, const void *, size_t) SAME_AS(memcmp);
char *model_index(string, int) SAME_AS(strchr);
char *model_rindex(string, int) SAME_AS(strrchr);
void *model_memcpy(void *, const void *, size_t) SAME_AS(memmove);
void *__tsan_memcpy(void *, const void *, size_t) SAME_AS(memmove);
void *__tsan_memmove(void *, const void *, size_t) SAME_AS(memmove);
void *__tsan_memset(void *, int, size_t) SAME_AS(memset);

void model_bzero(void *to, size_t size) {
    model_memset(to, 0, size);
}

void model_explicit_bzero(void *, size_t) SAME_AS(bzero);

void model_bcopy(const void *from, void *to, size_t size) {
    model_memmove(to, from, size);
}

void *model_memccpy(void *to, const void *from, int last, size_t size) {
    const char *found = model_memchr(from, last, size);
    if (found) size = (size_t)(found - (const char *)from) + 1;
    buffer_fill(to, from, size);
    return found ? (char *)to + size : NULL;
}

char *model_strcpy(char *to, const char *from) {
    model_stpcpy(to, from);
    return to;
}

char *model_strncat(char *to, const char *from, size_t limit) {
    size_t length = buffer_read_prefix(from, limit);
    char *end = to + buffer_read_string(to);
    buffer_write(end, length + 1);
    *(char *)mempcpy(end, from, length) = '\0';
    return to;
}

char *model_strcat(char *to, const char *from) {
    return model_strncat(to, from, PTRDIFF_MAX);
}

char *model_strndup(const char *text, size_t limit) {
    size_t length = buffer_read_prefix(text, limit);
    char *copy = buffer_fill(heap_allocate(length + 1, 1), text, length);
    buffer_fill(copy + length, "", 1);
    return copy;
}

char *model_strdup(const char *text) {
    return model_strndup(text, PTRDIFF_MAX);
}

/* Ends the word at `text`, and returns the start of the rest; null if there is none. */
static char *cut_word(char *text, const char *separators) {
    char *end = text + model_strcspn(text, separators);
    return *end ? (char *)buffer_fill(end, "", 1) + 1 : NULL;
}

char *model_strsep(char **rest, const char *separators) {
    WRITES(rest);
    char *word = *rest;
    if (word) *rest = cut_word(word, separators);
    return word;
}

char *model_strtok_r(char *text, const char *separators, char **rest) {
    WRITES(rest);
    char *word = text ? text : *rest;
    word += model_strspn(word, separators);
    char *next = cut_word(word, separators);
    *rest = next ? next : word + strlen(word);
    return *word ? word : NULL;
}

char *model_strtok(char *text, const char *separators) {
    return model_strtok_r(text, separators, process_static(STATIC_STRTOK, sizeof(char *)));
}

/* The headers choose between each of these two and its GNU namesake. */
int __xpg_strerror_r(int error, char *to, size_t size);

/* clang-format off */
BEFORE(int, __xpg_strerror_r, (int error, char *to, size_t n), (error, to, n), buffer_write(to, n))
/* clang-format on */

char *model___xpg_basename(char *path) {
    size_t length = path ? buffer_read_string(path) : 0;
    if (length > 1 && path[length - 1] == '/') buffer_write(path, length);
    return __xpg_basename(path);
}

#undef basename

char *model_basename(const char *path) {
    const char *slash = model_strrchr(path, '/');
    return (char *)(slash ? slash + 1 : path);
}
