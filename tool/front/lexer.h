/* Text to preprocessing tokens. Any bytes are accepted. */
#ifndef MONC_FRONT_LEXER_H
#define MONC_FRONT_LEXER_H

#include "model/token.h"
#include "support/table.h"

/* Equal spellings are one string, so they can be compared by address. */
struct spellings {
    struct arena *arena;
    struct arena *scratch; /* for what is needed only while files are read */
    struct table table;
};

const char *intern(struct spellings *spellings, const char *text, size_t length);

struct lexer {
    struct spellings *spellings;
    struct source *source;
    uint32_t at;
    uint32_t line_end; /* where the line before the latest token that starts one ended */
};

struct token lex(struct lexer *lexer);

/* The token's text, or the digraph that stood for it. */
const char *as_written(const struct token *token);

/* A file's tokens and its directives, each in order. The last directive is the end of the file.
 * The two lists are in scratch memory. The branches of each conditional are linked. */
struct lexed_file {
    struct source *source;
    LIST(struct token) tokens;
    LIST(struct directive *) directives;
};

struct lexed_file lex_file(struct spellings *spellings, struct source *source);

/* The offset past the logical line at `at`, with its comments and continuations. */
uint32_t skip_line(const struct source *source, uint32_t at);

#endif
