/* Source-set dynamic partial-order reduction, with sleep sets.
 *
 * Two schedules are equivalent if they differ only in the order of independent steps: steps on
 * different objects, or that both only read. When a step conflicts with an earlier one that
 * nothing else orders before it, the search comes back to try them the other way round. */
#include "run/scheduler.h"
#include "search/search.h"
#include "search/tree.h"
#include "support/system.h"

enum { SCANS_AS_DEAR_AS_STEP = 64 };

struct step {
    struct epoch epoch;
    int node;
    int previous; /* the step before it on the same object, or -1 */
    const struct object *object;
    bool only_reads;
    unsigned char needs_met; /* by the object just before it, one bit each */
    int clock_size;
    uint32_t *clock; /* its past, packed */
};

/* What this search adds to a Node that picks a thread. */
struct branching {
    thread_set useful; /* enabled, and not repeating themselves */
    thread_set asleep; /* what follows their next step is covered elsewhere */
    bool is_top;       /* see claims.h */
};

static struct tree tree;
static struct branching *branchings;
static struct step *steps;
static uint32_t *packed_clocks;
static struct claims *claims;
static uint64_t steps_scanned;
static bool has_cut_loops;

static struct {
    int step_count, last_node;
    thread_set asleep;
    uint64_t breadth, path;
    bool is_claimed, has_met_loop;
    /* The search has no use for the rest of the run, which only goes on to show whether threads
     * that were left in their loops would ever get out. */
    bool is_probing;
} now;

static bool step_knows(const struct step *step, struct epoch epoch) {
    return epoch.thread < step->clock_size && step->clock[epoch.thread] >= epoch.tick;
}

static bool conflicts(const struct operation *operation, const struct object *object,
                      bool only_reads) {
    return object && operation->object == object && !(operation->only_reads && only_reads);
}

static bool follows_any(const struct step *step, const struct epoch *firsts, thread_set among) {
    for (; among; among = set_rest(among))
        if (step_knows(step, firsts[set_first(among)])) return true;
    return false;
}

/* The threads that could begin a run in which the steps that do not depend on `earlier`, and then
 * the thread's pending operation, come before it. */
static thread_set reversing_threads(const struct step *earlier, const struct thread *thread) {
    struct epoch firsts[MAX_THREADS];
    thread_set seen = 0, initial = 0;
    bool must_wait = false;
    steps_scanned += (uint64_t)(steps + now.step_count - earlier);
    for (const struct step *step = earlier + 1; step < steps + now.step_count; step++) {
        if (step_knows(step, earlier->epoch)) continue;
        must_wait |= clock_knows(&thread->clock, step->epoch) ||
                     conflicts(&thread->pending, step->object, step->only_reads);
        if (set_has(seen, step->epoch.thread)) continue;
        if (!follows_any(step, firsts, seen)) initial |= set_of(step->epoch.thread);
        firsts[step->epoch.thread] = step->epoch;
        seen |= set_of(step->epoch.thread);
    }
    return must_wait ? initial : initial | set_of(thread->id);
}

static void plan_reversal(const struct step *earlier, const struct thread *thread) {
    struct node *node = &tree.nodes[earlier->node];
    const struct branching *branching = &branchings[earlier->node];
    thread_set reversing = reversing_threads(earlier, thread);
    if (reversing & (node->wanted | branching->asleep)) return;
    reversing &= branching->useful;
    node->wanted |=
        reversing ? set_of(set_first(reversing)) : branching->useful & ~branching->asleep;
}

/* A step before which the operation was not enabled cannot be overtaken, so look further back. */
static void find_races(const struct thread *thread) {
    const struct operation *pending = &thread->pending;
    bool races_with_read = false;
    if (!pending->object || thread->spin.repeats) return;
    for (int index = pending->object->last_step; index >= 0; index = steps[index].previous) {
        const struct step *step = &steps[index];
        if (!conflicts(pending, step->object, step->only_reads)) continue;
        bool is_ordered = clock_knows(&thread->clock, step->epoch);
        bool can_reverse = !is_ordered && (step->needs_met >> pending->need & 1);
        if (can_reverse && (step->only_reads || !races_with_read)) plan_reversal(step, thread);
        if (step->only_reads)
            races_with_read |= can_reverse;
        else if (is_ordered || can_reverse)
            return;
    }
}

static void record_step(struct step *step, const struct thread *thread) {
    const struct object *object = thread->pending.object;
    bool only_reads = thread->pending.only_reads;
    struct clock clock;
    clock.size = 0;
    clock_join(&clock, &thread->clock);
    if (object) clock_join(&clock, only_reads ? &object->writes : &object->uses);
    *step = (struct step){.epoch = thread_epoch(thread),
                          .node = now.last_node,
                          .previous = object ? object->last_step : -1,
                          .object = object,
                          .only_reads = only_reads,
                          .clock_size = clock.size,
                          .clock =
                              step == steps ? packed_clocks : step[-1].clock + step[-1].clock_size};
    memcpy(step->clock, clock.ticks, (size_t)clock.size * sizeof *clock.ticks);
    for (enum need need = NEED_NOTHING; object && need <= NEED_UNIT; need++)
        step->needs_met |= object_meets(object, need) << need;
}

