/* Which bodies another thread may finish. */
#include "plan/planner.h"

static const char *refusal_of_function(struct planner *planner, struct proxy *proxy) {
    const struct function *function = proxy->function;
    if (function->role != ROLE_ENTRY && function->role != ROLE_INTERNAL)
        return "it is in init or destroy";
    if (function->symbol->type->is_variadic) return "its function is variadic";
    if (function->prologue && has_side_effects(function->prologue))
        return "the head of its function has an effect";
    EACH (parameter, function->parameters) {
        if (!*parameter->name) return "a parameter has no name";
    }
    struct trust trust = trust_in_body(planner, proxy->body);
    trust.is_body = false;
    EACH (other, function->monitor->functions) {
        if (other->role != ROLE_INVARIANT) continue;
        const char *why = obstacle_in(planner, other->body, trust).why;
        if (why) return PHRASE(planner, "an invariant needs its own thread: %s", why);
    }
    return returns_value(function) ? store_result(planner, proxy) : NULL;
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
    if (planner->lends_errno) return "this file takes the address of errno";
    bool is_region = is_region_proxy(proxy);
    if (is_region && proxy->function->monitor) return "the region is inside a monitor";
    const char *refusal = tie_to_frame(proxy);
    if (refusal) return refusal;
    if (!is_region) return refusal_of_function(planner, proxy);
    refusal = find_exits(planner, proxy);
    return refusal ? refusal : refusal_of_piece(planner, proxy);
}

static struct proxy *plan_proxy(struct planner *planner, struct node *body, bool is_nested) {
    struct proxy *proxy = NEW(planner->arena, struct proxy);
    *proxy = (struct proxy){body, .function = node_function(body), .is_nested = is_nested};
    proxy->span = is_region_proxy(proxy)
                      ? (struct span){body->construct->object.end, body->construct->span.end}
                      : proxy->function->span;
    proxy->jumps_backwards = jumps_backwards(body);
    proxy->refusal = refusal_of_body(planner, proxy);
    find_pauses(planner, proxy);
    PUSH(planner->arena, planner->proxies, proxy);
    return proxy;
}

struct proxy *nested_proxy(struct planner *planner, const struct function *function) {
    struct summary *summary = summary_of(planner, function);
    if (summary->proxy_progress == NOT_STARTED && function->body) {
        summary->proxy_progress = STARTED;
        summary->proxy = plan_proxy(planner, function->body, true);
        summary->proxy_progress = DONE;
    }
    return summary->proxy;
}

static bool may_wait(const struct node *body) {
    EACH_NODE (node, body) {
        bool calls_inside = node->kind == NODE_MONITOR_CALL && !node->has_receiver;
        if (node_is_wait(node) || (calls_inside && body->kind != NODE_REGION)) return true;
    }
    return false;
}

void try_proxy(struct planner *planner, struct node *body) {
    if (!may_wait(body)) return;
    const struct function *function = node_function(body);
    bool is_nested = body->kind != NODE_REGION &&
                     (function->role != ROLE_ENTRY || is_called_inside(planner->plan, function));
    if (is_nested)
        nested_proxy(planner, function);
    else
        plan_proxy(planner, body, false);
}

/* A callee is planned before its callers, and so comes earlier in the list. */
void settle_proxies(struct planner *planner) {
    for (size_t i = planner->proxies.count; i--;) {
        struct proxy *proxy = planner->proxies.items[i];
        bool is_entered = is_region_proxy(proxy) || proxy->function->role == ROLE_ENTRY;
        proxy->is_used |= is_entered && proxy->waits && !proxy->refusal;
        record_refusals(planner, proxy);
        if (!proxy->is_used) continue;
        keep_useful_pauses(planner->arena, proxy);
        lay_out_frame(planner, proxy);
        EACH (callee, proxy->callees) callee->is_used = true;
        if (!is_entered) plan_body(planner, proxy->body);
        ((struct body_plan *)table_get_at(&planner->plan->bodies, proxy->body))->proxy = proxy;
    }
}
