#include "lower/surroundings.h"

#include <string.h>

static bool has_changes(const struct lowering *lowering) {
    const struct surroundings *surroundings = lowering->item.surroundings;
    return surroundings && surroundings->changes.count && !lowering->pen.out->is_flat;
}

bool is_changed_in_item(const struct lowering *lowering, const char *macro) {
    const struct surroundings *surroundings = lowering->item.surroundings;
    return surroundings && table_get(&surroundings->macros, macro);
}

/* Keeps the indentation of the line that it interrupts. */
static void put_directive_line(struct lowering *lowering, const char *text, size_t length) {
    struct output *out = lowering->pen.out;
    size_t indentation = output_indentation(out);
    output_new_line(out, 0);
    output_add(out, text, length);
    output_new_line(out, indentation);
}

static void put_stack_pragma(struct lowering *lowering, const struct aspect *aspect,
                             const char *verb) {
    const char *text = FORMAT(lowering, "#pragma GCC diagnostic %s", verb);
    if (aspect->kind == ASPECT_PACKING) text = FORMAT(lowering, "#pragma pack(%s)", verb);
    if (aspect->kind == ASPECT_MACRO)
        text = FORMAT(lowering, "#pragma %s_macro(\"%s\")", verb, aspect->macro);
    put_directive_line(lowering, text, strlen(text));
}

static void put_for_all(struct lowering *lowering, const char *verb) {
    EACH (aspect, lowering->item.surroundings->aspects) put_stack_pragma(lowering, aspect, verb);
}

/* The user's own pushes so far lie on top of ours. */
static void restore(struct lowering *lowering) {
    const struct surroundings *surroundings = lowering->item.surroundings;
    struct output *out = lowering->pen.out;
    EACH (aspect, surroundings->aspects) {
        int pushes = 1;
        for (size_t i = 0; i < out->changes_made; i++)
            if (surroundings->changes.items[i]->aspect == aspect)
                pushes += surroundings->changes.items[i]->saves;
        while (pushes--) put_stack_pragma(lowering, aspect, "pop");
    }
    out->changes_made = 0;
}

static void make_changes(struct lowering *lowering, size_t wanted) {
    struct output *out = lowering->pen.out;
    if (!out->has_surroundings) out->changes_assumed = out->changes_made = wanted;
    out->has_surroundings = true;
    if (wanted < out->changes_made) {
        restore(lowering);
        put_for_all(lowering, "push");
        lowering->item.has_rewound = true;
    }
    for (; out->changes_made < wanted; out->changes_made++) {
        struct place line =
            lowering->item.surroundings->changes.items[out->changes_made]->directive->place;
        put_directive_line(lowering, line.source->text + line.start, line.end - line.start);
    }
}

static size_t changes_before(const struct surroundings *surroundings, const struct token *token) {
    size_t low = 0;
    for (size_t high = surroundings->changes.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (surroundings->changes.items[middle]->directive->before <= token)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void surround_as_at(struct lowering *lowering, const struct token *token) {
    if (has_changes(lowering))
        make_changes(lowering, changes_before(lowering->item.surroundings, token));
}

void pass_directive(struct lowering *lowering, const struct directive *directive) {
    if (!has_changes(lowering)) return;
    const struct surroundings *surroundings = lowering->item.surroundings;
    size_t earlier = changes_before(surroundings, directive->before - 1);
    for (const struct directive *line = directive->before->directives; line != directive;
         line = line->next)
        earlier += table_get_at(&surroundings->by_directive, line) != NULL;
    if (is_inlined(lowering->plan, directive->place.source)) make_changes(lowering, earlier);
    struct output *out = lowering->pen.out;
    if (out->changes_made == earlier && table_get_at(&surroundings->by_directive, directive))
        out->changes_made++;
}

void splice(struct lowering *lowering, const struct output *more) {
    struct output *out = lowering->pen.out;
    if (more->has_surroundings) {
        make_changes(lowering, more->changes_assumed);
        out->changes_made = more->changes_made;
    }
    output_splice(out, more);
}

void put_item(struct lowering *lowering, const struct output *const *parts, size_t count) {
    struct output *outer = lowering->pen.out;
    struct output *whole = lowering->pen.out = new_output(lowering);
    if (has_changes(lowering)) make_changes(lowering, 0);
    for (size_t i = 0; i < count; i++) {
        if (parts[i]->text.length) output_paragraph(whole);
        splice(lowering, parts[i]);
    }
    if (lowering->item.has_rewound) restore(lowering);
    surround_as_at(lowering, lowering->item.span.end - 1);

    lowering->pen.out = outer;
    if (whole->text.length) output_paragraph(outer);
    if (lowering->item.has_rewound) put_for_all(lowering, "push");
    output_splice(outer, whole);
    outer->needs_line_end = true;
}
