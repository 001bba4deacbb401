/* What code does, as far as the choice of a faster lowering depends on it. */
#ifndef MONC_LOWER_EFFECTS_H
#define MONC_LOWER_EFFECTS_H

#include "lower/lowering.h"

/* Something that keeps code on its own thread. */
struct obstacle {
    const struct node *node; /* null if there is none */
    const char *why;         /* a clause: "it calls 'printf', whose body is not in view" */
};

/* Answers about a function, kept so that each is worked out once. */
enum progress { NOT_STARTED, STARTED, DONE };

struct summary {
    enum progress obstacle_progress, written_progress, instance_progress;
    struct obstacle obstacle;
    uint32_t written;
    bool uses_instance;
};

struct summary *summary_of(struct lowering *lowering, const struct function *function);

/* For `node` alone, not its children; calls are followed. */
struct obstacle obstacle_at(struct lowering *lowering, const struct node *node);
struct obstacle obstacle_in(struct lowering *lowering, const struct node *root);

bool has_side_effects(const struct node *root);
bool is_wait(const struct node *node);
bool is_hoare_signal(const struct node *node);
bool can_complete(const struct node *statement);

/* Sets of state variables or fields, as in monc_fields. */
#define ALL_FIELDS UINT32_MAX

/* What a function of a monitor, or a region, may change of what it protects. */
uint32_t fields_written(struct lowering *lowering, const struct node *body);

/* What an expression reads, if that is only protected variables and locals that nothing else can
 * change. `region` is null in a monitor. */
struct inputs {
    bool is_tracked, has_locals;
    uint32_t fields;
};

struct inputs inputs_of(const struct node *expression, const struct construct *region);

struct monitor_facts {
    bool is_name_hidden; /* the user's names hide NAME or `self` somewhere inside */
    bool has_guards, has_invariants, needs_set_up, lends_functions;
    struct table called_inside; /* functions */
};

const struct monitor_facts *monitor_facts(struct lowering *lowering, const struct monitor *monitor);

/* Whether a function of a monitor type needs `self`. */
bool uses_instance(struct lowering *lowering, const struct function *function);

#endif
