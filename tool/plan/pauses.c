/* Which waits of a body can be pauses.
 *
 * A step that needs the caller's own thread gets a pause of its own, which hands the lock to that
 * thread when it is reached. If that cannot be written, or the step is on the main path anyway,
 * the waits before it block instead. A wait that blocks is such a step itself. */
#include "plan/planner.h"

enum { MOST_STEPS = 64 };

struct step {
    struct obstacle obstacle;
    struct pause *home; /* null if there is no room for one */
};

struct finder {
    struct planner *planner;
    struct proxy *proxy;
    LIST(struct step *) steps;
    LIST(struct pause *) homes;
};

bool is_region_proxy(const struct proxy *proxy) {
    return proxy->body->kind == NODE_REGION;
}

bool gives_up(const struct node *operation, const struct proxy *proxy) {
    if (!node_is_wait(operation) && !is_hoare_signal(operation)) return false;
    if (operation->kind != NODE_AWAIT) return !is_region_proxy(proxy);
    return node_region(operation) == (is_region_proxy(proxy) ? proxy->body : NULL);
}

bool pause_waits(const struct pause *pause) {
    if (pause->kind == PAUSE_CALL) return pause->callee->waits;
    return pause->kind == PAUSE_OPERATION && node_is_wait(pause->operation);
}

static struct token *reach_of(const struct proxy *proxy, const struct pause *pause) {
    if (proxy->jumps_backwards) return proxy->span.first;
    struct token *reach = pause->statement->span.first;
    for (const struct node *outer = pause->statement; outer != proxy->body; outer = outer->parent)
        if (node_is_loop(outer)) reach = outer->span.first;
    return reach;
}

/* Its arguments and its precondition. A guard is evaluated again while the thread waits. */
static bool leads_up_to(const struct node *node, const struct pause *pause) {
    const struct node *operation = pause->operation;
    if (operation->kind == NODE_AWAIT && node_is_within(node, node_child(operation, 0)))
        return false;
    return node_is_within(node, operation) || span_holds(pause->precondition, node->span.first);
}

static bool may_follow(const struct node *node, const struct pause *pause) {
    bool runs_once =
        pause->reach == pause->statement->span.first && !node_is_loop(pause->statement);
    return node->span.end > pause->reach && !(runs_once && leads_up_to(node, pause));
}

/* ---- Waits, signals and calls ---- */

static const char *refusal_of_pause(struct planner *planner, const struct proxy *proxy,
                                    struct pause *pause) {
    const struct node *operation = pause->operation;
    bool has_busy_time_limit = operation->kind == NODE_AWAIT &&
                               plan_of_guard(planner->plan, operation)->has_busy_time_limit;
    if (has_busy_time_limit || !place_pause(pause))
        return "it stands in the middle of an expression";
    pause->reach = reach_of(proxy, pause);
    return save_locals(planner, proxy, pause);
}

/* A function that other threads can run as it is needs no pause. */
static struct proxy *pausing_callee(struct planner *planner, const struct proxy *proxy,
                                    const struct node *node) {
    if (node->kind != NODE_MONITOR_CALL || node->has_receiver) return NULL;
    if (!obstacle_at(planner, node, trust_in_body(planner, proxy->body)).node) return NULL;
    struct proxy *callee = nested_proxy(planner, node->symbol->function);
    return callee && !callee->refusal ? callee : NULL;
}

static void find_operations(struct planner *planner, struct proxy *proxy) {
    struct table by_statement = {0};
    EACH_NODE (node, proxy->body) {
        struct proxy *callee = proxy->refusal ? NULL : pausing_callee(planner, proxy, node);
        bool only_leaves = is_tail_signal(planner->plan, node) && !proxy->is_nested;
        if (!callee && (!gives_up(node, proxy) || only_leaves)) continue;
        struct pause *pause = NEW(planner->arena, struct pause);
        *pause = (struct pause){callee ? PAUSE_CALL : PAUSE_OPERATION, node, .callee = callee};
        pause->refusal = proxy->refusal ? proxy->refusal : refusal_of_pause(planner, proxy, pause);
        PUSH(planner->arena, proxy->pauses, pause);
        if (pause->refusal) continue;
        struct pause *other = table_get_at(&by_statement, pause->statement);
        if (other) other->refusal = pause->refusal = "its statement may wait more than once";
        table_set_at(planner->arena, &by_statement, pause->statement, pause);
    }
}

/* ---- Steps that need their own thread ---- */

static struct pause *home_for(struct finder *finder, struct obstacle obstacle) {
    struct node *statement = statement_around(obstacle.node, finder->proxy->body);
    EACH (home, finder->homes) {
        if (home->statement == statement) return home->refusal ? NULL : home;
    }
    if (!statement || finder->homes.count == MOST_STEPS) return NULL;
    struct pause *home = NEW(finder->planner->arena, struct pause);
    *home = (struct pause){PAUSE_OWN_THREAD, statement, statement, .need = obstacle.why};
    home->reach = reach_of(finder->proxy, home);
    home->refusal = save_locals(finder->planner, finder->proxy, home);
    PUSH(finder->planner->arena, finder->homes, home);
    return home->refusal ? NULL : home;
}

static void add_step(struct finder *finder, struct obstacle obstacle) {
    struct step *step = NEW(finder->planner->arena, struct step);
    *step = (struct step){obstacle, .home = home_for(finder, obstacle)};
    PUSH(finder->planner->arena, finder->steps, step);
}

static void add_blocking(struct finder *finder, const struct pause *pause) {
    const char *why = pause->kind == PAUSE_CALL
                          ? PHRASE(finder->planner, "'%s' has to run on its own thread",
                                   pause->callee->function->name)
                          : "another wait or signal has to block";
    add_step(finder, (struct obstacle){pause->operation, why, .kind = OBSTACLE_FIRM});
}

