/* monc-lock-order: cycles in a graph of locks and functions. An edge leads from a lock to what is
 * taken or called while it is held, and from a function to what it takes or calls. With functions
 * as vertices the graph is no larger than the program. */
#include "check/checker.h"

#include "check/graph.h"

struct lock {
    const char *name;
    bool is_unique; /* it is the same object whenever it is named */
};

/* The label of an edge that stands for a region or a call. */
struct step {
    const struct node *site;
    const struct vertex *gate; /* a lock that is held around the edge's own */
};

struct order {
    struct checker *checker;
    struct graph graph;
    struct table named;    /* a path from a variable, such as bank.accounts[2], to its lock */
    struct table by_item;  /* a function, a monitor or a shared type to its vertex */
    struct table expanded; /* functions whose calls have been given edges of their own */
};

static struct vertex *add_lock(struct order *order, const char *name, bool is_unique) {
    struct lock *lock = NEW(order->graph.arena, struct lock);
    *lock = (struct lock){name, is_unique};
    return add_vertex(&order->graph, lock);
}

/* `name` is null for a function. */
static struct vertex *vertex_of(struct order *order, const void *item, const char *name,
                                bool is_unique) {
    struct vertex *vertex = table_get_at(&order->by_item, item);
    if (vertex) return vertex;
    vertex = name ? add_lock(order, name, is_unique) : add_vertex(&order->graph, NULL);
    table_set_at(order->graph.arena, &order->by_item, item, vertex);
    return vertex;
}

static struct vertex *function_vertex(struct order *order, const struct function *function) {
    return vertex_of(order, function, NULL, false);
}

/* For a type, one vertex stands for all the instances that have no name. */
static struct vertex *monitor_vertex(struct order *order, struct monitor *monitor) {
    return vertex_of(order, monitor_identity(monitor), monitor->name, !monitor->is_type);
}

/* ---- Which object an expression names ---- */

/* What `call` passes for `node`, if that is a parameter which the callee never assigns. */
static const struct node *bound(struct order *order, const struct node *node,
                                const struct node *call) {
    if (!call || node->kind != NODE_NAME) return node;
    const struct function *callee = callee_of(call);
    size_t calls = nodes_at(&order->checker->callers, callee)->list.count;
    for (size_t i = 0; i < callee->parameters.count; i++)
        if (callee->parameters.items[i] == node->symbol && argument_of(call, i) &&
            nodes_at(&order->checker->sources, node->symbol)->list.count == calls)
            return argument_of(call, i);
    return node;
}

static bool is_constant(const struct node *node) {
    return node->kind == NODE_CONSTANT ||
           (node->kind == NODE_NAME && node->symbol->kind == SYMBOL_ENUMERATOR);
}

struct route {
    const struct symbol *variable; /* null if the object depends on values at run time */
    const char *text;
};

static struct route route_to(struct order *order, const struct node *node,
                             const struct node *call) {
    struct route route = {0};
    const struct node *inner = node_child(node, 0);
    if (node->kind == NODE_NAME) return (struct route){node->symbol, node->symbol->name};
    if (node->kind == NODE_LOCKED)
        return route_to(order, node_child(node->construct->node, 0), call);
    if (node->kind == NODE_FIELD) {
        route = route_to(order, inner, call);
        if (route.variable)
            route.text = arena_format(order->graph.arena, "%s.%s", route.text, node->symbol->name);
    } else if (node->kind == NODE_INDEX && inner->type->kind == TYPE_ARRAY) {
        const struct node *index = bound(order, inner->sibling, call);
        if (is_constant(index)) route = route_to(order, inner, call);
        if (route.variable)
            route.text = arena_format(order->graph.arena, "%s[%s]", route.text,
                                      text_of(order->checker, index));
    } else if (node_is(node, NODE_UNARY, "*")) {
        const struct node *pointer = bound(order, inner, call);
        if (node_is(pointer, NODE_UNARY, "&"))
            route = route_to(order, node_child(pointer, 0), NULL);
    }
    return route;
}

static struct vertex *named_vertex(struct order *order, struct route route, bool is_monitor) {
    const struct symbol *variable = route.variable;
    const char *key = arena_format(order->graph.arena, "%p %s", (const void *)variable, route.text);
    struct vertex *vertex = table_get(&order->named, key);
    if (vertex) return vertex;
    /* An instance's own code may tell it from the others, by `self`. */
    bool is_unique = !is_monitor && variable->kind == SYMBOL_VARIABLE && !variable->is_automatic;
    vertex = add_lock(order, route.text, is_unique);
    table_set(order->graph.arena, &order->named, key, vertex);
    return vertex;
}

