/* Attributes in the user's tokens, and what each one is about. */
#ifndef MONC_MODEL_ATTRIBUTE_H
#define MONC_MODEL_ATTRIBUTE_H

#include "model/token.h"

enum attribute_kind {
    ATTRIBUTE_UNKNOWN,
    ATTRIBUTE_TYPE,      /* it changes a type or its layout: aligned, vector_size */
    ATTRIBUTE_CODE,      /* how a function's statements are compiled: target, optimize */
    ATTRIBUTE_CALL,      /* what a call may assume: noreturn, nonnull; part of a pointer's type */
    ATTRIBUTE_DECLARATOR /* about the one thing declared: cleanup, section, unused */
};

struct attribute {
    struct span span; /* its name and arguments */
    struct token *name;
    enum attribute_kind kind;
    bool is_standard; /* written in [[ ]] */
};

struct attributes {
    LIST(struct attribute *) list;
};

/* One past the `__attribute__((...))` or `[[...]]` that starts at `token`; else `token`. */
struct token *past_attribute_group(struct token *token);

/* Those of a declaration itself: not the ones in its parameter lists, brackets or braces. */
struct attributes attributes_in(struct arena *arena, struct span declaration);

/* Whether it is among the arguments of an attribute or of _Alignas, and means there what it would
 * in C. The `printf` of format(printf, 1, 2) does not. */
bool is_expression_in_attribute(const struct token *token);

/* Whether it is the name in cleanup(NAME). */
bool names_cleanup(const struct token *token);

/* Under either spelling, `name` or `__name__`. */
bool attribute_is(const struct attribute *attribute, const char *name);

#endif
