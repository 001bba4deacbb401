/* Which waits can be pauses. */
#include "lower/monitor.h"
#include "lower/operations.h"
#include "lower/proxy.h"
#include "lower/region.h"
#include "lower/types.h"

enum { LARGEST_SAVED = 4096 };

static bool is_region(const struct proxy *proxy) {
    return proxy->body->kind == NODE_REGION;
}

static bool belongs_to(const struct proxy *proxy, const struct node *operation) {
    if (operation->kind == NODE_AWAIT)
        return node_region(operation) == (is_region(proxy) ? proxy->body : NULL);
    return !is_region(proxy);
}

static bool is_timed(const struct node *wait) {
    return node_is(wait, NODE_CONDITION, "wait_for") || token_is(wait->token, "await_for");
}

/* Whether evaluating `operand` is the first thing with any effect that its parent does. */
static bool comes_first(const struct node *operand) {
    const struct node *parent = operand->parent;
    switch (parent->kind) {
    case NODE_UNARY:
    case NODE_CAST:
    case NODE_RETURN: return true;
    case NODE_IF:
    case NODE_CONDITIONAL: return operand == node_child(parent, 0);
    case NODE_BINARY:
        return operand == node_child(parent, 0) &&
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
        if (is_wait(node)) return false;
    }
    return test->parent->kind == NODE_IF && test == node_child(test->parent, 0) &&
           test->span.first == test->parent->token + 2;
}

static bool is_well_placed(struct pause *pause) {
    struct node *node = pause->operation;
    bool is_when = token_is(node->token, "when");
    bool has_value = is_timed(node);
    while (has_value && !node_is_statement(node)) {
        if (is_last_test_of_if(node))
            pause->precondition = node_child(node->parent, 0);
        else if (!comes_first(node))
            return false;
        node = node->parent;
    }
    pause->statement = node;
    for (const struct node *outer = node->parent; outer; outer = outer->parent)
        if (outer->kind == NODE_STATEMENT_EXPRESSION) return false;
    if (is_when) return true;
    return node_is_statement(node) && token_in(node->span.first - 1, "; { } ) : else do") &&
           (token_in(node->span.end - 1, "; }") || token_is(node->span.end, ";"));
}

static struct token *reach_of(const struct proxy *proxy, const struct pause *pause) {
    if (proxy->jumps_backwards)
        return proxy->body->parent ? proxy->body->span.first : proxy->function->span.first;
    struct token *reach = pause->statement->span.first;
    for (const struct node *outer = pause->statement; outer != proxy->body; outer = outer->parent)
        if (node_is_loop(outer)) reach = outer->span.first;
    return reach;
}

static bool is_named_from(const struct proxy *proxy, const struct symbol *local,
                          struct token *reach) {
    struct token *end =
        is_region(proxy) ? proxy->body->construct->span.end : proxy->function->span.end;
    return is_named_in((struct span){reach, end}, local);
}

/* A `const` that stands before a lone variable's type can simply be left out. */
static bool can_be_restored(const struct symbol *local) {
    if (!local->type->is_const || local->kind == SYMBOL_PARAMETER) return true;
    const struct node *statement = local->declaration->parent;
    return statement->children.count == 1 &&
           (local->type->kind == TYPE_POINTER ? token_is(local->token - 1, "const")
                                              : token_is(statement->span.first, "const"));
}

static const char *save(struct lowering *lowering, const struct proxy *proxy, struct pause *pause,
                        struct symbol *local) {
    struct token *at = pause->statement->span.first;
    bool is_parameter = local->kind == SYMBOL_PARAMETER;
    if (!local->is_automatic || !span_holds(local->scope, at)) return NULL;
    if (local->may_be_aliased) return FORMAT(lowering, "the address of '%s' is taken", local->name);
    if (!is_parameter && !is_named_from(proxy, local, pause->reach)) return NULL;
    if (find_local(proxy->function, local->name, at) != local)
        return FORMAT(lowering, "'%s' is hidden by another local here", local->name);
    if (!can_be_stored(local->type) || local->type->size > LARGEST_SAVED || !can_be_restored(local))
        return FORMAT(lowering, "'%s' cannot be set aside, because of its type", local->name);
    PUSH(lowering->arena, pause->saved, local);
    return NULL;
}

