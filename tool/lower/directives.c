#include "lower/directives.h"

#include "lower/names.h"
#include "lower/surroundings.h"

static const char refusal[] =
    "#error \"monc did not translate this branch; translate again with the same -D options\"";

static void put_directive(struct lowering *lowering, const struct directive *directive) {
    struct place place = directive->place;
    bool may_follow_dead_text = directive->opening && directive->opening != directive;
    if (!output_line_is_blank(lowering->pen.out)) output_new_line(lowering->pen.out, 0);
    if (!may_follow_dead_text)
        output_move_to(lowering->pen.out, source_position(place.source, place.start));
    const char *text = plan_of_directive(lowering->plan, directive)->text;
    if (text)
        output_put(lowering->pen.out, text);
    else
        output_add(lowering->pen.out, place.source->text + place.start, place.end - place.start);
}

/* Taking none of the branches is a choice too. */
static void refuse_missing_else(struct lowering *lowering, const struct directive *opening) {
    for (const struct directive *branch = opening; branch; branch = branch->next_branch)
        if (token_is(branch->words.items, "else")) return;
    output_new_line(lowering->pen.out, 0);
    put(lowering, "#else\n%s", refusal);
}

static void use_up_counter(struct lowering *lowering, unsigned values) {
    output_new_line(lowering->pen.out, 0);
    put(lowering, "#if 0");
    while (values--) put(lowering, " * __COUNTER__");
    put(lowering, "\n#endif\n");
}

static const struct directive_plan *plan_of_conditional(const struct lowering *lowering,
                                                        const struct directive *directive) {
    return plan_of_directive(lowering->plan, directive->opening ? directive->opening : directive);
}

static void put_checked(struct lowering *lowering, const struct directive *directive) {
    const struct directive_plan *plan = plan_of_directive(lowering->plan, directive);
    if (plan->counter_debt) use_up_counter(lowering, plan->counter_debt);
    if (directive->kind == DIRECTIVE_ENDIF && plan_of_conditional(lowering, directive)->is_pinned)
        refuse_missing_else(lowering, directive->opening);
    put_directive(lowering, directive);
    if (plan->is_refused) put(lowering, "\n%s", refusal);
}

/* The conditional without its text: all that remains is the check that it goes the same way. */
static void put_skeleton(struct lowering *lowering, const struct directive *opening) {
    for (const struct directive *line = opening; line; line = line->next_branch)
        put_checked(lowering, line);
}

void pin_options(struct lowering *lowering) {
    EACH (name, lowering->plan->needed_macros)
        put(lowering, "#ifndef %s\n%s\n#endif\n", name, refusal);
    EACH (name, lowering->plan->forbidden_macros)
        put(lowering, "#ifdef %s\n%s\n#endif\n", name, refusal);
}

void confirm_constants(struct lowering *lowering) {
    EACH (name, lowering->plan->constant_macros)
        put(lowering, "MONC_CONFIRM(__builtin_constant_p(%s), \"%s\");\n", name, name);
}

static void render_directive(struct lowering *lowering, struct directive *directive) {
    struct place place = directive->place;
    if (table_get_at(&lowering->written, directive) || directive->is_in_macro_call) return;
    table_set_at(lowering->arena, &lowering->written, directive, directive);
    pass_directive(lowering, directive);
    if (!is_inlined(lowering->plan, place.source)) return;
    if (place.source == lowering->unit->source || place.source->includer)
        render_text(lowering,
                    (struct place){place.source, lead_start(lowering, directive, directive->lead),
                                   place.start});
    if (directive->kind == DIRECTIVE_END_OF_FILE) output_new_line(lowering->pen.out, 0);
    if (directive->kind == DIRECTIVE_END_OF_FILE ||
        plan_of_directive(lowering->plan, directive)->is_dropped)
        return;
    bool is_detached = plan_of_conditional(lowering, directive)->is_detached;
    if (is_detached) {
        if (directive == directive->opening) put_skeleton(lowering, directive);
    } else {
        put_checked(lowering, directive);
        if (directive->next_branch && !directive->is_live)
            output_add(lowering->pen.out, place.source->text + place.end,
                       directive->next_branch->place.start - place.end);
    }
    lowering->pen.out->needs_line_end =
        !directive->next_branch || directive->is_live || is_detached;
}

void render_directives(struct lowering *lowering, struct token *token) {
    if (lowering->pen.out->is_flat) return;
    for (struct directive *directive = token->directives; directive; directive = directive->next)
        render_directive(lowering, directive);
}

void render_leftover_directives(struct lowering *lowering, struct span span) {
    for (struct token *token = span.first + 1; token < span.end; token++)
        render_directives(lowering, token);
}
