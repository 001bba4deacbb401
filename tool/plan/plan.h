/* The plan: every decision about how a checked program becomes C, as plain data.
 *
 * Planning may refuse a program, with an error at its place. Once it has not, lowering only writes
 * what the plan says. Each analysis lists what it knows to be safe; all else gets the slow way. */
#ifndef MONC_PLAN_PLAN_H
#define MONC_PLAN_PLAN_H

#include "model/unit.h"
#include "plan/piece.h"
#include "plan/proxy.h"
#include "plan/surroundings.h"
#include "plan/text.h"

#include <stdio.h>

struct options {
    bool textbook, no_lines, no_proxy, remarks;
};

/* A set of state variables or fields, as in monc_fields. */
#define ALL_FIELDS UINT32_MAX

struct monitor_plan {
    bool is_name_hidden; /* the user's names hide NAME or `self` somewhere inside */
    bool has_entries, has_guards, has_invariants, has_initialisers, needs_set_up;
    bool brings_check;    /* each entry names the invariants: their first user may be unloaded */
    bool counts_absent;   /* threads in `outside`, which `destroy` must know of */
    bool lends_functions; /* it uses an internal function as a pointer */
    struct table called_inside; /* functions */
    size_t declarations_ahead;  /* so many of them come before the struct */
    const struct member *last;  /* goes to the struct's end, as its array may run on */
    bool is_declared;           /* the user has written its typedef */
    const struct surroundings *surroundings;
};

enum constant_form {
    CONSTANT_ENUMERATOR, /* an int */
    CONSTANT_TYPED,      /* an enumerator, and a macro that gives it its type */
    CONSTANT_WIDE,       /* too wide for an enumerator: a macro alone */
    CONSTANT_FROM_MODEL  /* as CONSTANT_TYPED, of a value that libclang folds and gcc may not */
};

enum setting {
    SETTING_NONE, /* the value is zero */
    SETTING_ASSIGNED,
    SETTING_COPIED,     /* from a local that C initialises */
    SETTING_FROM_STATIC /* the same from a static, because it is large and constant */
};

/* A monitor's variable or constant. */
struct member_plan {
    struct restatement *type;
    enum constant_form form;
    enum setting setting;
    struct span value;
};

enum shape {
    SHAPE_IN_PLACE,  /* enter, then the user's statements */
    SHAPE_SPLIT,     /* the statements are a function that the public one calls */
    SHAPE_RESUMABLE, /* they are a function that returns at each pause */
};

/* An entry, a region, or an internal function that pauses. */
struct body_plan {
    struct node *body; /* an entry's block, or a NODE_REGION */
    enum shape shape;
    const char *reason;
    uint32_t written;
    unsigned depth;    /* 1, and one more for each entry or region around it */
    bool keeps_braces; /* generated lines may not share a block with the user's */
    bool has_pointer;  /* a region that cannot reach its object by name */
    struct proxy *proxy;
};

struct guard_plan {
    struct piece *piece;
    const char *own_thread; /* why only the waiting thread may evaluate it, or null */
    bool is_common, is_tracked;
    bool has_busy_time_limit; /* to be evaluated even if the guard is true */
    uint32_t reads;
    const struct node *state, *wanted; /* of `state == wanted`, if waiters are indexed */
};

/* A statement of a parbegin, or the body of a parfor. */
struct branch_plan {
    struct piece *piece;
    size_t copies;   /* the first slots, of which each iteration has its own */
    bool ends_early; /* by `continue` */
    bool keeps_braces;
    bool takes_lead; /* a pragma before it is about it */
};

