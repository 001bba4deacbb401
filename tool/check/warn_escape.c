/* monc-escape: follows each address of protected data forwards, through locals and calls, to a
 * return or a store that outlives the lock. */
#include "check/checker.h"

enum { DEEPEST_TRACE = 256 };

struct escapes {
    struct checker *checker;
    struct table first_mention; /* a parameter to a NODE_NAME */
    struct table next_mention;  /* a local's NODE_DECLARATION or NODE_NAME to its next name */
    struct table linked;        /* pointers whose value is stored somewhere */
    struct table summaries;     /* a parameter to its trace */
    struct table seen;          /* nodes already followed, so that all traces take linear time */
    int depth;
};

struct trace {
    struct escapes *escapes;
    const struct node *object; /* state or NODE_LOCKED; null when following a parameter */
    const struct node *kept;   /* for a parameter: a target that keeps it */
    bool is_returned;          /* for a parameter */
};

static void follow(struct trace *trace, const struct node *pointer);

/* Its data is safe to reach without the lock around it. */
static bool protects_itself(const struct node *lvalue) {
    const struct type *type = type_element(lvalue->type);
    return (type->shared && lvalue->kind != NODE_LOCKED) || type->monitor || type->is_semaphore ||
           type->is_atomic || type->is_const || lvalue->type->is_const;
}

/* The expression that is the address of all or part of `object`, or null. */
static const struct node *address_of(const struct node *object) {
    const struct node *whole = node_whole_lvalue(object);
    if (protects_itself(whole)) return NULL;
    enum use use = use_of(whole);
    if (use == USE_ADDRESS) return whole->parent;
    return use == USE_VALUE && whole->type->kind == TYPE_ARRAY ? whole : NULL;
}

/* The expression around `pointer` if its value holds the same address, or one near it. */
static const struct node *carrier_of(const struct node *pointer) {
    const struct node *parent = pointer->parent;
    switch (parent->kind) {
    case NODE_LIST:
    case NODE_DESIGNATED:
    case NODE_COMPOUND_LITERAL:
    case NODE_GENERIC: return parent;
    case NODE_CONDITIONAL: return is_first_child(pointer) ? NULL : parent;
    case NODE_INDEX: return address_of(parent);
    case NODE_UNARY: return node_is(parent, NODE_UNARY, "*") ? address_of(parent) : NULL;
    case NODE_BINARY:
        if (node_is(parent, NODE_BINARY, ",") && pointer->sibling) return NULL;
        return parent->type->kind == TYPE_POINTER ? parent : NULL;
    case NODE_CAST: return parent->type->kind == TYPE_POINTER ? parent : NULL;
    case NODE_CALL:
        if (argument_of(parent, 0) != pointer) return NULL;
        return calls_one_of(parent, "memchr memcpy memmove memset strcat strchr strcpy strncat "
                                    "strncpy strpbrk strrchr strstr")
                   ? parent
                   : NULL;
    default: return NULL;
    }
}

static void report(struct trace *trace, const struct node *site, const char *how) {
    struct checker *checker = trace->escapes->checker;
    const struct node *object = trace->object;
    bool is_state = names_state(object);
    report_warning(checker->unit, WARNING_ESCAPE, site->span,
                   "a pointer into '%s' is %s, and can then be used outside %s '%s'",
                   text_of(checker, object), how, is_state ? "monitor" : "the region on",
                   is_state ? object->symbol->monitor->name : text_of(checker, object));
    if (!node_is_within(object, site))
        report_note(checker->unit, node_whole_lvalue(object)->span, "the address is taken here");
}

/* ---- Locals ---- */

static const struct node *next_mention(const struct trace *trace, const struct node *mention) {
    return table_get_at(&trace->escapes->next_mention, mention);
}

static bool is_overwritten(const struct node *mention) {
    return is_first_child(mention) && node_is(mention->parent, NODE_ASSIGN, "=");
}

/* Follows the uses of a variable from `mention` on. `part` is the variable or its field, and got
 * the address at `store`. */
static void follow_uses(struct trace *trace, const struct node *mention, const struct symbol *part,
                        const struct node *store) {
    const struct node *overwrite = NULL;
    for (; mention; mention = next_mention(trace, mention)) {
        if (overwrite && !node_is_within(mention, overwrite)) return;
        if (table_get_at(&trace->escapes->seen, mention)) return;
        const struct node *whole = node_whole_lvalue(mention);
        if (is_overwritten(mention)) {
            if (node_is_within(store, mention->parent->parent)) overwrite = mention->parent;
        } else if (use_of(whole) == USE_VALUE && !node_is_within(mention, store) &&
                   (whole->symbol == part || whole->type->kind == TYPE_RECORD)) {
            follow(trace, whole);
        }
    }
}

/* A variable from outside the region is harmless if only the region uses what it is given. */
static bool outlives_region(const struct trace *trace, const struct node *variable) {
    if (!trace->object || trace->object->kind != NODE_LOCKED) return false;
    const struct node *region = trace->object->construct->node;
    if (node_is_within(variable->symbol->declaration, region)) return false;
    const struct node *mention = next_mention(trace, variable);
    if (!node_is_within(mention, region)) return true;
    const struct node *last = variable;
    for (; mention && node_is_within(mention, region); mention = next_mention(trace, mention))
        last = mention;
    bool is_cleared = is_overwritten(last) && last->parent->parent == variable->parent->parent;
    return mention && !is_overwritten(mention) && !is_cleared;
}

/* ---- Stores, returns and calls ---- */

static bool has_same_lock(const struct node *a, const struct node *b) {
    if (names_state(a) && names_state(b)) return a->symbol->monitor == b->symbol->monitor;
    return a->kind == NODE_LOCKED && b->kind == NODE_LOCKED && a->construct == b->construct;
}

