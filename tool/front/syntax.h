/* Just enough of C's syntax to find where declarations and statements end, and what they name. */
#ifndef MONC_FRONT_SYNTAX_H
#define MONC_FRONT_SYNTAX_H

#include "model/construct.h"

bool is_type_keyword(const struct token *token);
bool is_qualifier(const struct token *token);
bool is_attribute(const struct token *token);

/* `span` is without the `;`. */
struct declaration *parse_declaration(struct arena *arena, struct span span);

/* libclang starts a declaration after some attributes and macros; this goes back over them. */
struct token *declaration_start(struct token *token);

/* The token that a `;` was surely meant to follow, or null. */
struct token *lacks_semicolon(const struct declaration *declaration);

/* One past the statement that starts at `first`. */
struct token *statement_end(struct token *first);

/* One past the object after `region`; `first` itself if there is none. */
struct token *lvalue_end(struct token *first);

bool starts_statement(const struct token *token);
bool is_member_name(const struct token *token);

/* The bracket that closes the block that `token` is in, or `end_of_file`. */
struct token *block_end(const struct token *token, struct token *end_of_file);

#endif
