/* parfor (int k = 0; k < n; k++) S
 *
 *     {
 *         monc_team monc_team_1 = {0};
 *         for (int k = 0; k < n; k++) monc_fork(&monc_team_1, monc_branch_2, (void *[]){&k}, ...);
 *         monc_join(&monc_team_1);
 *     }
 */
#include "lower/parallel.h"

#include "lower/names.h"
#include "lower/outline.h"
#include "lower/region.h"

/* Gives the first slots to the variables of which each iteration has a copy. */
static size_t claim_copies(struct lowering *lowering, const struct node *parallel,
                           struct span body) {
    const struct node *init = node_child(parallel, 0);
    if (parallel->kind != NODE_PARFOR || init->kind != NODE_DECLARATIONS) return 0;
    EACH (declaration, init->children) {
        if (declaration->symbol->is_automatic && is_named_in(body, declaration->symbol))
            variable_name(lowering, declaration->symbol);
    }
    return lowering->outline->slots->list.count;
}

static bool has_continue(const struct node *parallel) {
    EACH_NODE (node, parallel) {
        if (node->kind == NODE_CONTINUE && node_jump_target(node) == parallel) return true;
    }
    return false;
}

static void put_branch_body(struct lowering *lowering, const struct node *branch,
                            struct span body) {
    const struct node *parallel = branch->parent;
    bool ends_early = parallel->kind == NODE_PARFOR && has_continue(parallel);
    bool is_block = token_is(body.first, "{") && !ends_early;
    bool has_declarations = false;
    EACH_NODE (node, branch)
        has_declarations |= node->kind == NODE_DECLARATIONS &&
                            node->token->enclosing == body.first && node->children.count &&
                            node->children.items[0]->symbol->namesake;
    if (is_block && !has_declarations) {
        break_line(lowering, body.first, 1);
        render_with_lead(lowering, span_inside(body.first));
        render_lead(lowering, body.end - 1);
        return;
    }
    lowering->dedent = lowering->dedent > 4 ? lowering->dedent - 4 : 0;
    put_line(lowering, body.first, 0, "%s", ends_early ? "do " : "");
    render(lowering, body);
    if (ends_early) put(lowering, " while (0);");
}

static const char *sizes_of_copies(struct lowering *lowering, const struct slots *slots,
                                   size_t copies) {
    struct buffer sizes = {.arena = lowering->arena};
    for (size_t i = 0; i < copies; i++)
        buffer_format(&sizes, "%ssizeof %s", i ? ", " : "", slots->list.items[i]->symbol->name);
    return copies ? FORMAT(lowering, "(monc_size[]){%s}", sizes.bytes) : "0";
}

static void check_thread_locals(struct lowering *lowering, const struct slots *slots,
                                struct span body) {
    EACH (slot, slots->list) {
        if (!slot->symbol->is_thread_local) continue;
        report_error(lowering->unit, span_of(body.first),
                     "this branch cannot have its own thread-local '%s', which is declared in the "
                     "function around it",
                     slot->symbol->name);
        report_note(lowering->unit, span_of(slot->symbol->token), "move this to file scope");
    }
}

static const char *fork_call(struct lowering *lowering, const struct node *branch, struct span body,
                             unsigned team) {
    const struct node *parallel = branch->parent;
    const char *name = FORMAT(lowering, "monc_branch_%u", ++lowering->outlined);
    const char *head = FORMAT(lowering, "static void %s(monc_vars monc_variables)", name);
    declare_ahead(lowering, body.first, FORMAT(lowering, "%s;", head));
    const struct slots *slots = outline_begin(lowering, body, NULL)->slots;
    size_t copies = claim_copies(lowering, parallel, body);
    put_branch_body(lowering, branch, body);
    outline_end(lowering, body.first, head, NULL);
    check_thread_locals(lowering, slots, body);
    return FORMAT(lowering, "monc_fork(&monc_team_%u, %s, %s, %zu, %s, %zu, %s);", team, name,
                  slots_array(lowering, slots), slots->list.count,
                  sizes_of_copies(lowering, slots, copies), copies,
                  site(lowering, parallel->token->text, NULL));
}

/* A branch runs up to the next, since an expression's own span lacks its parentheses and `;`. */
static struct token *branch_end(const struct node *branch, struct token *closing_brace) {
    if (!branch->sibling) return closing_brace;
    struct token *end = branch->sibling->span.first;
    while (end->enclosing != closing_brace->match) end = end->enclosing;
    while (!token_in(end - 1, "; }") && end > branch->span.end) end--;
    return end;
}

static void put_branches(struct lowering *lowering, const struct node *parbegin, unsigned team) {
    struct token *brace = parbegin->token + 1;
    struct token *first = brace + 1;
    EACH (branch, parbegin->children) {
        struct span body = {first, branch_end(branch, brace->match)};
        if (span_is_empty(body)) continue;
        first = body.end;
        if (branch->kind == NODE_EMPTY) continue;
        break_line(lowering, parbegin->token, 1);
        render_lead(lowering, body.first);
        const char *call = fork_call(lowering, branch, body, team);
        bool shares_line = indentation_at(body.first) <= indentation_at(parbegin->token);
        put_line(lowering, body.first, shares_line, "%s%s", call,
                 take_line_comment(lowering, body.end));
    }
    render_lead(lowering, brace->match);
}

static void write_parallel(struct lowering *lowering, const struct hook *hook) {
    const struct node *node = hook->subject;
    struct token *keyword = node->token;
    unsigned team = ++lowering->outlined;
    put(lowering, "{%s",
        node->kind == NODE_PARBEGIN ? take_line_comment(lowering, keyword + 2) : "");
    put_line(lowering, keyword, 1, "monc_team monc_team_%u = {0};", team);
    if (node->kind == NODE_PARBEGIN) {
        put_branches(lowering, node, team);
    } else {
        put_line(lowering, keyword, 1, "for ");
        render(lowering, (struct span){keyword + 1, node->construct->body.first});
        put_line(lowering, keyword, 2, "%s",
                 fork_call(lowering, LAST(node->children), node->construct->body, team));
    }
    put_line(lowering, keyword, 1, "monc_join(&monc_team_%u, %s);", team,
             site(lowering, keyword->text, NULL));
    put_line(lowering, keyword, 0, "}");
}

void hook_parallel(struct lowering *lowering, struct node *node) {
    hook_span(lowering, node->construct->span, write_parallel, node);
}
