/* A plain lock for the runtime's own tables. Zero is free. */
#ifndef MONC_LATCH_H
#define MONC_LATCH_H

#pragma GCC visibility push(hidden)

typedef unsigned monc_latch;

void monc_latch_take(monc_latch *latch);
void monc_latch_drop(monc_latch *latch);

#pragma GCC visibility pop

#endif
