/* Expands macros, so that later stages see what the C compiler would.
 *
 * The replacement of a macro is a context on a stack. Tokens come from the top context, or from
 * the reader when there is none, and a macro is busy while its context is open. An argument is
 * expanded on its own above a floor, under which nothing is read.
 *
 * Most system macros stay closed (see system_macros.h). As operands of # and ##, which look at the
 * spelling, they are expanded after all. */
#ifndef MONC_FRONT_EXPANDER_H
#define MONC_FRONT_EXPANDER_H

#include "front/reader.h"

struct tokens {
    LIST(struct token) list;
    bool ends_in_space; /* something empty follows a space; only # can tell */
};

/* Starts as {reader, &reader->macros, arena}. */
struct expander {
    struct reader *reader;
    struct macros *macros;
    struct arena *arena; /* emptied after each outermost use of a macro */
    LIST(struct context) contexts;
    size_t floor; /* if not 0, an argument is being expanded, and its context is floor - 1 */
    unsigned depth;
    size_t work;
    bool expands_system_macros, has_failed;
    bool owes_space; /* to the next token, for a macro that has ended in one */
    struct expansion *use;
    struct token name; /* of the outermost macro */
};

/* TOKEN_END at the end of the main file, and after an error. */
struct token expander_next(struct expander *expander);

/* Takes the first token off `rest`, with its arguments if it is a macro, and gives what that
 * becomes when every macro is expanded. */
struct span expand_first_fully(struct macros *macros, struct arena *arena, struct span *rest);

/* Between expander.c and substitution.c. */
struct call {
    struct macro *macro;
    LIST(struct tokens) arguments;
    struct tokens *expanded; /* each argument, once it is needed */
    bool *is_expanded;
    bool omits_rest; /* not even a comma stands for the variable arguments */
};

struct tokens expand_all(struct expander *expander, struct tokens tokens);
void expander_fail(struct expander *expander, const char *why);
struct tokens substitute(struct expander *expander, struct call *call, struct span body);
void respell_token(struct expander *expander, struct token *old, const char *text);

#endif
