/* Writing generated lines among the user's. */
#include "lower/lowering.h"
#include "lower/surroundings.h"

#include <string.h>

enum { TAB_WIDTH = 8 };

struct output *new_output(struct lowering *lowering) {
    struct output *output = NEW(lowering->arena, struct output);
    *output =
        (struct output){.text.arena = lowering->arena, .no_lines = lowering->options.no_lines};
    return output;
}

void put(struct lowering *lowering, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    output_put(lowering->pen.out, arena_vformat(lowering->arena, format, arguments));
    va_end(arguments);
}

const char *with_comma(struct lowering *lowering, const char *first, const char *second) {
    return FORMAT(lowering, "%s%s%s", first, *first && *second ? ", " : "", second);
}

int indentation_at(const struct token *token) {
    struct place place = written_place(token);
    const char *text = place.source->text + source_line_around(place.source, place.start).start;
    int width = 0;
    for (; *text == ' ' || *text == '\t'; text++)
        width += *text == '\t' ? TAB_WIDTH - width % TAB_WIDTH : 1;
    return width;
}

static size_t indentation(const struct lowering *lowering, const struct token *at, unsigned depth) {
    int width = indentation_at(at) + lowering->pen.shift;
    return (size_t)(width > 0 ? width : 0) + (size_t)depth * INDENT;
}

void start_line(struct lowering *lowering, const struct token *at, unsigned depth) {
    struct place place = written_place(at);
    lowering->pen.next_indent = 0;
    output_new_line(lowering->pen.out, indentation(lowering, at, depth));
    surround_as_at(lowering, at);
    output_move_to(lowering->pen.out, source_position(place.source, place.start));
}

void put_line(struct lowering *lowering, const struct token *at, unsigned depth, const char *format,
              ...) {
    size_t width = indentation(lowering, at, depth);
    bool is_inner_brace = strcmp(format, "}") == 0 && width;
    if (is_inner_brace && lowering->pen.out->position.path) {
        lowering->pen.next_indent = 0;
        output_new_line(lowering->pen.out, width);
    } else {
        start_line(lowering, at, depth);
    }
    va_list arguments;
    va_start(arguments, format);
    output_put(lowering->pen.out, arena_vformat(lowering->arena, format, arguments));
    va_end(arguments);
}

void break_line(struct lowering *lowering, const struct token *at, unsigned depth) {
    lowering->pen.next_indent = indentation(lowering, at, depth) + 1;
}

void put_statements(struct lowering *lowering, const struct token *at, struct span body,
                    bool keeps_braces) {
    break_line(lowering, at, 1);
    if (keeps_braces) {
        int deeper = indentation_at(at) + INDENT - indentation_at(body.first);
        lowering->pen.shift += deeper;
        render(lowering, body);
        lowering->pen.shift -= deeper;
    } else {
        render_with_lead(lowering, span_inside(body.first));
        render_lead(lowering, body.end - 1);
    }
}

void declare_ahead(struct lowering *lowering, const struct token *at, const char *text) {
    struct output *outer = lowering->pen.out;
    struct output *before = lowering->pen.out = lowering->item.before;
    output_new_line(before, 0);
    surround_as_at(lowering, at);
    if (!before->position.path)
        output_move_to(before, source_position(at->place.source, at->place.start));
    output_put(before, text);
    lowering->pen.out = outer;
}
