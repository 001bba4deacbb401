/* One run of the program, from a clean start, under a strategy that makes every decision. */
#ifndef MONC_EXPLORE_RUN_RUN_H
#define MONC_EXPLORE_RUN_RUN_H

#include "run/thread.h"

enum { MAX_STEPS = 1 << 19, MAX_CHOICES = MAX_STEPS, MAX_MESSAGE = 1024, NO_CYCLE_START = -1 };

/* Tokens store these numbers, so a new ending goes last. */
enum ending {
    ENDING_PASSED,
    ENDING_ABANDONED, /* by the strategy, which has no use for the rest */
    ENDING_GAVE_UP,   /* the explorer could not follow the program further */
    ENDING_TOO_LONG,  /* it has taken as many steps as it was allowed */
    /* The failures. */
    ENDING_ASSERTION,
    ENDING_INVARIANT,
    ENDING_MISUSE,
    ENDING_DEADLOCK,
    ENDING_LIVELOCK,
    ENDING_DATA_RACE,
    ENDING_CRASH,
    ENDING_EXIT_STATUS,
    ENDING_STARVATION,
    ENDING_COUNT
};

static inline bool is_failure(enum ending ending) {
    return ending >= ENDING_ASSERTION;
}

enum { INPUT_PERIOD = 6 };

/* What the clock and rand do once a program is in an endless loop, where they would give it endless
 * states. */
enum inputs {
    INPUTS_MOVE_ON,
    INPUTS_REPEAT,     /* a new round starts rand again, once INPUT_PERIOD numbers are used */
    INPUTS_STAND_STILL /* no real run is like this, so it stands only for those that take its path
                        */
};

/* Everything that decides a run. */
struct schedule {
    uint32_t environment; /* selects the clock's readings and the process id */
    bool is_v1; /* from a `v1-` token: the run has only the points and choices of that version */
    bool follows_loops; /* see Strategy */
    enum inputs inputs;
    bool reuses_memory; /* see recycle.h */
    int cycle_start;    /* of a run that fails in a cycle, the number of steps before that */
    int pick_count, choice_count;
    unsigned char picks[MAX_STEPS];     /* the thread of each step */
    unsigned char choices[MAX_CHOICES]; /* which waiter a signal wakes, and the like */
};

void schedule_copy(struct schedule *to, const struct schedule *from);

/* The threads that could take the next step. */
struct candidates {
    thread_set enabled;
    thread_set repeating, spinning, giving_way; /* among those; see spin.h and Operation */
};

/* What a choice decides. Its answer 0 is the usual one: what happens in a run with no surprises.
 * Tokens store these numbers, so a new kind goes last. */
enum choice {
    CHOICE_WAITER,           /* which waiter a POSIX signal wakes */
    CHOICE_SPURIOUS_WAKE,    /* whether a POSIX wait ends without a signal */
    CHOICE_PROGRAM,          /* monc_choose */
    CHOICE_INPUT_MATTERS,    /* not chosen, but found; see scheduler_input_matters */
    CHOICE_STALE,            /* how many stores back an atomic access goes */
    CHOICE_SPURIOUS_FAILURE, /* whether a weak compare-and-swap fails for no reason */
    CHOICE_KIND_COUNT,
    LAST_V1_CHOICE = CHOICE_SPURIOUS_WAKE
};

/* Whether its other answers are bad luck, which no fair run has for ever. */
static inline bool choice_is_luck(enum choice kind) {
    return kind != CHOICE_WAITER && kind != CHOICE_PROGRAM;
}

struct strategy {
    /* Returns an enabled thread, unless it ends the run. */
    int (*pick)(const struct candidates *candidates);
    /* Returns a number below `count`. */
    int (*choose)(enum choice kind, int count);
    /* Optional: the thread's pending operation is about to be done, or to be withdrawn. */
    void (*before_operation)(const struct thread *thread, bool is_withdrawn);
    /* Whether to look for cycles from the first step, rather than only in long runs. */
    bool watches_cycles;
    /* Whether it tries both orders of any two steps that race, in every run that it makes. */
    bool reverses_races;
    /* Whether the strategy itself sees to loops, so that the run goes on however it repeats. */
    bool follows_loops;
    enum inputs inputs;
    /* Optional: returns the answer to use in place of one that depends on how the program was
     * compiled. */
    int (*settle)(enum choice kind, int found);
};

/* The state that the models keep outside the program's memory. */
struct world {
    /* Resets it, and returns the thread that will call main. */
    struct thread *(*begin)(void);
    void (*end)(void);
    void (*hash)(struct hash *hash);
};

struct run {
    const struct world *world;
    const struct strategy *strategy;
    int step_count;
    bool is_endless; /* some thread is in a loop that has no way out */
    bool has_exited; /* or failed an assumption; the other threads get their last chance */
    bool is_dropped; /* it was an assumption */
    bool read_environment;
    bool has_held_input; /* an input has stood still, or started again */
    uint64_t path;       /* a hash of what the threads did, without the values */
    enum ending ending;
    char message[MAX_MESSAGE];
    struct schedule schedule;
};

extern const struct run *const run;

void run_set_world(const struct world *world);

/* A run that repeats a schedule takes its environment and version from it; others pass null. */
enum ending run_program(const struct strategy *strategy, const struct schedule *repeated);
bool run_is_active(void);

/* Ends the next run after so many steps; or after `endless`, once it is in an endless loop. */
void run_limit_next(int steps, int endless);

/* How many runs this process has begun. */
uint64_t run_serial(void);

/* These keep the record above. The first two give up a run that has grown too long. */
void run_note_pick(int thread);
void run_note_choice(int answer);
void run_note_operation(uintptr_t code, const void *object);
void run_note_round(void);
void run_note_cycle(int first_step);
void run_note_drop(void);
void run_note_exit(void);
void run_note_environment_read(void);

/* Whether the input that the program is about to take does this. If so, that is noted. */
bool run_holds_input(enum inputs manner);

/* These end the run, from any thread or from the strategy. */
_Noreturn void run_end(enum ending ending);
_Noreturn void run_fail(enum ending ending, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
_Noreturn void run_give_up(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Gives up, naming the function that the running thread has called. */
_Noreturn void run_refuse_call(void);

#endif
