/* What keeps code on its own thread (rules X3 and G3). */
#include "model/library.h"
#include "plan/planner.h"

static void note_other_definitions(struct planner *planner, const struct directive *dead) {
    for (size_t i = 1; i + 1 < dead->skipped.count; i++) {
        const struct token *name = &dead->skipped.items[i];
        bool follows_type = name[-1].kind == TOKEN_WORD || token_is(name - 1, "*");
        if (follows_type && token_is(name + 1, "(") && !token_in(name - 1, "return else"))
            table_set(planner->arena, &planner->defined_elsewhere, name->text, name);
    }
}

void survey_definitions(struct planner *planner) {
    EACH (directive, planner->unit->directives) note_other_definitions(planner, directive);
}

/* Other -D options would give it another body. */
static bool has_other_versions(const struct planner *planner, const struct function *function) {
    if (function->monitor) return false;
    for (struct token *token = function->span.first + 1; token < function->span.end; token++)
        for (const struct directive *line = token->directives; line; line = line->next)
            if (line->skipped.count) return true;
    return table_get(&planner->defined_elsewhere, function->name) != NULL;
}

static struct obstacle obstacle_of_function(struct planner *planner,
                                            const struct function *function) {
    if (has_other_versions(planner, function))
        return (struct obstacle){function->body, .why = "it runs code that depends on an #if"};
    if (has_unknown_pragma(function->span))
        return (struct obstacle){function->body, .why = "it runs code under a #pragma"};
    return obstacle_in(planner, function->body);
}

static bool is_in_view(const struct symbol *callee) {
    const struct function *function = callee->function;
    return function && function->body && !function->has_gaps && !callee->is_weak;
}

static struct obstacle obstacle_in_callee(struct planner *planner, const struct node *call) {
    const struct symbol *callee = call->symbol;
    if (is_known_harmless(callee)) return (struct obstacle){0};
    if (is_one_of(callee->name, "__errno_location __errno __error"))
        return (struct obstacle){call, .why = "it uses errno"};
    if (!is_in_view(callee))
        return (struct obstacle){
            call, .why = PHRASE(planner, "it calls '%s', whose body is not in view", callee->name)};
    struct summary *summary = summary_of(planner, callee->function);
    if (summary->obstacle_progress == STARTED)
        return (struct obstacle){call, .why = PHRASE(planner, "'%s' is recursive", callee->name)};
    if (summary->obstacle_progress == NOT_STARTED) {
        summary->obstacle_progress = STARTED;
        summary->obstacle = obstacle_of_function(planner, callee->function);
        summary->obstacle_progress = DONE;
    }
    struct obstacle inner = summary->obstacle;
    if (!inner.node) return inner;
    if (!inner.is_in_callee)
        inner.why = PHRASE(planner, "through '%s', %s", callee->name, inner.why);
    return (struct obstacle){call, inner.why, .is_in_callee = true};
}

/* A vector or a decimal type is not understood, and may be floating. */
static bool may_be_floating(const struct type *type) {
    return type->kind == TYPE_FLOATING || (type->kind == TYPE_OTHER && *type->spelling);
}

/* Copying a value does not depend on the rounding mode, or on whether tiny numbers are flushed. */
static bool computes_in_floating_point(const struct node *node) {
    const struct node *operand = node_child(node, 0);
    bool is_converted =
        node->converted->kind != node->type->kind || node->converted->size != node->type->size;
    bool is_literal = node->kind == NODE_CONSTANT;
    if (is_converted && !is_literal && node->type->kind != TYPE_FUNCTION &&
        (may_be_floating(node->type) || may_be_floating(node->converted)))
        return true;
    switch (node->kind) {
    case NODE_ASSIGN:
        return !node_is(node, NODE_ASSIGN, "=") &&
               (may_be_floating(node->type) || may_be_floating(LAST(node->children)->type));
    case NODE_UNARY: return node_is(node, NODE_UNARY, "!") && may_be_floating(operand->type);
    case NODE_BINARY:
        return !node_is(node, NODE_BINARY, ",") &&
               (may_be_floating(operand->converted) ||
                may_be_floating(LAST(node->children)->converted));
    case NODE_CAST:
        return may_be_floating(node->type) || may_be_floating(LAST(node->children)->type);
    case NODE_CALL: return node->symbol && !node->symbol->function && may_be_floating(node->type);
    case NODE_IF:
    case NODE_WHILE:
    case NODE_CONDITIONAL: return may_be_floating(operand->converted);
    case NODE_DO:
    case NODE_FOR: return may_be_floating(node_child(node, 1)->converted);
    default: return false;
    }
}

static const char *why_bound(struct planner *planner, const struct node *node) {
    if (node->type->is_volatile || node->type->is_atomic)
        return "it uses a volatile or atomic object";
    if (computes_in_floating_point(node))
        return "it computes in floating point, whose mode belongs to the thread";
    switch (node->kind) {
    case NODE_REGION: return "it enters a region";
    case NODE_PARBEGIN:
    case NODE_PARFOR: return "it starts threads";
    case NODE_MONITOR_CALL: return "it calls another monitor";
    case NODE_CALL:
        return node->symbol ? "it calls another monitor" : "it calls a function through a pointer";
    case NODE_DECLARATION:
        return node->symbol->has_cleanup ? "it has a variable with a cleanup function" : NULL;
    case NODE_NAME:
        return node->symbol->is_thread_local
                   ? PHRASE(planner, "it uses thread-local '%s'", node->symbol->name)
                   : NULL;
    case NODE_AWAIT:
    case NODE_CONDITION: return node_is_wait(node) || is_hoare_signal(node) ? "it may block" : NULL;
    case NODE_LOCKED: return NULL;
    default: return is_plain_c(node) ? NULL : "it uses a built-in operation or assembly";
    }
}

static bool calls_without_entering(const struct node *node) {
    if (node->kind == NODE_MONITOR_CALL) return !node->has_receiver;
    if (node->kind != NODE_CALL || !node->symbol) return false;
    return !node->symbol->function || !node->symbol->function->monitor;
}

struct obstacle obstacle_at(struct planner *planner, const struct node *node) {
    struct obstacle obstacle = {0};
    if (calls_without_entering(node) && !computes_in_floating_point(node))
        obstacle = obstacle_in_callee(planner, node);
    else if ((obstacle.why = why_bound(planner, node)))
        obstacle.node = node;
    return obstacle.node && !node_is_unevaluated(node) ? obstacle : (struct obstacle){0};
}

struct obstacle obstacle_in(struct planner *planner, const struct node *root) {
    EACH_NODE (node, root) {
        struct obstacle obstacle = obstacle_at(planner, node);
        if (obstacle.node) return obstacle;
    }
    return (struct obstacle){0};
}

bool may_unwind(const struct node *root) {
    EACH_NODE (node, root) {
        bool is_harmless = node->symbol && is_known_harmless(node->symbol);
        bool is_call = node->kind == NODE_CALL || node->kind == NODE_MONITOR_CALL;
        if (is_call && !is_harmless) return true;
        if (node->kind == NODE_DECLARATION && node->symbol->has_cleanup) return true;
    }
    return false;
}
