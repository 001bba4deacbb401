/* How long a thread stays awake before it sleeps. Nothing here bears on correctness. */
#ifndef MONC_PATIENCE_H
#define MONC_PATIENCE_H

#include "platform/platform.h"

#include <monc/layout.h>

/* Spins and yields for a short while. Returns the posted events, or 0 if it is better to sleep. */
unsigned monc_linger(monc_sleeper *sleeper, monc_time deadline);

/* Tries for the lock for a short while. */
bool monc_spin_for_lock(monc_monitor *monitor);

#endif
