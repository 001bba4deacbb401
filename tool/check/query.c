#include "check/query.h"

#include "support/buffer.h"

struct node *next_evaluated(const struct node *node, const struct node *root) {
    return node->kind == NODE_UNEVALUATED ? node_skip(node, root) : node_next(node, root);
}

struct node *find_kind(const struct node *root, enum node_kind kind) {
    EACH_EVALUATED (node, root) {
        if (node->kind == kind) return node;
    }
    return NULL;
}

bool is_changed(const struct node *node) {
    return is_lvalue(node) && use_of(node) == USE_WRITE;
}

bool is_read(const struct node *lvalue) {
    enum use use = use_of(lvalue);
    return use == USE_VALUE || use == USE_UNKNOWN;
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

struct monitor *held_monitor(const struct node *node) {
    return node_has_left_monitor(node) ? NULL : monitor_around(node);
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

/* libclang does not say which alternative of a _Generic is chosen, but its type often does. */
static const struct symbol *chosen_function(const struct node *callee) {
    if (callee->kind != NODE_GENERIC) return NULL;
    const struct node *chosen = NULL;
    for (const struct node *each = node_child(callee, 1); each; each = each->sibling) {
        if (each->type->identity != callee->type->identity) continue;
        if (chosen) return NULL;
        chosen = each;
    }
    return chosen && chosen->kind == NODE_NAME ? chosen->symbol : NULL;
}

static const struct symbol *symbol_called(const struct node *node) {
    switch (node->kind) {
    case NODE_CALL: return node->symbol ? node->symbol : chosen_function(node_child(node, 0));
    case NODE_MONITOR_CALL: return node->symbol;
    case NODE_DECLARATION: return node->symbol->cleanup;
    default: return NULL;
    }
}

struct function *callee_of(const struct node *node) {
    const struct symbol *callee = symbol_called(node);
    return callee ? callee->function : NULL;
}

bool enters_monitor(const struct node *node) {
    const struct function *callee = callee_of(node);
    if (!callee || !callee->monitor) return false;
    /* The C function NAME_entry has a symbol of its own, which is no member. */
    return node->has_receiver || !symbol_called(node)->monitor;
}

struct node *argument_of(const struct node *call, size_t index) {
    if (call->kind == NODE_DECLARATION) return NULL;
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
    case NODE_OUTSIDE:
    case NODE_PARBEGIN:
    case NODE_PARFOR: return span_of(node->construct->keyword);
    default: return node->span;
    }
}
