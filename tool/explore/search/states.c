/* Takes every step from every state, once. This finishes where many orders lead to few states, and
 * on programs that never end.
 *
 * A state can only be reached by running the program from its start, so a run must do much. It goes
 * by a known path to a node that has an untried edge, and from there takes untried edges for as
 * long as it finds any, in new states and in old ones. At a node without one it looks for a short
 * way to another. The graph that this leaves is searched for cycles that fail (lasso.h), and such a
 * cycle is then run, for cycle.h to judge. */
#include "run/cycle.h"
#include "run/scheduler.h"
#include "run/state.h"
#include "search/lasso.h"
#include "search/search.h"

enum {
    LOOK_AHEAD = 24,       /* nodes, when seeking one with an untried edge */
    SHORTEST_TRAIL = 1024, /* steps that a run may add to its way in */
    FIRST_CHECK = 2048,    /* nodes, at the first look for cycles */
    BYTES_AS_DEAR_AS_STEP = 4096
};

#define NO_CYCLE UINT32_MAX

static struct path plan;
static uint32_t cycle_start = NO_CYCLE;
static bool only_follows_plan;
static uint32_t first_unfinished, next_check = FIRST_CHECK;
static enum progress trouble = PROGRESS_MORE;
static uint64_t hashed_bytes;

static struct {
    uint32_t planned; /* how much of the plan has been followed */
    bool has_begun;
    uint32_t node, edge; /* the latest decision */
    int step_limit;
    thread_set idle_before, slept_once, slept_twice; /* since that decision */
    int last_thread;
} now;

static _Noreturn void stop(enum progress why) {
    trouble = why;
    run_end(ENDING_ABANDONED);
}

static bool is_on_new_edge(void) {
    return now.has_begun ? graph->edges[now.edge].target == GRAPH_UNTRIED : graph->node_count == 0;
}

/* ---- Deciding at a node ---- */

static bool leads_to_work(uint32_t edge) {
    return graph->nodes[graph->edges[edge].target].untried > 0;
}

/* Going round the threads in turn keeps a run out of corners in which one has done all it can. */
static uint32_t untried_edge(uint32_t node) {
    uint32_t first = NO_EDGE;
    for (uint32_t edge = graph->nodes[node].first_edge; edge < graph_end_of_edges(node); edge++) {
        if (graph->edges[edge].target != GRAPH_UNTRIED) continue;
        if (graph->nodes[node].is_choice || graph->edges[edge].option > now.last_thread)
            return edge;
        if (first == NO_EDGE) first = edge;
    }
    return first;
}

static uint32_t next_edge(uint32_t node) {
    if (now.planned < plan.length) return plan.edges[now.planned++];
    if (only_follows_plan) run_end(ENDING_ABANDONED);
    if (!now.step_limit) now.step_limit = 3 * run->step_count + SHORTEST_TRAIL;
    if (run->step_count > now.step_limit) run_end(ENDING_ABANDONED);
    if (graph->nodes[node].untried > 0) return untried_edge(node);
    if (!graph_add_path(&plan, node, &(struct quest){NULL, leads_to_work, LOOK_AHEAD}))
        run_end(ENDING_ABANDONED);
    return plan.edges[now.planned++];
}

static uint32_t new_node(thread_set enabled, int answers) {
    if (graph_is_full()) stop(PROGRESS_FULL);
    if (answers > 0) return graph_new_choice(answers);
    if (!state_is_small()) stop(PROGRESS_UNSUITED);
    hashed_bytes += state_size();
    return graph_state(state_hash(), enabled);
}

/* The run offers these threads, or else this many answers. */
static int decide(thread_set enabled, int answers) {
    uint32_t node = 0;
    if (is_on_new_edge()) {
        struct conduct conduct = conduct_take();
        node = new_node(enabled, answers);
        if (now.has_begun) graph_link(now.node, now.edge, node, &conduct);
    } else if (now.has_begun) {
        node = graph->edges[now.edge].target;
    }
    uint32_t option_count = (uint32_t)(answers ? answers : set_size(enabled));
    bool is_as_before = node != GRAPH_END && graph->nodes[node].is_choice == (answers > 0) &&
                        graph_end_of_edges(node) - graph->nodes[node].first_edge == option_count;
    if (!is_as_before) stop(PROGRESS_DIVERGED);
    if (now.planned == cycle_start) cycle_begin();
    if (now.planned == plan.length && cycle_start != NO_CYCLE) cycle_close();
    now.edge = next_edge(node);
    now.node = node;
    now.has_begun = true;
    if (now.planned <= cycle_start) {
        conduct_reset();
        if (is_on_new_edge()) conduct_begin();
    }
    return graph->edges[now.edge].option;
}

