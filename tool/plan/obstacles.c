/* What keeps code on its own thread (rules X3 and G3). */
#include "model/library.h"
#include "model/use.h"
#include "plan/planner.h"

static void note_other_definitions(struct planner *planner, const struct directive *dead) {
    for (size_t i = 1; i + 1 < dead->skipped.count; i++) {
        const struct token *name = &dead->skipped.items[i];
        bool follows_type = name[-1].kind == TOKEN_WORD || token_is(name - 1, "*");
        if (follows_type && token_is(name + 1, "(") && !token_in(name - 1, "return else"))
            table_set(planner->arena, &planner->defined_elsewhere, name->text, name);
    }
}

static bool finds_errno(const struct node *call) {
    return call->kind == NODE_CALL && call->symbol && call->symbol->is_in_system_header &&
           is_one_of(call->symbol->name, "__errno_location __errno __error");
}

/* The value of errno goes with a call, but its address does not. */
static bool lends_errno(const struct node *root) {
    EACH_NODE (node, root) {
        if (!finds_errno(node)) continue;
        if (!node_is(node->parent, NODE_UNARY, "*") || may_expose(node->parent)) return true;
    }
    return false;
}

void survey_definitions(struct planner *planner) {
    EACH (function, planner->unit->functions) planner->lends_errno |= lends_errno(function->body);
    EACH (directive, planner->unit->directives) note_other_definitions(planner, directive);
}

/* Other -D options would give it another body. */
static bool has_other_versions(const struct planner *planner, const struct function *function) {
    if (function->monitor) return false;
    for (struct token *token = function->span.first + 1; token < function->span.end; token++)
        for (const struct directive *line = token->directives; line; line = line->next)
            if (line->skipped.count) return true;
    return table_get(&planner->defined_elsewhere, function->name) != NULL;
}

static struct obstacle firm(const struct node *node, const char *why) {
    return (struct obstacle){why ? node : NULL, why, .kind = why ? OBSTACLE_FIRM : OBSTACLE_NONE};
}

static struct obstacle unseen(const struct node *node, const char *why, struct trust trust) {
    return trust.is_promised ? (struct obstacle){0}
                             : (struct obstacle){node, why, .kind = OBSTACLE_UNSEEN};
}

static struct obstacle weightiest_in(struct planner *planner, const struct node *root,
                                     struct trust trust);

static struct obstacle obstacle_of_function(struct planner *planner,
                                            const struct function *function, struct trust trust) {
    struct obstacle obstacle = weightiest_in(planner, function->body, trust);
    if (function->prologue && obstacle.kind < OBSTACLE_FIRM) {
        struct obstacle in_head = weightiest_in(planner, function->prologue, trust);
        if (in_head.kind > obstacle.kind) obstacle = in_head;
    }
    if (obstacle.kind >= OBSTACLE_UNSEEN || trust.is_promised) return obstacle;
    if (has_other_versions(planner, function))
        return unseen(function->body, "it runs code that depends on an #if", trust);
    if (has_unknown_pragma(function->span))
        return firm(function->body, "it runs code under a #pragma");
    return obstacle;
}

static bool is_in_view(const struct symbol *callee) {
    const struct function *function = callee->function;
    return function && function->body && !function->has_gaps && !callee->is_weak;
}

static struct obstacle obstacle_out_of_view(struct planner *planner, const struct node *call,
                                            struct trust trust) {
    const struct symbol *callee = call->symbol;
    if (is_known_bound(callee))
        return (struct obstacle){
            call, PHRASE(planner, "it calls '%s', whose body is not in view", callee->name),
            .kind = OBSTACLE_PLAIN};
    if (call->operation != OPERATION_NONE) return firm(call, "it uses a semaphore");
    if (finds_errno(call)) return firm(call, trust.is_body ? NULL : "it uses errno");
    if (is_known_harmless(callee) || (trust.is_body && is_known_portable(callee)))
        return (struct obstacle){0};
    struct obstacle obstacle = unseen(
        call, PHRASE(planner, "it calls '%s', whose body is not in view", callee->name), trust);
    /* A promise about the system's functions is allowed, but not advised. */
    if (obstacle.node && callee->is_in_system_header) obstacle.kind = OBSTACLE_FIRM;
    return obstacle;
}

