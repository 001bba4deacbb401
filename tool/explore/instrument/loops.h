/* Shows the explorer which loops have no way out, because going round one is progress (E3). */
#ifndef MONC_EXPLORE_INSTRUMENT_LOOPS_H
#define MONC_EXPLORE_INSTRUMENT_LOOPS_H

#include "instrument/syntax.h"

/* Makes each round of such a loop call monc_go_round. To be called before other changes. */
void loops_mark(struct text *text, CXCursor function);

#endif
