#include "lower/effects.h"

#include "model/library.h"

enum progress { NOT_STARTED, STARTED, DONE };

struct summary {
    enum progress obstacle_progress, written_progress, instance_progress;
    struct obstacle obstacle;
    uint32_t written;
    bool uses_instance;
};

static struct summary *summary_of(struct lowering *lowering, const struct function *function) {
    struct summary *summary = table_get_at(&lowering->summaries, function);
    if (summary) return summary;
    summary = NEW(lowering->arena, struct summary);
    table_set_at(lowering->arena, &lowering->summaries, function, summary);
    return summary;
}

bool is_wait(const struct node *node) {
    return node->kind == NODE_AWAIT ||
           (node->kind == NODE_CONDITION && starts_with(node->text, "wait") &&
            !node_is(node, NODE_CONDITION, "waiting"));
}

bool is_hoare_signal(const struct node *node) {
    return node->kind == NODE_CONDITION && starts_with(node->text, "signal") &&
           node_function(node)->monitor->discipline == DISCIPLINE_HOARE;
}

static const char *obstacle_in_callee(struct lowering *lowering, const struct symbol *callee) {
    const struct function *function = callee->function;
    if (is_known_harmless(callee)) return NULL;
    if (starts_with(callee->name, "__errno_location")) return "it uses errno";
    if (!function || !function->body || function->has_gaps)
        return FORMAT(lowering, "it calls '%s', whose body is not in view", callee->name);
    struct summary *summary = summary_of(lowering, function);
    if (summary->obstacle_progress == STARTED)
        return FORMAT(lowering, "'%s' is recursive", callee->name);
    if (summary->obstacle_progress == NOT_STARTED) {
        summary->obstacle_progress = STARTED;
        summary->obstacle = obstacle_in(lowering, function->body);
        summary->obstacle_progress = DONE;
    }
    if (!summary->obstacle.node) return NULL;
    return starts_with(summary->obstacle.why, "through")
               ? summary->obstacle.why
               : FORMAT(lowering, "through '%s', %s", callee->name, summary->obstacle.why);
}

static const char *why_bound(struct lowering *lowering, const struct node *node) {
    if (node->type->is_volatile || node->type->is_atomic)
        return "it uses a volatile or atomic object";
    switch (node->kind) {
    case NODE_UNKNOWN:
    case NODE_ASM: return "it uses a built-in operation or assembly";
    case NODE_REGION: return "it enters a region";
    case NODE_PARBEGIN:
    case NODE_PARFOR: return "it starts threads";
    case NODE_DECLARATION:
        return node->symbol->has_cleanup ? "it has a variable with a cleanup function" : NULL;
    case NODE_NAME:
        return node->symbol->is_thread_local
                   ? FORMAT(lowering, "it uses thread-local '%s'", node->symbol->name)
                   : NULL;
    case NODE_MONITOR_CALL:
        return node->has_receiver ? "it calls another monitor"
                                  : obstacle_in_callee(lowering, node->symbol);
    case NODE_CALL:
        if (!node->symbol) return "it calls a function through a pointer";
        if (node->symbol->function && node->symbol->function->monitor)
            return "it calls another monitor";
        return obstacle_in_callee(lowering, node->symbol);
    default: return is_wait(node) || is_hoare_signal(node) ? "it may block" : NULL;
    }
}

struct obstacle obstacle_at(struct lowering *lowering, const struct node *node) {
    const char *why = why_bound(lowering, node);
    return (struct obstacle){why && !node_is_unevaluated(node) ? node : NULL, why};
}

struct obstacle obstacle_in(struct lowering *lowering, const struct node *root) {
    EACH_NODE(node, root) {
        struct obstacle obstacle = obstacle_at(lowering, node);
        if (obstacle.node) return obstacle;
    }
    return (struct obstacle){0};
}

bool has_side_effects(const struct node *root) {
    EACH_NODE(node, root) {
        if (node->kind == NODE_ASSIGN || node->kind == NODE_CALL || node->kind == NODE_UNKNOWN ||
            node->kind == NODE_STATEMENT_EXPRESSION || node->kind == NODE_MONITOR_CALL ||
            is_wait(node))
            return true;
    }
    return false;
}

