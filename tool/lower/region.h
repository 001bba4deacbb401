/* Shared variables and regions. */
#ifndef MONC_LOWER_REGION_H
#define MONC_LOWER_REGION_H

#include "lower/lowering.h"

/* shared.c */
void hook_shared_declaration(struct lowering *lowering, struct construct *shared);
/* Null if no field has an initial value. */
struct declarator *first_field_value(const struct construct *shared);
struct symbol *lock_of_variable(struct lowering *lowering, const struct symbol *variable);

/* If the file packs structs, has the C compiler check that the lock in `type` is still aligned. */
void put_alignment_check(struct lowering *lowering, const struct token *at, const char *type);

/* initialisers.c */
void hook_initialiser(struct lowering *lowering, struct node *node);

/* region.c */
void hook_region(struct lowering *lowering, struct node *region);
void hook_locked(struct lowering *lowering, struct node *locked);
/* Null if the region reaches its object by name. */
struct symbol *region_pointer(const struct lowering *lowering, const struct construct *region);
const char *locked_object(struct lowering *lowering, const struct construct *region);
const char *region_lock(struct lowering *lowering, const struct construct *region);
const char *region_site(struct lowering *lowering, const struct construct *region);

/* The region's `when` and statements, without the braces of its body. */
void put_region_body(struct lowering *lowering, const struct construct *region);

/* Whether this return, break, continue or goto goes out of `statement`. */
bool jumps_out_of(const struct node *jump, const struct node *statement);

/* monc_leave, or monc_leave_wrote where that lets guards be skipped; without the `;`. */
const char *leave_call(struct lowering *lowering, const char *lock, uint32_t written,
                       const char *at);
const char *fields_text(struct lowering *lowering, uint32_t fields);

/* Declares a variable whose cleanup function leaves `lock` on every way out of the block, unless
 * it is null by then. Returns the number in its name. */
unsigned put_leave_at_exit(struct lowering *lowering, const struct token *at, const char *lock,
                           uint32_t written, const char *site_text);

#endif
