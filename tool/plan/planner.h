/* What the parts of planning share. */
#ifndef MONC_PLAN_PLANNER_H
#define MONC_PLAN_PLANNER_H

#include "plan/plan.h"
#include "support/buffer.h"

struct planner {
    struct unit *unit;
    struct arena *arena;
    struct plan *plan;
    struct table summaries;         /* functions to their struct summary */
    struct table defined_elsewhere; /* names of functions that a dead #if branch may define */
    struct table fields;            /* locals, to how a frame declares them */
    struct table agreed_names;
    struct table promises;        /* names in #pragma monc any_thread, to their tokens */
    struct table pause_places;    /* the first tokens of statements that have a pause */
    LIST(struct proxy *) proxies; /* used or not */
    bool has_region_guards, lends_errno;
    bool *is_rewritten; /* for each token */
};

#define PHRASE(planner, ...) arena_format((planner)->arena, __VA_ARGS__)

/* Later kinds outweigh earlier ones. */
enum obstacle_kind {
    OBSTACLE_NONE,
    OBSTACLE_ATOMIC, /* only a loop around it makes it one */
    OBSTACLE_UNSEEN, /* a promise would remove it */
    OBSTACLE_FIRM,
    OBSTACLE_PLAIN /* a promise would be false */
};

/* Something that keeps code on its own thread. */
struct obstacle {
    const struct node *node; /* null if there is none */
    const char *why;         /* a clause: "it calls 'printf', whose body is not in view" */
    enum obstacle_kind kind;
    bool is_in_callee;
};

struct trust {
    bool is_body; /* errno and the floating-point mode go with it; not so with a guard */
    bool is_promised;
};

/* Answers about a function, kept so that each is worked out once. */
enum progress { NOT_STARTED, STARTED, DONE };

struct summary {
    enum progress obstacle_progress[2][2]; /* by trust */
    struct obstacle obstacle[2][2];
    enum progress written_progress, instance_progress, allocator_progress, proxy_progress;
    bool calls_allocator;
    struct proxy *proxy;
    uint32_t written;
};

/* plan.c */
struct summary *summary_of(struct planner *planner, const struct function *function);
void add_fitting(struct planner *planner, enum fitting_kind kind, struct span span,
                 struct symbol *symbol);

/* monitors.c, members.c, functions.c, initialisers.c */
void plan_monitor(struct planner *planner, const struct monitor *monitor);
void plan_members(struct planner *planner, const struct monitor *monitor);
void plan_function(struct planner *planner, const struct function *function);
void plan_void_main(struct planner *planner);
void plan_initialisers(struct planner *planner, struct node *root);
void plan_shared(struct planner *planner, const struct construct *shared);

/* agreements.c */
void plan_monitor_agreement(struct planner *planner, const struct monitor *monitor);
void plan_shared_agreement(struct planner *planner, const struct construct *shared);

/* text.c, conditionals.c. All else must have been planned. */
void plan_text(struct planner *planner);
void plan_conditionals(struct planner *planner);
struct directive_plan *decide_on(struct planner *planner, const struct directive *directive);

/* surroundings.c */
struct surroundings *survey_surroundings(struct planner *planner, struct span span);
void find_block_pragmas(struct planner *planner, struct piece *piece);
bool follows_unknown_pragma(const struct token *token);
bool has_unknown_pragma(struct span span);
/* Whether nothing may come between it and its `{`. */
bool must_start_block(const struct token *token);

/* bodies.c, guards.c, branches.c, proxies.c */
void plan_body(struct planner *planner, struct node *body);
void plan_shape(struct planner *planner, struct node *body);
void plan_guard(struct planner *planner, const struct node *await);
const char *describe_guard(struct planner *planner, const struct node *await);
void lift_statics(struct planner *planner, struct node *parallel);
void plan_branches(struct planner *planner, struct node *parallel);
/* Plans the body for proxy execution, if it has a wait that can be a pause. */
void try_proxy(struct planner *planner, struct node *body);
/* For a function that is called from inside. Null if it is being planned, and so is recursive. */
struct proxy *nested_proxy(struct planner *planner, const struct function *function);
/* Once all bodies have been tried. */
void settle_proxies(struct planner *planner);