static struct vertex *object_vertex(struct order *order, const struct node *object) {
    struct monitor *monitor = object->type->monitor;
    if (monitor && !monitor->is_type) return monitor_vertex(order, monitor);
    struct route route = route_to(order, object, NULL);
    if (route.variable) return named_vertex(order, route, monitor != NULL);
    if (monitor) return monitor_vertex(order, monitor);
    return vertex_of(order, object->type->shared, object->type->shared->name, false);
}

/* ---- Edges ---- */

/* The outermost lock held at `site`, if there is an inner one too. */
static const struct vertex *gate_at(struct order *order, const struct node *site) {
    const struct node *inner = node_region(site);
    struct monitor *monitor = held_monitor(site);
    if (!inner) return NULL;
    if (monitor) return monitor_vertex(order, monitor);
    const struct node *outer = inner;
    while (node_region(outer)) outer = node_region(outer);
    return outer == inner ? NULL : object_vertex(order, node_child(outer, 0));
}

static void add_step(struct order *order, struct vertex *from, struct vertex *to,
                     const struct node *site) {
    struct step *step = NEW(order->graph.arena, struct step);
    *step = (struct step){site, gate_at(order, site)};
    add_edge(&order->graph, from, to, step);
}

static struct vertex *target_of(struct order *order, const struct node *site) {
    if (site->kind == NODE_REGION) return object_vertex(order, node_child(site, 0));
    const struct function *callee = callee_of(site);
    if (!enters_monitor(site)) return function_vertex(order, callee);
    if (!site->has_receiver) return monitor_vertex(order, callee->monitor);
    struct vertex *instance = object_vertex(order, node_child(site, 0));
    add_edge(&order->graph, instance, function_vertex(order, callee), NULL);
    return instance;
}

static bool is_conditional(const struct node *node) {
    while (node && node->kind != NODE_IF && node->kind != NODE_SWITCH) node = node->parent;
    return node != NULL;
}

/* The function may have dealt with the other order before it gets to `site`. */
static bool follows_alternative(const struct node *site) {
    const struct function *function = node_function(site);
    EACH_NODE (node, function->body) {
        if (node == site) break;
        bool may_lock = node->kind == NODE_REGION || callee_of(node);
        if (may_lock && is_conditional(node)) return true;
    }
    return false;
}

/* `region` holds the outer lock at `site`; if it is null, an instance of a monitor type does. */
static void add_step_of_caller(struct order *order, const struct node *call,
                               const struct node *region, const struct node *site) {
    if (is_conditional(call) || (!region && !call->has_receiver)) return;
    struct route from = region ? route_to(order, node_child(region, 0), call)
                               : route_to(order, node_child(call, 0), NULL);
    struct route to = route_to(order, node_child(site, 0), call);
    if (!from.variable || !to.variable) return;
    struct vertex *held = named_vertex(order, from, !region);
    struct vertex *taken = named_vertex(order, to, site->kind != NODE_REGION);
    if (held != taken) add_step(order, held, taken, call);
}

/* transfer(&a, &b) or a.transfer(&b) takes a, then b, if the callee has no choice about it. */
static void add_steps_of_callers(struct order *order, const struct node *region,
                                 const struct node *site) {
    const struct function *function = node_function(site);
    const struct node *object = node_child(site, 0);
    if (!region && !(function->monitor && function->monitor->is_type)) return;
    if (object->type->monitor && !object->type->monitor->is_type) return;
    if (route_to(order, object, NULL).variable &&
        (!region || route_to(order, node_child(region, 0), NULL).variable))
        return;
    /* Only a function's first such pair, so that edges do not number pairs times calls. */
    if (table_get_at(&order->expanded, function)) return;
    table_set_at(order->graph.arena, &order->expanded, function, site);
    const struct node *start = region ? region : site;
    if (is_conditional(start) || follows_alternative(start)) return;
    const struct nodes *calls = nodes_at(&order->checker->callers, function);
    EACH (call, calls->list) add_step_of_caller(order, call, region, site);
}

