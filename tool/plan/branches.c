/* The branches of parbegin and parfor, and the statics that they cannot reach by address. */
#include "plan/planner.h"

static bool is_static_local(const struct symbol *symbol) {
    return symbol && symbol->kind == SYMBOL_VARIABLE && symbol->owner && !symbol->is_automatic &&
           !symbol->is_extern;
}

/* Returns a word of its declaration that means nothing at file scope, or null if it has gone. */
static struct token *lift(struct planner *planner, struct symbol *variable) {
    if (is_lifted(planner->plan, variable)) return NULL;
    struct node *statement = variable->declaration->parent;
    if (!declarator_of(variable) || variable->shared) return variable->token;
    for (struct token *word = statement->span.first; word < statement->span.end; word++) {
        struct symbol *named = word->symbol;
        if (!named || !named->owner) continue;
        bool is_own = span_holds(statement->span, named->token);
        if (is_own ? named->kind != SYMBOL_VARIABLE
                   : !is_static_local(named) || lift(planner, named))
            return word;
    }
    EACH (declaration, statement->children)
        table_set_at(planner->arena, &planner->plan->lifted, declaration->symbol, statement);
    struct function_plan *function = table_get_at(&planner->plan->function_plans, variable->owner);
    PUSH(planner->arena, function->lifted, statement);
    return NULL;
}

static void lift_or_report(struct planner *planner, const struct node *name) {
    struct symbol *variable = name->symbol;
    if (!lift(planner, variable)) return;
    report_error(planner->unit, name->span,
                 variable->is_thread_local
                     ? "this branch cannot have its own thread-local '%s', whose declaration "
                       "depends on the function around it"
                     : "in this branch the address of '%s' is no constant, as its declaration "
                       "depends on the function around it",
                 variable->name);
    report_note(planner->unit, span_of(variable->token), "move this to file scope");
}

void lift_statics(struct planner *planner, struct node *parallel) {
    const struct node *moved = parallel->kind == NODE_PARFOR ? LAST(parallel->children) : parallel;
    EACH_NODE (node, moved) {
        bool is_outer_static = node->kind == NODE_NAME && is_static_local(node->symbol) &&
                               node->symbol->token < moved->span.first;
        if (is_outer_static && (node->symbol->is_thread_local || is_in_static_initialiser(node)))
            lift_or_report(planner, node);
    }
}

static bool has_continue(const struct node *parfor) {
    EACH_NODE (node, parfor) {
        if (node->kind == NODE_CONTINUE && node_jump_target(node) == parfor) return true;
    }
    return false;
}

static size_t count_copies(const struct piece *piece, const struct node *init) {
    size_t copies = 0;
    EACH (slot, piece->slots) {
        const struct capture *capture = slot->capture;
        bool is_variable = capture->kind == CAPTURE_VARIABLE && !slot->length;
        copies += is_variable && capture->symbol->is_automatic && capture->symbol->declaration &&
                  capture->symbol->declaration->parent == init;
    }
    return copies;
}

static void plan_branch(struct planner *planner, const struct node *branch, struct span span) {
    const struct node *parallel = branch->parent;
    const struct node *init = parallel->kind == NODE_PARFOR ? node_child(parallel, 0) : NULL;
    struct branch_plan *plan = NEW(planner->arena, struct branch_plan);
    table_set_at(planner->arena, &planner->plan->branches, branch, plan);
    struct refusal refusal = {0};
    plan->piece = plan_piece(planner, branch, span, init, &refusal);
    report_refusal(planner, refusal);
    if (branch->kind == NODE_NAME && branch->symbol->kind == SYMBOL_FUNCTION)
        add_fitting(planner, FITTING_DISCARD, branch->span, NULL);
    plan->copies = init ? count_copies(plan->piece, init) : 0;
    plan->ends_early = init && has_continue(parallel);
    plan->takes_lead = follows_unknown_pragma(span.first);
    plan->keeps_braces = plan->ends_early || plan->takes_lead || !token_is(span.first, "{") ||
                         must_start_block(span.first + 1) || hides_capture(branch, plan->piece);
}

/* A branch runs up to the next, since an expression's own span lacks its parentheses and `;`. */
static struct token *branch_end(const struct node *branch, struct token *closing_brace) {
    if (!branch->sibling) return closing_brace;
    struct token *end = branch->sibling->span.first;
    while (end->enclosing != closing_brace->match) end = end->enclosing;
    while (!token_in(end - 1, "; }") && end > branch->span.end) end--;
    return end;
}

void plan_branches(struct planner *planner, struct node *parallel) {
    if (parallel->kind == NODE_PARFOR) {
        plan_branch(planner, LAST(parallel->children), parallel->construct->body);
        return;
    }
    struct token *brace = parallel->token + 1;
    struct token *first = brace + 1;
    EACH (branch, parallel->children) {
        struct span span = {first, branch_end(branch, brace->match)};
        if (span_is_empty(span)) continue;
        first = span.end;
        if (branch->kind != NODE_EMPTY) plan_branch(planner, branch, span);
    }
}
