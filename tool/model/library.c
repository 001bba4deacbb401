#include "model/library.h"

#include "support/buffer.h"

#include <string.h>

static const char *library_name(const struct symbol *function) {
    if (function->kind != SYMBOL_FUNCTION || function->function) return "";
    return function->name + (starts_with(function->name, "__builtin_") ? strlen("__builtin_") : 0);
}

bool is_known_pure(const struct symbol *function) {
    return is_one_of(library_name(function),
                     "memcmp memchr strlen strnlen strcmp strncmp strchr strrchr strstr abs labs "
                     "llabs fabs fabsf fmin fmax floor ceil expect constant_p popcount popcountl "
                     "popcountll clz clzl clzll ctz ctzl ctzll ffs ffsl ffsll bswap16 bswap32 "
                     "bswap64 unreachable __assert_fail");
}

bool is_known_harmless(const struct symbol *function) {
    return is_known_pure(function) ||
           is_one_of(library_name(function), "memcpy memmove memset strcpy strncpy strcat strncat "
                                             "add_overflow sub_overflow mul_overflow");
}
