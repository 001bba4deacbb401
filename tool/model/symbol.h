/* What names mean, and their types. */
#ifndef MONC_MODEL_SYMBOL_H
#define MONC_MODEL_SYMBOL_H

#include "model/token.h"

enum type_kind {
    TYPE_OTHER,
    TYPE_VOID,
    TYPE_BOOL,
    TYPE_INTEGER, /* enumerations too */
    TYPE_FLOATING,
    TYPE_POINTER,
    TYPE_ARRAY,
    TYPE_FUNCTION,
    TYPE_RECORD,
    TYPE_CONDITION
};

enum { LENGTH_UNKNOWN = -1, LENGTH_VARIABLE = -2 };

/* A typedef has all the properties of the type that it names. */
struct type {
    enum type_kind kind;
    const char *spelling;
    const void *identity;    /* equal for the same type under other typedef names */
    const void *unqualified; /* the same, whatever its qualifiers */
    struct symbol *name;     /* the typedef or tag that it is written as */
    struct type *target;     /* pointee, element or result */
    long long length;        /* of an array */
    long long size;          /* negative if unknown; a lock is not counted */
    struct symbol *tag;      /* of a struct, union or enumeration */
    struct symbol *shared;   /* the `typedef shared` that gives each object a lock */
    struct monitor *monitor; /* it is an instance of this */
    bool is_const, is_volatile, is_atomic, is_semaphore, is_variadic, is_vector;
    bool is_atomic_itself; /* written with _Atomic, not through a typedef */
    LIST(struct type *) parameters;
};

enum symbol_kind {
    SYMBOL_VARIABLE, /* also `self`, and a single monitor instance */
    SYMBOL_PARAMETER,
    SYMBOL_FUNCTION,
    SYMBOL_TYPEDEF,
    SYMBOL_TAG,
    SYMBOL_ENUMERATOR,
    SYMBOL_FIELD,
    SYMBOL_STATE,     /* a monitor's variable or condition */
    SYMBOL_CONSTANT,  /* a monitor's compile-time constant */
    SYMBOL_BARE_FIELD /* stands for `field` of `region`; the finished tree has none */
};

/* One for all the declarations of a thing. But an `extern` in a block that tells more than file
 * scope does there is a local, with the `function` and `shared` of the thing that it declares. */
struct symbol {
    enum symbol_kind kind;
    const char *name;    /* "" if it has none */
    struct token *token; /* its first declaration; null in a system header */
    struct type *type;   /* for a typedef, the type that it names; never null */

    struct function *owner;    /* the function that it is local to */
    struct span scope;         /* of a local */
    struct symbol *namesake;   /* the earlier local of this name in its function */
    struct node *declaration;  /* of a local, or of a variable's definition */
    struct monitor *monitor;   /* the monitor that it is a member of, or the `self` of */
    struct function *function; /* null unless the body is in view or it is an entry */
    struct construct *shared;  /* its `shared` or `typedef shared` declaration */
    struct symbol *linked;     /* what a local `extern` declares */
    struct symbol *cleanup; /* of a variable with `has_cleanup`; null if a system macro names it */

    bool is_automatic, is_extern, is_thread_local, has_cleanup, is_bit_field;
    bool is_in_system_header; /* one of its declarations is */
    bool is_sketch;           /* of the system, and unused: only its name and kind are known */
    bool is_implicit;         /* a function that is called without a declaration */
    bool is_address_taken;    /* also by using an array, or an array in it, as a pointer */
    bool may_be_aliased;      /* the same, except as an argument of memcpy and its like */

    long long value;         /* of a constant member */
    LIST(struct span) heads; /* of a function: each declaration at file scope, less its body */
    bool is_weak;            /* a function whose calls may reach another definition */
    unsigned index;          /* of a field or of state, among its fellows */
    bool is_union, is_enumeration; /* tag */
    LIST(struct symbol *) fields;  /* tag; an anonymous member is a field called "" */
    struct span definition;        /* tag: from `struct` to `}` */
    struct symbol *parent;         /* the tag of an enumerator or a field */

    struct construct *region;
    struct symbol *field;
};

/* Whether a word of `span` names it, other than by declaring it. */
bool is_named_in(struct span span, const struct symbol *symbol);

/* The element type under any number of array dimensions. */
const struct type *type_element(const struct type *type);

/* Whether it is, holds or points to a variable length array. */
bool is_variably_modified(const struct type *type);

/* The monitor or shared type that an object of this type is or contains, or null. */
const struct type *type_find_lock(const struct type *type);

/* Whether it is, or leads to, an array whose length is known only at run time. */
bool type_has_variable_length(const struct type *type);

/* Whether it is an array of no length, as the one that ends a struct may be. */
bool type_is_flexible_array(const struct type *type);

/* Whether an object of this type is or contains a condition. */
bool type_has_condition(const struct type *type);

/* Looks into anonymous members too. */
struct symbol *type_find_field(const struct type *type, const char *name);

#endif
