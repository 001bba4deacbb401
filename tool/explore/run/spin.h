/* Recognises spin loops and polling.
 *
 * A thread *repeats* when it is back in a state that it was in before, and has changed nothing
 * that another thread could see since. Such a round can be cut out of any run without changing
 * the rest, so a search need not follow the thread further. It *spins* if nobody else has changed
 * anything either: it will then go round for as long as that lasts. */
#ifndef MONC_EXPLORE_RUN_SPIN_H
#define MONC_EXPLORE_RUN_SPIN_H

#include "run/object.h"
#include "support/hash.h"

enum { SPIN_MEMORY = 64 };

struct spin_visit {
    struct hash state;
    uint64_t made_at;
    uint64_t changes; /* how many changes the run had seen at the latest visit */
    uint32_t rounds;  /* and how many rounds the thread had begun */
};

struct spin {
    bool repeats, has_stepped;
    bool progresses; /* what it repeats is a round of a loop that has no way out */
    uint64_t changes_before_round;
    struct object *borrowed; /* a semaphore whose unit it may be about to put back */
    uint64_t borrowed_at;
    int visit_count;
    struct spin_visit visits[SPIN_MEMORY];
};

void spin_forget(struct spin *spin);
bool spin_is_spinning(const struct spin *spin);

/* A step holds one or more turns: the chosen thread's, then those of the threads that it woke. */
void spin_begin_step(struct thread *chosen);
void spin_begin_turn(struct thread *thread);
void spin_end_turn(struct thread *thread);

/* The rest is for the running thread to call. */

void spin_note_effect(void);

/* It has missed a store, or failed spuriously. Its next round may go better. */
void spin_note_bad_luck(void);

/* The bytes are about to be written, which is an effect if they differ at the end of the turn. */
void spin_note_write(uintptr_t address, size_t size);

/* Taking a lock and putting it back is no effect, unless the program can see that it is held. */
void spin_note_acquire(struct object *lock);
void spin_note_release(const struct object *lock);

/* The same for a semaphore's unit. */
void spin_note_take(struct object *semaphore);
void spin_note_give(struct object *semaphore);

#endif