static const char *save_locals(struct lowering *lowering, const struct proxy *proxy,
                               struct pause *pause) {
    const char *refusal = NULL;
    for (size_t i = 0; !refusal && !is_region(proxy) && i < proxy->function->parameters.count; i++)
        refusal = save(lowering, proxy, pause, proxy->function->parameters.items[i]);
    EACH_NODE (node, proxy->body) {
        if (!refusal && node->kind == NODE_DECLARATION)
            refusal = save(lowering, proxy, pause, node->symbol);
    }
    return refusal;
}

/* What ties the body to one stack frame, wherever in it it stands. */
static const char *tie_to_frame(const struct proxy *proxy, const struct node *node) {
    if (node->kind == NODE_DECLARATION && is_variably_modified(node->symbol->type))
        return "the body has a variable length array";
    if (node->kind == NODE_DECLARATION && node->symbol->has_cleanup)
        return "a variable has a cleanup function";
    if (node->kind == NODE_LABEL_ADDRESS || node->kind == NODE_ASM)
        return "the body has assembly or takes a label's address";
    if (node->kind == NODE_REGION && node != proxy->body) return "the body holds another region";
    if (node->kind == NODE_UNKNOWN && is_region(proxy)) return "the body uses a built-in operation";
    if (node->kind == NODE_CALL && node->symbol &&
        is_one_of(
            node->symbol->name,
            "alloca __builtin_alloca setjmp _setjmp __sigsetjmp sigsetjmp __builtin_va_start"))
        return "the body depends on its stack frame";
    if (node_is_exposed_literal(node)) return "the address of a compound literal is taken";
    /* With a jump back and a jump forward, a local can be alive where it is out of scope. */
    bool may_skip_declaration = node->kind == NODE_SWITCH ||
                                (node->kind == NODE_LABEL && proxy->function->labels.count > 1);
    if (may_skip_declaration && proxy->jumps_backwards)
        return "the body jumps both backwards and forwards";
    bool is_jump = is_region(proxy) && jumps_out_of(node, proxy->body);
    if (is_jump && !token_in(node->token, "return break continue goto"))
        return "a system macro jumps out of the region";
    if (is_jump && node->kind == NODE_RETURN && node->children.count &&
        !(returns_value(proxy->function) && can_be_stored(result_type(proxy->function))))
        return "the result cannot be set aside, because of its type";
    return NULL;
}

static const char *refusal_of_entry(struct lowering *lowering, const struct function *entry) {
    if (table_get_at(&monitor_facts(lowering, entry->monitor)->called_inside, entry))
        return "the entry is also called from inside the monitor";
    if (returns_value(entry) && !can_be_stored(result_type(entry)))
        return "the result cannot be set aside, because of its type";
    EACH (function, entry->monitor->functions) {
        struct obstacle obstacle = function->role == ROLE_INVARIANT
                                       ? obstacle_in(lowering, function->body)
                                       : (struct obstacle){0};
        if (obstacle.node)
            return FORMAT(lowering, "an invariant needs its own thread: %s", obstacle.why);
    }
    return NULL;
}

static const char *refusal_of_body(struct lowering *lowering, const struct proxy *proxy) {
    if (lowering->options.textbook) return "--textbook always hands over";
    if (lowering->options.no_proxy) return "proxy execution is off";

    if (is_region(proxy) && proxy->function->monitor) return "the region is inside a monitor";
    EACH_NODE (node, proxy->body) {
        const char *tie = tie_to_frame(proxy, node);
        if (tie) return tie;
    }
    return is_region(proxy) ? NULL : refusal_of_entry(lowering, proxy->function);
}

static bool has_busy_time_limit(const struct node *wait) {
    return token_is(wait->token, "await_for") && has_side_effects(node_child(wait, 1));
}

static void add_pause(struct lowering *lowering, struct proxy *proxy, struct node *operation,
                      const char *refusal) {
    struct pause *pause = NEW(lowering->arena, struct pause);
    *pause = (struct pause){operation, .refusal = refusal};
    PUSH(lowering->arena, proxy->pauses, pause);
    if (refusal) return;
    if (operation->kind == NODE_CONDITION &&
        proxy->function->monitor->discipline == DISCIPLINE_MESA) {
        pause->refusal = "under mesa, a woken thread competes with entrants itself";
        return;
    }
    if (has_busy_time_limit(operation) || !is_well_placed(pause)) {
        pause->refusal = "it stands in the middle of an expression";
        return;
    }
    pause->reach = reach_of(proxy, pause);
    pause->refusal = save_locals(lowering, proxy, pause);
}

