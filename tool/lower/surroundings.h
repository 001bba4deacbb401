/* Giving each part of an item the macros, packing and warnings that it had in the source.
 *
 * Each output knows how many of the item's changes it has made. To go forward it makes the next
 * ones. To go back it restores what was saved at the item's start, and makes them again. */
#ifndef MONC_LOWER_SURROUNDINGS_H
#define MONC_LOWER_SURROUNDINGS_H

#include "lower/lowering.h"

void surround_as_at(struct lowering *lowering, const struct token *token);

/* The directive is about to be written, or else to be read from its header. */
void pass_directive(struct lowering *lowering, const struct directive *directive);

/* Appends another output of this item. */
void splice(struct lowering *lowering, const struct output *more);

/* Writes the parts of the item, each as a paragraph, and leaves the surroundings of its end. */
void put_item(struct lowering *lowering, const struct output *const *parts, size_t count);

bool is_changed_in_item(const struct lowering *lowering, const char *macro);

#endif
