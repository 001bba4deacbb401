/* Writing bodies that another thread may finish; plan/proxy.h says how they work. */
#ifndef MONC_LOWER_PROXY_H
#define MONC_LOWER_PROXY_H

#include "lower/lowering.h"

/* frames.c. A body reaches its frame as `monc_frame`. */
#define FRAME_CALL "&monc_frame->monc_this"
/* The monc_call, in the body itself. A nested body is given that of the outermost frame. */
const char *call_of(const struct proxy *proxy);
const char *field_of(struct lowering *lowering, const struct symbol *local);
/* The callee's frame, within that of its caller. */
const char *inner_frame(struct lowering *lowering, const struct proxy *callee);
const char *copying(struct lowering *lowering, const struct symbol *local, bool is_into_frame);
/* `own_fields` are lines that only a function's or only a region's frame has. */
void declare_frame(struct lowering *lowering, const struct proxy *proxy, const char *tag,
                   const char *own_fields);
void put_beginning(struct lowering *lowering, const struct proxy *proxy, const struct token *at);

/* pauses.c. The two puts go at the start and at the end of the body. */
void hook_pauses(struct lowering *lowering, const struct proxy *proxy);
void put_dispatch(struct lowering *lowering, const struct proxy *proxy, const struct token *at);
void put_end_of_pauses(struct lowering *lowering, const struct token *at);

/* proxy_function.c */
const char *frame_tag(struct lowering *lowering, const struct function *function);
/* The start of a call of a function's body, up to the user's arguments. */
const char *body_call(struct lowering *lowering, const struct proxy *proxy, const char *frame,
                      const char *call, const char *self);
void put_resumable_function(struct lowering *lowering, const struct body_plan *plan);

/* proxy_region.c */
void put_resumable_region(struct lowering *lowering, const struct body_plan *plan);

#endif