static void find_steps(struct finder *finder) {
    struct proxy *proxy = finder->proxy;
    struct trust trust = trust_in_body(finder->planner, proxy->body);
    size_t next = 0;
    EACH_NODE (node, proxy->body) {
        const struct pause *pause = next < proxy->pauses.count ? proxy->pauses.items[next] : NULL;
        if (pause && pause->operation == node) {
            if (pause->refusal) add_blocking(finder, pause);
            next++;
        } else if (node != proxy->body && span_holds(proxy->span, node->token) &&
                   !gives_up(node, proxy)) {
            struct obstacle obstacle = obstacle_at(finder->planner, node, trust);
            if (obstacle.node) add_step(finder, obstacle);
        }
    }
}

/* Whether every way from the pause to the step passes the step's own pause. */
static bool is_sheltered(const struct step *step, const struct pause *pause) {
    const struct node *node = step->obstacle.node;
    const struct node *statement = step->home ? step->home->statement : NULL;
    if (!statement) return false;
    if (!node_is_within(pause->operation, statement)) return true;
    if (statement == pause->statement && !leads_up_to(node, pause)) return false;
    bool holds_pause = statement == pause->statement || statement->kind == NODE_IF ||
                       statement->kind == NODE_SWITCH;
    return holds_pause && is_evaluated_at_once(node, statement);
}

static bool stands_in_way(const struct step *step, const struct pause *pause) {
    if (step->obstacle.node == pause->operation || !may_follow(step->obstacle.node, pause))
        return false;
    if (!is_sheltered(step, pause)) return true;
    return pause_waits(pause) && is_on_main_path(step->home->statement, pause->operation);
}

/* "" unless a promise about what is not in view would clear the way. */
static const char *advice_for(const struct finder *finder, const struct pause *pause) {
    struct buffer names = {.arena = finder->planner->arena};
    struct table is_named = {0};
    bool needs_all = false;
    EACH (step, finder->steps) {
        if (!stands_in_way(step, pause)) continue;
        if (step->obstacle.kind != OBSTACLE_UNSEEN) return "";
        const struct symbol *callee = step->obstacle.node->symbol;
        needs_all |= !callee || callee->monitor;
        if (needs_all || table_get_at(&is_named, callee)) continue;
        table_set_at(finder->planner->arena, &is_named, callee, callee);
        buffer_format(&names, "%s%s", names.length ? ", " : "", callee->name);
    }
    return PHRASE(finder->planner,
                  "; if any thread may make such calls, say '#pragma monc any_thread(%s)'",
                  needs_all ? name_of_protected(finder->proxy->body) : buffer_text(&names));
}

/* The list of steps grows as pauses are refused. */
static void refuse_behind_steps(struct finder *finder) {
    EACH (step, finder->steps) {
        EACH (pause, finder->proxy->pauses) {
            if (pause->refusal || !stands_in_way(step, pause)) continue;
            pause->refusal = PHRASE(finder->planner, "after it, %s%s", step->obstacle.why,
                                    advice_for(finder, pause));
            add_blocking(finder, pause);
        }
    }
}

/* Any thread may start a nested body, so all its steps need their pause. */
static const char *refusal_of_nesting(const struct finder *finder) {
    const struct proxy *proxy = finder->proxy;
    EACH (pause, proxy->pauses) {
        if (pause->refusal && is_tail_signal(finder->planner->plan, pause->operation))
            return pause->refusal;
    }
    EACH (step, finder->steps) {
        if (!step->home) return step->obstacle.why;
        if (!proxy->waits && is_on_main_path(step->home->statement, proxy->body))
            return step->obstacle.why;
    }
    return NULL;
}

static bool follows_wait(const struct proxy *proxy, const struct node *node) {
    if (proxy->is_nested) return true;
    EACH (pause, proxy->pauses) {
        if (!pause->refusal && pause_waits(pause) && may_follow(node, pause)) return true;
    }
    return false;
}

static bool is_needed(const struct finder *finder, const struct pause *home) {
    EACH (step, finder->steps) {
        if (step->home == home && follows_wait(finder->proxy, step->obstacle.node)) return true;
    }
    return false;
}

void find_pauses(struct planner *planner, struct proxy *proxy) {
    find_operations(planner, proxy);
    if (proxy->refusal) return;
    struct finder finder = {planner, .proxy = proxy};
    find_steps(&finder);
    refuse_behind_steps(&finder);
    EACH (pause, proxy->pauses) proxy->waits |= !pause->refusal && pause_waits(pause);
    if (proxy->is_nested) proxy->refusal = refusal_of_nesting(&finder);
    EACH (home, finder.homes) {
        if (!home->refusal && is_needed(&finder, home)) PUSH(planner->arena, proxy->pauses, home);
    }
    EACH_NODE (node, proxy->body) {
        if (!proxy->uses_allocator && calls_allocator(planner, node, proxy->body))
            proxy->uses_allocator = follows_wait(proxy, node);
    }
}

/* Until a wait's pause is passed, the body is on its own thread and may block. */
void keep_useful_pauses(struct arena *arena, struct proxy *proxy) {
    LIST(struct pause *) kept = {0};
    EACH (pause, proxy->pauses) {
        proxy->may_block |= pause->refusal != NULL;
        if (pause->refusal) continue;
        bool is_useful = pause->kind == PAUSE_OWN_THREAD || pause_waits(pause) ||
                         follows_wait(proxy, pause->operation);
        if (!is_useful) continue;
        PUSH(arena, kept, pause);
        pause->number = (unsigned)kept.count;
    }
    proxy->pauses.items = kept.items;
    proxy->pauses.count = kept.count;
}
