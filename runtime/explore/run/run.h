/* One run of the program, from a clean start, under a strategy that makes every decision. */
#ifndef EXPLORE_RUN_H
#define EXPLORE_RUN_H

#include "run/thread.h"

enum { MAX_STEPS = 1 << 19, MAX_CHOICES = MAX_STEPS, MAX_MESSAGE = 1024 };

typedef enum Ending {
    ENDING_PASSED,
    ENDING_ABANDONED, /* by the strategy, which has no use for the rest */
    ENDING_GAVE_UP,   /* the explorer could not follow the program further */
    /* The failures. */
    ENDING_ASSERTION,
    ENDING_INVARIANT,
    ENDING_MISUSE,
    ENDING_DEADLOCK,
    ENDING_LIVELOCK,
    ENDING_DATA_RACE,
    ENDING_CRASH,
    ENDING_EXIT_STATUS
} Ending;

static inline bool is_failure(Ending ending) {
    return ending >= ENDING_ASSERTION;
}

/* Everything that decides a run. */
typedef struct Schedule {
    uint32_t environment; /* selects the clock's readings and the process id */
    int pick_count, choice_count;
    unsigned char picks[MAX_STEPS];     /* the thread of each step */
    unsigned char choices[MAX_CHOICES]; /* which waiter a signal wakes, and the like */
} Schedule;

void schedule_copy(Schedule *to, const Schedule *from);

/* The threads that could take the next step. */
typedef struct Candidates {
    ThreadSet enabled;
    ThreadSet repeating, spinning, giving_way; /* among those; see spin.h and Operation */
} Candidates;

typedef struct Strategy {
    /* Returns an enabled thread, unless it ends the run. */
    int (*pick)(const Candidates *candidates);
    /* Returns a number below `count`. */
    int (*choose)(int count);
    /* Optional: the thread's pending operation is about to be done, or to be withdrawn. */
    void (*before_operation)(const Thread *thread, bool is_withdrawn);
    /* Whether to look for cycles from the first step, rather than only in long runs. */
    bool watches_cycles;
} Strategy;

typedef struct Run {
    const Strategy *strategy;
    int step_count;
    int last_work;   /* the latest step that printed, or changed ordinary data */
    bool has_exited; /* some thread has called exit(0); the others get their last chance */
    bool read_environment;
    uint64_t path; /* a hash of what the threads did, without the values */
    Ending ending;
    char message[MAX_MESSAGE];
    Schedule schedule;
} Run;

extern Run run;

Ending run_program(const Strategy *strategy, uint32_t environment);
bool run_is_active(void);

/* How many runs this process has begun. */
uint64_t run_serial(void);

/* These end the run, from any thread or from the strategy. */
_Noreturn void run_end(Ending ending);
_Noreturn void run_fail(Ending ending, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
_Noreturn void run_give_up(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
