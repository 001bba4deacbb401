/* Rules M4, P2 and X2: how threads and objects come and go. */
#include "support.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { DEEP = 100 };
static monc_monitor m, nest[DEEP];
static monc_condition c;

static void waiter(int name) {
    INSIDE(&m) {
        monc_wait(&m, &c, 0, ON_C);
        record(name);
    }
}

static void exit_deep_inside(int unused) {
    (void)unused;
    monc_monitor locals[DEEP] = {0};
    for (int i = 0; i < DEEP; i++) {
        monc_enter(&locals[i], HERE);
        monc_enter(&nest[i], HERE);
    }
    pthread_exit(NULL);
}

SCENARIO(exit_releases_all_that_is_held) {
    start(exit_deep_inside, 0);
    join_all();
    for (int i = 0; i < DEEP; i++) INSIDE(&nest[i]) assert(!monc_is_set_up(&nest[i]));
}

static void cancelled_waiter(int name) {
    pthread_cancel(pthread_self());
    INSIDE(&m) {
        monc_wait(&m, &c, 0, ON_C);
        record(name);
        pthread_testcancel();
        record('!');
    }
}

SCENARIO(cancellation_waits_for_a_cancellation_point) {
    start_until_blocked(cancelled_waiter, 'c');
    INSIDE(&m) {
        monc_signal(&m, &c, ON_C);
        record('s');
    }
    join_all();
    expect_record("cs");
}

static _Thread_local monc_monitor thread_local_monitor;

static void enter_in_destructor(void *value) {
    INSIDE(value) record('d');
}

static void exit_inside_thread_local(int key) {
    pthread_setspecific((pthread_key_t)key, &thread_local_monitor);
    monc_enter(&thread_local_monitor, HERE);
    pthread_exit(NULL);
}

SCENARIO(exit_releases_a_thread_local_monitor) {
    pthread_key_t key;
    pthread_key_create(&key, enter_in_destructor);
    start(exit_inside_thread_local, (int)key);
    join_all();
    expect_record("d");
}

static monc_monitor checked;
static bool is_open;

/* Like a logger that a guard or an invariant calls: it takes a lock, and may be cancelled. */
static void meddle(void *unused) {
    (void)unused;
    INSIDE(&nest[0]) pthread_testcancel();
}

static monc_bool meddle_and_test(monc_vars vars) {
    (void)vars;
    meddle(NULL);
    return is_open;
}

static void wait_with_cancel_pending(int name) {
    static const monc_guard guard = {meddle_and_test, "", MONC_GUARD_OWN_THREAD, 0, NULL, NULL};
    pthread_cancel(pthread_self());
    monc_enter(&checked, HERE);
    monc_wait(&checked, &c, 0, ON_C);
    monc_await(&checked, &guard, NULL, HERE);
    record(name);
    pthread_exit(NULL);
}

SCENARIO(guards_and_invariants_may_lock_and_are_not_cancelled) {
    INSIDE(&checked) monc_end_set_up(&checked, meddle, HERE);
    start_until_blocked(wait_with_cancel_pending, 'w');
    INSIDE(&checked) monc_signal(&checked, &c, ON_C);
    INSIDE(&checked) is_open = true;
    join_all();
    expect_record("w");
}

static void wait_in_destructor(void *value) {
    (void)value;
    waiter('d');
}

static void set_key(int key) {
    INSIDE(&m) pthread_setspecific((pthread_key_t)key, &m);
}

SCENARIO(key_destructor_may_wait) {
    pthread_key_t key;
    pthread_key_create(&key, wait_in_destructor);
    start(set_key, (int)key);
    for (bool has_signalled = false; !has_signalled;) {
        INSIDE(&m) {
            has_signalled = !monc_empty(&c);
            monc_signal(&m, &c, ON_C);
        }
    }
    join_all();
    expect_record("d");
}

static struct object {
    monc_monitor lock;
    int users;
} *objects[500];

static void use_and_free(int unused) {
    (void)unused;
    for (size_t i = 0; i < sizeof objects / sizeof objects[0]; i++) {
        struct object *object = objects[i];
        bool is_last = false;
        INSIDE(&object->lock) {
            is_last = --object->users == 0;
            if (random_below(4) == 0) sched_yield();
        }
        if (is_last) free(object);
    }
}

SCENARIO(last_user_may_free) {
    for (size_t i = 0; i < sizeof objects / sizeof objects[0]; i++) {
        objects[i] = calloc(1, sizeof *objects[i]);
        objects[i]->users = 4;
    }
    for (int i = 0; i < 4; i++) start(use_and_free, 0);
}

static void keep_errno(int value) {
    for (int i = 0; i < 300; i++) {
        INSIDE(&m) {
            if (i % 16 == 0) sched_yield();
            errno = value;
        }
        INSIDE(&m) assert(errno == value);
    }
}

SCENARIO(errno_survives_contention) {
    for (int i = 0; i < 4; i++) start(keep_errno, 1000 + i);
}

static bool has_visited;

/* It is outside only for an instant, and gives its processor away only while it is inside. */
static void hog(int unused) {
    (void)unused;
    for (bool is_over = false; !is_over;) {
        INSIDE(&m) {
            is_over = has_visited;
            pass_time_until(now_ms() + 0.2);
        }
    }
}

SCENARIO(no_entrant_is_overtaken_for_ever) {
    start(hog, 0);
    for (int visit = 0; visit < 10; visit++) {
        pass_time_until(now_ms() + 0.5);
        INSIDE(&m) has_visited = visit == 9;
    }
}

/* ThreadSanitizer cannot start threads in the child of a program that has some. */
#ifndef __SANITIZE_THREAD__
SCENARIO(child_of_fork_may_use_idle_objects) {
    start_until_blocked(waiter, 'w');
    pid_t child = fork();
    if (child == 0) {
        static monc_condition idle;
        INSIDE(&nest[0]) assert(!monc_wait_for(&nest[0], &idle, 1, 0, ON_C));
        _exit(0);
    }
    int status = -1;
    assert(waitpid(child, &status, 0) == child && status == 0);
    INSIDE(&m) monc_signal(&m, &c, ON_C);
    join_all();
    expect_record("w");
}
#endif

enum { RUNNERS = 1000, LAPS = 3 };
static bool is_taken;
static int passes;

static void pass_token(int unused) {
    (void)unused;
    for (int lap = 0; lap < LAPS; lap++) {
        INSIDE(&m) {
            if (is_taken) monc_wait(&m, &c, 0, ON_C);
            assert(!is_taken);
            is_taken = true;
        }
        passes++;
        monc_enter(&m, HERE);
        is_taken = false;
        monc_signal_leave(&m, &c, ON_C);
    }
}

SCENARIO(many_threads_pass_one_token) {
#if defined(__SANITIZE_THREAD__) || defined(__SANITIZE_ADDRESS__) || __SIZEOF_POINTER__ < 8
    const int runners = RUNNERS / 10;
#else
    const int runners = RUNNERS;
#endif
    is_taken = true;
    for (int i = 0; i < runners; i++) start(pass_token, 0);
    INSIDE(&m) {
        is_taken = false;
        monc_signal(&m, &c, ON_C);
    }
    join_all();
    assert(passes == runners * LAPS);
}
