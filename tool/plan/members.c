/* A monitor's constants and variables: how each is declared, and how it gets its first value. */
#include "plan/planner.h"

enum { LARGEST_ON_STACK = 4096 };

static bool is_written_int(struct span specifiers) {
    for (const struct token *word = specifiers.first; word < specifiers.end; word++)
        if (word->expansion || !token_in(word, "int signed const constexpr static")) return false;
    return true;
}

/* C lets no floating arithmetic into a constant expression, but folds it for an enumerator. */
static bool has_floating_part(const struct node *value) {
    EACH_NODE (node, value) {
        if (node->type->kind == TYPE_FLOATING) return true;
    }
    return false;
}

static enum constant_form form_of(const struct declarator *declarator) {
    const struct symbol *constant = declarator->symbol;
    const struct node *value = constant->declaration->initialiser;
    if (constant->type->size > (long long)sizeof(long long)) return CONSTANT_WIDE;
    if (!is_constant_value(value)) return CONSTANT_FROM_MODEL;
    bool is_int = is_written_int(declarator->declaration->specifiers);
    return is_int && !has_floating_part(value) ? CONSTANT_ENUMERATOR : CONSTANT_TYPED;
}

static struct span without_braces(struct span value) {
    if (!token_is(value.first, "{")) return value;
    value = span_inside(value.first);
    return (struct span){value.first, span_find(value, ",")};
}

static bool is_scalar(const struct type *type) {
    bool is_number =
        type->kind == TYPE_BOOL || type->kind == TYPE_INTEGER || type->kind == TYPE_FLOATING;
    return (is_number || type->kind == TYPE_POINTER) && !type->shared;
}

static void report_short_lived(struct planner *planner, const struct function *initialiser) {
    EACH_NODE (node, initialiser->body) {
        if (node_is_exposed_literal(node))
            report_error(
                planner->unit, node->span,
                "this literal would be gone once '%s' is set up; make it a member of its own",
                initialiser->monitor->name);
    }
}

/* A bit-field has no address to copy to, so it is assigned even if it is const. */
static void plan_bit_field(struct planner *planner, struct member_plan *plan) {
    plan->setting = SETTING_ASSIGNED;
    plan->value = without_braces(plan->value);
    if (plan->type->constant)
        add_fitting(planner, FITTING_DROP, span_of(plan->type->constant), NULL);
}

static void plan_setting(struct planner *planner, const struct function *initialiser) {
    const struct declarator *declarator = initialiser->initialised;
    const struct type *type = declarator->symbol->type;
    const struct node *value = node_child(initialiser->body, 0)->initialiser;
    struct member_plan *plan = table_get_at(&planner->plan->members, declarator->symbol);
    report_short_lived(planner, initialiser);
    plan->value = initialiser->span;
    if (is_zero_list(plan->value))
        plan->setting = SETTING_NONE;
    else if (declarator->width.first)
        plan_bit_field(planner, plan);
    else if (is_scalar(type) && !type->is_const && value->kind != NODE_LIST)
        plan->setting = SETTING_ASSIGNED;
    else if (type->size > LARGEST_ON_STACK && is_constant_value(value))
        plan->setting = SETTING_FROM_STATIC;
    else
        plan->setting = SETTING_COPIED;
}

static void plan_declarator(struct planner *planner, const struct declarator *declarator) {
    struct symbol *member = declarator->symbol;
    struct member_plan *plan = NEW(planner->arena, struct member_plan);
    table_set_at(planner->arena, &planner->plan->members, member, plan);
    plan->type = restate(planner, member, declarator);
    if (member->kind != SYMBOL_CONSTANT) return;
    plan->form = form_of(declarator);
    plan->value = without_braces(declarator->initialiser);
}

/* Conditions may be written after the array that ends the state. */
static const struct member *find_last(const struct monitor *monitor) {
    const struct member *last = NULL;
    EACH (member, monitor->members) {
        if (member->kind == MEMBER_STATE && count_declarators(member, SYMBOL_STATE)) last = member;
    }
    if (!last || !monitor->is_type || !last->declaration->declarators.count) return NULL;
    const struct symbol *state = LAST(last->declaration->declarators)->symbol;
    return state && may_run_on(state->type) ? last : NULL;
}

static void check_declarative_part(struct planner *planner, const struct member *member) {
    struct span part = member->function ? member->function->head : member->span;
    for (struct token *token = part.first; token < part.end; token++) {
        const struct symbol *used = token->symbol;
        bool starts_value =
            token_is(token, "=") && member->kind == MEMBER_STATE && token->enclosing->construct;
        bool names_state = used && used->kind == SYMBOL_STATE && used->token != token &&
                           !token_in(token - 1, ". ->");
        if (starts_value)
            token = span_find((struct span){token, part.end}, ", ;");
        else if (names_state)
            report_error(planner->unit, span_of(token),
                         "a member's type cannot depend on '%s', which is not a constant",
                         used->name);
    }
}

static void drop_storage(struct planner *planner, struct span words) {
    for (struct token *word = words.first; word < words.end; word = token_after(word))
        if (token_in(word, "static inline __inline __inline__"))
            add_fitting(planner, FITTING_DROP, span_of(word), NULL);
}

void plan_members(struct planner *planner, const struct monitor *monitor) {
    struct monitor_plan *plan = table_get_at(&planner->plan->monitors, monitor);
    EACH (member, monitor->members) {
        check_declarative_part(planner, member);
        if (member->function) drop_storage(planner, member->function->head);
        if (member->kind != MEMBER_STATE && member->kind != MEMBER_CONDITION) continue;
        drop_storage(planner, member->declaration->specifiers);
        EACH (declarator, member->declaration->declarators) {
            if (declarator->symbol) plan_declarator(planner, declarator);
        }
    }
    EACH (function, monitor->functions) {
        if (function->role == ROLE_INITIALISER) plan_setting(planner, function);
    }
    size_t ahead = monitor->declarations.count;
    while (ahead && is_only_state(monitor->declarations.items[ahead - 1])) ahead--;
    plan->declarations_ahead = ahead;
    plan->last = find_last(monitor);
}
