/* The live frames on each thread's stack, so that a use of a dead one shows.
 *
 * A return is to a frame what `free` is to a block: every use by another thread must be ordered
 * before it. And since stack memory is used again, a thread may use a frame only if it knows of the
 * call that made it; else its pointer is to an older frame at the same address. */
#ifndef MONC_EXPLORE_RUN_FRAMES_H
#define MONC_EXPLORE_RUN_FRAMES_H

#include "run/thread.h"

/* The thread is new, and has no frame yet. */
void frames_reset(const struct thread *thread);

/* The running thread enters a function, which will return to `caller`; or it leaves one, or all. */
void frames_enter(uintptr_t caller);
void frames_leave(void);
void frames_leave_all(void);

/* The running function returns this pointer. If it leads to one of its locals, the result is an
 * address that no later call can bring back to life. */
uintptr_t frames_outlive(uintptr_t pointer);

/* A longjmp may just have left some of its frames. */
void frames_land(void);

/* The running thread's next outermost frame outlives its function. */
void frames_keep_next(void);

/* Fails the run unless the running thread may use this address in the owner's stack. */
void frames_check_access(const struct thread *owner, uintptr_t address);

/* Whether the bytes are among the running function's locals, and no other thread uses those. If so,
 * it has done all the checking that they need. */
bool frames_check_private(uintptr_t address, size_t size);

/* The live frame that holds an address in the owner's stack, or null. */
const struct frame *frames_find(const struct thread *owner, uintptr_t address);

#endif
