/* Pieces: code that moves into a function of its own, and the declarations that it takes along. */
#ifndef MONC_PLAN_PIECE_H
#define MONC_PLAN_PIECE_H

#include "model/attribute.h"
#include "model/construct.h"

enum length_source {
    LENGTH_FROM_SLOT,   /* a variable length, measured where the piece was */
    LENGTH_FROM_STRING, /* `[]`, measured by the compiler from the initialiser */
    LENGTH_FROM_MODEL   /* `[]`, counted by libclang and asserted in the output */
};

/* The length of an array whose brackets cannot be repeated as they are. */
struct length {
    enum length_source source;
    struct token *bracket; /* null if the type is spelt from the model */
    unsigned depth;        /* this many `*` lead from the variable to the array */
    long long count;
    size_t slot;
};

/* How to write the type of a declaration again. The user's own words are repeated if they can be,
 * so that the C compiler works out the same type under any macros. */
struct restatement {
    struct symbol *symbol;
    const struct type *type;
    const struct declarator *declarator; /* null if the type is spelt from the model */
    bool is_asserted;                    /* something in it is libclang's word only */

    LIST(struct span) left_out; /* storage classes, and attributes of the one variable */
    LIST(struct length *) lengths;
    struct token *decayed;  /* the `[` of a parameter that is really a pointer */
    bool decays_by_name;    /* the same through a typedef, such as va_list */
    bool is_function;       /* the same for a parameter written as a function */
    bool has_layout;        /* an attribute that must not land on a pointer to it */
    struct token *constant; /* the `const` that makes the object itself constant */

    struct symbol *witness; /* from the model: a variable that has its unnamed type */
};

enum capture_kind {
    CAPTURE_VARIABLE,    /* reached through its address */
    CAPTURE_TYPE_ONLY,   /* a variable that only another declaration names */
    CAPTURE_DECLARATION, /* a typedef, an extern, a function, a constexpr: declared again */
    CAPTURE_DEFINITION,  /* a struct, union, enumeration or shared type: defined again */
    CAPTURE_LOCK,        /* of a local shared variable */
    CAPTURE_OBJECT,      /* the pointer to the object of a region around the piece */
    CAPTURE_SELF
};

struct capture {
    enum capture_kind kind;
    struct symbol *symbol;
    const struct construct *region;
    const struct token *order;
    struct restatement *restatement;
    struct span definition;
    size_t slot;
    struct capture *lock;
};

/* One element of the array that the piece is given: an address, or a length in a type. */
struct slot {
    const struct capture *capture;
    const struct length *length;
};

struct piece {
    struct span span;
    const struct function *function;
    LIST(struct capture *) captures; /* in the order of their declarations */
    LIST(struct slot *) slots;
    LIST(struct symbol *) left_behind; /* declared again here, so their originals may look unused */
    LIST(struct directive *) pragmas;  /* of the blocks around it */
    struct table by_subject;           /* a symbol, a region or a monitor, to its capture */
};

bool is_constexpr(const struct declarator *declarator);

#endif
