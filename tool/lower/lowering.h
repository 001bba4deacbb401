/* The state of one lowering, and its renderer.
 *
 * The renderer copies the user's text. A hook takes over a span of tokens and writes something
 * else, calling the renderer for the parts that it keeps. So each part is rendered where it ends
 * up, and a name is spelt as that place needs. */
#ifndef MONC_LOWER_LOWERING_H
#define MONC_LOWER_LOWERING_H

#include "lower/lower.h"
#include "lower/output.h"

enum { INDENT = 4 };

/* A function or a monitor, and the text that has to come before and after it. */
struct item {
    struct span span;
    const char *name;
    const struct surroundings *surroundings;
    struct output *before, *after;
    bool has_rewound; /* a part needed the surroundings of an earlier place */
};

/* What differs between a function and a piece that is written in the middle of writing it. */
struct pen {
    struct output *out;
    int shift;          /* columns to add to the user's indentation */
    size_t next_indent; /* if not 0, the next token starts a line, indented by one less */
    const struct piece *piece;
    const struct proxy *proxy;
};

struct lowering {
    struct unit *unit;
    const struct plan *plan;
    struct arena *arena;
    struct options options;
    struct hook **hooks; /* for each token, those that start there, widest first */

    struct pen pen;
    struct item item;
    const struct function *function;
    unsigned added_parameters; /* in the head being written */

    unsigned numbered;          /* generated names so far */
    struct table used;          /* runtime functions and features, by name */
    struct table leads;         /* tokens and directives, to where the rest of their lead starts */
    struct table line_comments; /* of members */
    struct table guard_names;
    struct table written; /* directives and frames */
    bool expands_macros;
};

typedef void hook_writer(struct lowering *lowering, const struct hook *hook);

struct hook {
    struct span span;
    hook_writer *write;
    const void *subject;
    const char *prefix, *suffix;
    struct hook *next;
    bool is_active;
    bool takes_lead; /* it writes the comments before its span itself */
};

/* ---- hooks.c ---- */

/* Of two hooks on one span, the first added is the outer. A repeat is ignored. */
struct hook *hook_span(struct lowering *lowering, struct span span, hook_writer *write,
                       const void *subject);
/* These two go outside all the hooks that the span has. */
void hook_outermost(struct lowering *lowering, struct span span, hook_writer *write,
                    const void *subject);
void override_span(struct lowering *lowering, struct span span, const char *text);
void hook_node(struct lowering *lowering, const struct node *node, hook_writer *write);
void replace_span(struct lowering *lowering, struct span span, const char *text);
void wrap_span(struct lowering *lowering, struct span span, const char *prefix, const char *suffix);

/* Removes words and the space after them. */
void drop_span(struct lowering *lowering, struct span span);

/* ---- render.c ---- */

/* Writes the span, but not the comments and blanks before it. */
void render(struct lowering *lowering, struct span span);
void render_with_lead(struct lowering *lowering, struct span span);
void render_lead(struct lowering *lowering, struct token *token);
const char *render_flat(struct lowering *lowering, struct span span);
void render_text(struct lowering *lowering, struct place place);

/* Where the unwritten lead of a token or a directive starts, given where the whole one does. */
uint32_t lead_start(const struct lowering *lowering, const void *owner, uint32_t whole);
void skip_lead(struct lowering *lowering, const void *owner, uint32_t to);

/* Takes the comment that ends the line before `token` out of the token's lead. */
const char *take_line_comment(struct lowering *lowering, const struct token *token);

/* ---- lines.c ---- */

void put(struct lowering *lowering, const char *format, ...) PRINTF_LIKE(2);

/* A new line that counts as the line of `at`, indented `depth` levels deeper than that. */
void put_line(struct lowering *lowering, const struct token *at, unsigned depth, const char *format,
              ...) PRINTF_LIKE(4);
void start_line(struct lowering *lowering, const struct token *at, unsigned depth);

/* The user's next token goes on a new line, if it does not start one anyway. */
void break_line(struct lowering *lowering, const struct token *at, unsigned depth);

/* Writes the statements of a body one level in from `at`, with or without their own braces. */
void put_statements(struct lowering *lowering, const struct token *at, struct span body,
                    bool keeps_braces);

/* Puts a line before the current item. */
void declare_ahead(struct lowering *lowering, const struct token *at, const char *text);

int indentation_at(const struct token *token);
struct output *new_output(struct lowering *lowering);
const char *with_comma(struct lowering *lowering, const char *first, const char *second);

#define FORMAT(lowering, ...) arena_format((lowering)->arena, __VA_ARGS__)

#endif
