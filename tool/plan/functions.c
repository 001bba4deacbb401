/* What the head of a function means for code that is taken out of it. */
#include "plan/planner.h"

static void add_code_attributes(struct planner *planner, struct function_plan *plan,
                                struct span head) {
    struct attributes attributes = attributes_in(planner->arena, head);
    EACH (attribute, attributes.list) {
        bool is_repeated = false;
        EACH (other, plan->code_attributes)
            is_repeated |= token_is(other->name, attribute->name->text) &&
                           other->name->enclosing != attribute->name->enclosing &&
                           !span_holds(head, other->name);
        if (attribute->kind == ATTRIBUTE_CODE && !is_repeated)
            PUSH(planner->arena, plan->code_attributes, attribute);
    }
}

/* What callers may assume is not true of a body that returns at a pause, and what the linker is
 * told is not true of a static function. */
static void find_interface(struct planner *planner, struct function_plan *plan, struct span head) {
    struct attributes attributes = attributes_in(planner->arena, head);
    EACH (attribute, attributes.list) {
        if (attribute->kind == ATTRIBUTE_CALL || attribute->kind == ATTRIBUTE_DECLARATOR)
            PUSH(planner->arena, plan->interface, attribute->span);
        plan->never_returns |= attribute_is(attribute, "noreturn");
    }
    for (struct token *word = head.first; word < head.end; word = token_after(word)) {
        bool is_macro = word->is_system_macro && token_is(word, "noreturn");
        if (!is_macro && !token_is(word, "_Noreturn")) continue;
        PUSH(planner->arena, plan->interface, span_of(word));
        plan->never_returns = true;
    }
}

static bool is_inline_word(const struct token *word) {
    return token_in(word, "inline __inline __inline__");
}

static bool heads_say(const struct symbol *function, const char *words) {
    for (size_t i = 0; i < function->heads.count; i++) {
        struct span head = function->heads.items[i];
        if (span_find(head, words) < head.end) return true;
    }
    return false;
}

/* C forbids an inline function with external linkage to use static ones, as generated code does.
 * So each file gets an ordinary definition, of which the linker keeps one. */
static void plan_inline(struct planner *planner, struct function_plan *plan) {
    const struct symbol *function = plan->function->symbol;
    plan->is_one_copy =
        heads_say(function, "inline __inline __inline__") && !heads_say(function, "static");
    for (size_t i = 0; plan->is_one_copy && i < function->heads.count; i++) {
        struct span head = function->heads.items[i];
        for (struct token *word = head.first; word < head.end; word = token_after(word))
            if (is_inline_word(word)) add_fitting(planner, FITTING_DROP, span_of(word), NULL);
        struct attributes attributes = attributes_in(planner->arena, head);
        EACH (attribute, attributes.list) {
            if (attribute_is(attribute, "always_inline") || attribute_is(attribute, "gnu_inline"))
                add_fitting(planner, FITTING_DROP, attribute->span, NULL);
        }
    }
}

/* Moved code takes the addresses of locals. */
static void drop_register(struct planner *planner, struct span span) {
    for (struct token *word = span.first; word < span.end; word++) {
        if (!token_is(word, "register")) continue;
        struct token *stop = span_find((struct span){word, span.end}, "; asm __asm __asm__");
        bool names_a_register = stop < span.end && !token_is(stop, ";");
        if (!names_a_register) add_fitting(planner, FITTING_DROP, span_of(word), NULL);
    }
}

static void plan_plain_function(struct planner *planner, struct function_plan *plan) {
    const struct symbol *function = plan->function->symbol;
    for (size_t i = 0; i < function->heads.count; i++) {
        struct span head = function->heads.items[i];
        if (span_holds(head, plan->function->token) && head.first < plan->span.first)
            plan->span.first = head.first;
        add_code_attributes(planner, plan, head);
    }
    plan_inline(planner, plan);
    plan->surroundings = survey_surroundings(planner, plan->span);
}

void plan_function(struct planner *planner, const struct function *function) {
    if (table_get_at(&planner->plan->function_plans, function)) return;
    struct function_plan *plan = NEW(planner->arena, struct function_plan);
    *plan = (struct function_plan){function, .span = function->span};
    table_set_at(planner->arena, &planner->plan->function_plans, function, plan);
    PUSH(planner->arena, planner->plan->functions, plan);
    if (function->monitor) {
        add_code_attributes(planner, plan, function->head);
        find_interface(planner, plan, function->head);
    } else {
        plan_plain_function(planner, plan);
    }
    drop_register(planner, plan->span);
}

/* Several textbooks write `void main()`, whose exit status would be whatever is in a register. */
void plan_void_main(struct planner *planner) {
    const struct symbol *main = table_get(&planner->unit->file_scope, "main");
    if (!planner->unit->constructs.count || !main || !main->function) return;
    if (returns_value(main->function) || !token_is(main->function->token - 1, "void")) return;
    EACH_NODE (node, main->function->body) {
        bool is_plain = !node->children.count && token_is(node->token, "return") &&
                        !node_enclosing_region(node);
        if (node->kind == NODE_RETURN && !is_plain) return;
    }
    for (size_t i = 0; i < main->heads.count; i++)
        add_fitting(planner, FITTING_INT, span_of(span_find(main->heads.items[i], "void")), NULL);
    EACH_NODE (node, main->function->body) {
        if (node->kind == NODE_RETURN)
            add_fitting(planner, FITTING_STATUS, span_of(node->token), NULL);
    }
}
