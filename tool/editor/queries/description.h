/* Saying what a name is, in the user's words. */
#ifndef MONC_EDITOR_QUERIES_DESCRIPTION_H
#define MONC_EDITOR_QUERIES_DESCRIPTION_H

#include "editor/queries/scope.h"

struct description {
    const char *declaration; /* as C, on one line; null if there is none */
    const char *name;        /* the word in it that a parameter list may follow */
    const char *comment;     /* may be null */
};

struct description describe_symbol(const struct analysis *analysis, struct symbol *symbol);
struct description describe_macro(const struct macro *macro);
struct description describe_operation(enum operation operation);

/* Of `await`, `await_for` or a semaphore's operation; otherwise OPERATION_NONE. */
enum operation free_operation_named(const struct analysis *analysis, const char *name);

/* The monitor, or the shared variable or type, that protects the symbol where `token` names it. */
struct protector {
    const struct monitor *monitor;
    const char *shared;
};

struct protector protector_of(const struct analysis *analysis, const struct symbol *symbol,
                              const struct token *token);

#endif
