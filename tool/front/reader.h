/* The live tokens of the user's files, in the order that the C compiler reads them. */
#ifndef MONC_FRONT_READER_H
#define MONC_FRONT_READER_H

#include "front/listing.h"
#include "front/macros.h"
#include "model/unit.h"

struct reader {
    struct unit *unit;
    struct macros macros;
    LIST(struct open_file *) files;
    size_t directives_attached; /* how many of unit->directives hang on a token */
    bool in_macro_call;
    const struct directive *out_of_step; /* where its #include lines part from the compiler's */
};

/* The branches of the listing's files must have been settled; see probe.h. */
void reader_open(struct reader *reader, struct unit *unit, struct spellings *spellings,
                 const struct listing *listing);

/* Carries out the directives on the way. Gives TOKEN_END at the end of the main file. */
struct token reader_next(struct reader *reader);

bool reader_is_at_parenthesis(const struct reader *reader);

/* The tokens still to come in the innermost file, of all its branches. */
struct span reader_rest_of_file(const struct reader *reader);

/* Gives `token`, which stands for the text at `place`, the directives and blanks before it. */
void reader_attach(struct reader *reader, struct token *token, struct place place);

#endif
