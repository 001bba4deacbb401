/* parbegin and parfor. A team holds its latest branch, and each branch the one before it. */
#include "model/process.h"
#include "run/heap.h"
#include "run/memory.h"

#include <monc/parallel.h>

enum { COPY_ALIGNMENT = 64 };

static void run_branch(struct thread *thread) {
    ((void (*)(monc_vars))thread->function)(thread->argument);
    process_destroy_thread_values();
}

static void **copy_variables(monc_vars vars, int count, const monc_size *sizes, int copies) {
    void **copy = heap_allocate((size_t)count * sizeof *copy, 1);
    for (int i = 0; i < count; i++) copy[i] = vars[i];
    for (int i = 0; i < copies; i++) {
        memory_read(vars[i], sizes[i]);
        copy[i] = memcpy(heap_allocate(sizes[i], COPY_ALIGNMENT), vars[i], sizes[i]);
    }
    return copy;
}

static struct thread *start_latest(const monc_team *team) {
    struct thread *latest = (struct thread *)team->branches;
    if (latest) thread_start(latest, latest->pending.site);
    return latest;
}

void monc_fork(monc_team *team, void (*branch)(monc_vars vars), monc_vars vars, int count,
               const monc_size *sizes, int copies, monc_site site) {
    struct thread *previous = start_latest(team), *thread = thread_create(run_branch);
    thread->function = (void (*)(void))branch;
    thread->argument = copy_variables(vars, count, sizes, copies);
    thread->sibling = previous;
    thread->pending.site = site;
    team->branches = (struct monc_branch *)thread;
}

static void join_in_order(struct thread *latest, monc_site site) {
    for (struct thread *joined = NULL; joined != latest;) {
        struct thread *next = latest;
        while (next->sibling != joined) next = next->sibling;
        thread_join(joined = next, site);
    }
}

void monc_join(monc_team *team, monc_site site) {
    join_in_order(start_latest(team), site);
    team->branches = NULL;
}
