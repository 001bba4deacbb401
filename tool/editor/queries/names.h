/* From words to what they name. */
#ifndef MONC_EDITOR_QUERIES_NAMES_H
#define MONC_EDITOR_QUERIES_NAMES_H

#include "editor/queries/queries.h"

/* The word at a position of the analysed file. All is zero if there is none. */
struct word {
    const char *text;
    struct place place;
    const struct token *token; /* null in a directive or an inactive branch, and for a macro */
    struct symbol *symbol;
    const struct macro *macro;
};

uint32_t offset_in(const struct source *source, const json_t *parameters);
struct word word_at(const struct analysis *analysis, const json_t *parameters);

/* A bare field gives the field. Null if the token names nothing. */
struct symbol *symbol_named_by(const struct token *token);

/* The monitor that this symbol is the name of, or null. */
struct monitor *monitor_named_by(const struct symbol *symbol);

/* The entry, init or destroy that this symbol is the C name of, as Buffer_put is; or null. */
struct function *function_behind(const struct symbol *symbol);

/* The condition operation that the token names, if any. */
enum operation operation_named_by(const struct analysis *analysis, const struct token *token);

/* Where it is written: for a token from a macro's body, in that body. The source is null if it is
 * written nowhere, as after ##. */
struct place spelling_place(const struct token *token);

#endif
