/* Function bodies and initialisers as trees. Parentheses and implicit conversions have no node. */
#ifndef MONC_MODEL_NODE_H
#define MONC_MODEL_NODE_H

#include "model/operation.h"
#include "model/symbol.h"

/* The comments list each kind's children. */
enum node_kind {
    NODE_UNKNOWN, /* va_arg, an atomic operation, ...: its operands */
    NODE_ASM,

    NODE_BLOCK,
    NODE_EMPTY,  /* also a static assertion: its test, unevaluated */
    NODE_IF,     /* test, then, [else] */
    NODE_WHILE,  /* test, body */
    NODE_DO,     /* body, test */
    NODE_FOR,    /* init, test, step, body; a missing part is NODE_EMPTY */
    NODE_SWITCH, /* value, body */
    NODE_CASE,   /* [values], statement; `default` too */
    NODE_LABEL,  /* statement; `text` is the label */
    NODE_GOTO,   /* `text` is the label */
    NODE_COMPUTED_GOTO,
    NODE_BREAK,
    NODE_CONTINUE,
    NODE_RETURN,       /* [value] */
    NODE_DECLARATIONS, /* a declaration statement: NODE_DECLARATION each */
    NODE_DECLARATION,  /* of `symbol`: expressions in its type, then `initialiser` if any */

    NODE_CONSTANT, /* a literal, or offsetof */
    NODE_NAME,     /* `symbol`; inside a monitor, self->x and NAME.x are just x */
    NODE_FIELD,    /* object; `symbol` is the field. p->f has an implicit `*` node over p */
    NODE_INDEX,    /* array or pointer, index */
    NODE_CALL,     /* callee, arguments; `symbol` if the callee is a function's name */
    NODE_UNARY,    /* operand; `text` is the operator */
    NODE_BINARY,   /* left, right; `text` is the operator, which may be GNU's ?: */
    NODE_ASSIGN,   /* target, [value]; `text` is =, += and so on, ++ or -- */
    NODE_CONDITIONAL,
    NODE_CAST,        /* the operand is last */
    NODE_UNEVALUATED, /* sizeof, _Alignof, typeof, and the selector of _Generic */
    NODE_MEASURE,     /* sizeof or typeof of a variable length: the operands, which are evaluated */
    NODE_GENERIC,     /* also __builtin_choose_expr: selector, alternatives */
    NODE_LIST,        /* a braced initialiser: values and NODE_DESIGNATED; at file scope, not
 the literals of an array of numbers */
    NODE_DESIGNATED,  /* [indexes], value */
    NODE_COMPOUND_LITERAL,
    NODE_STATEMENT_EXPRESSION,
    NODE_LABEL_ADDRESS, /* `text` is the label */

    NODE_REGION,    /* object, [NODE_AWAIT of its `when`], body */
    NODE_LOCKED,    /* the object of the enclosing region `construct`; a bare field is a NODE_FIELD
                       over an implicit one. Any other mention of a shared object is unlocked. */
    NODE_AWAIT,     /* guard, [ms]: `await`, `when` or `await_for` */
    NODE_PARBEGIN,  /* branches */
    NODE_PARFOR,    /* as NODE_FOR */
    NODE_OUTSIDE,   /* block */
    NODE_CONDITION, /* condition (never a pointer), arguments */
    NODE_MONITOR_CALL /* [receiver (never a pointer)], arguments; `symbol->function` is the entry,
                         internal function, init or destroy. From inside there is no receiver. */
};

struct node {
    enum node_kind kind : 8;
    enum operation operation : 8; /* of NODE_CONDITION, NODE_AWAIT, and a call on a semaphore */
    bool is_implicit;             /* it has no tokens of its own */
    bool has_receiver;            /* NODE_MONITOR_CALL */
    bool is_converted;            /* C converts it implicitly, as it does to read an lvalue */
    struct span span;             /* a statement's includes its `;`, unless it is an expression */
    struct token *token;          /* the name, field or operation; otherwise the first token */
    const char *text;
    struct type *type;      /* never null */
    struct type *converted; /* after implicit conversions */
    struct symbol *symbol;
    struct construct *construct;
    struct node *initialiser;
    struct node *parent, *sibling; /* the next child of the parent */
    LIST(struct node *) children;
    struct function *function; /* set on a root only; see node_function */
};

struct node *node_child(const struct node *node, size_t index);

/* The node after `node` in a walk of `root`, parents first; null at the end. */
struct node *node_next(const struct node *node, const struct node *root);

/* The same, without going into `node`. */
struct node *node_skip(const struct node *node, const struct node *root);

#define EACH_NODE(item, root)                                                                      \
    for (struct node * (item) = (struct node *)(root); (item); (item) = node_next((item), (root)))

bool node_is(const struct node *node, enum node_kind kind, const char *text);
bool node_is_within(const struct node *node, const struct node *ancestor);
bool node_is_loop(const struct node *node);
bool node_is_unevaluated(const struct node *node);

/* __real__ or __imag__. */
bool node_is_complex_part(const struct node *node);

/* A wait on a condition or for a guard: it gives up the innermost monitor or region. */
bool node_is_wait(const struct node *node);
bool node_is_signal(const struct node *node);

/* Whether it stands where a statement can, so that its value is unused. */
bool node_is_statement(const struct node *node);

/* Null in a file-scope initialiser. */
struct function *node_function(const struct node *node);

/* The innermost region that is held at `node`; a region's own object is outside it. */
struct node *node_region(const struct node *node);

/* The innermost region that `node` is written in, even if `outside` has given it up. */
struct node *node_enclosing_region(const struct node *node);

/* Whether `outside` has given up the monitor whose function holds `node`. */
bool node_has_left_monitor(const struct node *node);

/* The loop, switch or parfor that a break or continue acts on, or the label of a goto; or null. */
struct node *node_jump_target(const struct node *jump);

/* The variable or other object that an lvalue is part of: `v` for v.a[i].b, `*p` for p->a. */
struct node *node_object(const struct node *lvalue);

/* The largest lvalue that `node` is the object of: from `v`, v.a[i].b. */
struct node *node_whole_lvalue(const struct node *node);

/* Whether it is a compound literal whose address is taken, or an array in it used as a pointer. */
bool node_is_exposed_literal(const struct node *node);

/* Whether two expressions without side effects are the same, name for name. */
bool node_equals(const struct node *a, const struct node *b);

#endif
