/* #pragma monc any_thread(NAME, ...): the programmer's word for what is not in view (rule X4). */
#include "plan/planner.h"

#include <string.h>

const char *name_of_protected(const struct node *body) {
    if (body->kind != NODE_REGION) return node_function(body)->monitor->name;
    const struct node *object = node_child(body, 0);
    return object->type->shared ? object->type->shared->name : object->symbol->name;
}

bool is_promised(const struct planner *planner, const struct symbol *function) {
    return !function->monitor && table_get(&planner->promises, function->name);
}

static bool is_at_file_scope(const struct node *region) {
    const struct node *object = node_child(region, 0);
    const struct symbol *named = object->type->shared ? object->type->shared : object->symbol;
    return !named->owner || named->is_extern;
}

static struct token *promise_for(const struct planner *planner, const struct node *body) {
    bool has_name =
        body->kind == NODE_REGION ? is_at_file_scope(body) : !!node_function(body)->monitor;
    return has_name ? table_get(&planner->promises, name_of_protected(body)) : NULL;
}

struct trust trust_in_body(const struct planner *planner, const struct node *body) {
    return (struct trust){.is_body = true, .is_promised = promise_for(planner, body) != NULL};
}

static void refuse(struct planner *planner, const struct directive *pragma,
                   const struct token *word, const char *text) {
    diagnose(planner->unit->diagnostics, SEVERITY_ERROR, word->place,
             (size_t)(pragma->before - planner->unit->tokens.first), text);
}

static bool can_be_promised(const struct unit *unit, const char *name) {
    EACH (monitor, unit->monitors) {
        if (strcmp(monitor->name, name) == 0) return true;
    }
    const struct symbol *symbol = table_get(&unit->file_scope, name);
    return symbol && (symbol->kind == SYMBOL_FUNCTION || symbol->shared);
}

/* pragma monc any_thread ( NAME , ... ) */
static bool is_well_formed(const struct token *words, size_t count) {
    if (count < 6 || count % 2 || !token_is(&words[2], "any_thread")) return false;
    for (size_t i = 4; i < count; i += 2) {
        if (!token_is(&words[i - 1], i == 4 ? "(" : ",") || !is_identifier(&words[i])) return false;
    }
    return token_is(&words[count - 1], ")");
}

static void read_pragma(struct planner *planner, const struct directive *pragma) {
    struct token *words = pragma->words.items;
    const struct token *next = pragma->before;
    if (!is_well_formed(words, pragma->words.count)) {
        refuse(planner, pragma, &words[1], "expected '#pragma monc any_thread(NAME, ...)'");
        return;
    }
    if (next->enclosing || token_in(next, "} )")) {
        refuse(planner, pragma, &words[1], "'#pragma monc any_thread' belongs at file scope");
        return;
    }
    for (size_t i = 4; i < pragma->words.count; i += 2) {
        if (can_be_promised(planner->unit, words[i].text))
            table_set(planner->arena, &planner->promises, words[i].text, &words[i]);
        else
            refuse(planner, pragma, &words[i],
                   PHRASE(planner,
                          "'%s' is not a function, a monitor, a shared variable or a shared type",
                          words[i].text));
    }
}

static void report_broken(struct planner *planner, struct token *promise,
                          struct obstacle obstacle) {
    if (obstacle.kind != OBSTACLE_PLAIN) return;
    report_error(planner->unit, obstacle.node->span,
                 "'%s' is promised to run on any thread, but %s", promise->text, obstacle.why);
    diagnose(planner->unit->diagnostics, SEVERITY_NOTE, promise->place, 0, "the promise is here");
}

/* The promise for a monitor or a variable is about what its bodies call. */
static void check_calls(struct planner *planner, const struct node *body) {
    struct token *promise = promise_for(planner, body);
    if (!promise) return;
    EACH_NODE (node, body) {
        if (node->kind == NODE_CALL)
            report_broken(planner, promise,
                          obstacle_at(planner, node, trust_in_body(planner, body)));
    }
}

static void check_function(struct planner *planner, const struct function *function) {
    if (!function->body) return;
    if (function->monitor) check_calls(planner, function->body);
    if (function->role == ROLE_PLAIN && is_promised(planner, function->symbol))
        report_broken(planner, table_get(&planner->promises, function->name),
                      obstacle_in(planner, function->body, (struct trust){true, true}));
}

void read_promises(struct planner *planner) {
    const struct unit *unit = planner->unit;
    if (!unit->constructs.count) return;
    EACH (directive, unit->directives) {
        if (is_monc_pragma(directive)) read_pragma(planner, directive);
    }
    if (!planner->promises.count) return;
    EACH (function, unit->functions) check_function(planner, function);
    EACH (construct, unit->constructs) {
        if (construct->kind == CONSTRUCT_REGION) check_calls(planner, construct->node);
    }
}