static struct obstacle obstacle_in_callee(struct planner *planner, const struct node *call,
                                          struct trust trust) {
    const struct symbol *callee = call->symbol;
    trust.is_promised |= is_promised(planner, callee);
    if (!is_in_view(callee)) return obstacle_out_of_view(planner, call, trust);
    struct summary *summary = summary_of(planner, callee->function);
    enum progress *progress = &summary->obstacle_progress[trust.is_body][trust.is_promised];
    struct obstacle *known = &summary->obstacle[trust.is_body][trust.is_promised];
    if (*progress == STARTED) return firm(call, PHRASE(planner, "'%s' is recursive", callee->name));
    if (*progress == NOT_STARTED) {
        *progress = STARTED;
        *known = obstacle_of_function(planner, callee->function, trust);
        *progress = DONE;
    }
    struct obstacle inner = *known;
    if (!inner.node) return inner;
    if (!inner.is_in_callee)
        inner.why = PHRASE(planner, "through '%s', %s", callee->name, inner.why);
    return (struct obstacle){call, inner.why, inner.kind, .is_in_callee = true};
}

/* A vector or a decimal type is not understood, and may be floating. */
static bool may_be_floating(const struct type *type) {
    return type->kind == TYPE_FLOATING || (type->kind == TYPE_OTHER && *type->spelling);
}

/* Copying a value does not depend on the rounding mode, or on whether tiny numbers are flushed. */
static bool computes_in_floating_point(const struct node *node) {
    const struct node *operand = node_child(node, 0);
    bool is_converted =
        node->converted->kind != node->type->kind || node->converted->size != node->type->size;
    bool is_literal = node->kind == NODE_CONSTANT;
    if (is_converted && !is_literal && node->type->kind != TYPE_FUNCTION &&
        (may_be_floating(node->type) || may_be_floating(node->converted)))
        return true;
    switch (node->kind) {
    case NODE_ASSIGN:
        return !node_is(node, NODE_ASSIGN, "=") &&
               (may_be_floating(node->type) || may_be_floating(LAST(node->children)->type));
    case NODE_UNARY: return node_is(node, NODE_UNARY, "!") && may_be_floating(operand->type);
    case NODE_BINARY:
        return !node_is(node, NODE_BINARY, ",") &&
               (may_be_floating(operand->converted) ||
                may_be_floating(LAST(node->children)->converted));
    case NODE_CAST:
        return may_be_floating(node->type) || may_be_floating(LAST(node->children)->type);
    case NODE_CALL: return node->symbol && !node->symbol->function && may_be_floating(node->type);
    case NODE_IF:
    case NODE_WHILE:
    case NODE_CONDITIONAL: return may_be_floating(operand->converted);
    case NODE_DO:
    case NODE_FOR: return may_be_floating(node_child(node, 1)->converted);
    default: return false;
    }
}

bool is_atomic_operation(const struct node *node) {
    const char *name = node->kind == NODE_CALL && node->symbol ? node->symbol->name : "";
    if (node->kind == NODE_CALL && node->symbol && node->symbol->function) return false;
    if (node->kind == NODE_UNKNOWN) name = node->token->text;
    bool is_standard = starts_with(name, "atomic_") && node->token->is_system_macro;
    return is_standard || starts_with(name, "__atomic_") || starts_with(name, "__c11_atomic_") ||
           starts_with(name, "__sync_");
}

/* Its result is not used, so nothing can wait for it. */
static bool only_writes(const struct node *node) {
    const struct node *parent = node->parent;
    bool is_target = parent && parent->kind == NODE_ASSIGN && is_first_child(node);
    return node_is_statement(is_target ? parent : node);
}

static bool may_read_atomic(const struct node *node) {
    if (is_atomic_operation(node)) return !only_writes(node);
    if (!node->type->is_atomic || only_writes(node)) return false;
    return !node->parent || !node_is(node->parent, NODE_UNARY, "&");
}

static bool waits_in_each_round(const struct node *loop) {
    const struct node *body = loop->kind == NODE_DO ? node_child(loop, 0) : LAST(loop->children);
    EACH_NODE (node, body) {
        if (node->kind == NODE_CONTINUE || node->kind == NODE_GOTO) return false;
        bool is_unconditional = node == body || (node->parent == body && body->kind == NODE_BLOCK);
        if (is_unconditional && node->operation == OPERATION_WAIT) return true;
    }
    return false;
}

/* A loop on an atomic may be waiting for the very thread that would run it by proxy. */
static bool may_spin(const struct node *node) {
    for (; node->parent && node->kind != NODE_AWAIT; node = node->parent) {
        if (node->kind == NODE_REGION) break;
        if (node_is_loop(node) && !waits_in_each_round(node)) return true;
    }
    return node->kind != NODE_AWAIT && node_function(node)->labels.count && jumps_backwards(node);
}

