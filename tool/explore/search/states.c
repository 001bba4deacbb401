/* Tries every step from every state, and abandons a run at a state that it has seen.
 *
 * This finishes where many orders lead to few states, and on loops that do change something. To
 * rule out livelocks it finds the strongly connected components as it goes (the path-based
 * algorithm), and asks of each whether a fair run could stay in it. */
#include "run/cycle.h"
#include "run/scheduler.h"
#include "run/state.h"
#include "search/search.h"
#include "search/tree.h"
#include "support/system.h"

enum { TABLE_SIZE = 1 << 21, MAX_STATES = TABLE_SIZE / 4 * 3, CLOSED = -1, OFF_PATH = -1 };

struct entry {
    uint64_t low;
    uint32_t high;
    int32_t open; /* 0 if the entry is free, CLOSED, or an index in `open` */
};

/* A state whose component is not complete yet. */
struct open {
    struct entry *entry;
    int node;       /* or OFF_PATH */
    int step_count; /* while it is on the path */
};

struct component {
    int first, node; /* its first state: the index in `open`, and the node */
    int entered_by;
    thread_set stepping, always_enabled;
    bool has_exited;
};

static struct tree tree;
static struct entry *table;
static struct open *open;
static int *open_of_node; /* 0 for a choice */
static struct component *components;
static int state_count, open_count, component_count;
static enum progress verdict = PROGRESS_COVERED;

static struct entry *entry_for(struct hash state) {
    for (uint64_t index = state.high >> 32;; index++) {
        struct entry *entry = &table[index % TABLE_SIZE];
        if (!entry->open || (entry->low == state.low && entry->high == (uint32_t)state.high))
            return entry;
    }
}

static int last_pick(void) {
    return run->step_count ? run->schedule.picks[run->step_count - 1] : 0;
}

static void add_state(struct entry *entry, struct hash state, thread_set enabled) {
    state_count++;
    open[++open_count] = (struct open){entry, tree.size, run->step_count};
    open_of_node[tree.size] = open_count;
    *entry = (struct entry){state.low, (uint32_t)state.high, open_count};
    components[component_count++] =
        (struct component){open_count, tree.size, last_pick(), 0, enabled, run->has_exited};
}

/* The last step has led back to an open state, which puts all that lies between in one cycle. */
static void close_cycle(int target) {
    struct component *top = &components[component_count - 1];
    top->stepping |= set_of(last_pick());
    for (; top->first > target; top--, component_count--) {
        top[-1].stepping |= top->stepping | set_of(top->entered_by);
        top[-1].always_enabled &= top->always_enabled;
    }
    if (open[target].node != OFF_PATH && cycle_judge(open[target].step_count) && !run->has_exited)
        verdict = PROGRESS_COVERED_BUT_ENDLESS;
}

/* One thread alone makes a simple cycle, which cycle_judge has already seen. */
static bool may_hold_fair_cycle(const struct component *component) {
    return set_size(component->stepping) > 1 && !component->has_exited &&
           !(component->always_enabled & ~component->stepping);
}

static void on_pop(int node) {
    if (!open_of_node[node]) return;
    open[open_of_node[node]].node = OFF_PATH;
    open_of_node[node] = 0;
    const struct component *top = &components[component_count - 1];
    if (top->node != node) return;
    if (verdict == PROGRESS_COVERED && may_hold_fair_cycle(top))
        verdict = PROGRESS_COVERED_BUT_LOOPS;
    while (open_count >= top->first) open[open_count--].entry->open = CLOSED;
    component_count--;
}

static int pick(const struct candidates *candidates) {
    const struct node *node = tree_follow(&tree, candidates->enabled);
    if (node) return node->taken;
    if (!state_is_small() || state_count == MAX_STATES) {
        verdict = PROGRESS_UNSUITED;
        run_end(ENDING_ABANDONED);
    }
    struct hash state = state_hash();
    struct entry *entry = entry_for(state);
    if (entry->open > 0) close_cycle(entry->open);
    if (entry->open) run_end(ENDING_ABANDONED);
    add_state(entry, state, candidates->enabled);
    int first = scheduler_default_pick(candidates, candidates->enabled);
    return tree_extend(&tree, candidates->enabled, candidates->enabled, first)->taken;
}

static int choose(int count) {
    return tree_choose(&tree, count);
}

static enum progress advance(void) {
    if (tree_has_diverged(&tree)) return PROGRESS_DIVERGED;
    return verdict != PROGRESS_UNSUITED && tree_backtrack(&tree, on_pop) ? PROGRESS_MORE : verdict;
}

const struct search *states_search(void) {
    static const struct search search = {{.pick = pick, .choose = choose}, advance};
    table = reserve(TABLE_SIZE * sizeof *table);
    open = reserve((MAX_STATES + 1) * sizeof *open);
    open_of_node = reserve(MAX_NODES * sizeof *open_of_node);
    components = reserve(MAX_NODES * sizeof *components);
    return &search;
}
