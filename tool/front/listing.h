/* What the C compiler's preprocessor did with the user's files: which headers it read, which
 * macros the system gave it, and which tokens came out. Line numbers play no part. */
#ifndef MONC_FRONT_LISTING_H
#define MONC_FRONT_LISTING_H

#include "front/compiler.h"
#include "front/lexer.h"

enum macro_change { MACRO_DEFINE, MACRO_UNDEF, MACRO_PUSH, MACRO_POP };

/* What something other than the user's files did to a macro. */
struct listed_macro {
    enum macro_change change;
    enum macro_origin origin;
    const char *name;
    const char *definition; /* the text after #define */
};

/* One #include that the compiler carried out. */
struct listed_include {
    const char *header;       /* with its quotes or angle brackets */
    const char *system_path;  /* null unless a system header was read */
    struct listed_file *file; /* null unless a user's header was read */
    LIST(struct listed_macro *) macros;
};

/* One reading of a user's file. */
struct listed_file {
    struct lexed_file lexed;
    LIST(struct listed_include *) includes;
    bool has_defined; /* the compiler carried out one of its #define lines */
};

struct listing {
    struct source *text;
    LIST(struct place) users_text;          /* the parts of `text` that the user's files gave */
    LIST(struct listed_macro *) predefined; /* built in, or from -D and -U */
    struct listed_file *forced;             /* one #include for each -include */
    struct listed_file *main;
    LIST(struct listed_file *) files; /* all, with those two */
};

/* False if a header cannot be read, which has then been reported. */
bool listing_parse(struct listing *listing, struct spellings *spellings,
                   const struct compiler *compiler, struct source *source, struct source *text);

#endif
