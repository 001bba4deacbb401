#include "search/shrink.h"

#include "run/races.h"
#include "search/replay.h"

#include <time.h>

/* The effort is counted in steps, so that the result is the same every time. The time limit is
 * for programs whose steps are slow. */
enum { STEP_BUDGET = 2000000, COST_OF_RUN = 20, GROUPING_TRIES = 8 };
#define TIME_LIMIT (2 * CLOCKS_PER_SEC)

static struct schedule trial;
static struct schedule *best;
static enum ending wanted;
static long steps_left;
static clock_t deadline;

static int count_switches(const struct schedule *schedule) {
    int count = 0;
    for (int i = 1; i < schedule->pick_count; i++)
        count += schedule->picks[i] != schedule->picks[i - 1];
    return count;
}

/* Unusual choices, such as a spurious wake-up, weigh most: a story without one convinces more. */
static uint64_t cost(const struct schedule *schedule) {
    uint64_t unusual = 0;
    for (int i = 0; i < schedule->choice_count; i++) unusual += schedule->choices[i] != 0;
    return (unusual * MAX_STEPS + (uint64_t)count_switches(schedule)) * MAX_STEPS +
           (uint64_t)schedule->pick_count;
}

static bool has_budget(void) {
    return steps_left > 0 && clock() < deadline;
}

/* Tries `trial`, and makes it a copy of the best schedule again. */
static bool improves(void) {
    struct races known = *races;
    bool is_better =
        has_budget() && replay_loosely(&trial) == wanted && cost(&run->schedule) < cost(best);
    races_set(&known);
    steps_left -= run->step_count + COST_OF_RUN;
    if (is_better) schedule_copy(best, &run->schedule);
    schedule_copy(&trial, best);
    return is_better;
}

/* A block is a stretch of steps by one thread. */
static int block_end(int start) {
    int end = start;
    while (end < best->pick_count && best->picks[end] == best->picks[start]) end++;
    return end;
}

static bool try_without(int start, int end) {
    memcpy(trial.picks + start, best->picks + end, (size_t)(best->pick_count - end));
    trial.pick_count -= end - start;
    return improves();
}

static bool try_swapping(int start, int middle, int end) {
    memcpy(trial.picks + start, best->picks + middle, (size_t)(end - middle));
    memcpy(trial.picks + start + end - middle, best->picks + start, (size_t)(middle - start));
    return improves();
}

/* Lets each thread take all its later steps in one go. In a long run, nothing else gets far. */
static bool try_grouping_from(int start) {
    thread_set grouped = 0;
    int length = start;
    for (int first = start; first < best->pick_count; first++) {
        int thread = best->picks[first];
        if (set_has(grouped, thread)) continue;
        grouped |= set_of(thread);
        for (int i = first; i < best->pick_count; i++)
            if (best->picks[i] == thread) trial.picks[length++] = (unsigned char)thread;
    }
    return improves();
}

/* Drops the block, or joins it to its thread's next block by moving either of them. */
static bool improve_block(int start) {
    int end = block_end(start), next = end;
    while (next < best->pick_count && best->picks[next] != best->picks[start]) next++;
    if (try_without(start, best->pick_count) || try_without(start, end)) return true;
    if (end - start > 1 && try_without(end - 1, end)) return true;
    return next < best->pick_count &&
           (try_swapping(end, next, block_end(next)) || try_swapping(start, end, next));
}

static bool try_without_thread(int thread) {
    trial.pick_count = 0;
    for (int i = 0; i < best->pick_count; i++)
        if (best->picks[i] != thread) trial.picks[trial.pick_count++] = best->picks[i];
    return trial.pick_count < best->pick_count && improves();
}

static bool try_usual_choice(int index) {
    if (trial.choices[index] == 0) return false;
    trial.choices[index] = 0;
    return improves();
}

static bool improve_once(void) {
    bool improved = false;
    for (int i = 0; i < best->choice_count && has_budget(); i++) improved |= try_usual_choice(i);
    for (int start = 0, blocks = 0; start < best->pick_count && blocks < GROUPING_TRIES; blocks++) {
        improved |= try_grouping_from(start);
        start = block_end(start);
    }
    for (int thread = 0; thread < MAX_THREADS; thread++) improved |= try_without_thread(thread);
    for (int start = 0; start < best->pick_count && has_budget();) {
        if (improve_block(start))
            improved = true;
        else
            start = block_end(start);
    }
    return improved;
}

void shrink(struct schedule *schedule, enum ending failure) {
    /* A cycle from the graph of states is short already, and any change would break it. */
    if (schedule->follows_loops && schedule->cycle_start != NO_CYCLE_START) return;
    best = schedule;
    wanted = failure;
    steps_left = STEP_BUDGET;
    deadline = clock() + TIME_LIMIT;
    schedule_copy(&trial, best);
    improves();
    while (improve_once()) continue;
}
