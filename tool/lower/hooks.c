/* Placing hooks. */
#include "lower/lowering.h"

static struct hook *insert_hook(struct lowering *lowering, struct hook hook, bool is_outermost) {
    struct hook **link = &lowering->hooks[hook.span.first - lowering->unit->tokens.first];
    for (; *link && (*link)->span.end >= hook.span.end + is_outermost; link = &(*link)->next)
        if ((*link)->span.end == hook.span.end && (*link)->write == hook.write &&
            (*link)->prefix == hook.prefix)
            return *link;
    hook.next = *link;
    *link = NEW(lowering->arena, struct hook);
    **link = hook;
    return *link;
}

static struct hook *add_hook(struct lowering *lowering, struct hook hook) {
    return insert_hook(lowering, hook, false);
}

void hook_outermost(struct lowering *lowering, struct span span, hook_writer *write,
                    const void *subject) {
    insert_hook(lowering, (struct hook){span, write, .subject = subject}, true);
}

struct hook *hook_span(struct lowering *lowering, struct span span, hook_writer *write,
                       const void *subject) {
    return add_hook(lowering, (struct hook){span, write, .subject = subject});
}

void hook_node(struct lowering *lowering, const struct node *node, hook_writer *write) {
    hook_span(lowering, node->span, write, node);
}

static void write_replacement(struct lowering *lowering, const struct hook *hook) {
    output_put(lowering->pen.out, hook->prefix);
}

void replace_span(struct lowering *lowering, struct span span, const char *text) {
    add_hook(lowering, (struct hook){span, write_replacement, .prefix = text});
}

void override_span(struct lowering *lowering, struct span span, const char *text) {
    insert_hook(lowering, (struct hook){span, write_replacement, .prefix = text}, true);
}

static void write_wrapped(struct lowering *lowering, const struct hook *hook) {
    output_put(lowering->pen.out, hook->prefix);
    render(lowering, hook->span);
    output_put(lowering->pen.out, hook->suffix);
}

void wrap_span(struct lowering *lowering, struct span span, const char *prefix,
               const char *suffix) {
    add_hook(lowering, (struct hook){span, write_wrapped, .prefix = prefix, .suffix = suffix});
}

void drop_span(struct lowering *lowering, struct span span) {
    replace_span(lowering, span, "");
    const struct token *next = span.end;
    bool follows_one_space = next->place.start == next->lead + 1 && !next->starts_line;
    if (follows_one_space && !next->expansion && !next->directives)
        skip_lead(lowering, next, next->place.start);
}
