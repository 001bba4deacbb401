/* Who calls whom and what flows where, and facts that spread from callee to caller. */
#include "check/checker.h"

#include <string.h>

enum { MOST_CALLS_NOTED = 4, LONGEST_TEXT = 60 };

const struct nodes *nodes_at(const struct table *table, const void *key) {
    static const struct nodes none;
    const struct nodes *nodes = table_get_at(table, key);
    return nodes ? nodes : &none;
}

static void add_at(struct checker *checker, struct table *table, const void *key,
                   struct node *node) {
    if (!key || !node) return;
    struct nodes *nodes = table_get_at(table, key);
    if (!nodes) table_set_at(checker->arena, table, key, nodes = NEW(checker->arena, struct nodes));
    PUSH(checker->arena, nodes->list, node);
}

/* The variable or field that stands for a target: `a` for a[i], `f` for p->f. */
static const struct symbol *holder_of(const struct node *target) {
    while (!target->symbol && target->children.count) target = node_child(target, 0);
    return target->symbol;
}

static void index_call(struct checker *checker, struct node *call) {
    const struct function *callee = callee_of(call);
    if (!callee) return;
    add_at(checker, &checker->callers, callee, call);
    for (size_t i = 0; i < callee->parameters.count; i++)
        add_at(checker, &checker->sources, callee->parameters.items[i], argument_of(call, i));
}

static void index_member(struct checker *checker, const struct member *member) {
    struct symbol *function = member->function ? member->function->symbol : NULL;
    if (function) {
        PUSH(checker->arena, checker->symbols, function);
        table_set(checker->arena, &checker->member_functions, function->name, function);
    }
    if (!member->declaration) return;
    EACH (declarator, member->declaration->declarators) {
        if (declarator->symbol) PUSH(checker->arena, checker->symbols, declarator->symbol);
    }
}

void index_symbols(struct checker *checker) {
    EACH (symbol, checker->unit->symbols) PUSH(checker->arena, checker->symbols, symbol);
    EACH (monitor, checker->unit->monitors) {
        EACH (member, monitor->members) index_member(checker, member);
    }
}

void index_tree(struct checker *checker, struct node *root) {
    struct table *sources = &checker->sources;
    EACH_EVALUATED (node, root) {
        PUSH(checker->arena, checker->evaluated, node);
        index_call(checker, node);
        if (node->kind == NODE_DECLARATION)
            add_at(checker, sources, node->symbol, node->initialiser);
        if (node_is(node, NODE_ASSIGN, "="))
            add_at(checker, sources, holder_of(node_child(node, 0)), node_child(node, 1));
        if (node->kind == NODE_RETURN && root->function)
            add_at(checker, sources, root->function->symbol, node_child(node, 0));
    }
}

/* Null if the function around `step` has its fact already. */
static struct fact *add_fact(struct checker *checker, struct table *facts, const struct node *step,
                             const struct fact *next) {
    const struct function *function = node_function(step);
    if (!function || table_get_at(facts, function)) return NULL;
    struct fact *fact = NEW(checker->arena, struct fact);
    *fact = (struct fact){step, next, next ? next->cause : step};
    table_set_at(checker->arena, facts, function, fact);
    return fact;
}

void find_facts(struct checker *checker, struct table *facts,
                bool (*shows)(struct checker *checker, const struct node *node)) {
    LIST(struct fact *) found = {0};
    EACH (node, checker->evaluated) {
        struct fact *fact = shows(checker, node) ? add_fact(checker, facts, node, NULL) : NULL;
        if (fact) PUSH(checker->arena, found, fact);
    }
    EACH (cause, found) {
        const struct nodes *calls = nodes_at(&checker->callers, node_function(cause->step));
        EACH (call, calls->list) {
            struct fact *fact = add_fact(checker, facts, call, cause);
            if (fact) PUSH(checker->arena, found, fact);
        }
    }
}

const struct fact *fact_behind(const struct table *facts, const struct node *call) {
    const struct function *callee = callee_of(call);
    return callee ? table_get_at(facts, callee) : NULL;
}

void note_calls(struct checker *checker, const struct fact *fact) {
    for (int noted = 0; fact->next && noted < MOST_CALLS_NOTED; noted++, fact = fact->next)
        report_note(checker->unit, fact->step->span, "'%s' calls '%s' here",
                    node_function(fact->step)->name, callee_of(fact->step)->name);
}

const char *text_of(struct checker *checker, const struct node *node) {
    if (node->kind == NODE_NAME) return node->symbol->name;
    if (node->kind == NODE_LOCKED) return span_text(checker->arena, node->construct->object);
    if (node->is_implicit && node_is(node, NODE_UNARY, "*")) {
        const struct node *pointer = node_child(node, 0);
        bool is_loose = pointer->kind == NODE_BINARY || pointer->kind == NODE_CONDITIONAL ||
                        node_is(pointer, NODE_ASSIGN, "=");
        return arena_format(checker->arena, is_loose ? "*(%s)" : "*%s", text_of(checker, pointer));
    }
    const char *text = span_text(checker->arena, node->span);
    if (strlen(text) <= LONGEST_TEXT) return text;
    int length = LONGEST_TEXT;
    while (length && (text[length] & 0xC0) == 0x80) length--;
    return arena_format(checker->arena, "%.*s...", length, text);
}

void note_declaration(struct checker *checker, const struct symbol *symbol) {
    if (symbol && symbol->token)
        report_note(checker->unit, span_of(symbol->token), "'%s' is declared here", symbol->name);
}