static const char *why_bound(const struct node *node) {
    switch (node->kind) {
    case NODE_REGION: return "it enters a region";
    case NODE_OUTSIDE: return "it steps outside";
    case NODE_PARBEGIN:
    case NODE_PARFOR: return "it starts threads";
    case NODE_MONITOR_CALL:
    case NODE_CALL: return "it calls another monitor";
    case NODE_DECLARATION:
        return node->symbol->has_cleanup ? "it has a variable with a cleanup function" : NULL;
    case NODE_AWAIT:
    case NODE_CONDITION: return node_is_wait(node) || is_hoare_signal(node) ? "it may block" : NULL;
    case NODE_LOCKED: return NULL;
    default: return is_plain_c(node) ? NULL : "it uses a built-in operation or assembly";
    }
}

static bool calls_without_entering(const struct node *node) {
    if (node->kind == NODE_MONITOR_CALL) return !node->has_receiver;
    if (node->kind != NODE_CALL || !node->symbol) return false;
    return !node->symbol->function || !node->symbol->function->monitor;
}

static struct obstacle weigh(struct planner *planner, const struct node *node, struct trust trust) {
    if (node->kind == NODE_NAME && node->symbol->is_thread_local)
        return (struct obstacle){node,
                                 PHRASE(planner, "it uses thread-local '%s'", node->symbol->name),
                                 .kind = OBSTACLE_PLAIN};
    if (!trust.is_body && computes_in_floating_point(node))
        return firm(node, "it computes in floating point, whose mode belongs to the thread");
    if (may_read_atomic(node))
        return (struct obstacle){node, "it may spin on an atomic", .kind = OBSTACLE_ATOMIC};
    if (is_atomic_operation(node)) return (struct obstacle){0};
    if (node->type->is_volatile && !node->type->is_atomic)
        return firm(node, "it uses a volatile object");
    if (calls_without_entering(node)) return obstacle_in_callee(planner, node, trust);
    if (node->kind == NODE_CALL && !node->symbol)
        return unseen(node, "it calls a function through a pointer", trust);
    return firm(node, why_bound(node));
}

static struct obstacle weigh_in_place(struct planner *planner, const struct node *node,
                                      struct trust trust) {
    struct obstacle obstacle = weigh(planner, node, trust);
    if (!obstacle.node || node_is_unevaluated(node)) return (struct obstacle){0};
    if (obstacle.kind == OBSTACLE_ATOMIC && may_spin(node)) obstacle.kind = OBSTACLE_FIRM;
    return obstacle;
}

static struct obstacle weightiest_in(struct planner *planner, const struct node *root,
                                     struct trust trust) {
    struct obstacle weightiest = {0};
    EACH_NODE (node, root) {
        struct obstacle obstacle = weigh_in_place(planner, node, trust);
        if (obstacle.kind > weightiest.kind) weightiest = obstacle;
        if (weightiest.kind == OBSTACLE_PLAIN) break;
    }
    return weightiest;
}

static struct obstacle if_real(struct obstacle obstacle) {
    return obstacle.kind > OBSTACLE_ATOMIC ? obstacle : (struct obstacle){0};
}

struct obstacle obstacle_at(struct planner *planner, const struct node *node, struct trust trust) {
    return if_real(weigh_in_place(planner, node, trust));
}

struct obstacle obstacle_in(struct planner *planner, const struct node *root, struct trust trust) {
    return if_real(weightiest_in(planner, root, trust));
}

static bool reaches_allocator(struct planner *planner, const struct node *call) {
    if (!calls_without_entering(call) || is_promised(planner, call->symbol)) return false;
    if (!is_in_view(call->symbol)) return is_allocator(call->symbol);
    struct summary *summary = summary_of(planner, call->symbol->function);
    if (summary->allocator_progress == NOT_STARTED) {
        summary->allocator_progress = DONE;
        EACH_NODE (node, call->symbol->function->body)
            summary->calls_allocator |= reaches_allocator(planner, node);
    }
    return summary->calls_allocator;
}

bool calls_allocator(struct planner *planner, const struct node *node, const struct node *body) {
    return !trust_in_body(planner, body).is_promised && reaches_allocator(planner, node);
}

bool may_unwind(const struct node *root) {
    EACH_NODE (node, root) {
        bool is_harmless = node->symbol && is_known_harmless(node->symbol);
        bool is_call = node->kind == NODE_CALL || node->kind == NODE_MONITOR_CALL;
        if (is_call && !is_harmless) return true;
        if (node->kind == NODE_DECLARATION && node->symbol && node->symbol->has_cleanup)
            return true;
    }
    return false;
}
