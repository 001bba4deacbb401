/* The one way in and out of an entry or a region.
 *
 *     MONC_ENTER_UNTIL_EXIT(monc_inside, &Buffer.monc_lock, MONC_AT("Buffer.put"));
 *
 * This enters, and declares a variable whose cleanup function leaves. So the C compiler finds the
 * ways out: the end, every jump, a macro's hidden `return`, and unwinding. An operation that leaves
 * by itself takes the lock from monc_end_stay(), after which the cleanup does nothing. */
#ifndef MONC_LOWER_STAY_H
#define MONC_LOWER_STAY_H

#include "lower/lowering.h"

/* `body` is null for a function that only enters to set up or destroy. */
void put_entering(struct lowering *lowering, const struct token *at, const struct body_plan *body,
                  const char *lock, const char *site_text);

/* The same where the cleanup is only for unwinding, and checks no invariant. The function has to
 * end with put_leaving, or with an operation that leaves. */
void put_entering_until_unwound(struct lowering *lowering, const struct token *at,
                                const struct body_plan *body, const char *lock,
                                const char *site_text);
void put_leaving(struct lowering *lowering, const struct token *at, unsigned depth);

/* monc_end_stay(&monc_inside) */
const char *ending_stay(struct lowering *lowering, const struct body_plan *body);

const char *fields_text(struct lowering *lowering, uint32_t fields);

#endif
