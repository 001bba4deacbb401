#include "run/cycle.h"

#include "program/imports.h"
#include "run/knot.h"
#include "run/narrate.h"
#include "run/state.h"
#include "support/numbering.h"

/* Hashing every state of every run would be slow, so only a window of a long run is watched. */
enum { WINDOW_START = 2048, WINDOW_END = 4096 };

const char cycle_endless_message[] = "the program can run for ever";

static enum complaint last_complaint = COMPLAINT_LIVELOCK;

void cycle_seek_starvation(void) {
    last_complaint = COMPLAINT_STARVATION;
}

enum complaint cycle_last_complaint(void) {
    return last_complaint;
}

/* ---- Verdicts ---- */

static void give_up_if_blind(void) {
    if (imports_unmodelled_call())
        run_give_up("threads wait in a loop, perhaps for something outside the program");
}

static _Noreturn void fail_livelock(thread_set looping, const char *message) {
    give_up_if_blind();
    narrate_standstill(~(thread_set)0, looping);
    run_fail(ENDING_LIVELOCK, "%s", message);
}

static _Noreturn void fail_starvation(thread_set victims, thread_set looping) {
    give_up_if_blind();
    narrate_standstill(victims, looping);
    run_fail(ENDING_STARVATION,
             "thread %d never gets any further, although every thread that can keep running does",
             set_first(victims));
}

static void judge(const struct conduct *conduct, int first_step) {
    for (enum complaint complaint = 0; complaint <= last_complaint; complaint++) {
        thread_set victims = conduct_victims(conduct, complaint);
        if (!victims || conduct_neglected(conduct, complaint)) continue;
        run_note_cycle(first_step);
        if (complaint == COMPLAINT_DEADLOCK) knot_fail(victims);
        if (complaint == COMPLAINT_STARVATION) fail_starvation(victims, conduct->of[FACT_MOVED]);
        fail_livelock(conduct->of[FACT_MOVED],
                      "the threads are back in an earlier state, none has got out of its loop, and "
                      "they can go round like this for ever");
    }
}

void cycle_judge_standstill(thread_set spinning) {
    thread_set knot = run->schedule.is_v1 ? 0 : knot_of_semaphores(), progressing = 0;
    bool has_server = false, has_joiner = false;
    for (const struct thread *thread = threads; thread < threads + thread_count; thread++) {
        if (set_has(spinning, thread->id) && thread->spin.progresses)
            progressing |= set_of(thread->id);
        has_server |= thread->is_server;
        has_joiner |= thread->joined != NULL;
    }
    if (knot) knot_fail(knot);
    bool all_are_content = !~conduct_content_threads() && (has_server || !has_joiner);
    if (all_are_content || progressing || run->has_exited) run_end(ENDING_PASSED);
    if (spinning)
        fail_livelock(spinning, "every thread that can run waits in a loop for a change that no "
                                "thread will make");
    narrate_standstill(~(thread_set)0, 0);
    run_fail(ENDING_DEADLOCK, "every thread that has not ended is blocked");
}

/* ---- A cycle that the strategy knows ---- */

static struct hash first_state;
static int first_step;

void cycle_begin(void) {
    first_state = state_hash();
    first_step = run->step_count;
    conduct_begin();
    narrate_cycle();
}

void cycle_close(void) {
    struct conduct conduct = conduct_take();
    if (run->step_count > first_step && hash_equals(state_hash(), first_state))
        judge(&conduct, first_step);
}

/* ---- Cycles within the window ---- */

struct visit {
    uint64_t check;
    int step_count;
};

static struct numbering states;
static struct visit visits[WINDOW_END];

/* The number, from 1, of the latest step at which each fact was true of each thread. */
static int latest[FACT_COUNT][MAX_THREADS];

static void open_window(void) {
    numbering_clear(&states);
    memset(latest, 0, sizeof latest);
    conduct_begin();
}

static void note_last_step(void) {
    struct conduct conduct = conduct_take();
    for (enum fact fact = 0; fact < FACT_COUNT; fact++)
        for (int i = 0; i < thread_count; i++)
            if (set_has(conduct.of[fact], i)) latest[fact][i] = run->step_count;
}

static struct conduct conduct_since(int step_count) {
    struct conduct conduct = {0};
    thread_set unborn = ~(thread_set)0 << (thread_count - 1) << 1;
    conduct.of[FACT_CONTENT] = conduct.of[FACT_UNTANGLED] = unborn;
    for (enum fact fact = 0; fact < FACT_COUNT; fact++)
        for (int i = 0; i < thread_count; i++)
            if (latest[fact][i] > step_count) conduct.of[fact] |= set_of(i);
    return conduct;
}

void cycle_check(void) {
    int start = run->strategy->watches_cycles ? 0 : WINDOW_START;
    if (run->step_count < start || run->step_count >= WINDOW_END || run->schedule.follows_loops)
        return;
    if (run->step_count == start) open_window();
    note_last_step();
    if (!state_is_small()) return;
    struct hash state = state_hash();
    bool is_new;
    struct visit *visit = &visits[numbering_intern(&states, state.low, &is_new)];
    if (is_new) *visit = (struct visit){state.high, run->step_count};
    if (is_new || visit->check != state.high) return;
    struct conduct conduct = conduct_since(visit->step_count);
    judge(&conduct, visit->step_count);
    if (run->step_count >= WINDOW_START && !conduct_neglected(&conduct, COMPLAINT_LIVELOCK))
        run_give_up("%s", cycle_endless_message);
}