static void add_site(struct order *order, const struct node *site) {
    const struct node *region = node_region(site);
    const struct function *function = node_function(site);
    if (!function || (!region && node_has_left_monitor(site))) return;
    struct vertex *from =
        region ? object_vertex(order, node_child(region, 0)) : function_vertex(order, function);
    add_step(order, from, target_of(order, site), site);
    if (site->kind == NODE_REGION || site->has_receiver) add_steps_of_callers(order, region, site);
}

/* ---- Reports ---- */

/* One lock held and the next one taken, by `first`, or by `last` at the end of its calls. */
struct leg {
    const char *held, *taken;
    const struct node *first, *last;
};

struct cycle {
    LIST(struct leg *) legs;
};

static struct cycle cycle_of(struct arena *arena, const struct path *path) {
    struct cycle cycle = {0};
    struct leg *leg = NEW(arena, struct leg);
    EACH (edge, path->edges) {
        const struct lock *from = edge->from->label, *to = edge->to->label;
        const struct step *step = edge->label;
        if (from) leg->held = from->name;
        if (step) leg->last = step->site;
        if (!leg->first) leg->first = leg->last;
        if (!to) continue;
        leg->taken = to->name;
        PUSH(arena, cycle.legs, leg);
        leg = NEW(arena, struct leg);
    }
    return cycle;
}

static void note_end(struct unit *unit, const struct leg *leg) {
    if (leg->last != leg->first)
        report_note(unit, head_of(leg->last), "that call locks '%s' here", leg->taken);
}

static void report_cycle(struct unit *unit, const struct cycle *cycle) {
    enum { MOST_LEGS_NOTED = 8 };
    size_t count = cycle->legs.count, latest = 0;
    for (size_t i = 1; i < count; i++)
        if (cycle->legs.items[i]->first->token > cycle->legs.items[latest]->first->token)
            latest = i;
    const struct leg *leg = cycle->legs.items[latest];
    if (count == 1)
        report_warning(unit, WARNING_LOCK_ORDER, head_of(leg->first),
                       "this call locks '%s' again while it is held", leg->held);
    else
        report_warning(unit, WARNING_LOCK_ORDER, head_of(leg->first),
                       "'%s' is locked while '%s' is held, but the opposite order occurs too; "
                       "threads can deadlock",
                       leg->taken, leg->held);
    note_end(unit, leg);
    for (size_t i = 1; i < count && i <= MOST_LEGS_NOTED; i++) {
        leg = cycle->legs.items[(latest + i) % count];
        report_note(unit, head_of(leg->first), "here '%s' is locked while '%s' is held", leg->taken,
                    leg->held);
        note_end(unit, leg);
    }
}

/* Opposite orders are harmless if one outer lock is held around them all. */
static bool is_gated(const struct path *path) {
    const struct vertex *gate = NULL;
    EACH (edge, path->edges) {
        if (!edge->from->label) continue;
        const struct step *step = edge->label;
        if (!step || !step->gate || (gate && gate != step->gate)) return false;
        gate = step->gate;
    }
    return gate && ((const struct lock *)gate->label)->is_unique;
}

static void check_component(struct order *order, struct vertex *start) {
    const struct lock *lock = start->label;
    struct path path = {0};
    struct vertex *other = extend_path(&order->graph, &path, start, NULL);
    if (!other && !lock->is_unique) return;
    if (!extend_path(&order->graph, &path, other ? other : start, start)) return;
    if (other && is_gated(&path)) return;
    struct cycle cycle = cycle_of(order->graph.arena, &path);
    if (cycle.legs.count) report_cycle(order->checker->unit, &cycle);
}

void warn_lock_order(struct checker *checker) {
    struct order order = {.checker = checker, .graph = {.arena = checker->arena}};
    EACH (function, checker->unit->functions) {
        if (!function->monitor) continue;
        struct vertex *monitor = monitor_vertex(&order, function->monitor);
        add_edge(&order.graph, monitor, function_vertex(&order, function), NULL);
    }
    EACH (node, checker->evaluated) {
        if (node->kind == NODE_REGION || callee_of(node)) add_site(&order, node);
    }
    find_components(&order.graph);
    struct table checked = {0};
    EACH (vertex, order.graph.vertices) {
        if (!vertex->label || table_get_at(&checked, vertex->component)) continue;
        table_set_at(checker->arena, &checked, vertex->component, vertex);
        check_component(&order, vertex);
    }
}
