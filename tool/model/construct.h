/* The constructs of Monitor C as they are written. */
#ifndef MONC_MODEL_CONSTRUCT_H
#define MONC_MODEL_CONSTRUCT_H

#include "model/node.h"
#include "support/table.h"

enum { NESTING_LIMIT = 128 };

struct declarator {
    struct span span; /* without width and initialiser */
    struct token *name;
    struct span width, initialiser;
    struct symbol *symbol;
    struct declaration *declaration;
};

struct declaration {
    struct span span; /* with its `;` */
    struct span specifiers;
    struct token *tag_body; /* the `{` of a struct, union or enumeration written in place */
    LIST(struct declarator *) declarators;
};

enum function_role {
    ROLE_PLAIN, /* outside any monitor */
    ROLE_ENTRY,
    ROLE_INTERNAL,
    ROLE_INIT,
    ROLE_DESTROY,
    ROLE_INVARIANT,  /* its body holds the one expression */
    ROLE_INITIALISER /* of a member: its body holds one NODE_DECLARATION, of that member */
};

struct function {
    enum function_role role;
    const char *name;
    struct token *token; /* its name, or the keyword */
    struct span span;
    struct monitor *monitor;
    struct symbol *symbol;
    LIST(struct symbol *) parameters;

    /* Null for an entry of an `extern monitor`, and for an init or destroy that a type does not
     * write. In an entry with `when`, its first child is that NODE_AWAIT. */
    struct node *body;

    /* A block of the expressions in its head, such as a parameter's array lengths, which are
     * evaluated at each call; null if there are none. */
    struct node *prologue;

    struct table locals;      /* names to the last such symbol; see `namesake` */
    struct table declarators; /* if it has constructs: the tokens that declare it and its locals,
                                 to their declarators; not those that a system macro declares */
    struct table labels;      /* names to nodes; to the body if __label__ repeats one */
    bool has_gaps;            /* libclang skipped C in it that the C compiler may accept */
    bool is_broken;           /* libclang found an error in it, so the tree may lack parts */

    struct span head; /* in a monitor: from the result type to the parameters' `)` */
    struct token *parameter_list, *when, *opening_brace;
    struct declarator *initialised;
};

enum member_kind {
    MEMBER_STATE, /* variables and constants */
    MEMBER_CONDITION,
    MEMBER_TYPES, /* a declaration that takes no room: typedef, tag, _Static_assert */
    MEMBER_PROTOTYPE,
    MEMBER_FUNCTION, /* entry, internal function, init, destroy or invariant */
    MEMBER_DISCIPLINE
};

struct member {
    enum member_kind kind;
    struct span span;
    struct declaration *declaration;
    struct function *function;
};

enum discipline { DISCIPLINE_HOARE, DISCIPLINE_NO_BARGING, DISCIPLINE_MESA };

struct monitor {
    const char *name;
    struct token *token; /* its name */
    struct span span;
    struct token *opening_brace;
    const char *tag; /* of the struct behind a type */
    unsigned number;
    bool is_type, is_static, is_extern;
    enum discipline discipline;
    LIST(struct member *) members;
    LIST(struct member *) declarations; /* those with one, each after the constants that it uses */
    LIST(struct function *) functions;  /* of every role */
    struct table names;                 /* of members, to their symbols */
    struct function *init, *destroy;    /* a type has both, but an opaque one may lack init */
    struct symbol *self;                /* types only */
    struct monitor *earlier;            /* the declaration or definition of this name before it */
};

enum construct_kind {
    CONSTRUCT_MONITOR,
    CONSTRUCT_SHARED,
    CONSTRUCT_SHARED_TYPE,
    CONSTRUCT_REGION,
    CONSTRUCT_AWAIT, /* also `when` and `await_for` */
    CONSTRUCT_PARBEGIN,
    CONSTRUCT_PARFOR,
    CONSTRUCT_OUTSIDE,
    CONSTRUCT_CONDITION_TYPE /* the word in `condition *` */
};

/* A field that a region's body names without its object. */
struct bare_name {
    const char *name;
    bool is_bit_field, is_flexible;
    struct symbol *symbol; /* the SYMBOL_BARE_FIELD that its words name */
};

struct construct {
    enum construct_kind kind;
    struct token *keyword;
    struct span span;
    struct node *node; /* of a region, await, parbegin or parfor */
    struct monitor *monitor;

    /* shared, typedef shared */
    struct declaration *declaration;
    LIST(struct declaration *) fields; /* of a struct written in place */

    /* region; `body` is also a parfor's, and that of `outside` */
    struct span object, body;
    struct token *when;
    LIST(struct bare_name) bare_names;

    /* await */
    struct span guard, time_limit;
};

/* Whether a monitor's function has more in its parentheses than `void`. */
bool writes_parameters(const struct function *function);

struct type *result_type(const struct function *function);
bool returns_value(const struct function *function);

/* How many of a member's declarators declare a thing of this kind. */
size_t count_declarators(const struct member *member, enum symbol_kind kind);
bool is_only_state(const struct member *member);

/* Of a `shared` declaration; null if no field has an initial value. */
struct declarator *first_field_value(const struct construct *shared);

bool has_specifier(const struct declaration *declaration, const char *words);

/* The struct, union or enumeration that it defines, with its attributes; or an empty span. */
struct span tag_definition(const struct declaration *declaration);

/* Whether it is `{0}` or `{}`. */
bool is_zero_list(struct span initialiser);

/* Whether NAME_function exists: an entry, or a type's init or destroy. */
bool is_public_function(const struct function *function);

/* The local or parameter that `name` means at `token`, or null. */
struct symbol *find_local(const struct function *function, const char *name,
                          const struct token *token);

const char *discipline_name(enum discipline discipline);
bool discipline_from_name(const char *name, enum discipline *discipline);

/* The first declaration of this monitor's name; one identity for `extern` and the definition. */
struct monitor *monitor_identity(struct monitor *monitor);

#endif
