/* Placing hooks, and writing generated lines. */
#include "lower/lowering.h"

#include <string.h>

enum { INDENT = 4, TAB_WIDTH = 8 };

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
                    void *subject) {
    insert_hook(lowering, (struct hook){span, write, .subject = subject}, true);
}

struct hook *hook_span(struct lowering *lowering, struct span span, hook_writer *write,
                       void *subject) {
    return add_hook(lowering, (struct hook){span, write, .subject = subject});
}

void hook_node(struct lowering *lowering, struct node *node, hook_writer *write) {
    hook_span(lowering, node->span, write, node);
}

static void write_replacement(struct lowering *lowering, const struct hook *hook) {
    output_put(lowering->out, hook->prefix);
}

void replace_span(struct lowering *lowering, struct span span, const char *text) {
    add_hook(lowering, (struct hook){span, write_replacement, .prefix = text});
}

void override_span(struct lowering *lowering, struct span span, const char *text) {
    insert_hook(lowering, (struct hook){span, write_replacement, .prefix = text}, true);
}

static void write_wrapped(struct lowering *lowering, const struct hook *hook) {
    output_put(lowering->out, hook->prefix);
    render(lowering, hook->span);
    output_put(lowering->out, hook->suffix);
}

void wrap_span(struct lowering *lowering, struct span span, const char *prefix,
               const char *suffix) {
    add_hook(lowering, (struct hook){span, write_wrapped, .prefix = prefix, .suffix = suffix});
}

void drop_token(struct lowering *lowering, struct token *token) {
    replace_span(lowering, span_of(token), "");
    struct token *next = token + 1;
    if (!next->expansion && !next->directives && next->place.start == next->lead + 1 &&
        !next->starts_line)
        next->lead++;
}

struct output *new_output(struct lowering *lowering) {
    struct output *output = NEW(lowering->arena, struct output);
    *output =
        (struct output){.text.arena = lowering->arena, .no_lines = lowering->options.no_lines};
    return output;
}

void put(struct lowering *lowering, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    output_put(lowering->out, arena_vformat(lowering->arena, format, arguments));
    va_end(arguments);
}

size_t indentation_at(const struct token *token) {
    struct place place = written_place(token);
    const char *text = place.source->text + source_line_around(place.source, place.start).start;
    size_t width = 0;
    for (; *text == ' ' || *text == '\t'; text++)
        width += *text == '\t' ? TAB_WIDTH - width % TAB_WIDTH : 1;
    return width;
}

static size_t indentation(const struct lowering *lowering, const struct token *at, unsigned depth) {
    size_t width = indentation_at(at);
    return (width > lowering->dedent ? width - lowering->dedent : 0) + (size_t)depth * INDENT;
}

void put_line(struct lowering *lowering, const struct token *at, unsigned depth, const char *format,
              ...) {
    struct place place = written_place(at);
    lowering->next_indent = 0;
    output_new_line(lowering->out, indentation(lowering, at, depth));
    bool is_only_a_brace = strcmp(format, "}") == 0 && lowering->out->position.path &&
                           indentation(lowering, at, depth);
    if (!is_only_a_brace) output_move_to(lowering->out, source_position(place.source, place.start));
    va_list arguments;
    va_start(arguments, format);
    output_put(lowering->out, arena_vformat(lowering->arena, format, arguments));
    va_end(arguments);
}

void break_line(struct lowering *lowering, const struct token *at, unsigned depth) {
    lowering->next_indent = indentation(lowering, at, depth) + 1;
}
