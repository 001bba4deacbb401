/* What the checks share: indexes over the model, built once. */
#ifndef MONC_CHECK_CHECKER_H
#define MONC_CHECK_CHECKER_H

#include "check/query.h"

struct nodes {
    LIST(struct node *) list;
};

struct checker {
    struct unit *unit;
    struct arena *arena;
    LIST(struct symbol *) symbols; /* all that the user declares, members of monitors included */
    LIST(struct node *) evaluated; /* every node outside sizeof and its like, parents first */
    struct table callers;          /* function to the nodes that call it */
    struct table sources;          /* variable, field or function to the values that it is given */
    struct table member_functions; /* name to the symbol of a function of some monitor */
    struct table uncopyable;       /* tag to the type in it that cannot be copied */
    const struct node *unlocked;   /* the latest access reported, to report it once a line */
    bool has_asked_for_header, has_outside;
};

/* index.c */

void index_symbols(struct checker *checker);
void index_tree(struct checker *checker, struct node *root);
const struct nodes *nodes_at(const struct table *table, const void *key);

/* Something that a function does, itself or through calls. */
struct fact {
    const struct node *step;  /* in the function: the cause, or a call that leads to it */
    const struct fact *next;  /* of the function that `step` calls */
    const struct node *cause; /* at the end of the calls */
};

/* Maps each function that can reach a node which passes `shows` to a fact with the fewest calls. */
void find_facts(struct checker *checker, struct table *facts,
                bool (*shows)(struct checker *checker, const struct node *node));

/* The fact of the function that `call` calls; null if it has none or this is no call. */
const struct fact *fact_behind(const struct table *facts, const struct node *call);

/* Notes the first few calls on the way to the cause. */
void note_calls(struct checker *checker, const struct fact *fact);

/* The source of an expression, cut short if it is long. */
const char *text_of(struct checker *checker, const struct node *node);
void note_declaration(struct checker *checker, const struct symbol *symbol);

/* Errors. Those that take a node are given every node, and pick their own. */

void check_member_use(struct checker *checker, const struct node *node);
void check_entry(struct checker *checker, const struct function *function);
void check_returns(struct checker *checker, const struct function *function);
void check_flexible_arrays(struct checker *checker, const struct monitor *monitor);
void check_condition_use(struct checker *checker, const struct node *node);
void check_condition_declaration(struct checker *checker, const struct symbol *symbol);
void check_copy(struct checker *checker, const struct node *node);
void check_passing_by_value(struct checker *checker, const struct symbol *symbol);
void check_shared_use(struct checker *checker, const struct node *node);
void check_process(struct checker *checker, const struct node *node);
void check_semaphore_use(struct checker *checker, const struct node *node);
void check_outside(struct checker *checker, const struct node *node);
void check_life_stays_inside(struct checker *checker, const struct function *function);
void check_opaque_object(struct checker *checker, const struct symbol *symbol);
void check_guards(struct checker *checker);
void check_jumps(struct checker *checker, const struct function *function);
void check_names(struct checker *checker);

/* Warnings. They assume a program without errors. */

void warn_if_wait(struct checker *checker);
void warn_never_signalled(struct checker *checker);
void warn_dead_guard(struct checker *checker);
void warn_lock_order(struct checker *checker);
void warn_nested_wait(struct checker *checker);
void warn_no_effect(struct checker *checker);
void warn_escape(struct checker *checker);

#endif
