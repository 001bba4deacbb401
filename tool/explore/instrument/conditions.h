/* Conditions that are not constant expressions, but have only one value in an explored run. */
#ifndef MONC_EXPLORE_INSTRUMENT_CONDITIONS_H
#define MONC_EXPLORE_INSTRUMENT_CONDITIONS_H

#include "instrument/syntax.h"

/* As `running` after `int running = 1;`, if it is a local that is only ever read. */
bool condition_is_fixed_flag(CXCursor condition);

/* As `!p` or `p == NULL`, if `previous`, the statement before, sets p by malloc or the like. The
 * condition may also make the call itself. */
bool condition_is_failed_allocation(CXCursor condition, CXCursor previous);

#endif