static bool loops_for_ever(const struct node *loop) {
    const struct node *test = node_child(loop, loop->kind != NODE_WHILE);
    if (test->kind != NODE_EMPTY &&
        !(test->kind == NODE_CONSTANT && token_in(test->token, "1 true")))
        return false;
    EACH_NODE(node, loop) {
        if (node->kind == NODE_BREAK && node_jump_target(node) == loop) return false;
    }
    return true;
}

bool can_complete(const struct node *statement) {
    switch (statement->kind) {
    case NODE_RETURN:
    case NODE_BREAK:
    case NODE_CONTINUE:
    case NODE_GOTO: return false;
    case NODE_BLOCK:
    case NODE_LABEL:
    case NODE_REGION: return !statement->children.count || can_complete(LAST(statement->children));
    case NODE_IF:
        return statement->children.count < 3 || can_complete(node_child(statement, 1)) ||
               can_complete(node_child(statement, 2));
    case NODE_WHILE:
    case NODE_DO:
    case NODE_FOR: return !loops_for_ever(statement);
    default: return true;
    }
}

static uint32_t bit_of(const struct symbol *variable) {
    return UINT32_C(1) << variable->index % 32;
}

/* The part of a region's object that this mention of it reaches. */
static uint32_t fields_reached(const struct node *locked) {
    const struct node *access = locked->parent;
    bool is_own_field = access->kind == NODE_FIELD && access->symbol->parent == locked->type->tag &&
                        *access->symbol->name && !locked->type->tag->is_union;
    return is_own_field ? bit_of(access->symbol) : ALL_FIELDS;
}

/* A pointer that an earlier region kept may point into the object. */
static uint32_t written_in_region(const struct node *node, const struct construct *region) {
    if (node->kind == NODE_CALL)
        return node->symbol && is_known_pure(node->symbol) ? 0 : ALL_FIELDS;
    if (node->kind == NODE_UNKNOWN || node->kind == NODE_ASM || node->kind == NODE_MONITOR_CALL ||
        (node->kind == NODE_DECLARATION && node->symbol->has_cleanup))
        return ALL_FIELDS;
    if (node->kind != NODE_ASSIGN) return 0;
    const struct node *object = node_object(node_child(node, 0));
    if (object->kind == NODE_LOCKED)
        return object->construct == region ? fields_reached(object) : 0;
    return object->kind == NODE_NAME ? 0 : ALL_FIELDS;
}

static uint32_t written_by_function(struct lowering *lowering, const struct function *function) {
    struct summary *summary = summary_of(lowering, function);
    if (summary->written_progress == STARTED) return ALL_FIELDS;
    if (summary->written_progress == NOT_STARTED) {
        summary->written_progress = STARTED;
        summary->written = fields_written(lowering, function->body);
        summary->written_progress = DONE;
    }
    return summary->written;
}

/* Pointers do not count: no guard is tracked if it reads state whose address is ever taken. */
static uint32_t written_in_monitor(struct lowering *lowering, const struct node *node) {
    if (node->kind == NODE_MONITOR_CALL && !node->has_receiver)
        return written_by_function(lowering, node->symbol->function);
    if (node->kind != NODE_ASSIGN) return 0;
    const struct node *object = node_object(node_child(node, 0));
    if (object->kind == NODE_GENERIC || object->kind == NODE_UNKNOWN || object->kind == NODE_INDEX)
        return object->kind == NODE_INDEX && node_child(object, 0)->type->kind == TYPE_POINTER
                   ? 0
                   : ALL_FIELDS;
    return object->kind == NODE_NAME && object->symbol->kind == SYMBOL_STATE
               ? bit_of(object->symbol)
               : 0;
}

uint32_t fields_written(struct lowering *lowering, const struct node *body) {
    bool is_region = body->kind == NODE_REGION;
    if (!is_region && monitor_facts(lowering, node_function(body)->monitor)->lends_functions)
        return ALL_FIELDS;
    uint32_t written = 0;
    EACH_NODE(node, body)
    written |=
        is_region ? written_in_region(node, body->construct) : written_in_monitor(lowering, node);
    return written;
}

