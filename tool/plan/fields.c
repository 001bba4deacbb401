/* Which protected variables a guard reads and a body writes, so that a guard can be skipped. */
#include "model/library.h"
#include "plan/planner.h"

static uint32_t bit_of(const struct symbol *variable) {
    return UINT32_C(1) << variable->index % 32;
}

/* The part of a region's object that this mention of it reaches. */
static uint32_t fields_reached(const struct node *locked) {
    const struct node *access = locked->parent;
    bool is_own_field = access->kind == NODE_FIELD && access->symbol->parent == locked->type->tag &&
                        *access->symbol->name && !locked->type->tag->is_union;
    return is_own_field ? bit_of(access->symbol) : ALL_FIELDS;
}

/* Whether the node itself, apart from its children, is known to store nothing. */
static bool stores_nothing(const struct node *node) {
    switch (node->kind) {
    case NODE_CALL: return node->symbol && is_known_pure(node->symbol);
    case NODE_DECLARATION: return !node->symbol->has_cleanup;
    case NODE_ASSIGN:
    case NODE_MONITOR_CALL: return false;
    default: return is_plain_c(node) || node->construct || node->kind == NODE_CONDITION;
    }
}

/* A pointer that an earlier region kept may point into the object. */
static uint32_t written_in_region(const struct node *node, const struct construct *region) {
    if (node->kind != NODE_ASSIGN) return stores_nothing(node) ? 0 : ALL_FIELDS;
    const struct node *object = node_object(node_child(node, 0));
    if (object->kind == NODE_LOCKED)
        return object->construct == region ? fields_reached(object) : 0;
    return object->kind == NODE_NAME ? 0 : ALL_FIELDS;
}

static uint32_t written_by_function(struct planner *planner, const struct function *function) {
    struct summary *summary = summary_of(planner, function);
    if (summary->written_progress == STARTED) return ALL_FIELDS;
    if (summary->written_progress == NOT_STARTED) {
        summary->written_progress = STARTED;
        summary->written = fields_written(planner, function->body);
        summary->written_progress = DONE;
    }
    return summary->written;
}

/* Pointers do not count: no guard is tracked if it reads state whose address is ever taken. */
static uint32_t written_in_monitor(struct planner *planner, const struct node *node) {
    if (node->kind == NODE_MONITOR_CALL && !node->has_receiver)
        return written_by_function(planner, node->symbol->function);
    bool is_call = node->kind == NODE_CALL || node->kind == NODE_MONITOR_CALL;
    if (is_call || stores_nothing(node)) return 0;
    if (node->kind != NODE_ASSIGN) return ALL_FIELDS;
    const struct node *object = node_object(node_child(node, 0));
    if (object->kind == NODE_NAME)
        return object->symbol->kind == SYMBOL_STATE ? bit_of(object->symbol) : 0;
    bool is_through_pointer = (object->kind == NODE_INDEX || node_is(object, NODE_UNARY, "*")) &&
                              node_child(object, 0)->type->kind == TYPE_POINTER;
    return is_through_pointer || object->kind == NODE_LOCKED ? 0 : ALL_FIELDS;
}

uint32_t fields_written(struct planner *planner, const struct node *body) {
    bool is_region = body->kind == NODE_REGION;
    const struct function *function = node_function(body);
    if (function->has_gaps) return ALL_FIELDS;
    if (!is_region && plan_of_monitor(planner->plan, function->monitor)->lends_functions)
        return ALL_FIELDS;
    uint32_t written = 0;
    EACH_NODE (node, body)
        written |= is_region ? written_in_region(node, body->construct)
                             : written_in_monitor(planner, node);
    return written;
}

static bool add_name(struct inputs *inputs, const struct symbol *symbol,
                     const struct construct *region) {
    if (symbol->kind == SYMBOL_ENUMERATOR || symbol->kind == SYMBOL_CONSTANT) return true;
    if (symbol->kind == SYMBOL_STATE) {
        inputs->fields |= bit_of(symbol);
        inputs->has_locals |= region && symbol->monitor->is_type;
        return !region && !symbol->is_address_taken;
    }
    inputs->has_locals |= symbol->owner != NULL;
    return symbol->is_automatic && !symbol->may_be_aliased;
}

static bool add_input(struct inputs *inputs, const struct node *node,
                      const struct construct *region) {
    if (node->type->is_volatile || node->type->is_atomic) return false;
    switch (node->kind) {
    case NODE_NAME: return add_name(inputs, node->symbol, region);
    case NODE_LOCKED:
        inputs->fields |= fields_reached(node);
        inputs->has_locals |= node->construct != region && node->type->shared;
        return node->construct == region;
    case NODE_UNARY: return !is_one_of(node->text, "* &");
    case NODE_INDEX: return node_child(node, 0)->type->kind == TYPE_ARRAY;
    case NODE_CONSTANT:
    case NODE_UNEVALUATED:
    case NODE_FIELD:
    case NODE_BINARY:
    case NODE_CONDITIONAL:
    case NODE_CAST: return true;
    default: return false;
    }
}

struct inputs inputs_of(const struct node *expression, const struct construct *region) {
    struct inputs inputs = {.is_tracked = true};
    EACH_NODE (node, expression) inputs.is_tracked &= add_input(&inputs, node, region);
    return inputs;
}
