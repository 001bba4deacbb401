/* Writing a piece as a function of its own: a guard, a branch, a region's body.
 *
 *     int n; ... n++; ...        static void monc_branch_1(monc_vars monc_variables) {
 *                                    int *n = MONC_SLOT(n, 0);
 *                                    (*n)++;
 *                                }
 */
#ifndef MONC_LOWER_PIECES_H
#define MONC_LOWER_PIECES_H

#include "lower/lowering.h"

struct open_piece {
    struct pen outer;
    const struct token *at;
    unsigned blocks;
};

/* Declares `head` ahead of the item, and starts its definition at the line of `at`. `head` or
 * `start` declares monc_variables; `start` may be null. */
struct open_piece begin_piece(struct lowering *lowering, const struct piece *piece,
                              const struct token *at, const char *head, const char *start);
void end_piece(struct lowering *lowering, struct open_piece open);

/* `static RESULT NAME(monc_vars monc_variables)` */
const char *piece_head(struct lowering *lowering, const struct piece *piece, const char *result,
                       const char *name);

/* Where the piece stood: its array as an expression, or "0", and one element. */
const char *slots_array(struct lowering *lowering, const struct piece *piece);

/* Operands to put before a call of the piece, so that what only it uses does not look unused. */
const char *mentions(struct lowering *lowering, const struct piece *piece);
const char *slot_value(struct lowering *lowering, const struct slot *slot);

/* Whether the code being written has only a pointer to this variable. */
bool is_in_frame(const struct lowering *lowering, const struct symbol *symbol);
bool is_reached_by_pointer(const struct lowering *lowering, const struct symbol *symbol);

/* An lvalue for a variable, or the name of anything else, where code is being written now. */
const char *variable_name(struct lowering *lowering, const struct symbol *symbol);

/* The address of a shared variable's lock. */
const char *lock_address(struct lowering *lowering, const struct symbol *variable);

#endif
