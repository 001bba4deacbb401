/* What the C compiler's preprocessor did with the user's files: which lines it kept, which
 * headers it read, and which macros the system gave it. */
#ifndef MONC_FRONT_LISTING_H
#define MONC_FRONT_LISTING_H

#include "front/compiler.h"
#include "front/lexer.h"

struct listed_include {
    uint32_t line;
    const char *header;
    bool is_system;                 /* a system header was read */
    struct listed_file *file;       /* null unless a user's header was read */
    LIST(const char *) macro_lines; /* #define and #undef lines of system headers */
};

/* One reading of a user's file. */
struct listed_file {
    struct lexed_file lexed;
    LIST(struct directive *) line_directives;
    LIST(uint32_t) kept_lines; /* ascending */
    LIST(struct listed_include *) includes;
};

struct listing {
    LIST(const char *) built_in_macro_lines;
    LIST(const char *) command_line_macro_lines;
    LIST(struct listed_include *) forced; /* by -include */
    struct listed_file *main;
};

/* False if a header cannot be read, which has then been reported. */
bool listing_parse(struct listing *listing, struct spellings *spellings,
                   const struct compiler *compiler, struct source *source,
                   const struct source *text);

#endif
