#include "front/tree.h"

#include "support/buffer.h"

#include <assert.h>

struct node *new_node(struct arena *arena, enum node_kind kind, struct span span,
                      struct type *type) {
    struct node *node = NEW(arena, struct node);
    *node = (struct node){kind,       .span = span, .token = span.first,
                          .text = "", .type = type, .converted = type};
    return node;
}

void add_child(struct arena *arena, struct node *parent, struct node *child) {
    assert(parent != child);
    if (parent->children.count) LAST(parent->children)->sibling = child;
    child->parent = parent;
    child->sibling = NULL;
    PUSH(arena, parent->children, child);
}

/* Empties `node`, and returns a copy that still lists its children. */
static struct node take_children(struct node *node) {
    struct node old = *node;
    node->children.items = NULL;
    node->children.count = 0;
    return old;
}

/* What the shadow declares for its own purposes. */
static bool is_scaffolding(const struct node *node) {
    return node->kind == NODE_DECLARATIONS && !node->children.count;
}

static void finish_region(struct arena *arena, struct node *node) {
    struct node old = take_children(node);
    const struct node *holder = old.children.count ? node_child(old.children.items[0], 0) : NULL;
    const struct node *address = holder ? holder->initialiser : NULL;
    if (!node_is(address, NODE_UNARY, "&")) {
        *node = old;
        return;
    }
    node->kind = NODE_REGION;
    node->construct->node = node;
    add_child(arena, node, node_child(address, 0));
    for (size_t i = 1; i < old.children.count; i++)
        if (!is_scaffolding(old.children.items[i])) add_child(arena, node, old.children.items[i]);
    /* libclang drops a statement with an unknown name, which may be a field not yet declared. */
    if (LAST(node->children)->span.end <= node->construct->body.first)
        add_child(arena, node, new_node(arena, NODE_EMPTY, node->construct->body, node->type));
}

static void finish_outside(struct arena *arena, struct node *node, struct construct *outside) {
    struct node old = take_children(node);
    struct node *block = new_node(arena, NODE_BLOCK, old.span, old.type);
    EACH (statement, old.children) add_child(arena, block, statement);
    add_child(arena, node, block);
    node->kind = NODE_OUTSIDE;
    node->construct = outside;
    node->token = node->span.first = outside->keyword;
    outside->node = node;
}

static void finish_block(struct arena *arena, struct node *node) {
    struct construct *before = node->span.first[-1].construct;
    if (node->construct && node->construct->kind == CONSTRUCT_REGION) {
        finish_region(arena, node);
    } else if (before && before->kind == CONSTRUCT_OUTSIDE) {
        finish_outside(arena, node, before);
    } else if (before && before->kind == CONSTRUCT_PARBEGIN) {
        node->kind = NODE_PARBEGIN;
        node->construct = before;
        node->token = node->span.first = before->keyword;
        before->node = node;
    }
}

/* libclang leaves out missing parts; the semicolons tell which they are. */
static size_t part_of_for(const struct node *loop, const struct node *part, size_t next) {
    if (!token_in(loop->token, "for parfor")) return next;
    struct span head = span_inside(loop->token + 1);
    struct token *first = span_find(head, ";");
    struct token *second = span_find((struct span){first + 1, head.end}, ";");
    return (size_t)(part->span.first > first) + (part->span.first > second);
}

static void finish_for(struct arena *arena, struct node *node) {
    struct node old = take_children(node);
    for (size_t i = 0; i < old.children.count; i++) {
        struct node *part = old.children.items[i];
        size_t index = i + 1 == old.children.count ? 3 : part_of_for(node, part, i);
        while (node->children.count < index) {
            add_child(arena, node, new_node(arena, NODE_EMPTY, span_of(node->token), node->type));
            LAST(node->children)->is_implicit = true;
        }
        add_child(arena, node, part);
    }
    struct construct *parfor = node->token->construct;
    if (!parfor || parfor->kind != CONSTRUCT_PARFOR) return;
    node->kind = NODE_PARFOR;
    node->construct = parfor;
    parfor->node = node;
}

static bool is_own_instance(const struct function *function, const struct node *object) {
    const struct monitor *monitor = function ? function->monitor : NULL;
    if (!monitor) return false;
    if (!monitor->is_type) return object->kind == NODE_NAME && object->type->monitor == monitor;
    return node_is(object, NODE_UNARY, "*") && node_child(object, 0)->kind == NODE_NAME &&
           node_child(object, 0)->symbol == monitor->self;
}

static void finish_field(struct arena *arena, const struct function *function, struct node *node) {
    struct node *object = node_child(node, 0);
    if (!object) {
        node->kind = NODE_UNKNOWN;
        return;
    }
    if (object->type->kind == TYPE_POINTER || object->type->kind == TYPE_ARRAY) {
        struct node *pointee = new_node(arena, NODE_UNARY, object->span, object->type->target);
        pointee->text = "*";
        pointee->is_implicit = true;
        take_children(node);
        add_child(arena, pointee, object);
        add_child(arena, node, pointee);
        object = pointee;
    }
    if (!node->symbol->monitor || !is_own_instance(function, object)) return;
    enum function_role role = node->symbol->function ? node->symbol->function->role : ROLE_PLAIN;
    if (role == ROLE_INIT || role == ROLE_DESTROY) return;
    node->kind = NODE_NAME;
    take_children(node);
}

static void become(struct arena *arena, struct node *call, enum node_kind kind,
                   struct node *first) {
    struct node old = take_children(call);
    call->kind = kind;
    call->token = old.children.items[0]->token;
    if (first) add_child(arena, call, first);
    for (size_t i = 1; i < old.children.count; i++) add_child(arena, call, old.children.items[i]);
}

