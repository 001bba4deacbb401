/* G3: where a guard may stand, and that guards and invariants change nothing. */
#include "check/checker.h"
#include "model/library.h"
#include "support/buffer.h"

#include <assert.h>

enum { LONGEST_POINTER_CHAIN = 4 };

/* The search for what an assignment changes. */
struct search {
    const struct node *test; /* the guard or invariant; null in a function that it calls */
    int steps;               /* how many more pointer variables may be followed */
};

static struct search from(const struct node *test) {
    return (struct search){test, LONGEST_POINTER_CHAIN};
}

static bool is_own_object(struct checker *checker, const struct node *lvalue, struct search search);
static bool points_to_own(struct checker *checker, const struct node *pointer,
                          struct search search);

typedef bool ownership(struct checker *checker, const struct node *node, struct search search);

/* For ?: and _Generic, whose first child only chooses. */
static bool holds_for_alternatives(struct checker *checker, const struct node *choice,
                                   ownership *holds, struct search search) {
    for (const struct node *each = node_child(choice, 1); each; each = each->sibling)
        if (!holds(checker, each, search)) return false;
    return true;
}

static bool has_only_own_sources(struct checker *checker, const struct symbol *pointer,
                                 struct search search) {
    if (!search.steps-- || pointer->kind == SYMBOL_PARAMETER || pointer->is_address_taken)
        return false;
    const struct nodes *sources = nodes_at(&checker->sources, pointer);
    EACH (source, sources->list) {
        bool is_stored_through =
            source->parent->kind == NODE_ASSIGN && node_child(source->parent, 0)->kind != NODE_NAME;
        if (!is_stored_through && !points_to_own(checker, source, search)) return false;
    }
    return true;
}

/* Whether a pointer can point only into automatic variables of the function that it is in. */
static bool points_to_own(struct checker *checker, const struct node *pointer,
                          struct search search) {
    if (pointer->type->kind == TYPE_ARRAY) return is_own_object(checker, pointer, search);
    const struct node *first = node_child(pointer, 0);
    switch (pointer->kind) {
    case NODE_NAME:
        return names_automatic(pointer) && has_only_own_sources(checker, pointer->symbol, search);
    case NODE_UNARY:
        return node_is(pointer, NODE_UNARY, "&") && is_own_object(checker, first, search);
    case NODE_CAST: return points_to_own(checker, LAST(pointer->children), search);
    case NODE_CONDITIONAL:
    case NODE_GENERIC: return holds_for_alternatives(checker, pointer, points_to_own, search);
    case NODE_CALL: return pointer->symbol && is_library_function(pointer->symbol, "alloca");
    case NODE_ASSIGN:
        return points_to_own(checker, node_is(pointer, NODE_ASSIGN, "=") ? first->sibling : first,
                             search);
    case NODE_BINARY:
        if (!is_one_of(pointer->text, "+ -")) return false;
        return points_to_own(checker, first->type->target ? first : first->sibling, search);
    default: return false;
    }
}

static bool is_own_object(struct checker *checker, const struct node *lvalue,
                          struct search search) {
    const struct node *object = node_object(lvalue);
    if (object->kind == NODE_GENERIC)
        return holds_for_alternatives(checker, object, is_own_object, search);
    if (object->kind == NODE_INDEX || node_is(object, NODE_UNARY, "*"))
        return points_to_own(checker, node_child(object, 0), search);
    if (!names_automatic(object)) return object->kind == NODE_COMPOUND_LITERAL;
    return !search.test || node_is_within(object->symbol->declaration, search.test);
}

static bool synchronises(const struct node *node) {
    return node->kind == NODE_AWAIT || node->kind == NODE_REGION || node->kind == NODE_OUTSIDE ||
           node->kind == NODE_PARBEGIN || node->kind == NODE_PARFOR || is_condition_wait(node) ||
           node_is_signal(node) || is_semaphore_operation(node) || enters_monitor(node);
}

static bool is_assignment(const struct node *node) {
    return node->kind == NODE_ASSIGN || node->kind == NODE_ASM;
}

/* An lvalue that `assignment` changes although it is not allowed to; null if there is none. With a
 * `test`, only variables declared in it may change: a statement expression can have some. */
static const struct node *forbidden_target(struct checker *checker, const struct node *assignment,
                                           const struct node *test) {
    EACH (operand, assignment->children) {
        if (use_of(operand) == USE_WRITE && !is_own_object(checker, operand, from(test)))
            return operand;
    }
    return NULL;
}

static bool is_effect(struct checker *checker, const struct node *node, const struct node *test) {
    return is_assignment(node) ? forbidden_target(checker, node, test) != NULL : synchronises(node);
}

static bool is_effect_of_function(struct checker *checker, const struct node *node) {
    return is_effect(checker, node, NULL);
}

static const struct node *first_target(const struct node *assignment) {
    EACH (operand, assignment->children) {
        if (use_of(operand) == USE_WRITE) return operand;
    }
    assert(false && "an assignment that is an effect changes something");
    return assignment;
}

static const char *describe(struct checker *checker, const struct node *effect) {
    struct arena *arena = checker->arena;
    if (is_assignment(effect))
        return arena_format(arena, "changes '%s'", text_of(checker, first_target(effect)));
    if (effect->kind == NODE_REGION)
        return arena_format(arena, "locks '%s'", text_of(checker, node_child(effect, 0)));
    if (enters_monitor(effect))
        return arena_format(arena, "enters monitor '%s'", callee_of(effect)->monitor->name);
    if (is_semaphore_operation(effect)) return "operates on a semaphore";
    if (effect->kind == NODE_PARBEGIN || effect->kind == NODE_PARFOR) return "starts threads";
    if (effect->kind == NODE_OUTSIDE) return "steps outside";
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
        bool has_effect = is_effect(checker, node, test);
        const struct fact *fact = fact_behind(effects, node);
        if (has_effect)
            report_effect(checker, node, what);
        else if (fact)
            report_call(checker, node, fact, what);
        node = has_effect ? node_skip(node, test) : next_evaluated(node, test);
    }
}

static void check_place(struct checker *checker, const struct node *await) {
    if (node_region(await)) return;
    const struct function *function = node_function(await);
    struct token *keyword = await->construct->keyword;
    if (!function || !held_monitor(await))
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
        const struct function *rooted = node->function;
        if (rooted && rooted->role == ROLE_INVARIANT)
            check_test(checker, &effects, node, "an invariant");
        if (node->kind != NODE_AWAIT) continue;
        check_place(checker, node);
        check_test(checker, &effects, node_child(node, 0), "a guard");
    }
}