static struct obstacle last_obstacle(struct lowering *lowering, const struct proxy *proxy) {
    struct obstacle last = {0};
    const struct node *object = is_region(proxy) ? node_child(proxy->body, 0) : NULL;
    EACH_NODE (node, proxy->body) {
        if (node == proxy->body || (object && node_is_within(node, object))) continue;
        if ((is_wait(node) || is_hoare_signal(node)) && belongs_to(proxy, node)) continue;
        struct obstacle obstacle = obstacle_at(lowering, node);
        if (obstacle.node && (!last.node || node->span.end > last.node->span.end)) last = obstacle;
    }
    return last;
}

/* A wait that has to block is an obstacle for the pauses that can lead to it. */
static void refuse_behind_obstacles(struct lowering *lowering, struct proxy *proxy) {
    struct obstacle last = last_obstacle(lowering, proxy);
    const struct token *clear_from = last.node ? last.node->span.end : lowering->unit->tokens.first;
    for (bool changed = true; changed;) {
        changed = false;
        EACH (pause, proxy->pauses) {
            if (!pause->refusal && pause->reach < clear_from)
                pause->refusal = FORMAT(lowering, "after it, %s", last.why);
            if (!pause->refusal || pause->operation->span.end <= clear_from) continue;
            clear_from = pause->operation->span.end;
            last.why = "another wait or signal has to block";
            changed = true;
        }
    }
}

static void remark(struct lowering *lowering, const struct node *wait, const char *refusal) {
    if (!lowering->options.remarks || !is_wait(wait)) return;
    if (refusal)
        report_remark(lowering->unit, span_of(wait->token), "hand-off, no proxy execution: %s",
                      refusal);
    else
        report_remark(lowering->unit, span_of(wait->token),
                      "proxy execution: the thread that wakes this one runs the rest of the body");
    if (wait->kind == NODE_AWAIT)
        report_remark(lowering->unit, wait->construct->guard, "%s", describe_guard(lowering, wait));
}

/* A signal needs to be a pause only where a wait's pause can lead to it. */
static void keep_useful_pauses(struct lowering *lowering, struct proxy *proxy) {
    const struct token *reach = NULL;
    EACH (pause, proxy->pauses) {
        remark(lowering, pause->operation, pause->refusal);
        if (!pause->refusal && is_wait(pause->operation) && (!reach || pause->reach < reach))
            reach = pause->reach;
    }
    size_t kept = 0;
    EACH (pause, proxy->pauses) {
        if (pause->refusal || !reach || pause->operation->span.end <= reach) continue;
        proxy->pauses.items[kept++] = pause;
        pause->number = (unsigned)kept;
    }
    proxy->pauses.count = kept;
}

static bool jumps_backwards(const struct node *body) {
    EACH_NODE (node, body) {
        const struct node *label = node->kind == NODE_GOTO ? node_jump_target(node) : NULL;
        if (label && label->token < node->token && node_is_within(label, body)) return true;
    }
    return false;
}

struct proxy *plan_proxy(struct lowering *lowering, struct node *body) {
    struct proxy *proxy = NEW(lowering->arena, struct proxy);
    *proxy = (struct proxy){body, .function = node_function(body)};
    bool waits = false;
    EACH_NODE (node, body) waits |= is_wait(node) && belongs_to(proxy, node);
    if (!waits) return NULL;

    proxy->jumps_backwards = jumps_backwards(body);
    const char *refusal = refusal_of_body(lowering, proxy);
    EACH_NODE (node, body) {
        struct node *exit = NULL;
        if ((is_wait(node) || (is_hoare_signal(node) && !is_tail_signal(node, &exit))) &&
            belongs_to(proxy, node))
            add_pause(lowering, proxy, node, refusal);
    }
    if (!refusal) refuse_behind_obstacles(lowering, proxy);
    keep_useful_pauses(lowering, proxy);
    return proxy->pauses.count ? proxy : NULL;
}

void remark_on_other_waits(struct lowering *lowering, const struct function *function) {
    if (!function->monitor || function->role == ROLE_ENTRY) return;
    EACH_NODE (node, function->body) {
        if (node->kind != NODE_AWAIT || !node_region(node))
            remark(lowering, node, "the wait is not in the entry itself");
    }
}
