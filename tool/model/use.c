#include "model/use.h"

#include <string.h>

bool is_lvalue(const struct node *node) {
    switch (node->kind) {
    case NODE_NAME:
    case NODE_FIELD:
    case NODE_INDEX:
    case NODE_LOCKED:
    case NODE_COMPOUND_LITERAL: return true;
    default: return node_is(node, NODE_UNARY, "*") || node_is_complex_part(node);
    }
}

bool is_first_child(const struct node *node) {
    return node->parent && node_child(node->parent, 0) == node;
}

static const struct node *past_choices(const struct node *lvalue) {
    while (lvalue->parent && lvalue->parent->kind == NODE_GENERIC) lvalue = lvalue->parent;
    return lvalue;
}

struct node *user_of(const struct node *lvalue) {
    return past_choices(lvalue)->parent;
}

/* "=r" (x), "+m" (x) */
static bool is_assembly_output(const struct node *operand) {
    const struct token *bracket = operand->span.first - 1;
    while (token_is(bracket - 1, "(")) bracket--;
    const struct token *constraint = bracket - 1;
    return constraint->kind == TOKEN_QUOTED && strpbrk(constraint->text, "=+");
}

static enum use use_as_first_child(const struct node *lvalue, const struct node *parent) {
    if (node_whole_lvalue(lvalue) != lvalue) return USE_PART;
    if (node_is(parent, NODE_UNARY, "&")) return USE_ADDRESS;
    switch (parent->kind) {
    case NODE_ASSIGN: return USE_WRITE;
    case NODE_REGION:
    case NODE_CONDITION: return USE_LOCK;
    case NODE_MONITOR_CALL: return parent->has_receiver ? USE_LOCK : USE_UNKNOWN;
    default: return USE_UNKNOWN;
    }
}

enum use use_of(const struct node *lvalue) {
    lvalue = past_choices(lvalue);
    const struct node *parent = lvalue->parent;
    if (!parent) return USE_VALUE;
    if (parent->kind == NODE_UNEVALUATED || parent->kind == NODE_MEASURE) {
        /* The n of sizeof(int[n]) is converted; the operand of `sizeof n` is not. */
        bool is_length = parent->kind == NODE_MEASURE && lvalue->is_converted;
        return is_length ? USE_VALUE : USE_SIZE;
    }
    bool is_cast_to_void = parent->kind == NODE_CAST && parent->type->kind == TYPE_VOID;
    if (is_cast_to_void && !lvalue->sibling) return USE_DISCARD;
    if (parent->kind == NODE_ASM && is_assembly_output(lvalue)) return USE_WRITE;
    if (parent->kind == NODE_LIST || parent->kind == NODE_DESIGNATED) return USE_VALUE;
    enum use use = is_first_child(lvalue) ? use_as_first_child(lvalue, parent) : USE_UNKNOWN;
    return use == USE_UNKNOWN && lvalue->is_converted ? USE_VALUE : use;
}

struct node *outermost_lvalue(const struct node *node) {
    for (;;) {
        struct node *whole = node_whole_lvalue(past_choices(node));
        if (whole == node) return whole;
        node = whole;
    }
}

bool may_expose(const struct node *object) {
    const struct node *whole = outermost_lvalue(object);
    switch (use_of(whole)) {
    case USE_SIZE:
    case USE_DISCARD: return false;
    case USE_WRITE: return whole->parent->kind != NODE_ASSIGN;
    case USE_VALUE: return whole->type->kind == TYPE_ARRAY;
    case USE_LOCK: /* others find a local condition through its waiter */
        return whole->parent->kind != NODE_CONDITION || (object->symbol && object->symbol->owner);
    default: return true;
    }
}