/* pauses.c, remarks.c */
/* Whether it is a wait or a signal that gives up what the proxy's body holds. */
bool gives_up(const struct node *operation, const struct proxy *proxy);
bool pause_waits(const struct pause *pause);
void find_pauses(struct planner *planner, struct proxy *proxy);
void keep_useful_pauses(struct arena *arena, struct proxy *proxy);
void record_refusals(struct planner *planner, const struct proxy *proxy);

/* placement.c */
/* Finds the statement that the pause stands for, or goes before. False if there is none. */
bool place_pause(struct pause *pause);
/* The innermost statement that cannot be reached without passing a pause before it, or null. */
struct node *statement_around(const struct node *node, const struct node *body);
bool is_evaluated_at_once(const struct node *node, const struct node *statement);
/* Whether no test stands between `from` and the statement. It is a guess, and only speed rests on
 * it. */
bool is_on_main_path(const struct node *statement, const struct node *from);

/* promises.c */
void read_promises(struct planner *planner);
bool is_promised(const struct planner *planner, const struct symbol *function);
/* Of a monitor's function or a region. */
struct trust trust_in_body(const struct planner *planner, const struct node *body);
const char *name_of_protected(const struct node *body);

/* frames.c. The first three return why it cannot be done, or null. */
const char *tie_to_frame(const struct proxy *proxy);
const char *save_locals(struct planner *planner, const struct proxy *proxy, struct pause *pause);
const char *store_result(struct planner *planner, struct proxy *proxy);
void lay_out_frame(struct planner *planner, struct proxy *proxy);

/* obstacles.c: what keeps code on its own thread. Calls are followed. */
void survey_definitions(struct planner *planner);
/* For `node` alone, not its children. */
struct obstacle obstacle_at(struct planner *planner, const struct node *node, struct trust trust);
struct obstacle obstacle_in(struct planner *planner, const struct node *root, struct trust trust);
/* Whether `node`, in `body`, leads to an allocator that no promise covers. */
bool calls_allocator(struct planner *planner, const struct node *node, const struct node *body);
bool is_atomic_operation(const struct node *node);
/* Whether an exception or a cancellation could come out of it. */
bool may_unwind(const struct node *root);

/* flow.c */
bool is_hoare_signal(const struct node *node);
bool jumps_backwards(const struct node *body);
bool can_complete(const struct node *statement);
bool jumps_out_of(const struct node *jump, const struct node *statement);
bool is_constant_value(const struct node *value);
/* Whether the node is of a kind that is understood, and no construct. */
bool is_plain_c(const struct node *node);
bool is_built_in(const struct symbol *function);
bool has_side_effects(const struct node *root);
bool is_in_static_initialiser(const struct node *node);
/* `span` runs to the end of `root`. */
bool is_used_in(const struct node *root, struct span span, const struct symbol *local);

/* shared.c: whether an array at its end may run on past it. */
bool may_run_on(const struct type *type);

/* tail.c */
void find_tail_signals(struct planner *planner, const struct function *entry);

/* fields.c: what a function of a monitor, or a region, may change of what it protects. */
uint32_t fields_written(struct planner *planner, const struct node *body);

/* What an expression reads, if that is only protected variables and locals that nothing else can
 * change. `region` is null in a monitor. */
struct inputs {
    bool is_tracked, has_locals;
    uint32_t fields;
};

struct inputs inputs_of(const struct node *expression, const struct construct *region);

/* restate.c. `declarator` may be null. */
struct restatement *restate(struct planner *planner, struct symbol *symbol,
                            const struct declarator *declarator);
struct restatement *restate_from_model(struct planner *planner, struct symbol *symbol,
                                       const struct type *type);
struct restatement *restate_result(struct planner *planner, const struct function *function);
/* Null if a system macro declares it. */
const struct declarator *declarator_of(const struct symbol *local);
/* Calls `visit` for each word that the restatement repeats. */
void each_repeated_word(const struct restatement *restatement,
                        void (*visit)(void *context, struct token *word), void *context);

/* captures.c */
struct refusal {
    struct token *place; /* null if there is none */
    const char *error;
    struct token *cause;
    const char *note;
};

/* `root` holds the nodes of `span`. The variables in `first` get the first slots. */
struct piece *plan_piece(struct planner *planner, const struct node *root, struct span span,
                         const struct node *first, struct refusal *refusal);
void report_refusal(struct planner *planner, struct refusal refusal);
/* Whether the block itself declares a name that the piece captures. */
bool hides_capture(const struct node *block, const struct piece *piece);

#endif
