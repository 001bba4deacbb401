/* Writing bodies that another thread may finish; plan/proxy.h says how they work. */
#ifndef MONC_LOWER_PROXY_H
#define MONC_LOWER_PROXY_H

#include "lower/lowering.h"

/* pauses.c: what entries and regions share. The body reaches its frame as `monc_frame`. */
#define FRAME_CALL "&monc_frame->monc_this"
void hook_pauses(struct lowering *lowering, const struct proxy *proxy);
void put_dispatch(struct lowering *lowering, const struct proxy *proxy, const struct token *at);
/* `own_fields` are lines that only an entry's or only a region's frame has. */
void declare_frame(struct lowering *lowering, const struct proxy *proxy, const char *tag,
                   const char *own_fields);

void put_resumable_entry(struct lowering *lowering, const struct body_plan *plan);
void put_resumable_region(struct lowering *lowering, const struct body_plan *plan);

#endif
