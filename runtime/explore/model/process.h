/* What the program's threads have in common, besides its memory. All of it starts afresh. */
#ifndef EXPLORE_PROCESS_H
#define EXPLORE_PROCESS_H

#include "run/thread.h"

/* Makes a call into the program. Its own calls overwrite the record of the one in progress. */
#define CALL_PROGRAM(call)                                                                         \
    do {                                                                                           \
        Call in_progress = machine_call;                                                           \
        call;                                                                                      \
        machine_call = in_progress;                                                                \
    } while (0)

enum { MAX_KEYS = 128, MAX_EXIT_HANDLERS = 64 };

typedef struct Process {
    uint64_t nanoseconds; /* of virtual time since the start */
    struct Random *random;
    bool has_woken_spuriously, is_exiting;
    int key_count, exit_handler_count;
    void (*key_destructors[MAX_KEYS])(void *value);
    void (*exit_handlers[MAX_EXIT_HANDLERS])(void);
} Process;

extern Process process;

/* Resets the above, and returns the thread that will call main. */
Thread *process_create(void);

void process_hash(Hash *hash);

/* The last thing that any thread does in the program. */
void process_destroy_thread_values(void);

#endif
