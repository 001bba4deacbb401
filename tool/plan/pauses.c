/* Which waits of a body can be pauses. */
#include "plan/planner.h"

bool is_region_proxy(const struct proxy *proxy) {
    return proxy->body->kind == NODE_REGION;
}

bool gives_up(const struct node *operation, const struct proxy *proxy) {
    if (!node_is_wait(operation) && !is_hoare_signal(operation)) return false;
    if (operation->kind != NODE_AWAIT) return !is_region_proxy(proxy);
    return node_region(operation) == (is_region_proxy(proxy) ? proxy->body : NULL);
}

/* Whether evaluating `operand` is the first thing with any effect that its parent does. */
static bool comes_first(const struct node *operand) {
    const struct node *parent = operand->parent;
    bool is_first = operand == node_child(parent, 0);
    switch (parent->kind) {
    case NODE_UNARY:
    case NODE_CAST:
    case NODE_RETURN: return true;
    case NODE_IF:
    case NODE_CONDITIONAL: return is_first;
    case NODE_BINARY:
        return is_first &&
               (is_one_of(parent->text, "&& ||") || node_child(parent, 1)->kind == NODE_CONSTANT);
    case NODE_ASSIGN:
        return node_is(parent, NODE_ASSIGN, "=") && node_child(parent, 0)->kind == NODE_NAME;
    case NODE_DECLARATION: return operand == parent->initialiser;
    case NODE_DECLARATIONS:
        return parent->children.count == 1 && parent->parent->kind == NODE_BLOCK;
    default: return false;
    }
}

static bool is_last_test_of_if(const struct node *operand) {
    const struct node *test = operand->parent;
    if (!node_is(test, NODE_BINARY, "&&") || operand != node_child(test, 1)) return false;
    EACH_NODE (node, node_child(test, 0)) {
        if (node_is_wait(node)) return false;
    }
    return test->parent->kind == NODE_IF && test == node_child(test->parent, 0) &&
           test->span.first == test->parent->token + 2;
}

static bool is_in_expression(const struct node *statement) {
    for (const struct node *outer = statement->parent; outer; outer = outer->parent)
        if (outer->kind == NODE_STATEMENT_EXPRESSION) return true;
    return is_in_system_macro(statement->span.first);
}

static bool has_tokens_of_its_own(const struct node *statement) {
    struct span span = statement->span;
    return token_in(span.first - 1, "; { } ) : else do") &&
           (token_in(span.end - 1, "; }") || token_is(span.end, ";"));
}

static struct span precondition_of(const struct node *test) {
    struct token *end = node_child(test, 1)->span.first;
    while (!token_is(end, "&&")) end--;
    return (struct span){test->span.first, end};
}

/* Finds the statement that the pause stands for, or goes before. */
static bool place(struct pause *pause) {
    struct node *node = pause->operation;
    bool has_value = traits_of(node->operation)->is_timed;
    while (has_value && !node_is_statement(node)) {
        if (is_last_test_of_if(node))
            pause->precondition = precondition_of(node->parent);
        else if (!comes_first(node))
            return false;
        node = node->parent;
    }
    pause->statement = node;
    if (is_in_expression(node)) return false;
    return token_is(node->token, "when") ||
           (node_is_statement(node) && has_tokens_of_its_own(node));
}

static struct token *reach_of(const struct proxy *proxy, const struct pause *pause) {
    if (proxy->jumps_backwards) return proxy->span.first;
    struct token *reach = pause->statement->span.first;
    for (const struct node *outer = pause->statement; outer != proxy->body; outer = outer->parent)
        if (node_is_loop(outer)) reach = outer->span.first;
    return reach;
}

static const char *refusal_of_pause(struct planner *planner, const struct proxy *proxy,
                                    struct pause *pause) {
    const struct node *operation = pause->operation;
    if (operation->kind == NODE_CONDITION &&
        proxy->function->monitor->discipline == DISCIPLINE_MESA)
        return "under mesa, a woken thread competes with entrants itself";
    bool has_busy_time_limit = operation->kind == NODE_AWAIT &&
                               plan_of_guard(planner->plan, operation)->has_busy_time_limit;
    if (has_busy_time_limit || !place(pause)) return "it stands in the middle of an expression";
    pause->reach = reach_of(proxy, pause);
    return save_locals(planner, proxy, pause);
}

static struct obstacle last_obstacle(struct planner *planner, const struct proxy *proxy) {
    struct obstacle last = {0};
    EACH_NODE (node, proxy->body) {
        bool is_inside = node != proxy->body && span_holds(proxy->span, node->token);
        if (!is_inside || gives_up(node, proxy)) continue;
        struct obstacle obstacle = obstacle_at(planner, node);
        if (obstacle.node && (!last.node || node->span.end > last.node->span.end)) last = obstacle;
    }
    return last;
}

/* A wait that has to block is an obstacle for the pauses that can lead to it. */
static void refuse_behind_obstacles(struct planner *planner, struct proxy *proxy) {
    struct obstacle last = last_obstacle(planner, proxy);
    const struct token *clear_from = last.node ? last.node->span.end : proxy->span.first;
    for (bool changed = true; changed;) {
        changed = false;
        EACH (pause, proxy->pauses) {
            if (!pause->refusal && pause->reach < clear_from)
                pause->refusal = PHRASE(planner, "after it, %s", last.why);
            if (!pause->refusal || pause->operation->span.end <= clear_from) continue;
            clear_from = pause->operation->span.end;
            last.why = "another wait or signal has to block";
            changed = true;
        }
    }
}

void find_pauses(struct planner *planner, struct proxy *proxy, const char *refusal) {
    EACH_NODE (node, proxy->body) {
        if (!gives_up(node, proxy) || is_tail_signal(planner->plan, node)) continue;
        struct pause *pause = NEW(planner->arena, struct pause);
        pause->operation = node;
        pause->refusal = refusal ? refusal : refusal_of_pause(planner, proxy, pause);
        PUSH(planner->arena, proxy->pauses, pause);
    }
    if (!refusal) refuse_behind_obstacles(planner, proxy);
}

/* A signal needs to be a pause only where a wait's pause can lead to it. */
void keep_useful_pauses(struct proxy *proxy) {
    const struct token *reach = NULL;
    EACH (pause, proxy->pauses) {
        bool is_wait = node_is_wait(pause->operation);
        proxy->may_block |= is_wait && pause->refusal;
        if (is_wait && !pause->refusal && (!reach || pause->reach < reach)) reach = pause->reach;
    }
    size_t kept = 0;
    EACH (pause, proxy->pauses) {
        if (pause->refusal || !reach || pause->operation->span.end <= reach) continue;
        proxy->pauses.items[kept++] = pause;
        pause->number = (unsigned)kept;
    }
    proxy->pauses.count = kept;
}