/* (*f)(x) and (&f)(x) call f as plainly as f(x) does. */
static const struct node *without_indirection(const struct node *callee) {
    const struct node *name = callee;
    while (node_is(name, NODE_UNARY, "*") || node_is(name, NODE_UNARY, "&"))
        name = node_child(name, 0);
    bool is_function = name && name->kind == NODE_NAME && name->symbol->kind == SYMBOL_FUNCTION;
    return is_function ? name : callee;
}

static void finish_call(struct arena *arena, struct node *call) {
    const struct node *callee = without_indirection(node_child(call, 0));
    if (!callee || (callee->kind != NODE_NAME && callee->kind != NODE_FIELD)) return;
    struct construct *await = callee->token->construct;
    struct node *object = node_child(callee, 0);
    bool is_written_call =
        token_is(callee->token, callee->symbol->name) && token_is(callee->token + 1, "(");
    if (await && await->kind == CONSTRUCT_AWAIT) {
        become(arena, call, NODE_AWAIT, NULL);
        call->operation = await->time_limit.first ? OPERATION_AWAIT_FOR : OPERATION_AWAIT;
        call->construct = await;
        await->node = call;
    } else if (object && object->type->kind == TYPE_CONDITION && is_written_call) {
        call->text = callee->symbol->name;
        call->operation = condition_operation_named(callee->symbol->name);
        become(arena, call, NODE_CONDITION, object);
    } else if (callee->symbol->monitor && callee->symbol->function && is_written_call) {
        call->symbol = callee->symbol;
        call->has_receiver = object != NULL;
        call->type = call->converted =
            callee->symbol->type->target ? callee->symbol->type->target : call->type;
        become(arena, call, NODE_MONITOR_CALL, object);
    } else if (callee->symbol->kind == SYMBOL_FUNCTION) {
        call->symbol = callee->symbol;
        call->operation = semaphore_operation_calling(callee->symbol->name);
    }
}

/* C allows index[array]. */
static void finish_index(struct arena *arena, struct node *node) {
    if (node->children.count != 2 || !node_child(node, 1)->type->target) return;
    struct node old = take_children(node);
    add_child(arena, node, old.children.items[1]);
    add_child(arena, node, old.children.items[0]);
}

/* The pointer's type may know more than libclang's type of this node: a member's or a field's is
 * its own, not that of its alias. */
static void finish_dereference(struct node *node) {
    struct type *pointee = node->children.count ? node_child(node, 0)->type->target : NULL;
    const struct type *base = pointee;
    while (base && !base->shared && !base->is_semaphore) base = base->target;
    if (base && pointee->identity == node->type->identity) node->type = node->converted = pointee;
}

struct node *finish_node(struct unit *unit, const struct function *function, struct node *node) {
    if (node->kind == NODE_BLOCK) finish_block(unit->arena, node);
    if (node->kind == NODE_FOR) finish_for(unit->arena, node);
    if (node->kind == NODE_FIELD) finish_field(unit->arena, function, node);
    if (node->kind == NODE_CALL) finish_call(unit->arena, node);
    if (node->kind == NODE_INDEX) finish_index(unit->arena, node);
    if (node->kind == NODE_INDEX || node_is(node, NODE_UNARY, "*")) finish_dereference(node);
    if (node_is(node, NODE_BINARY, "=") ||
        (node->kind == NODE_UNARY && is_one_of(node->text, "++ --")))
        node->kind = NODE_ASSIGN;
    return node;
}

/* The shadow gives the declaration its type with a typeof, which the user did not write. */
static struct node *only_initialiser(struct arena *arena, struct node *declaration) {
    take_children(declaration);
    if (declaration->initialiser) add_child(arena, declaration, declaration->initialiser);
    return declaration;
}

static void index_labels(struct arena *arena, struct function *function) {
    function->labels = (struct table){0};
    EACH_NODE (node, function->body) {
        if (node->kind != NODE_LABEL) continue;
        bool is_repeated = table_get(&function->labels, node->text) != NULL;
        table_set(arena, &function->labels, node->text, is_repeated ? function->body : node);
    }
}

void enter_anew(struct arena *arena, struct node *outside) {
    struct monitor *monitor = node_function(outside)->monitor;
    EACH_NODE (call, outside) {
        if (call->kind != NODE_MONITOR_CALL || call->has_receiver) continue;
        if (call->symbol->function->role != ROLE_ENTRY || !node_has_left_monitor(call)) continue;
        struct type *type = NEW(arena, struct type);
        *type = (struct type){TYPE_OTHER, "", .size = -1, .monitor = monitor};
        struct node old = take_children(call);
        add_child(arena, call, new_node(arena, NODE_CONSTANT, span_of(call->token), type));
        node_child(call, 0)->is_implicit = call->has_receiver = true;
        EACH (argument, old.children) add_child(arena, call, argument);
    }
}

/* A monitor's function is { aliases; [await;] { body } } in the shadow. */
void set_body(struct arena *arena, struct function *function, struct node *block) {
    if (function->monitor) {
        if (!block->children.count || LAST(block->children)->kind != NODE_BLOCK) return;
        const struct node *outer = block;
        block = LAST(outer->children);
        struct node old = take_children(block);
        if (function->when && function->when->construct->node)
            add_child(arena, block, function->when->construct->node);
        EACH (statement, old.children) {
            bool is_wrapped = function->initialised && statement->children.count;
            add_child(arena, block,
                      is_wrapped ? only_initialiser(arena, LAST(statement->children)) : statement);
        }
    }
    block->parent = block->sibling = NULL;
    block->function = function;
    function->body = block;
    index_labels(arena, function);
}
