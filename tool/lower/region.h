/* Shared variables and regions. */
#ifndef MONC_LOWER_REGION_H
#define MONC_LOWER_REGION_H

#include "lower/stay.h"

/* shared.c */
void hook_shared_declaration(struct lowering *lowering, const struct construct *shared);
void hook_field_values(struct lowering *lowering, struct span declarator,
                       const struct symbol *variable);

/* If the file packs structs, has the C compiler check that the lock in `type` is still aligned. */
void put_alignment_check(struct lowering *lowering, const struct token *at, const char *type);

/* region.c */
void hook_region(struct lowering *lowering, const struct node *region);
void hook_locked(struct lowering *lowering, const struct node *locked);
/* For a region that reaches its object through a pointer: its name, and what it points to. */
const char *object_pointer(struct lowering *lowering, const struct construct *region);
const char *object_type(struct lowering *lowering, const struct construct *region);
const char *locked_object(struct lowering *lowering, const struct construct *region);
const char *region_lock(struct lowering *lowering, const struct construct *region);
const char *region_site(struct lowering *lowering, const struct construct *region);

/* The region's `when` and statements. */
void put_region_body(struct lowering *lowering, const struct body_plan *plan);

#endif
