// A body that could tell which thread runs it stays on its own, after each kind of wait.
// RUN: %execute %s
#include "Inputs/harness.h"

static _Thread_local int me;
static pthread_key_t key;

static int me_in_view(void) {
    return me;
}

static int me_further_down(void) {
    return me_in_view();
}

static void record_me(int **target) {
    **target = me;
}

static int (*volatile unknown)(void) = me_in_view;

#define MY_NUMBER me

shared int other;

static void visit_other(void) {
    region other { other++; }
}

monitor type Probe {
    int waiters, round;
    condition go;

    int me_inside(void) { return me; }

    entry int reads_errno(void) { waiters++; go.wait(); return errno; }
    entry void writes_errno(void) { waiters++; go.wait(); errno = 0; }
    entry int reads_local(void) { waiters++; go.wait(); return me; }
    entry int through_macro(void) { waiters++; go.wait(); return MY_NUMBER; }
    entry int through_calls(void) { waiters++; go.wait(); return me_further_down(); }
    entry int through_internal(void) { waiters++; go.wait(); return me_inside(); }
    entry int through_pointer(void) { waiters++; go.wait(); return unknown(); }
    entry int *takes_address(void) { waiters++; go.wait(); return &me; }
    entry pthread_t identity(void) { waiters++; go.wait(); return pthread_self(); }
    entry void *specific(void) { waiters++; go.wait(); return pthread_getspecific(key); }
    entry long library_sets_errno(void) {
        waiters++;
        go.wait();
        return strtol("99999999999999999999", NULL, 10);
    }

    entry int own_static(bool waits) {
        static _Thread_local int calls;
        if (waits) {
            waiters++;
            go.wait();
        }
        return ++calls;
    }

    entry void through_cleanup(int *result) {
        int *target __attribute__((cleanup(record_me))) = result;
        waiters++;
        go.wait();
    }

    entry int unlocks(pthread_mutex_t *mutex) {
        waiters++;
        go.wait();
        return pthread_mutex_unlock(mutex);
    }

    entry void takes_a_region(void) { waiters++; go.wait(); visit_other(); }

    entry int after_guard(void) {
        int start = round;
        waiters++;
        await (round > start);
        return me;
    }

    entry int after_timed_wait(void) {
        waiters++;
        return go.wait_for(LONG_MS) ? me : -1;
    }

    entry int before_second_wait(void) {
        int seen = 0;
        for (int i = 0; i < 2; i++) {
            seen += me;
            waiters++;
            go.wait();
        }
        return seen;
    }

    entry bool wake(void) when (waiters != 0) {
        if (waiters < 0) return false;
        waiters--;
        round++;
        go.signal();
        return true;
    }

    entry void stop(void) { waiters = -1; }
}

static void probe_all(Probe *probe) {
    me = errno = 7;
    assert(probe->reads_errno() == 7);
    probe->writes_errno();
    assert(errno == 0);
    assert(probe->library_sets_errno() > 0 && errno == ERANGE);
    assert(probe->reads_local() == 7);
    assert(probe->through_macro() == 7);
    assert(probe->through_calls() == 7);
    assert(probe->through_internal() == 7);
    assert(probe->through_pointer() == 7);
    assert(probe->takes_address() == &me);
    assert(pthread_equal(probe->identity(), pthread_self()));
    assert(probe->own_static(false) == 1 && probe->own_static(true) == 2);
    assert(probe->after_guard() == 7);
    assert(probe->after_timed_wait() == 7);
    assert(probe->before_second_wait() == 14);
    probe->takes_a_region();

    int result = 0;
    probe->through_cleanup(&result);
    assert(result == 7);

    pthread_setspecific(key, &result);
    assert(probe->specific() == &result);

    pthread_mutex_t mutex;
    pthread_mutexattr_t checked;
    pthread_mutexattr_init(&checked);
    pthread_mutexattr_settype(&checked, PTHREAD_MUTEX_ERRORCHECK);
    pthread_mutex_init(&mutex, &checked);
    pthread_mutex_lock(&mutex);
    assert(probe->unlocks(&mutex) == 0);
}

static void in_a_region(void) {
    shared int stage;
    parbegin {
        {
            me = 9;
            region stage {
                stage = 1;
                await (stage == 2);
                stage = me;
            }
        }
        region stage when (stage == 1) { stage = 2; }
    }
    region stage { assert(stage == 9); }
}

int main(void) {
    Probe probe;
    pthread_key_create(&key, NULL);
    parbegin {
        {
            probe_all(&probe);
            probe.stop();
        }
        {
            errno = 55;
            while (probe.wake()) assert(errno == 55);
        }
    }
    in_a_region();
}
