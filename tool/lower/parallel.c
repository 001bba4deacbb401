/* parfor (int k = 0; k < n; k++) S
 *
 *     {
 *         MONC_TEAM(monc_team_1, MONC_AT("parfor"));
 *         for (int k = 0; k < n; k++) monc_fork(&monc_team_1, monc_branch_2, {&k}, ...);
 *         monc_join(&monc_team_1);
 *     }
 */
#include "lower/parallel.h"

#include "lower/directives.h"
#include "lower/names.h"
#include "lower/pieces.h"

static void put_branch(struct lowering *lowering, const struct branch_plan *plan,
                       const char *name) {
    struct span body = plan->piece->span;
    struct open_piece open = begin_piece(lowering, plan->piece, body.first,
                                         piece_head(lowering, plan->piece, "void", name), NULL);
    if (plan->ends_early) put_line(lowering, body.first, 1, "do");
    if (plan->takes_lead) render_directives(lowering, body.first);
    put_statements(lowering, body.first, body, plan->keeps_braces);
    if (plan->ends_early) put(lowering, " while (0);");
    end_piece(lowering, open);
}

static const char *sizes_of_copies(struct lowering *lowering, const struct branch_plan *plan) {
    const char *sizes = "";
    for (size_t i = 0; i < plan->copies; i++) {
        const char *name = plan->piece->slots.items[i]->capture->symbol->name;
        sizes = with_comma(lowering, sizes, FORMAT(lowering, "sizeof %s", name));
    }
    return plan->copies ? FORMAT(lowering, "MONC_ARRAY(monc_size){%s}", sizes) : "0";
}

static const char *fork_call(struct lowering *lowering, const struct node *branch, unsigned team) {
    const struct branch_plan *plan = plan_of_branch(lowering->plan, branch);
    const char *name = FORMAT(lowering, "monc_branch_%u", ++lowering->numbered);
    put_branch(lowering, plan, name);
    return FORMAT(lowering, "%smonc_fork(&monc_team_%u, %s, %s, %zu, %s, %zu, %s);",
                  mentions(lowering, plan->piece), team, name, slots_array(lowering, plan->piece),
                  plan->piece->slots.count, sizes_of_copies(lowering, plan), plan->copies,
                  site(lowering, branch->parent->token->text, NULL));
}

static void put_branches(struct lowering *lowering, const struct node *parbegin, unsigned team) {
    EACH (branch, parbegin->children) {
        const struct branch_plan *plan = plan_of_branch(lowering->plan, branch);
        if (!plan) continue;
        struct span body = plan->piece->span;
        break_line(lowering, parbegin->token, 1);
        if (!plan->takes_lead) render_lead(lowering, body.first);
        const char *call = fork_call(lowering, branch, team);
        bool shares_line = indentation_at(body.first) <= indentation_at(parbegin->token);
        put_line(lowering, body.first, shares_line, "%s%s", call,
                 take_line_comment(lowering, body.end));
    }
    render_lead(lowering, parbegin->token[1].match);
}

static void put_iterations(struct lowering *lowering, const struct node *parfor, unsigned team) {
    struct token *keyword = parfor->token;
    put_line(lowering, keyword, 1, "for ");
    render(lowering, (struct span){keyword + 1, parfor->construct->body.first});
    put_line(lowering, keyword, 2, "%s", fork_call(lowering, LAST(parfor->children), team));
}

static void write_parallel(struct lowering *lowering, const struct hook *hook) {
    const struct node *node = hook->subject;
    struct token *keyword = node->token;
    bool is_parbegin = node->kind == NODE_PARBEGIN;
    unsigned team = ++lowering->numbered;
    put(lowering, "{%s", is_parbegin ? take_line_comment(lowering, keyword + 2) : "");
    put_line(lowering, keyword, 1, "MONC_TEAM(monc_team_%u, %s);", team,
             site(lowering, keyword->text, NULL));
    if (is_parbegin)
        put_branches(lowering, node, team);
    else
        put_iterations(lowering, node, team);
    put_line(lowering, keyword, 1, "monc_join(&monc_team_%u, %s);", team,
             site(lowering, keyword->text, NULL));
    put_line(lowering, keyword, 0, "}");
}

void hook_parallel(struct lowering *lowering, const struct node *node) {
    hook_span(lowering, node->construct->span, write_parallel, node);
}
