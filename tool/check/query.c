#include "check/query.h"

#include "support/buffer.h"

bool is_first_child(const struct node *node) {
    return node->parent && node_child(node->parent, 0) == node;
}

static bool passes_lvalue_on(const struct node *node) {
    return node->kind == NODE_GENERIC || node_is(node, NODE_UNARY, "__extension__");
}

static enum use use_as_first_child(const struct node *lvalue, const struct node *parent) {
    bool is_array = lvalue->type->kind == TYPE_ARRAY;
    switch (parent->kind) {
    case NODE_ASSIGN: return USE_WRITE;
    case NODE_FIELD: return USE_PART;
    case NODE_INDEX: return is_array ? USE_PART : USE_VALUE;
    case NODE_REGION:
    case NODE_CONDITION: return USE_LOCK;
    case NODE_MONITOR_CALL: return parent->has_receiver ? USE_LOCK : USE_VALUE;
    default:
        if (node_is(parent, NODE_UNARY, "&")) return USE_ADDRESS;
        return is_array && node_is(parent, NODE_UNARY, "*") ? USE_PART : USE_VALUE;
    }
}

enum use use_of(const struct node *lvalue) {
    while (lvalue->parent && passes_lvalue_on(lvalue->parent)) lvalue = lvalue->parent;
    const struct node *parent = lvalue->parent;
    if (!parent) return USE_VALUE;
    if (parent->kind == NODE_UNEVALUATED) return USE_SIZE;
    if (parent->kind == NODE_CAST && parent->type->kind == TYPE_VOID) return USE_DISCARD;
    return is_first_child(lvalue) ? use_as_first_child(lvalue, parent) : USE_VALUE;
}

bool is_lvalue(const struct node *node) {
    return node->kind == NODE_NAME || node->kind == NODE_FIELD || node->kind == NODE_INDEX ||
           node->kind == NODE_LOCKED || node->kind == NODE_COMPOUND_LITERAL ||
           node_is(node, NODE_UNARY, "*");
}

struct node *next_evaluated(const struct node *node, const struct node *root) {
    return node->kind == NODE_UNEVALUATED ? node_skip(node, root) : node_next(node, root);
}

struct node *find_kind(const struct node *root, enum node_kind kind) {
    EACH_EVALUATED (node, root) {
        if (node->kind == kind) return node;
    }
    return NULL;
}

bool names_state(const struct node *node) {
    return node->kind == NODE_NAME && node->symbol->kind == SYMBOL_STATE;
}

bool names_automatic(const struct node *node) {
    return node->kind == NODE_NAME &&
           (node->symbol->is_automatic || node->symbol->kind == SYMBOL_PARAMETER);
}

bool names_monitor_static(const struct node *node) {
    if (node->kind != NODE_NAME || node->symbol->kind != SYMBOL_VARIABLE) return false;
    const struct symbol *variable = node->symbol;
    return !variable->is_automatic && !variable->is_extern && variable->owner &&
           variable->owner->monitor;
}

bool is_literal(const struct node *node, const char *texts) {
    return node->kind == NODE_CONSTANT && token_in(node->token, texts);
}

struct monitor *monitor_around(const struct node *node) {
    const struct function *function = node_function(node);
    return function ? function->monitor : NULL;
}

bool calls_one_of(const struct node *node, const char *names) {
    return node->kind == NODE_CALL && node->symbol && is_one_of(node->symbol->name, names);
}

bool calls_undeclared(const struct node *node) {
    return node->kind == NODE_CALL && node->symbol && node->symbol->is_implicit &&
           !node->symbol->function;
}

struct function *callee_of(const struct node *node) {
    bool is_call = node->kind == NODE_CALL || node->kind == NODE_MONITOR_CALL;
    return is_call && node->symbol ? node->symbol->function : NULL;
}

bool enters_monitor(const struct node *node) {
    const struct function *callee = callee_of(node);
    return callee && callee->monitor && (node->kind == NODE_CALL || node->has_receiver);
}

struct node *argument_of(const struct node *call, size_t index) {
    if (call->kind == NODE_MONITOR_CALL) return node_child(call, index + call->has_receiver);
    bool takes_instance = enters_monitor(call) && callee_of(call)->monitor->is_type;
    return node_child(call, index + 1 + takes_instance);
}

bool is_condition_wait(const struct node *node) {
    return node->kind == NODE_CONDITION && node_is_wait(node);
}

bool is_semaphore_operation(const struct node *node) {
    return traits_of(node->operation)->operand == OPERAND_SEMAPHORE;
}

struct span head_of(const struct node *node) {
    switch (node->kind) {
    case NODE_REGION: return (struct span){node->construct->keyword, node->construct->object.end};
    case NODE_PARBEGIN:
    case NODE_PARFOR: return span_of(node->construct->keyword);
    default: return node->span;
    }
}