static void before_operation(const struct thread *thread, bool is_withdrawn) {
    if (now.is_probing) return;
    bool is_new = tree.depth > tree.branch;
    if (is_new) find_races(thread);
    if (is_withdrawn) {
        now.asleep &= ~set_of(thread->id);
        return;
    }
    if (is_new) record_step(&steps[now.step_count], thread);
    if (thread->pending.object) thread->pending.object->last_step = now.step_count;
    now.step_count++;
}

/* Operations that the run leaves undone could have come earlier too. */
static void find_races_of_pending(void) {
    for (int i = 0; i < thread_count; i++)
        if (threads[i].state == THREAD_AT_POINT) find_races(&threads[i]);
}

static struct node *extend(const struct candidates *candidates, thread_set useful) {
    thread_set awake = useful & ~now.asleep;
    bool is_top = claims_is_top(claims, now.breadth);
    if (!awake || (!is_top && !now.is_claimed && !claims_take(claims, now.path)))
        run_end(ENDING_ABANDONED);
    branchings[tree.size] = (struct branching){useful, now.asleep, is_top};
    int first = scheduler_default_pick(candidates, awake);
    return tree_extend(&tree, candidates->enabled, is_top ? awake : set_of(first), first);
}

static void note_decision(int option_count, int taken) {
    if (claims_is_top(claims, now.breadth)) now.breadth *= (uint64_t)option_count;
    now.path = hash_mix(now.path, (uint64_t)taken);
}

static thread_set still_asleep(thread_set asleep, const struct operation *taken) {
    for (thread_set rest = asleep; rest; rest = set_rest(rest))
        if (conflicts(&threads[set_first(rest)].pending, taken->object, taken->only_reads))
            asleep &= ~set_of(set_first(rest));
    return asleep;
}

static int pick(const struct candidates *candidates) {
    thread_set useful = candidates->enabled & ~candidates->repeating;
    now.has_met_loop |= candidates->repeating != 0;
    const struct node *node = now.is_probing ? NULL : tree_follow(&tree, candidates->enabled);
    if (!node && !useful && !now.is_probing) {
        find_races_of_pending();
        now.is_probing = true;
    }
    if (now.is_probing) return scheduler_default_pick(candidates, candidates->enabled);
    if (!node) node = extend(candidates, useful);
    now.last_node = tree.depth - 1;
    const struct branching *branching = &branchings[now.last_node];
    now.is_claimed = !branching->is_top;
    note_decision(set_size(branching->useful & ~branching->asleep), node->taken);
    now.asleep = still_asleep((branching->asleep | node->tried) & ~set_of(node->taken),
                              &threads[node->taken].pending);
    return node->taken;
}

static int choose(enum choice kind, int count) {
    (void)kind;
    if (now.is_probing) return 0;
    int taken = tree_choose(&tree, count);
    note_decision(count, taken);
    return taken;
}

static void begin_run(void) {
    memset(&now, 0, sizeof now);
    now.breadth = 1;
}

static enum progress advance(void) {
    /* It will be allowed more steps next time. */
    if (run->ending == ENDING_TOO_LONG && !run->is_endless) {
        tree.depth = 0;
        begin_run();
        return PROGRESS_MORE;
    }
    if (tree_has_diverged(&tree)) return PROGRESS_DIVERGED;
    if (!now.is_probing) find_races_of_pending();
    has_cut_loops |= now.has_met_loop || run->is_endless;
    begin_run();
    if (tree_backtrack(&tree)) return PROGRESS_MORE;
    return has_cut_loops ? PROGRESS_COVERED_BUT_LOOPS : PROGRESS_COVERED;
}

static uint64_t extra_effort(void) {
    return steps_scanned / SCANS_AS_DEAR_AS_STEP;
}

const struct search *dpor_search(struct claims *shared_claims) {
    static const struct search search = {{.pick = pick,
                                          .choose = choose,
                                          .before_operation = before_operation,
                                          .reverses_races = true},
                                         .advance = advance,
                                         .extra_effort = extra_effort};
    claims = shared_claims;
    branchings = reserve(MAX_NODES * sizeof *branchings);
    steps = reserve(MAX_STEPS * sizeof *steps);
    packed_clocks = reserve((size_t)MAX_STEPS * MAX_THREADS * sizeof *packed_clocks);
    begin_run();
    return &search;
}
