// The constructs beside errno, signals, cancellation, thread exit and fork.
// RUN: %execute %s
#include "Inputs/harness.h"
#include <monc/semaphore.h>

monitor type Desk {
    int waiters, value;
    condition bell;
    invariant (value >= 0);

    entry int fail_when_rung(void) {
        waiters++;
        bell.wait();
        errno = EDOM;
        return -1;
    }

    entry void sleep(void) { waiters++; bell.wait(); }
    entry void sleep_on_guard(void) { waiters++; await (value > 0); }
    entry bool nap(double ms) { return bell.wait_for(ms) || await_for (value > 0, ms); }
    entry int until_waiters(int count) when (waiters >= count) { return bell.waiting(); }

    entry void ring(int count) when (waiters >= count) {
        value = 1;
        bell.signal_all();
        value = 2;
    }

    entry void exit_inside(void) {
        value = -1;
        pthread_exit(NULL);
    }

    entry int repair(void) {
        int found = value;
        value = 0;
        return found;
    }
}

shared int counter;

static void keeps_errno(void) {
    Desk desk;
    semaphore s = 0;
    errno = ERANGE;
    parbegin {
        { errno = 101; desk.sleep(); assert(errno == 101); }
        { errno = 102; desk.sleep_on_guard(); P(s); assert(errno == 102); }
        { errno = 103; assert(desk.fail_when_rung() == -1 && errno == EDOM); }
        { errno = 104; desk.nap(1); P_for(s, 1); desk.ring(3); V(s); assert(errno == 104); }
        parfor (int k = 0; k < 3; k++) {
            errno = k;
            for (int i = 0; i < 500; i++) region counter { counter++; }
            assert(errno == k);
        }
    }
    assert(errno == ERANGE);
}

static atomic_int interruptions;

static void count_interruption(int number) {
    (void)number;
    interruptions++;
}

/* The interruptions stop only when the nap has ended, so a deadline that restarts never comes. */
static void ignores_signals(void) {
    Desk desk;
    pthread_t sleeper;
    atomic_int is_known = 0, has_napped = 0;
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = count_interruption}, NULL);
    parbegin {
        {
            sleeper = pthread_self();
            is_known = true;
            double start = now_ms();
            assert(!desk.nap(10) && now_ms() - start >= 20);
            has_napped = true;
            desk.sleep();
        }
        {
            until_set(&is_known);
            for (int extra = 0; extra < 20; extra += has_napped) {
                pthread_kill(sleeper, SIGUSR1);
                usleep(200);
            }
            assert(desk.until_waiters(1) == 1);
            desk.ring(1);
        }
    }
#ifndef __SANITIZE_THREAD__ /* which puts handlers off, sometimes until the thread has ended */
    assert(interruptions > 0);
#endif
}

static void *wait_while_cancelled(void *argument) {
    Desk *desk = argument;
    semaphore s = 0;
    pthread_cancel(pthread_self());
    desk->nap(1);
    P_for(s, 1);
    desk->sleep();
    parbegin { note("branch"); }
    note("survived");
    region counter {
        counter = -1;
        pthread_testcancel();
    }
    return NULL;
}

static void is_no_cancellation_point(void) {
    Desk desk;
    pthread_t thread;
    void *result;
    pthread_create(&thread, NULL, wait_while_cancelled, &desk);
    desk.ring(1);
    pthread_join(thread, &result);
    assert(result == PTHREAD_CANCELED);
    region counter { assert(counter == -1); }
    EXPECT_NOTES("branch survived");
}

static void *exit_holding_two(void *argument) {
    Desk *desk = argument;
    region counter { desk->exit_inside(); }
    return NULL;
}

static void exit_releases(void) {
    Desk desk;
    pthread_t thread;
    pthread_create(&thread, NULL, exit_holding_two, &desk);
    pthread_join(thread, NULL);
    region counter { assert(desk.repair() == -1); }
}

static void sleep_at_exit(void *argument) {
    ((Desk *)argument)->sleep();
    note("destructor");
}

static void waits_in_a_key_destructor(void) {
    Desk desk;
    pthread_key_t key;
    pthread_key_create(&key, sleep_at_exit);
    parbegin {
        { desk.repair(); pthread_setspecific(key, &desk); }
        desk.ring(1);
    }
    EXPECT_NOTES("destructor");
}

static Desk inherited;

static void use_in_child(void) {
    parbegin {
        inherited.sleep();
        inherited.ring(2);
    }
}

static void survives_fork(void) {
    parbegin {
        inherited.sleep();
        inherited.ring(1);
    }
    assert(status_of(use_in_child) == 0);
}

int main(void) {
    keeps_errno();
    ignores_signals();
    is_no_cancellation_point();
    exit_releases();
    waits_in_a_key_destructor();
    survives_fork();
}
