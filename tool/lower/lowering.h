/* The state of one lowering, and its renderer.
 *
 * The renderer copies the user's text. A hook takes over a span of tokens and writes something
 * else, calling the renderer for the parts that it keeps. So each piece is rendered where it ends
 * up, and a name is spelt as that place needs. */
#ifndef MONC_LOWER_LOWERING_H
#define MONC_LOWER_LOWERING_H

#include "lower/lower.h"
#include "lower/output.h"

struct lowering {
    struct unit *unit;
    struct arena *arena;
    struct lower_options options;
    struct hook **hooks; /* for each token, those that start there, widest first */

    struct output *out;
    size_t dedent;      /* columns to take off the user's indentation */
    size_t next_indent; /* if not 0, the next token starts a line, indented by one less */

    /* The function or monitor being written, and what must come before and after it. */
    struct span item;
    struct output *before, *after;
    const struct function *function;
    uint32_t entry_writes;     /* the state that the entry may change */
    unsigned added_parameters; /* in the head being written */
    unsigned held;             /* numbers the variable whose cleanup function leaves the entry */
    struct outline *outline;
    struct proxy *proxy;

    unsigned outlined;              /* functions so far, to number them */
    struct table used;              /* runtime functions and features, by name */
    struct table companions;        /* shared variables to their locks, regions to their pointers */
    struct table defined_elsewhere; /* functions that a dead #if branch may define */
    struct table facts;             /* monitors to their struct monitor_facts */
    struct table summaries;         /* functions to their struct summary */
    bool has_region_guards, sets_rounding, packs, expands_macros;
};

typedef void hook_writer(struct lowering *lowering, const struct hook *hook);

struct hook {
    struct span span;
    hook_writer *write;
    void *subject;
    const char *prefix, *suffix;
    struct hook *next;
    bool is_active;
    bool takes_lead; /* it writes the comments before its span itself */
};

/* Of two hooks on one span, the first added is the outer. A repeat is ignored. */
struct hook *hook_span(struct lowering *lowering, struct span span, hook_writer *write,
                       void *subject);
/* These two go outside all the hooks that the span has. */
void hook_outermost(struct lowering *lowering, struct span span, hook_writer *write, void *subject);
void override_span(struct lowering *lowering, struct span span, const char *text);
void hook_node(struct lowering *lowering, struct node *node, hook_writer *write);
void replace_span(struct lowering *lowering, struct span span, const char *text);
void wrap_span(struct lowering *lowering, struct span span, const char *prefix, const char *suffix);

/* Removes a word and the space after it. */
void drop_token(struct lowering *lowering, struct token *token);

/* Writes the span, but not the comments and blanks before it. */
void render(struct lowering *lowering, struct span span);
void render_with_lead(struct lowering *lowering, struct span span);
void render_lead(struct lowering *lowering, struct token *token);
const char *render_flat(struct lowering *lowering, struct span span);
void render_text(struct lowering *lowering, struct place place);

/* Takes the comment that ends the line before `token` out of the token's lead. */
const char *take_line_comment(struct lowering *lowering, struct token *token);

void put(struct lowering *lowering, const char *format, ...) PRINTF_LIKE(2);

/* A new line that counts as the line of `at`, indented `depth` levels deeper than that. */
void put_line(struct lowering *lowering, const struct token *at, unsigned depth, const char *format,
              ...) PRINTF_LIKE(4);

/* The user's next token goes on a new line, if it does not start one anyway. */
void break_line(struct lowering *lowering, const struct token *at, unsigned depth);

size_t indentation_at(const struct token *token);
struct output *new_output(struct lowering *lowering);

#define FORMAT(lowering, ...) arena_format((lowering)->arena, __VA_ARGS__)

#endif
