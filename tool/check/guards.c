/* G3: where a guard may stand, and that guards and invariants change nothing. */
#include "check/checker.h"

enum { LONGEST_POINTER_CHAIN = 4 };

static bool is_own_object(struct checker *checker, const struct node *lvalue, int steps);

static bool has_only_own_sources(struct checker *checker, const struct symbol *pointer, int steps);

/* Whether a pointer can point only into automatic variables of the function that it is in. */
static bool points_to_own(struct checker *checker, const struct node *pointer, int steps) {
    if (pointer->type->kind == TYPE_ARRAY) return is_own_object(checker, pointer, steps);
    if (node_is(pointer, NODE_UNARY, "&"))
        return is_own_object(checker, node_child(pointer, 0), steps);
    if (pointer->kind == NODE_CAST) return points_to_own(checker, LAST(pointer->children), steps);
    if (pointer->kind == NODE_ASSIGN || node_is(pointer, NODE_BINARY, "+") ||
        node_is(pointer, NODE_BINARY, "-"))
        return points_to_own(checker, node_child(pointer, 0), steps);
    return names_automatic(pointer) && has_only_own_sources(checker, pointer->symbol, steps);
}

static bool has_only_own_sources(struct checker *checker, const struct symbol *pointer, int steps) {
    if (!steps || pointer->kind == SYMBOL_PARAMETER || pointer->is_address_taken) return false;
    const struct nodes *sources = nodes_at(&checker->sources, pointer);
    EACH (source, sources->list) {
        bool is_stored_through =
            source->parent->kind == NODE_ASSIGN && node_child(source->parent, 0)->kind != NODE_NAME;
        if (!is_stored_through && !points_to_own(checker, source, steps - 1)) return false;
    }
    return true;
}

static bool is_own_object(struct checker *checker, const struct node *lvalue, int steps) {
    const struct node *object = node_object(lvalue);
    if (object->kind == NODE_INDEX || node_is(object, NODE_UNARY, "*"))
        return points_to_own(checker, node_child(object, 0), steps);
    return names_automatic(object) || object->kind == NODE_COMPOUND_LITERAL;
}

static bool synchronises(const struct node *node) {
    return node->kind == NODE_AWAIT || node->kind == NODE_REGION || node->kind == NODE_PARBEGIN ||
           node->kind == NODE_PARFOR || is_condition_wait(node) || node_is_signal(node) ||
           is_semaphore_operation(node) || enters_monitor(node);
}

static bool is_effect_of_function(struct checker *checker, const struct node *node) {
    if (node->kind != NODE_ASSIGN) return synchronises(node);
    return !is_own_object(checker, node_child(node, 0), LONGEST_POINTER_CHAIN);
}

/* A statement expression, usually from a macro, may have variables of its own. */
static bool is_effect_of_test(const struct node *node, const struct node *test) {
    if (node->kind != NODE_ASSIGN) return synchronises(node);
    const struct node *object = node_object(node_child(node, 0));
    return !names_automatic(object) || !node_is_within(object->symbol->declaration, test);
}

static const char *describe(struct checker *checker, const struct node *effect) {
    struct arena *arena = checker->arena;
    if (effect->kind == NODE_ASSIGN)
        return arena_format(arena, "changes '%s'", text_of(checker, node_child(effect, 0)));
    if (effect->kind == NODE_REGION)
        return arena_format(arena, "locks '%s'", text_of(checker, node_child(effect, 0)));
    if (enters_monitor(effect))
        return arena_format(arena, "enters monitor '%s'", callee_of(effect)->monitor->name);
    if (is_semaphore_operation(effect)) return "operates on a semaphore";
    if (effect->kind == NODE_PARBEGIN || effect->kind == NODE_PARFOR) return "starts threads";
    return node_is_signal(effect) ? "signals" : "waits";
}

static void report_effect(struct checker *checker, const struct node *effect, const char *what) {
    report_error(checker->unit, head_of(effect), "%s must only test, but this one %s", what,
                 describe(checker, effect));
    if (!node_is(effect, NODE_ASSIGN, "=")) return;
    report_note(checker->unit, span_of(span_find(effect->span, "=")), "to compare, write '=='");
    suggest(checker->unit->diagnostics, "==");
}

static void report_call(struct checker *checker, const struct node *call, const struct fact *fact,
                        const char *what) {
    const char *effect = describe(checker, fact->cause);
    report_error(checker->unit, call->span, "%s must only test, but this one calls '%s', which %s",
                 what, callee_of(call)->name, effect);
    note_calls(checker, fact);
    report_note(checker->unit, head_of(fact->cause), "'%s' %s here",
                node_function(fact->cause)->name, effect);
}

static void check_test(struct checker *checker, const struct table *effects,
                       const struct node *test, const char *what) {
    for (const struct node *node = test; node;) {
        bool is_effect = is_effect_of_test(node, test);
        const struct fact *fact = fact_behind(effects, node);
        if (is_effect)
            report_effect(checker, node, what);
        else if (fact)
            report_call(checker, node, fact, what);
        node = is_effect ? node_skip(node, test) : next_evaluated(node, test);
    }
}

static void check_place(struct checker *checker, const struct node *await) {
    if (node_region(await)) return;
    const struct function *function = node_function(await);
    struct token *keyword = await->construct->keyword;
    if (!function || !function->monitor)
        report_error(checker->unit, span_of(keyword),
                     "'%s' can be used only inside a region or a monitor's function",
                     keyword->text);
    else if (function->role == ROLE_INITIALISER)
        report_error(checker->unit, span_of(keyword),
                     "'%s' cannot be used in a member's initialiser: nobody else can enter yet",
                     keyword->text);
}

void check_guards(struct checker *checker) {
    struct table effects = {0};
    find_facts(checker, &effects, is_effect_of_function);
    EACH (node, checker->evaluated) {
        if (!node->parent && node->function && node->function->role == ROLE_INVARIANT)
            check_test(checker, &effects, node, "an invariant");
        if (node->kind != NODE_AWAIT) continue;
        check_place(checker, node);
        check_test(checker, &effects, node_child(node, 0), "a guard");
    }
}
