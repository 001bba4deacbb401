#include "run/cycle.h"

#include "program/imports.h"
#include "run/narrate.h"
#include "run/run.h"
#include "run/state.h"
#include "support/numbering.h"

/* Hashing every state of every run would be slow, so only a window of a long run is watched. */
enum { WINDOW_START = 2048, WINDOW_END = 4096 };

const char cycle_endless_message[] = "the program can run for ever";

struct visit {
    uint64_t check;
    int step_count;
};

static struct numbering states;
static struct visit visits[WINDOW_END];

/* The numbers, from 1, of the latest steps at which each thread was enabled and was picked. */
static int last_enabled[MAX_THREADS], last_picked[MAX_THREADS];

void cycle_reset(void) {
    numbering_clear(&states);
    for (int i = 0; i < thread_count; i++) last_enabled[i] = last_picked[i] = 0;
}

void cycle_note_step(thread_set enabled, int pick) {
    for (; enabled; enabled = set_rest(enabled)) last_enabled[set_first(enabled)] = run->step_count;
    last_picked[pick] = run->step_count;
}

void cycle_fail(thread_set looping, const char *message) {
    if (imports_unmodelled_call())
        run_give_up("threads wait in a loop, perhaps for something outside the program");
    narrate_standstill(looping);
    run_fail(ENDING_LIVELOCK, "%s", message);
}

bool cycle_judge(int step_count) {
    thread_set looping = 0;
    if (run->last_unfair > step_count) return false;
    for (int i = 0; i < thread_count; i++) {
        if (last_picked[i] > step_count)
            looping |= set_of(i);
        else if (last_enabled[i] > step_count)
            return false;
    }
    if (run->has_exited || run->last_work > step_count) return true;
    cycle_fail(looping, "the threads are back in an earlier state, having done no work, and "
                        "can go round like this for ever");
}

void cycle_check(void) {
    int start = run->strategy->watches_cycles ? 0 : WINDOW_START;
    if (run->step_count < start || run->step_count >= WINDOW_END || !state_is_small()) return;
    struct hash state = state_hash();
    bool is_new;
    struct visit *visit = &visits[numbering_intern(&states, state.low, &is_new)];
    if (is_new)
        *visit = (struct visit){state.high, run->step_count};
    else if (visit->check == state.high && cycle_judge(visit->step_count) &&
             run->step_count >= WINDOW_START)
        run_give_up("%s", cycle_endless_message);
}
