#include "lower/output.h"

#include <string.h>

void output_add(struct output *output, const char *text, size_t length) {
    if (!length) return;
    bool must_break = output->needs_line_end && *text != '\n' && !output_line_is_blank(output);
    output->needs_line_end = false;
    if (must_break) output_put(output, "\n");
    size_t start = output->text.length;
    buffer_add(&output->text, text, length);
    for (const char *at = text; (at = memchr(at, '\n', length - (size_t)(at - text))); at++) {
        output->position.line++;
        output->line_start = start + (size_t)(at - text) + 1;
    }
}

void output_put(struct output *output, const char *text) {
    output_add(output, text, strlen(text));
}

static const char *current_line(const struct output *output) {
    return buffer_text(&output->text) + output->line_start;
}

size_t output_indentation(const struct output *output) {
    return strspn(current_line(output), " \t");
}

bool output_line_is_blank(const struct output *output) {
    return !current_line(output)[output_indentation(output)];
}

void output_new_line(struct output *output, size_t indentation) {
    if (output->is_flat) {
        output_put(output, " ");
        return;
    }
    bool was_blank = output_line_is_blank(output);
    size_t end = output->text.length;
    while (end > output->line_start && strchr(" \t", output->text.bytes[end - 1])) end--;
    buffer_truncate(&output->text, end);
    bool is_continued = output->line_start == end && end > 1 && output->text.bytes[end - 2] == '\\';
    if (!was_blank || is_continued) output_put(output, "\n");
    while (indentation--) output_put(output, " ");
}

void output_paragraph(struct output *output) {
    output_new_line(output, 0);
    size_t length = output->text.length;
    if (length && (length < 2 || output->text.bytes[length - 2] != '\n')) output_put(output, "\n");
}

void output_move_to(struct output *output, struct position position) {
    const char *path = output->position.path;
    bool is_same_file = path && (path == position.path || strcmp(path, position.path) == 0);
    if (output->no_lines || output->is_flat ||
        (is_same_file && output->position.line == position.line))
        return;
    struct arena *arena = output->text.arena;
    const char *indentation = arena_copy(arena, current_line(output), output_indentation(output));
    output_new_line(output, 0);
    output_put(output, is_same_file ? arena_format(arena, "#line %u\n", position.line)
                                    : arena_format(arena, "#line %u %s\n", position.line,
                                                   quoted(arena, position.path)));
    output->position = position;
    output_put(output, indentation);
}

void output_splice(struct output *output, const struct output *more) {
    const char *text = buffer_text(&more->text);
    text += strspn(text, "\n");
    if (!*text) return;
    size_t length = more->text.length - (size_t)(text - more->text.bytes);
    bool ends_line = text[length - 1] == '\n';
    output_new_line(output, 0);
    output_add(output, text, length - ends_line);
    output->needs_line_end = more->needs_line_end || ends_line;
    if (more->position.path)
        output->position = (struct position){more->position.path, more->position.line - ends_line};
}
