/* Finds the constructs in the tokens. A word is a keyword only where C has no meaning for it. */
#ifndef MONC_FRONT_SCANNER_H
#define MONC_FRONT_SCANNER_H

#include "model/unit.h"

struct scanner {
    struct unit *unit;
    enum discipline default_discipline;
    struct table typedefs;        /* names to where they are in scope */
    struct table declared_awaits; /* spellings of await and await_for that C code declares */
    struct table defined_tags;
    struct table monitors;
    LIST(struct construct *) open;
};

/* Fills unit->constructs and unit->monitors, and reports faults in their syntax. */
void scan_unit(struct unit *unit, enum discipline default_discipline);

/* Whether `token` is `keyword` in any mixture of cases. */
bool resembles(const struct token *token, const char *keyword);

/* Accepts a token that resembles `keyword`; other capitals are an error. */
void take_keyword(struct scanner *scanner, struct token *token, const char *keyword);

bool is_typedef_name(const struct scanner *scanner, const struct token *token);

/* Whether a type starts at `token`, so that the word before it is not itself one. */
bool starts_type(struct token *token);

struct construct *add_construct(struct scanner *scanner, enum construct_kind kind,
                                struct token *keyword, struct span span);

void scan_monitor(struct scanner *scanner, struct token *keyword);

#endif
