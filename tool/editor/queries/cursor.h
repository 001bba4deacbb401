/* The place where the user is typing, in a text that may be newer than the analysis. */
#ifndef MONC_EDITOR_QUERIES_CURSOR_H
#define MONC_EDITOR_QUERIES_CURSOR_H

#include "editor/queries/scope.h"

struct cursor {
    struct source *text;
    const char *prefix; /* of the word that is being typed */
    struct place place; /* of that prefix */
    /* The word's token, among the unpreprocessed ones up to the cursor. */
    struct token *word;
    bool is_in_literal;
    const struct analysis *analysis;
    struct scope scope;
};

/* From a request's `text` and `position`. False in a comment or a directive, and if the file
 * cannot be read. */
bool find_cursor(struct cursor *cursor, struct analysis *analysis, const json_t *parameters);

/* What the expression that ends before `end` is. All is zero if that cannot be told. */
struct meaning {
    const struct type *type;
    struct symbol *symbol;    /* if it ends in a name */
    enum operation operation; /* if it ends in the name of one */
    bool is_shared;           /* it is a shared variable, or an element of one */
};

struct meaning meaning_before(const struct cursor *cursor, struct token *end);

/* The object that `.` or `->` at `sign` selects from. */
struct meaning receiver_of(const struct cursor *cursor, struct token *sign);

/* Those that may follow `sign`. */
struct symbols members_after(const struct cursor *cursor, struct token *sign);

#endif
