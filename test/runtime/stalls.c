// Threads that cannot run, and threads that a fork leaves behind (X5).
//
// RUN: for lowering in -O2 --textbook; do \
// RUN:   %scenarios %t $lowering -Wl,--wrap=monc_join_line %s && timeout 60 %t || exit; done
#include "Inputs/support.h"

#include <monc/semaphore.h>
#include <semaphore.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static monc_monitor m;
static monc_condition c;

static void visit(int name) {
    INSIDE(&m) record(name);
}

static sem_t has_stopped, may_go_on, has_visited;

__attribute__((constructor)) static void set_semaphores_up(void) {
    sem_init(&has_stopped, 0, 0);
    sem_init(&may_go_on, 0, 0);
    sem_init(&has_visited, 0, 0);
}

static void stop(int number) {
    (void)number;
    sem_post(&has_stopped);
    while (sem_wait(&may_go_on) != 0) continue;
}

/* Returns once the thread is in its handler. */
static void stall(pthread_t thread) {
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = stop}, NULL);
    pthread_kill(thread, SIGUSR1);
    while (sem_wait(&has_stopped) != 0) continue;
}

static void release_stalled(int count) {
    while (count-- > 0) sem_post(&may_go_on);
}

static void visit_and_tell(int name) {
    visit(name);
    sem_post(&has_visited);
}

SCENARIO(stalled_entrants_keep_nobody_out) {
    for (int stalled = 1; stalled <= 9; stalled += 4) {
        INSIDE(&m) {
            for (int i = 0; i < stalled; i++) stall(start_until_blocked(visit, '.'));
            start_until_dozing(visit_and_tell, 'e');
        }
        sem_wait(&has_visited);
        visit('n');
        INSIDE(&m) expect_record("en");
        release_stalled(stalled);
        join_all();
        expect_record(&"........."[9 - stalled]);
    }
}

static _Thread_local bool stops_when_joining;

void *__real_monc_join_line(void *bucket, const void *address, void *place);

void *__wrap_monc_join_line(void *bucket, const void *address, void *place) {
    if (stops_when_joining) raise(SIGUSR1);
    return __real_monc_join_line(bucket, address, place);
}

static void visit_at_a_bad_moment(int name) {
    stops_when_joining = true;
    visit(name);
}

SCENARIO(no_handler_runs_while_the_line_is_latched) {
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = stop}, NULL);
    INSIDE(&m) {
        start(visit_at_a_bad_moment, 's');
        sem_wait(&has_stopped);
        start_until_dozing(visit_and_tell, 'e');
    }
    sem_wait(&has_visited);
    release_stalled(1);
    join_all();
    expect_record("es");
}

static void wait_as_under_mesa(int name) {
#ifdef TEXTBOOK
    INSIDE(&m) monc_wait_mesa(&m, &c, 0, ON_C);
#else
    INSIDE(&m) monc_wait(&m, &c, 0, ON_C);
#endif
    visit(name);
}

SCENARIO(stalled_mesa_waiter_keeps_nobody_out) {
    stall(start_until_blocked(wait_as_under_mesa, 'w'));
    INSIDE(&m) {
        monc_signal_mesa(&m, &c, ON_C);
        start_until_dozing(visit_and_tell, 'e');
    }
    sem_wait(&has_visited);
    release_stalled(1);
    join_all();
    expect_record("ew");
}

static bool is_open;
static semaphore units;

static monc_bool test_is_open(monc_vars vars) {
    (void)vars;
    return is_open;
}

static void block(int how) {
    static const monc_guard guard = {test_is_open, "is_open", 0, 0, NULL, NULL};
    if (how == 'p') P(units);
    INSIDE(&m) {
        if (how == 'w') monc_wait(&m, &c, 0, ON_C);
        if (how == 'a') monc_await(&m, &guard, NULL, HERE);
        record(how);
    }
}

/* Leaves the monitor, and lets each kind of waiter go in turn. */
static void serve_all(void) {
    monc_signal(&m, &c, ON_C);
    is_open = true;
    monc_leave(&m, HERE);
    join_all_but(1);
    V(units);
    join_all();
    is_open = false;
}

static void queue_one_of_each_kind(void) {
    start_until_blocked(block, 'p');
    start_until_blocked(block, 'w');
    start_until_blocked(block, 'a');
    monc_enter(&m, HERE);
    start_until_blocked(block, 'e');
}

static _Noreturn void go_on_as_child(void) {
    forget_threads();
    assert(monc_empty(&c));
    serve_all();
    expect_record("");
    assert(try_P(units));
    queue_one_of_each_kind();
    assert(monc_waiting(&c) == 1);
    serve_all();
    expect_record("waep");
    _exit(0);
}

SCENARIO(child_forgets_the_threads_that_were_queued) {
    queue_one_of_each_kind();
    pid_t child = fork();
    if (child == 0) go_on_as_child();
    int status = -1;
    assert(waitpid(child, &status, 0) == child && status == 0);
    serve_all();
    expect_record("waep");
}

static void take_unit(monc_vars vars) {
    (void)vars;
    P(units);
}

static void do_nothing(monc_vars vars) {
    (void)vars;
}

SCENARIO(child_does_not_wait_for_its_parents_branches) {
    monc_team team = {0};
    monc_fork(&team, take_unit, NULL, 0, NULL, 0, HERE);
    monc_fork(&team, do_nothing, NULL, 0, NULL, 0, HERE);
    pid_t child = fork();
    int status = -1;
    if (child != 0) {
        assert(waitpid(child, &status, 0) == child && status == 0);
        V(units);
    }
    monc_join(&team, HERE);
    if (child == 0) _exit(0);
}
