/* Which bodies another thread may finish, and the remarks that say why others cannot be. */
#include "plan/planner.h"

static bool jumps_backwards(const struct node *body) {
    EACH_NODE (node, body) {
        const struct node *label = node->kind == NODE_GOTO ? node_jump_target(node) : NULL;
        if (label && label->token < node->token && node_is_within(label, body)) return true;
    }
    return false;
}

static const char *refusal_of_entry(struct planner *planner, struct proxy *proxy) {
    const struct function *entry = proxy->function;
    if (is_called_inside(planner->plan, entry))
        return "the entry is also called from inside the monitor";
    EACH (function, entry->monitor->functions) {
        const char *why =
            function->role == ROLE_INVARIANT ? obstacle_in(planner, function->body).why : NULL;
        if (why) return PHRASE(planner, "an invariant needs its own thread: %s", why);
    }
    return returns_value(entry) ? store_result(planner, proxy) : NULL;
}

static const char *find_exits(struct planner *planner, struct proxy *proxy) {
    struct node *region = proxy->body;
    bool has_result = false;
    EACH_NODE (node, region) {
        if (!jumps_out_of(node, region)) continue;
        if (!token_in(node->token, "return break continue goto"))
            return "a system macro jumps out of the region";
        PUSH(planner->arena, proxy->exits, node);
        has_result |= node->kind == NODE_RETURN && node->children.count;
    }
    /* To fall off the end of a function with a result is no way to go on. */
    bool ends_function = !region->sibling && !region->parent->parent && has_result &&
                         LAST(proxy->exits)->kind == NODE_RETURN &&
                         !token_is(proxy->function->token, "main");
    proxy->always_exits = proxy->exits.count && (!can_complete(region) || ends_function);
    return has_result ? store_result(planner, proxy) : NULL;
}

/* A struct that is defined again is another type, and the optimiser would see both at once. */
static bool redefines_struct(const struct capture *capture) {
    return capture->kind == CAPTURE_DEFINITION && !token_is(capture->definition.first, "enum");
}

static const char *refusal_of_piece(struct planner *planner, struct proxy *proxy) {
    struct refusal refusal = {0};
    proxy->piece = plan_piece(planner, proxy->body, proxy->span, NULL, &refusal);
    if (refusal.place) return "it uses a local that cannot be reached from another function";
    EACH (capture, proxy->piece->captures) {
        if (!capture->definition.first ? capture->kind == CAPTURE_DEFINITION
                                       : redefines_struct(capture))
            return "it uses a type that is defined in its function";
    }
    EACH_NODE (node, proxy->body) {
        bool is_captured =
            node->kind == NODE_NAME && table_get_at(&proxy->piece->by_subject, node->symbol);
        if (is_captured && is_in_static_initialiser(node))
            return "a static in it is initialised from the function around it";
    }
    return NULL;
}

static const char *refusal_of_body(struct planner *planner, struct proxy *proxy) {
    if (planner->plan->options.textbook) return "--textbook always hands over";
    if (planner->plan->options.no_proxy) return "proxy execution is off";
    bool is_region = is_region_proxy(proxy);
    if (is_region && proxy->function->monitor) return "the region is inside a monitor";
    const char *refusal = tie_to_frame(proxy);
    if (refusal) return refusal;
    if (!is_region) return refusal_of_entry(planner, proxy);
    refusal = find_exits(planner, proxy);
    return refusal ? refusal : refusal_of_piece(planner, proxy);
}

static void remark(struct planner *planner, const struct node *wait, const char *refusal) {
    if (!planner->plan->options.remarks || !node_is_wait(wait)) return;
    if (refusal)
        report_remark(planner->unit, span_of(wait->token), "hand-off, no proxy execution: %s",
                      refusal);
    else
        report_remark(planner->unit, span_of(wait->token),
                      "proxy execution: the thread that wakes this one runs the rest of the body");
    if (wait->kind == NODE_AWAIT)
        report_remark(planner->unit, wait->construct->guard, "%s", describe_guard(planner, wait));
}

struct proxy *plan_proxy(struct planner *planner, struct node *body) {
    struct proxy *proxy = NEW(planner->arena, struct proxy);
    *proxy = (struct proxy){body, .function = node_function(body)};
    proxy->span = is_region_proxy(proxy)
                      ? (struct span){body->construct->object.end, body->construct->span.end}
                      : proxy->function->span;
    bool waits = false;
    EACH_NODE (node, body) waits |= node_is_wait(node) && gives_up(node, proxy);
    if (!waits) return NULL;

    proxy->jumps_backwards = jumps_backwards(body);
    find_pauses(planner, proxy, refusal_of_body(planner, proxy));
    EACH (pause, proxy->pauses) {
        remark(planner, pause->operation, pause->refusal);
        if (pause->refusal)
            table_set_at(planner->arena, &planner->plan->refusals, pause->operation,
                         pause->refusal);
    }
    keep_useful_pauses(proxy);
    if (!proxy->pauses.count) return NULL;
    lay_out_frame(planner, proxy);
    return proxy;
}

void remark_on_other_waits(struct planner *planner, const struct function *function) {
    static const char refusal[] = "the wait is not in the entry itself";
    if (!function->monitor || function->role == ROLE_ENTRY) return;
    EACH_NODE (node, function->body) {
        if (!node_is_wait(node) || (node->kind == NODE_AWAIT && node_region(node))) continue;
        remark(planner, node, refusal);
        table_set_at(planner->arena, &planner->plan->refusals, node, refusal);
    }
}
