#include "search/replay.h"

#include "run/scheduler.h"

static const Schedule *plan;
static int picks_used, choices_used;

static int pick_loosely(const Candidates *candidates) {
    while (picks_used < plan->pick_count) {
        int pick = plan->picks[picks_used++];
        if (set_has(candidates->enabled, pick)) return pick;
    }
    return scheduler_default_pick(candidates, candidates->enabled);
}

static int choose_loosely(int count) {
    return choices_used < plan->choice_count ? plan->choices[choices_used++] % count : 0;
}

static int pick_exactly(const Candidates *candidates) {
    if (picks_used == plan->pick_count || !set_has(candidates->enabled, plan->picks[picks_used]))
        run_end(ENDING_ABANDONED);
    return plan->picks[picks_used++];
}

static int choose_exactly(int count) {
    if (choices_used == plan->choice_count || plan->choices[choices_used] >= count)
        run_end(ENDING_ABANDONED);
    return plan->choices[choices_used++];
}

static Ending replay(const Schedule *schedule, Strategy strategy) {
    plan = schedule;
    picks_used = choices_used = 0;
    return run_program(&strategy, schedule->environment);
}

Ending replay_loosely(const Schedule *schedule) {
    return replay(schedule, (Strategy){pick_loosely, choose_loosely, NULL, true});
}

Ending replay_exactly(const Schedule *schedule, bool watches_cycles) {
    return replay(schedule, (Strategy){pick_exactly, choose_exactly, NULL, watches_cycles});
}