/* `*global`; or `*out`, unless `out` is itself put into a structure, as a list's element is. */
static bool is_seen_outside(const struct trace *trace, const struct node *object) {
    const struct node *pointer = node_child(object, 0);
    if (!trace->object || !pointer || pointer->kind != NODE_NAME) return false;
    const struct symbol *symbol = pointer->symbol;
    if (symbol->kind == SYMBOL_VARIABLE) return !symbol->owner && !symbol->monitor;
    if (symbol->kind != SYMBOL_PARAMETER || table_get_at(&trace->escapes->linked, symbol))
        return false;
    return trace->object->kind == NODE_LOCKED || node_function(object)->role != ROLE_INTERNAL;
}

static bool outlives(const struct trace *trace, const struct node *object) {
    if (names_automatic(object)) return outlives_region(trace, object);
    if (object->kind != NODE_NAME && object->kind != NODE_LOCKED)
        return is_seen_outside(trace, object);
    if (!trace->object) return true;
    if (names_monitor_static(object) && names_state(trace->object)) return false;
    return !has_same_lock(object, trace->object);
}

static void follow_store(struct trace *trace, const struct node *assignment) {
    struct checker *checker = trace->escapes->checker;
    const struct node *target = node_child(assignment, 0);
    const struct node *object = node_object(target);
    if (!outlives(trace, object)) {
        if (names_automatic(object))
            follow_uses(trace, next_mention(trace, object), target->symbol, assignment);
        follow(trace, assignment);
    } else if (trace->object) {
        report(trace, assignment,
               arena_format(checker->arena, "stored in '%s'", text_of(checker, target)));
    } else {
        trace->kept = target;
    }
}

static void follow_return(struct trace *trace, const struct node *value) {
    const struct function *function = node_function(value);
    if (!trace->object) {
        trace->is_returned = true;
    } else if (function->role != ROLE_INTERNAL || !names_state(trace->object)) {
        report(trace, value, "returned");
    } else {
        const struct nodes *calls = nodes_at(&trace->escapes->checker->callers, function);
        EACH (call, calls->list) follow(trace, call);
    }
}

static const struct trace *summary_of(struct escapes *escapes, const struct symbol *parameter) {
    struct trace *summary = table_get_at(&escapes->summaries, parameter);
    if (summary) return summary;
    summary = NEW(escapes->checker->arena, struct trace);
    summary->escapes = escapes;
    table_set_at(escapes->checker->arena, &escapes->summaries, parameter, summary);
    follow_uses(summary, table_get_at(&escapes->first_mention, parameter), parameter, NULL);
    return summary;
}

static void follow_argument(struct trace *trace, const struct node *call,
                            const struct symbol *parameter) {
    struct checker *checker = trace->escapes->checker;
    const struct trace *summary = summary_of(trace->escapes, parameter);
    if (summary->is_returned) follow(trace, call);
    if (!summary->kept) return;
    if (!trace->object) {
        trace->kept = summary->kept;
    } else if (!has_same_lock(node_object(summary->kept), trace->object)) {
        report(trace, call, arena_format(checker->arena, "kept by '%s'", callee_of(call)->name));
        report_note(checker->unit, summary->kept->parent->span, "it is stored here");
    }
}

static void follow_to_destination(struct trace *trace, const struct node *pointer) {
    const struct node *parent = pointer->parent;
    const struct function *callee = callee_of(parent);
    if (parent->kind == NODE_RETURN) follow_return(trace, pointer);
    if (node_is(parent, NODE_ASSIGN, "=") && parent->type->kind != TYPE_BOOL)
        follow_store(trace, parent);
    if (parent->kind == NODE_DECLARATION && parent->symbol->type->kind != TYPE_BOOL)
        follow_uses(trace, next_mention(trace, parent), parent->symbol, parent);
    for (size_t i = 0; callee && i < callee->parameters.count; i++)
        if (argument_of(parent, i) == pointer)
            follow_argument(trace, parent, callee->parameters.items[i]);
}

static void follow(struct trace *trace, const struct node *pointer) {
    struct escapes *escapes = trace->escapes;
    if (escapes->depth == DEEPEST_TRACE || table_get_at(&escapes->seen, pointer)) return;
    table_set_at(escapes->checker->arena, &escapes->seen, pointer, pointer);
    if (!pointer->parent || pointer->converted->kind == TYPE_BOOL) return;
    escapes->depth++;
    const struct node *carrier = carrier_of(pointer);
    if (carrier)
        follow(trace, carrier);
    else
        follow_to_destination(trace, pointer);
    escapes->depth--;
}

static void index_mentions(struct escapes *escapes) {
    struct arena *arena = escapes->checker->arena;
    struct table latest = {0};
    EACH (node, escapes->checker->evaluated) {
        if (!names_automatic(node) && node->kind != NODE_DECLARATION) continue;
        if (node->type->kind == TYPE_INTEGER) continue;
        const struct node *previous = table_get_at(&latest, node->symbol);
        if (previous)
            table_set_at(arena, &escapes->next_mention, previous, node);
        else
            table_set_at(arena, &escapes->first_mention, node->symbol, node);
        table_set_at(arena, &latest, node->symbol, node);
        if (node_is(node->parent, NODE_ASSIGN, "=") && !is_first_child(node))
            table_set_at(arena, &escapes->linked, node->symbol, node);
    }
}

void warn_escape(struct checker *checker) {
    struct escapes escapes = {.checker = checker};
    index_mentions(&escapes);
    EACH (node, checker->evaluated) {
        const struct node *address =
            names_state(node) || node->kind == NODE_LOCKED ? address_of(node) : NULL;
        if (address) follow(&(struct trace){.escapes = &escapes, .object = node}, address);
    }
}