/* ---- The strategy ---- */

static thread_set idle_threads(thread_set enabled) {
    thread_set idle = 0;
    for (; enabled; enabled = set_rest(enabled))
        if (!threads[set_first(enabled)].pending.object) idle |= set_of(set_first(enabled));
    return idle;
}

/* A sleep concerns no other thread, so it is taken at once and makes no state. A thread that does
 * nothing else must not keep the turn, though. */
static int pick(const struct candidates *candidates) {
    thread_set idle = idle_threads(candidates->enabled);
    thread_set prompt = idle & ~now.idle_before & ~now.slept_twice;
    if (prompt) {
        thread_set first = set_of(set_first(prompt));
        now.slept_twice |= now.slept_once & first;
        now.slept_once |= first;
        return set_first(prompt);
    }
    now.last_thread = decide(candidates->enabled, 0);
    if (!set_has(candidates->enabled, now.last_thread)) stop(PROGRESS_DIVERGED);
    now.idle_before = idle;
    now.slept_once = now.slept_twice = 0;
    return now.last_thread;
}

static int choose(enum choice kind, int count) {
    (void)kind;
    return decide(0, count);
}

/* ---- Between runs ---- */

static void begin_plan(void) {
    memset(&now, 0, sizeof now);
    plan.length = 0;
}

static void note_end_of_run(void) {
    if (run->ending == ENDING_ABANDONED || !now.has_begun) return;
    if (is_on_new_edge())
        graph_link(now.node, now.edge, GRAPH_END, NULL);
    else if (run->ending != ENDING_GAVE_UP && graph->edges[now.edge].target != GRAPH_END)
        trouble = PROGRESS_DIVERGED;
    else if (run->ending == ENDING_GAVE_UP && !now.step_limit)
        trouble = PROGRESS_UNSUITED; /* it would only take the same way in again */
}

static enum progress advance(void) {
    /* The cycle should have failed. */
    if (cycle_start != NO_CYCLE)
        return run->ending == ENDING_GAVE_UP ? PROGRESS_COVERED : PROGRESS_DIVERGED;
    note_end_of_run();
    if (trouble == PROGRESS_DIVERGED) return trouble;
    begin_plan();
    while (first_unfinished < graph->node_count && graph->nodes[first_unfinished].untried == 0)
        first_unfinished++;
    bool is_over = trouble != PROGRESS_MORE || first_unfinished == graph->node_count;
    if (is_over || graph->node_count >= next_check) {
        next_check = 8 * graph->node_count;
        only_follows_plan = lasso_find(&plan, &cycle_start);
        if (only_follows_plan) return PROGRESS_MORE;
    }
    if (is_over) return trouble == PROGRESS_MORE ? PROGRESS_COVERED : trouble;
    graph_add_way_in(&plan, first_unfinished);
    return PROGRESS_MORE;
}

static uint32_t failing_node;

static bool reaches_failing_node(uint32_t edge) {
    return graph->edges[edge].target == failing_node;
}

static bool plan_shortcut(void) {
    if (only_follows_plan || !now.has_begun) return false;
    uint32_t failing_edge = now.edge;
    failing_node = now.node;
    begin_plan();
    if (failing_node != 0)
        graph_add_path(&plan, 0, &(struct quest){NULL, reaches_failing_node, UINT32_MAX});
    path_add(&plan, failing_edge);
    only_follows_plan = true;
    return true;
}

static uint64_t extra_effort(void) {
    return hashed_bytes / BYTES_AS_DEAR_AS_STEP;
}

static void let_inputs_move(void);

static struct search search = {
    {.pick = pick, .choose = choose, .follows_loops = true, .inputs = INPUTS_STAND_STILL},
    .advance = advance,
    .plan_shortcut = plan_shortcut,
    .extra_effort = extra_effort,
    .let_inputs_move = let_inputs_move};

static void let_inputs_move(void) {
    search.strategy.inputs = INPUTS_REPEAT;
    graph_clear();
    begin_plan();
    cycle_start = NO_CYCLE;
    only_follows_plan = false;
    first_unfinished = 0;
    next_check = FIRST_CHECK;
    trouble = PROGRESS_MORE;
}

const struct search *states_search(void) {
    return &search;
}
