/* The shadow: the user's tokens as plain C, with each construct replaced by C in which names mean
 * what they mean in the construct. libclang reads it; marks lead back to the tokens. */
#ifndef MONC_FRONT_SHADOW_H
#define MONC_FRONT_SHADOW_H

#include "front/lexer.h"
#include "model/unit.h"
#include "support/buffer.h"

enum mark_kind {
    MARK_TOKEN,            /* the user's token */
    MARK_COPY,             /* the same, written a second time; its errors are not reported */
    MARK_GENERATED,        /* text that stands at `token` */
    MARK_SCAFFOLD,         /* the same, but its expressions are no part of the program */
    MARK_DEFINES,          /* the declaration that gives `symbol` its type */
    MARK_DEFINES_FLEXIBLE, /* the same for a flexible array, which is written with length 0 */
    MARK_ALIAS,            /* another name for `symbol` */
    MARK_PUBLIC,           /* NAME_entry, the C name of `function` */
    MARK_BODY,             /* the name of the C function that holds the body of `function` */
    MARK_STRUCT,           /* the tag of the struct behind `monitor` */
};

struct mark {
    uint32_t offset;
    enum mark_kind kind;
    struct token *token;
    union {
        struct symbol *symbol;
        struct function *function;
        struct monitor *monitor;
    };
};

struct shadow {
    struct unit *unit;
    const struct spellings *spellings;
    struct buffer text;
    LIST(struct mark) marks;
    size_t next_directive;
    bool is_copying;
    const struct monitor *monitor; /* being written */
};

/* Whether the name that is declared there stands for the mark's `symbol`. */
bool mark_gives_symbol(const struct mark *mark);

void shadow_write(struct shadow *shadow);

const struct mark *shadow_mark_at(const struct shadow *shadow, uint32_t offset);

/* `text` without the prefix that the shadow gives to the user's names. */
const char *in_users_words(struct arena *arena, const char *text);

bool is_typeof(const char *word);

/* Between the two halves of the writer. */
void shadow_put(struct shadow *shadow, struct mark mark, const char *text);
void shadow_generate(struct shadow *shadow, struct token *at, const char *format, ...)
    PRINTF_LIKE(3);
void shadow_token(struct shadow *shadow, struct token *token);
void shadow_span(struct shadow *shadow, struct span span);
const char *shadow_member_name(const struct shadow *shadow, const struct monitor *monitor,
                               const char *name);
void shadow_monitor(struct shadow *shadow, struct monitor *monitor);

#endif
