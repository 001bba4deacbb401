/* What each of gcc's and clang's options is for, and whether it takes a value. */
#ifndef MONC_DRIVER_OPTIONS_H
#define MONC_DRIVER_OPTIONS_H

#include <stddef.h>

enum argument_kind {
    ARG_INPUT = 1 << 0,
    ARG_OUTPUT = 1 << 1,     /* -o */
    ARG_LANGUAGE = 1 << 2,   /* -x */
    ARG_STAGE = 1 << 3,      /* stops before linking: -c, -E, -M */
    ARG_DEPENDENCY = 1 << 4, /* -MD, -MF */
    ARG_PREPROCESS = 1 << 5, /* may change what the preprocessor yields: -I, -O2, -fPIC */
    ARG_TARGET = 1 << 6,     /* the same, and it needs a runtime of its own: -m32 */
    ARG_WARNING = 1 << 7,    /* the C compiler's, which the translator also sees */
    ARG_COMPILE = 1 << 8,    /* of no concern to the translator: -g */
    ARG_LINK = 1 << 9,
    ARG_MONC = 1 << 10,      /* for the translator alone: --textbook */
    ARG_TRANSLATE = 1 << 11, /* only in `monc translate`: --header */
    ARG_UNKNOWN = 1 << 12,
    ARG_LISTING = 1 << 13, /* shapes what -E prints: -P, -dM */
    ARG_QUERY = 1 << 14,   /* the compiler answers, and builds nothing: -dumpversion */
    ARG_CHECK = 1 << 15,   /* only in `monc check`: --format */

    ARGS_PREPROCESSOR = ARG_PREPROCESS | ARG_TARGET,
    ARGS_COMPILER = ARGS_PREPROCESSOR | ARG_WARNING | ARG_COMPILE | ARG_LISTING | ARG_UNKNOWN
};

enum option_form {
    FORM_FLAG,   /* -c */
    FORM_JOINED, /* -std=c11; the value may be empty */
    FORM_EITHER, /* -Idir or -I dir */
    FORM_LONG    /* --sysroot=dir or --sysroot dir */
};

struct option_use {
    enum argument_kind kind;
    enum option_form form;
    const char *name; /* the usual spelling: "-o", also for --output */
    size_t length;    /* of the spelling that was used */
};

/* The option that `word`, which starts with a dash, is a use of. */
struct option_use option_find(const char *word);

#endif
