/* Where control can go. */
#include "plan/planner.h"

bool is_hoare_signal(const struct node *node) {
    return node_is_signal(node) && node_function(node)->monitor->discipline == DISCIPLINE_HOARE;
}

bool jumps_out_of(const struct node *jump, const struct node *statement) {
    if (jump->kind == NODE_RETURN) return true;
    bool is_jump =
        jump->kind == NODE_BREAK || jump->kind == NODE_CONTINUE || jump->kind == NODE_GOTO;
    return is_jump && !node_is_within(node_jump_target(jump), statement);
}

static bool loops_for_ever(const struct node *loop) {
    /* Where a system macro writes the loop, it is not known which of its parts is the test. */
    if (!token_in(loop->token, "for while do")) return false;
    const struct node *test = node_child(loop, loop->kind != NODE_WHILE);
    bool is_true = test->kind == NODE_CONSTANT && token_in(test->token, "1 true");
    if (test->kind != NODE_EMPTY && !is_true) return false;
    EACH_NODE (node, loop) {
        if (node->kind == NODE_BREAK && node_jump_target(node) == loop) return false;
    }
    return true;
}

bool can_complete(const struct node *statement) {
    switch (statement->kind) {
    case NODE_RETURN:
    case NODE_BREAK:
    case NODE_CONTINUE:
    case NODE_GOTO: return false;
    case NODE_BLOCK:
    case NODE_LABEL:
    case NODE_OUTSIDE:
    case NODE_REGION: return !statement->children.count || can_complete(LAST(statement->children));
    case NODE_IF:
        return statement->children.count < 3 || can_complete(node_child(statement, 1)) ||
               can_complete(node_child(statement, 2));
    case NODE_WHILE:
    case NODE_DO:
    case NODE_FOR: return !loops_for_ever(statement);
    default: return true;
    }
}

static bool is_part_of_constant(const struct node *node) {
    switch (node->kind) {
    case NODE_NAME:
        return node->symbol->kind == SYMBOL_ENUMERATOR || node->symbol->kind == SYMBOL_CONSTANT;
    case NODE_UNARY: return !node_is(node, NODE_UNARY, "*");
    case NODE_CONSTANT:
    case NODE_UNEVALUATED:
    case NODE_LIST:
    case NODE_DESIGNATED:
    case NODE_BINARY:
    case NODE_CAST:
    case NODE_CONDITIONAL: return true;
    default: return false;
    }
}

bool is_constant_value(const struct node *value) {
    for (const struct node *node = value; node;) {
        if (!is_part_of_constant(node)) return false;
        node = node->kind == NODE_UNEVALUATED ? node_skip(node, value) : node_next(node, value);
    }
    return true;
}

bool is_plain_c(const struct node *node) {
    switch (node->kind) {
    case NODE_UNKNOWN:
    case NODE_ASM: return false;
    default: return node->kind < NODE_REGION;
    }
}

bool is_built_in(const struct symbol *function) {
    return starts_with(function->name, "__builtin_");
}

bool has_side_effects(const struct node *root) {
    EACH_NODE (node, root) {
        bool acts = node->kind == NODE_ASSIGN || node->kind == NODE_CALL ||
                    node->kind == NODE_STATEMENT_EXPRESSION || node->type->is_volatile;
        if (acts || !(is_plain_c(node) || node->kind == NODE_LOCKED)) return true;
    }
    return false;
}

bool is_in_static_initialiser(const struct node *node) {
    if (node_is_unevaluated(node)) return false;
    while (node && node->kind != NODE_DECLARATION) node = node->parent;
    return node && node->symbol->kind == SYMBOL_VARIABLE && !node->symbol->is_automatic;
}

/* A system macro may name it with no token to show that. */
bool is_used_in(const struct node *root, struct span span, const struct symbol *local) {
    if (is_named_in(span, local)) return true;
    EACH_NODE (node, root) {
        if (node->kind == NODE_NAME && node->symbol == local && node->span.end > span.first)
            return true;
    }
    return false;
}

bool jumps_backwards(const struct node *body) {
    EACH_NODE (node, body) {
        const struct node *label = node->kind == NODE_GOTO ? node_jump_target(node) : NULL;
        if (label && label->token < node->token && node_is_within(label, body)) return true;
    }
    return false;
}
