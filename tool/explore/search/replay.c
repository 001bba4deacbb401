#include "search/replay.h"

#include "run/cycle.h"
#include "run/scheduler.h"

/* An endless program does not stop by itself. */
enum { ENDLESS_STEPS_AFTER_END = 256 };

static const struct schedule *plan;
static int picks_used, choices_used;

static int pick_loosely(const struct candidates *candidates) {
    while (picks_used < plan->pick_count) {
        int pick = plan->picks[picks_used++];
        if (set_has(candidates->enabled, pick)) return pick;
    }
    bool may_be_endless = run->is_endless || plan->follows_loops;
    if (may_be_endless && run->step_count > 2 * plan->pick_count + ENDLESS_STEPS_AFTER_END)
        run_end(ENDING_ABANDONED);
    return scheduler_default_pick(candidates, candidates->enabled);
}

static int choose_loosely(enum choice kind, int count) {
    (void)kind;
    return choices_used < plan->choice_count ? plan->choices[choices_used++] % count : 0;
}

int replay_next_pick(const struct candidates *candidates) {
    bool has_cycle = plan->follows_loops && plan->cycle_start != NO_CYCLE_START;
    if (has_cycle && picks_used == plan->cycle_start) cycle_begin();
    if (has_cycle && picks_used == plan->pick_count) cycle_close();
    if (picks_used == plan->pick_count || !set_has(candidates->enabled, plan->picks[picks_used]))
        run_end(ENDING_ABANDONED);
    return plan->picks[picks_used++];
}

int replay_next_choice(enum choice kind, int count) {
    (void)kind;
    if (choices_used == plan->choice_count || plan->choices[choices_used] >= count)
        run_end(ENDING_ABANDONED);
    return plan->choices[choices_used++];
}

enum ending replay_with(const struct schedule *schedule, struct strategy strategy) {
    plan = schedule;
    picks_used = choices_used = 0;
    return run_program(&strategy, schedule);
}

enum ending replay_loosely(const struct schedule *schedule) {
    return replay_with(
        schedule,
        (struct strategy){.pick = pick_loosely, .choose = choose_loosely, .watches_cycles = true});
}

enum ending replay_exactly(const struct schedule *schedule, bool watches_cycles) {
    return replay_with(schedule, (struct strategy){.pick = replay_next_pick,
                                                   .choose = replay_next_choice,
                                                   .watches_cycles = watches_cycles});
}
