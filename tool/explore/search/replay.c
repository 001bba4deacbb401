#include "search/replay.h"

#include "run/scheduler.h"

static const struct schedule *plan;
static int picks_used, choices_used;

static int pick_loosely(const struct candidates *candidates) {
    while (picks_used < plan->pick_count) {
        int pick = plan->picks[picks_used++];
        if (set_has(candidates->enabled, pick)) return pick;
    }
    return scheduler_default_pick(candidates, candidates->enabled);
}

static int choose_loosely(int count) {
    return choices_used < plan->choice_count ? plan->choices[choices_used++] % count : 0;
}

static int pick_exactly(const struct candidates *candidates) {
    if (picks_used == plan->pick_count || !set_has(candidates->enabled, plan->picks[picks_used]))
        run_end(ENDING_ABANDONED);
    return plan->picks[picks_used++];
}

static int choose_exactly(int count) {
    if (choices_used == plan->choice_count || plan->choices[choices_used] >= count)
        run_end(ENDING_ABANDONED);
    return plan->choices[choices_used++];
}

static enum ending replay(const struct schedule *schedule, struct strategy strategy) {
    plan = schedule;
    picks_used = choices_used = 0;
    return run_program(&strategy, schedule);
}

enum ending replay_loosely(const struct schedule *schedule) {
    return replay(schedule,
                  (struct strategy){pick_loosely, choose_loosely, .watches_cycles = true});
}

enum ending replay_exactly(const struct schedule *schedule, bool watches_cycles) {
    return replay(schedule, (struct strategy){pick_exactly, choose_exactly,
                                              .watches_cycles = watches_cycles});
}
