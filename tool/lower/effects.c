#include "lower/effects.h"

#include "model/library.h"

struct summary *summary_of(struct lowering *lowering, const struct function *function) {
    struct summary *summary = table_get_at(&lowering->summaries, function);
    if (summary) return summary;
    summary = NEW(lowering->arena, struct summary);
    table_set_at(lowering->arena, &lowering->summaries, function, summary);
    return summary;
}

bool is_wait(const struct node *node) {
    return node->kind == NODE_AWAIT ||
           (node->kind == NODE_CONDITION && starts_with(node->text, "wait") &&
            !node_is(node, NODE_CONDITION, "waiting"));
}

bool is_hoare_signal(const struct node *node) {
    return node->kind == NODE_CONDITION && starts_with(node->text, "signal") &&
           node_function(node)->monitor->discipline == DISCIPLINE_HOARE;
}

/* Other -D options would give it another body. */
static bool has_other_versions(const struct lowering *lowering, const struct function *function) {
    if (function->monitor) return false;
    for (struct token *token = function->span.first + 1; token < function->span.end; token++)
        for (const struct directive *line = token->directives; line; line = line->next)
            if (line->skipped.count) return true;
    return table_get(&lowering->defined_elsewhere, function->name) != NULL;
}

static const char *obstacle_in_callee(struct lowering *lowering, const struct symbol *callee) {
    const struct function *function = callee->function;
    if (is_known_harmless(callee)) return NULL;
    if (starts_with(callee->name, "__errno_location")) return "it uses errno";
    if (!function || !function->body || function->has_gaps || callee->is_weak)
        return FORMAT(lowering, "it calls '%s', whose body is not in view", callee->name);
    struct summary *summary = summary_of(lowering, function);
    if (summary->obstacle_progress == STARTED)
        return FORMAT(lowering, "'%s' is recursive", callee->name);
    if (summary->obstacle_progress == NOT_STARTED) {
        summary->obstacle_progress = STARTED;
        summary->obstacle =
            has_other_versions(lowering, function)
                ? (struct obstacle){function->body, "it runs code that depends on an #if"}
                : obstacle_in(lowering, function->body);
        summary->obstacle_progress = DONE;
    }
    if (!summary->obstacle.node) return NULL;
    return starts_with(summary->obstacle.why, "through")
               ? summary->obstacle.why
               : FORMAT(lowering, "through '%s', %s", callee->name, summary->obstacle.why);
}

static const char *why_bound(struct lowering *lowering, const struct node *node) {
    if (node->type->is_volatile || node->type->is_atomic)
        return "it uses a volatile or atomic object";
    if (node->type->kind == TYPE_FLOATING && lowering->sets_rounding)
        return "it computes in floating point, whose environment this file changes";
    switch (node->kind) {
    case NODE_UNKNOWN:
    case NODE_ASM: return "it uses a built-in operation or assembly";
    case NODE_REGION: return "it enters a region";
    case NODE_PARBEGIN:
    case NODE_PARFOR: return "it starts threads";
    case NODE_DECLARATION:
        return node->symbol->has_cleanup ? "it has a variable with a cleanup function" : NULL;
    case NODE_NAME:
        return node->symbol->is_thread_local
                   ? FORMAT(lowering, "it uses thread-local '%s'", node->symbol->name)
                   : NULL;
    case NODE_MONITOR_CALL:
        return node->has_receiver ? "it calls another monitor"
                                  : obstacle_in_callee(lowering, node->symbol);
    case NODE_CALL:
        if (!node->symbol) return "it calls a function through a pointer";
        if (node->symbol->function && node->symbol->function->monitor)
            return "it calls another monitor";
        return obstacle_in_callee(lowering, node->symbol);
    default: return is_wait(node) || is_hoare_signal(node) ? "it may block" : NULL;
    }
}

/* sizeof evaluates the length of a variable array. */
static bool is_surely_unevaluated(const struct node *node) {
    const struct token *bracket = node->token->enclosing;
    while (bracket && !token_is(bracket, "[")) bracket = bracket->enclosing;
    return !bracket && node_is_unevaluated(node);
}

struct obstacle obstacle_at(struct lowering *lowering, const struct node *node) {
    const char *why = why_bound(lowering, node);
    return (struct obstacle){why && !is_surely_unevaluated(node) ? node : NULL, why};
}

struct obstacle obstacle_in(struct lowering *lowering, const struct node *root) {
    EACH_NODE (node, root) {
        struct obstacle obstacle = obstacle_at(lowering, node);
        if (obstacle.node) return obstacle;
    }
    return (struct obstacle){0};
}

bool has_side_effects(const struct node *root) {
    EACH_NODE (node, root) {
        if (node->kind == NODE_ASSIGN || node->kind == NODE_CALL || node->kind == NODE_UNKNOWN ||
            node->kind == NODE_STATEMENT_EXPRESSION || node->kind == NODE_MONITOR_CALL ||
            is_wait(node))
            return true;
    }
    return false;
}

static bool loops_for_ever(const struct node *loop) {
    const struct node *test = node_child(loop, loop->kind != NODE_WHILE);
    if (test->kind != NODE_EMPTY &&
        !(test->kind == NODE_CONSTANT && token_in(test->token, "1 true")))
        return false;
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
