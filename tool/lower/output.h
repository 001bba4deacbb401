/* Generated text that knows which source line the C compiler takes it for. */
#ifndef MONC_LOWER_OUTPUT_H
#define MONC_LOWER_OUTPUT_H

#include "support/buffer.h"
#include "support/source.h"

struct output {
    struct buffer text;
    struct position position; /* of the line being written; no path if it is unknown */
    size_t line_start;
    bool needs_line_end; /* the line is a directive, so nothing can be added to it */
    bool no_lines;
    bool is_flat; /* all on one line, without comments */

    /* How many of its item's changes are made at its start, and by now; see surroundings.h. */
    bool has_surroundings;
    size_t changes_assumed, changes_made;
};

void output_add(struct output *output, const char *text, size_t length);
void output_put(struct output *output, const char *text);

size_t output_indentation(const struct output *output);
bool output_line_is_blank(const struct output *output);

/* Starts a line, unless a blank one is started already, and indents it. */
void output_new_line(struct output *output, size_t indentation);

/* Makes sure that an empty line comes before what follows. */
void output_paragraph(struct output *output);

/* Makes the line being written, or else a new one, count as `position`. */
void output_move_to(struct output *output, struct position position);

void output_splice(struct output *output, const struct output *more);

#endif
