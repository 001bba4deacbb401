#include "model/library.h"

#include "support/buffer.h"

#include <string.h>

enum knowledge { KNOWN_NOT, KNOWN_HARMLESS, KNOWN_PURE };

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
    {FROM_COMPILER, KNOWN_PURE,
     "expect constant_p popcount popcountl popcountll clz clzl clzll ctz ctzl ctzll bswap16 "
     "bswap32 bswap64 unreachable"},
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
    return knowledge_of(function) != KNOWN_NOT;
}
