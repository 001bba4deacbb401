#include "model/library.h"

#include "support/buffer.h"

#include <string.h>

enum knowledge {
    KNOWN_NOT,
    KNOWN_BOUND,
    KNOWN_ALLOCATOR,
    KNOWN_PORTABLE,
    KNOWN_HARMLESS,
    KNOWN_PURE
};

enum origin {
    FROM_LIBRARY, /* a name that the standards reserve; also built in, under the prefix */
    FROM_COMPILER /* only under the prefix: anybody may write a function called `expect` */
};

static const char builtin_prefix[] = "__builtin_";

static const struct {
    enum origin origin;
    enum knowledge knowledge;
    const char *names;
} functions[] = {
    {FROM_LIBRARY, KNOWN_PURE,
     "memcmp memchr strlen strnlen strcmp strncmp strchr strrchr strstr abs labs llabs fabs fabsf "
     "fmin fmax floor ceil ffs ffsl ffsll __assert_fail"},
    {FROM_LIBRARY, KNOWN_HARMLESS, "memcpy memmove memset strcpy strncpy strcat strncat"},
    {FROM_LIBRARY, KNOWN_PORTABLE,
     "strspn strcspn strpbrk stpcpy stpncpy mempcpy memccpy memrchr memmem strsep strtok_r strlcpy "
     "strlcat bzero explicit_bzero div ldiv lldiv rand_r clock_gettime gettimeofday time "
     "timespec_get difftime htonl htons ntohl ntohs sqrt sqrtf cbrt pow powf exp expf exp2 log "
     "logf "
     "log2 log10 sin cos tan atan atan2 hypot fmod round lround llround trunc ldexp floorf ceilf "
     "fminf fmaxf"},
    {FROM_LIBRARY, KNOWN_ALLOCATOR,
     "malloc calloc realloc reallocarray free aligned_alloc posix_memalign strdup strndup"},
    {FROM_LIBRARY, KNOWN_BOUND,
     "pthread_self thrd_current gettid pthread_getspecific pthread_setspecific tss_get tss_set "
     "pthread_exit thrd_exit pthread_testcancel pthread_setcancelstate pthread_sigmask "
     "sigprocmask raise uselocale longjmp siglongjmp fork"},
    {FROM_COMPILER, KNOWN_PURE,
     "expect constant_p popcount popcountl popcountll clz clzl clzll ctz ctzl ctzll bswap16 "
     "bswap32 bswap64 unreachable trap prefetch parity"},
    {FROM_COMPILER, KNOWN_HARMLESS, "add_overflow sub_overflow mul_overflow"},
};

static bool goes_by(const struct symbol *function, const char *names, enum origin origin) {
    if (function->kind != SYMBOL_FUNCTION || function->function) return false;
    if (starts_with(function->name, builtin_prefix))
        return is_one_of(function->name + strlen(builtin_prefix), names);
    return origin == FROM_LIBRARY && function->is_in_system_header &&
           is_one_of(function->name, names);
}

static enum knowledge knowledge_of(const struct symbol *function) {
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (goes_by(function, functions[i].names, functions[i].origin))
            return functions[i].knowledge;
    return KNOWN_NOT;
}

bool is_library_function(const struct symbol *function, const char *names) {
    return goes_by(function, names, FROM_LIBRARY);
}

bool is_known_pure(const struct symbol *function) {
    return knowledge_of(function) == KNOWN_PURE;
}

bool is_known_harmless(const struct symbol *function) {
    return knowledge_of(function) >= KNOWN_HARMLESS;
}

bool is_known_portable(const struct symbol *function) {
    return knowledge_of(function) >= KNOWN_ALLOCATOR;
}

bool is_allocator(const struct symbol *function) {
    return knowledge_of(function) == KNOWN_ALLOCATOR;
}

bool is_known_bound(const struct symbol *function) {
    return knowledge_of(function) == KNOWN_BOUND;
}
