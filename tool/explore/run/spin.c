#include "run/spin.h"

#include "program/imports.h"
#include "run/queue.h"
#include "run/races.h"
#include "run/run.h"

enum { MAX_WATCHED_WORDS = 32, LARGE_STACK = 4096 };

struct watched_word {
    const uint64_t *address;
    uint64_t before;
};

static struct {
    bool has_effect;
    uint64_t place_before;
    int watched_count;
    struct watched_word watched[MAX_WATCHED_WORDS];
} turn;

static thread_set ran_in_step;
static uint64_t changes, moments;

void spin_forget(struct spin *spin) {
    spin->repeats = spin->has_stepped = false;
    spin->borrowed = NULL;
    spin->visit_count = 0;
}

bool spin_is_spinning(const struct spin *spin) {
    return spin->repeats && spin->changes_before_round == changes;
}

void spin_begin_step(struct thread *chosen) {
    ran_in_step = 0;
    chosen->spin.repeats = false;
    chosen->spin.has_stepped = true;
}

void spin_begin_turn(struct thread *thread) {
    ran_in_step |= set_of(thread->id);
    turn.has_effect = run->schedule.follows_loops; /* then nothing needs watching */
    turn.watched_count = 0;
    turn.place_before = queue_place_hash(thread);
}

void spin_note_effect(void) {
    turn.has_effect = true;
}

void spin_note_bad_luck(void) {
    changes++;
}

static void watch(const uint64_t *word) {
    for (int i = 0; i < turn.watched_count; i++)
        if (turn.watched[i].address == word) return;
    if (turn.watched_count == MAX_WATCHED_WORDS)
        turn.has_effect = true;
    else
        turn.watched[turn.watched_count++] = (struct watched_word){word, *word};
}

void spin_note_write(uintptr_t address, size_t size) {
    for (uintptr_t word = address & ~(uintptr_t)7; word < address + size && !turn.has_effect;
         word += 8)
        watch((const uint64_t *)word);
}

/* A round is not a repeat if it let go of a lock that the thread held at its start: stopping the
 * thread there would keep others out. */
static void forget_visits_after(uint64_t moment) {
    struct spin *spin = &self->spin;
    while (spin->visit_count > 0 && spin->visits[spin->visit_count - 1].made_at > moment)
        spin->visit_count--;
}

void spin_note_acquire(struct object *lock) {
    lock->acquired_at = ++moments;
    turn.has_effect |= imports->tries_locks && !lock->is_monitor;
}

void spin_note_release(const struct object *lock) {
    forget_visits_after(lock->acquired_at);
    turn.has_effect |= imports->tries_locks && !lock->is_monitor;
}

void spin_note_take(struct object *semaphore) {
    turn.has_effect |= self->spin.borrowed || imports->tries_locks;
    self->spin.borrowed = semaphore;
    self->spin.borrowed_at = ++moments;
    semaphore->last_user = self;
}

void spin_note_give(struct object *semaphore) {
    /* A binary semaphore drops units, so what others did in between depended on the loan. */
    turn.has_effect |=
        self->spin.borrowed != semaphore || (semaphore->is_binary && semaphore->last_user != self);
    forget_visits_after(self->spin.borrowed_at);
    semaphore->last_user = self;
    self->spin.borrowed = NULL;
}

static bool turn_changed_anything(const struct thread *thread) {
    for (int i = 0; i < turn.watched_count; i++)
        turn.has_effect |= *turn.watched[i].address != turn.watched[i].before;
    return turn.has_effect || queue_place_hash(thread) != turn.place_before;
}

static struct hash state_of(const struct thread *thread) {
    if (races->assumes_no_polling)
        return (struct hash){machine_caller(&thread->call), (uintptr_t)thread->pending.object};
    struct hash state = thread_hash(thread);
    hash_word(&state, (uintptr_t)thread->spin.borrowed);
    return state;
}

static void visit(struct thread *thread) {
    struct spin *spin = &thread->spin;
    struct hash state = state_of(thread);
    for (struct spin_visit *old = spin->visits; old < spin->visits + spin->visit_count; old++) {
        if (!hash_equals(old->state, state)) continue;
        if (races->assumes_no_polling) races_note_polling();
        spin->repeats = true;
        spin->changes_before_round = old->changes;
        spin->progresses = old->rounds != thread->rounds;
        old->changes = changes;
        old->rounds = thread->rounds;
        return;
    }
    if (spin->visit_count == SPIN_MEMORY) spin->visit_count = 0;
    spin->visits[spin->visit_count++] =
        (struct spin_visit){state, ++moments, changes, thread->rounds};
}

void spin_end_turn(struct thread *thread) {
    bool changed = turn_changed_anything(thread);
    if (changed) {
        changes++;
        /* The threads that ran earlier in this step brought the change about. */
        for (thread_set set = ran_in_step; set; set = set_rest(set))
            spin_forget(&threads[set_first(set)].spin);
    }
    if (thread->state != THREAD_AT_POINT) return;
    if (changed && thread_stack_size(thread) > LARGE_STACK) return;
    /* A waiter that was only woken to test its guard has not gone round. */
    if (thread->spin.has_stepped || thread->spin.visit_count == 0) visit(thread);
    thread->spin.has_stepped = false;
}