static bool add_name(struct inputs *inputs, const struct symbol *symbol,
                     const struct construct *region) {
    if (symbol->kind == SYMBOL_ENUMERATOR || symbol->kind == SYMBOL_CONSTANT) return true;
    if (symbol->kind == SYMBOL_STATE) {
        inputs->fields |= bit_of(symbol);
        return !region && !symbol->is_address_taken;
    }
    inputs->has_locals |= symbol->owner != NULL;
    return symbol->is_automatic && !symbol->may_be_aliased;
}

static bool add_input(struct inputs *inputs, const struct node *node,
                      const struct construct *region) {
    if (node->type->is_volatile || node->type->is_atomic) return false;
    switch (node->kind) {
    case NODE_NAME: return add_name(inputs, node->symbol, region);
    case NODE_LOCKED: inputs->fields |= fields_reached(node); return node->construct == region;
    case NODE_UNARY: return !is_one_of(node->text, "* &");
    case NODE_INDEX: return node_child(node, 0)->type->kind == TYPE_ARRAY;
    case NODE_CONSTANT:
    case NODE_UNEVALUATED:
    case NODE_FIELD:
    case NODE_BINARY:
    case NODE_CONDITIONAL:
    case NODE_CAST: return true;
    default: return false;
    }
}

struct inputs inputs_of(const struct node *expression, const struct construct *region) {
    struct inputs inputs = {.is_tracked = true};
    EACH_NODE(node, expression) inputs.is_tracked &= add_input(&inputs, node, region);
    return inputs;
}

static void learn_from_body(struct lowering *lowering, struct monitor_facts *facts,
                            const struct function *function) {
    EACH_NODE(node, function->body) {
        facts->has_guards |= node->kind == NODE_AWAIT && !node_region(node);
        bool is_lent = node->kind == NODE_NAME && node->symbol->monitor && node->symbol->function;
        facts->lends_functions |= is_lent;
        if (is_lent || (node->kind == NODE_MONITOR_CALL && !node->has_receiver))
            table_set_at(lowering->arena, &facts->called_inside, node->symbol->function, node);
    }
}

const struct monitor_facts *monitor_facts(struct lowering *lowering,
                                          const struct monitor *monitor) {
    struct monitor_facts *facts = table_get_at(&lowering->facts, monitor);
    if (facts) return facts;
    facts = NEW(lowering->arena, struct monitor_facts);
    table_set_at(lowering->arena, &lowering->facts, monitor, facts);
    const char *name = monitor->is_type ? "self" : monitor->name;
    EACH(function, monitor->functions) {
        facts->is_name_hidden |= table_get(&function->locals, name) != NULL;
        facts->has_invariants |= function->role == ROLE_INVARIANT;
        facts->needs_set_up |= function->role == ROLE_INVARIANT ||
                               function->role == ROLE_INITIALISER ||
                               (function->role == ROLE_INIT && function->body);
        learn_from_body(lowering, facts, function);
    }
    return facts;
}

static bool mentions_instance(struct lowering *lowering, const struct function *function) {
    EACH_NODE(node, function->body) {
        const struct symbol *symbol = node->symbol;
        if (node->kind == NODE_CONDITION || (node->kind == NODE_AWAIT && !node_region(node))) {
            if (node->kind == NODE_AWAIT || is_wait(node) || starts_with(node->text, "signal"))
                return true;
        } else if (node->kind == NODE_MONITOR_CALL && !node->has_receiver) {
            if (uses_instance(lowering, symbol->function)) return true;
        } else if (node->kind == NODE_NAME &&
                   (symbol->kind == SYMBOL_STATE || symbol == function->monitor->self)) {
            return true;
        }
    }
    return false;
}

bool uses_instance(struct lowering *lowering, const struct function *function) {
    if (!function->monitor->is_type) return false;
    if (function->role == ROLE_ENTRY) return true;
    struct summary *summary = summary_of(lowering, function);
    if (summary->instance_progress == NOT_STARTED) {
        summary->instance_progress = STARTED;
        summary->uses_instance = true;
        summary->uses_instance = mentions_instance(lowering, function);
    }
    return summary->uses_instance;
}
