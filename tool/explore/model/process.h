/* What the program's threads have in common, besides its memory. All of it starts afresh. */
#ifndef MONC_EXPLORE_MODEL_PROCESS_H
#define MONC_EXPLORE_MODEL_PROCESS_H

#include "run/run.h"

/* Makes a call into the program. Its own calls overwrite the record of the one in progress. */
#define CALL_PROGRAM(expression)                                                                   \
    do {                                                                                           \
        struct call in_progress = machine_call;                                                    \
        expression;                                                                                \
        machine_call = in_progress;                                                                \
    } while (0)

enum { MAX_KEYS = 128, MAX_EXIT_HANDLERS = 64 };

/* The C library's own variables. */
enum library_static {
    STATIC_STRTOK,
    STATIC_DATE,
    STATIC_DATE_TEXT,
    STATIC_INPUT,
    STATIC_SIGNAL_ACTIONS,
    STATIC_COUNT
};

/* Where a generator of random numbers stands. */
struct sequence {
    uint64_t seed, drawn;
    bool is_seeded;
};

struct process {
    void *statics[STATIC_COUNT];
    bool has_set_locale;
    uint64_t nanoseconds;  /* of virtual time since the start */
    uint64_t last_reading; /* of that time; only this is part of the state, since sleeps show no
                              sooner */
    struct sequence random, random48;
    bool has_woken_spuriously, is_exiting;
    int key_count, exit_handler_count;
    void (*key_destructors[MAX_KEYS])(void *value);
    void (*exit_handlers[MAX_EXIT_HANDLERS])(void);
};

struct process *process_state(void);

/* It is in the heap, and starts as zero. */
void *process_static(enum library_static which, size_t size);

_Noreturn void model_exit(int status);

extern const struct world process_world;

/* The last thing that any thread does in the program. */
void process_destroy_thread_values(void);

#endif
