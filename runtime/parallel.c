/* The threads of parbegin and parfor. */
#define _POSIX_C_SOURCE 200809L
#include "park.h"
#include "process.h"
#include "sanitizer.h"

#include <errno.h>
#include <monc/parallel.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A team lists its branches newest first. Only the newest may not have been started yet. */
typedef struct monc_branch {
    struct monc_branch *older;
    size_t number;
    void (*run)(monc_vars vars);
    pthread_t thread;
    unsigned process;    /* in which it was started */
    monc_sleeper parent; /* GRANTED when the branch has ended */
    void *vars[];        /* followed by the private copies */
} monc_branch;

/* Ended branches are joined this often, so that a long parfor does not pile up stacks. */
enum { BRANCHES_PER_SWEEP = 256 };

/* A copy is aligned as well as its original happens to be, up to a page. */
static size_t alignment_of(const void *original) {
    uintptr_t address = (uintptr_t)original | 4096;
    return address & -address;
}

/* Returns the copy, and moves `*room` past it. */
static void *copy_variable(char **room, const void *original, size_t size) {
    char *copy = *room + -(uintptr_t)*room % alignment_of(original);
    *room = copy + size;
    return memcpy(copy, original, size);
}

static monc_branch *new_branch(monc_vars vars, int count, const monc_size *sizes, int copies,
                               monc_site site) {
    size_t size = sizeof(monc_branch) + (size_t)count * sizeof *vars;
    for (int i = 0; i < copies; i++) size += alignment_of(vars[i]) + sizes[i];
    monc_branch *branch = calloc(1, size);
    if (!branch) monc_misuse(site, "out of memory");
    char *room = (char *)(branch->vars + count);
    for (int i = 0; i < count; i++)
        branch->vars[i] = i < copies ? copy_variable(&room, vars[i], sizes[i]) : vars[i];
    return branch;
}

static void announce_end(void *branch) {
    post(&((monc_branch *)branch)->parent, GRANTED);
}

static void *run_branch(void *argument) {
    monc_branch *branch = argument;
    pthread_cleanup_push(announce_end, branch);
    branch->run(branch->vars);
    pthread_cleanup_pop(true);
    return NULL;
}

/* A branch that was left behind at a fork counts as ended. */
static bool is_left_behind(const monc_branch *branch) {
    return branch->process != monc_process->id;
}

static void reap(monc_branch **link) {
    monc_branch *branch = *link;
    int cancel_state = monc_os_defer_cancel();
    if (!is_left_behind(branch)) pthread_join(branch->thread, NULL);
    monc_os_restore_cancel(cancel_state);
    *link = branch->older;
    free(branch);
}

/* Returns whether any had ended. */
static bool sweep(monc_branch **link) {
    bool has_reaped = false;
    while (*link) {
        if (posted_events(&(*link)->parent) || is_left_behind(*link)) {
            reap(link);
            has_reaped = true;
        } else {
            link = &(*link)->older;
        }
    }
    return has_reaped;
}

static _Noreturn void fail_to_start(int error, monc_site site) {
    char what[128];
    snprintf(what, sizeof what, "cannot start another thread: %s", strerror(error));
    monc_misuse(site, what);
}

/* glibc may reuse the stack of a thread that another has joined. */
static int create_thread(monc_branch *branch) {
    sanitizer_hush(true);
    int error = pthread_create(&branch->thread, NULL, run_branch, branch);
    sanitizer_hush(false);
    return error;
}

static void start(monc_branch *branch, monc_site site) {
    int error;
    branch->process = monc_process->id;
    while ((error = create_thread(branch)))
        if (!sweep(&branch->older)) fail_to_start(error, site);
    if (branch->number % BRANCHES_PER_SWEEP == 0) sweep(&branch->older);
}

void monc_fork(monc_team *team, void (*branch)(monc_vars vars), monc_vars vars, int count,
               const monc_size *sizes, int copies, monc_site site) {
    int saved_errno = errno;
    join_process();
    monc_branch *newest = new_branch(vars, count, sizes, copies, site);
    newest->run = branch;
    newest->parent = (monc_sleeper){.reason = FOR_BRANCHES, .site = site};
    sanitizer_ignore(&newest->parent, sizeof newest->parent);
    newest->older = team->branches;
    newest->number = newest->older ? newest->older->number + 1 : 1;
    team->branches = newest;
    if (newest->older) start(newest->older, site);
    errno = saved_errno;
}

void monc_join(monc_team *team, monc_site site) {
    int saved_errno = errno;
    if (team->branches) start(team->branches, site);
    while (team->branches) {
        team->branches->parent.site = site;
        if (!is_left_behind(team->branches)) monc_sleep(&team->branches->parent, NEVER);
        reap(&team->branches);
    }
    errno = saved_errno;
}