/* A change to the user's declarations that locks make necessary. */
enum fitting_kind {
    FITTING_BRACES,       /* the value is that of the data in a shared type */
    FITTING_INSIDE,       /* the same, inside the user's braces around a scalar */
    FITTING_DESIGNATOR,   /* a designator goes on into the data */
    FITTING_ZERO,         /* an initialiser before this `,` or `;` */
    FITTING_ZERO_LATER,   /* a variable length array is zeroed after this `;` */
    FITTING_FIELD_VALUES, /* the declarator gets the initial values of its fields */
    FITTING_TO_FRAME,     /* a local moves into the frame after this `;` */
    FITTING_INT,          /* the `void` of main */
    FITTING_STATUS,       /* its `return` */
    FITTING_DISCARD,      /* a branch that monc has warned about, so the C compiler need not */
    FITTING_STATIC,       /* a constexpr that a pause jumps past */
    FITTING_DROP          /* a word that generated code cannot keep */
};

struct fitting {
    enum fitting_kind kind;
    struct span span;
    struct symbol *symbol;
};

/* A function outside monitors that has constructs, or a function of a monitor. */
struct function_plan {
    const struct function *function;
    struct span span;
    bool is_one_copy; /* it was `inline`, and may be in many files */
    bool never_returns;
    const struct surroundings *surroundings;  /* null in a monitor, which has them */
    LIST(struct attribute *) code_attributes; /* which its moved pieces need too */
    LIST(struct span) interface;              /* words of its head that only the public one has */
    LIST(struct node *) lifted;               /* declarations of statics that go to file scope */
};

/* Something that other files may use too, and then only with the same options. */
struct agreement {
    const char *name;
    const char *visibility;        /* a string literal, or null for the compiler's default */
    const struct monitor *monitor; /* if it has a discipline */
    bool covers_size, is_in_function;
};

struct plan {
    struct arena *arena;
    const struct unit *unit;
    struct options options;
    bool packs; /* the file has a #pragma pack */
    LIST(const char *)
    needed_macros, forbidden_macros, constant_macros; /* for the output to check */
    const struct token *first_rewritten;
    LIST(struct function_plan *) functions;
    LIST(struct fitting *) fittings;

    /* For the look-ups below. */
    struct table monitors, members, function_plans, bodies, guards, branches;
    struct table tail_signals, lifted, resident, instance_users, agreements, inlined, directives;
    struct table refusals; /* waits and signals that block, to the reason */
};

/* The unit has no errors. If it has none afterwards either, the plan is whole. */
struct plan *plan_unit(struct unit *unit, struct options options);
void print_plan(const struct plan *plan, FILE *stream);

const struct monitor_plan *plan_of_monitor(const struct plan *plan, const struct monitor *monitor);
const struct member_plan *plan_of_member(const struct plan *plan, const struct symbol *member);
const struct function_plan *plan_of_function(const struct plan *plan,
                                             const struct function *function);
const struct body_plan *plan_of_body(const struct plan *plan, const struct node *body);
const struct guard_plan *plan_of_guard(const struct plan *plan, const struct node *await);
/* Null for an empty statement. */
const struct branch_plan *plan_of_branch(const struct plan *plan, const struct node *branch);

/* For a monitor, or the declarator of a shared variable or type. Null if it needs none. */
const struct agreement *plan_of_agreement(const struct plan *plan, const void *subject);

/* The string in the first visibility attribute there, or null. */
const char *written_visibility(struct span span);

/* Rule C2. */
bool is_tail_signal(const struct plan *plan, const struct node *node);

/* Whether a static local is declared at file scope in the output. */
bool is_lifted(const struct plan *plan, const struct symbol *symbol);

/* Whether a local lives in the frame of a body that pauses. */
bool is_resident(const struct plan *plan, const struct symbol *local);

/* Of a monitor's function; null if it never pauses. */
const struct proxy *proxy_of(const struct plan *plan, const struct function *function);

/* Whether a function of a monitor type takes `self`. */
bool uses_instance(const struct plan *plan, const struct function *function);

bool is_called_inside(const struct plan *plan, const struct function *function);

/* A shared type whose data ends in an array has its lock first, so that the array can run on. */
bool has_lock_first(const struct symbol *shared_type);

#endif
