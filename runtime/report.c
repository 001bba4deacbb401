/* The text of a deadlock report. Every thread is blocked, so its records stand still. */
#include "deadlock.h"
#include "misuse.h"
#include "park.h"
#include "ring.h"

/* A thread has a record for each library whose runtime it has used. One of them speaks for it. */
#define FOR_EACH_RECORD(record, threads)                                                           \
    for (const monc_thread *(record) = thread_at(threads); (record);                               \
         (record) = thread_at(ring_next(threads, &(record)->link)))
#define FOR_EACH_THREAD(thread, threads)                                                           \
    FOR_EACH_RECORD(thread, threads) if ((thread) == monc_find_thread((thread)->id))

static const monc_thread *thread_at(const monc_link *link) {
    return link ? CONTAINER(monc_thread, link, link) : NULL;
}

/* Threads are numbered from 1, in the order of their first use of a construct. */
static int number_of(const monc_link *threads, const monc_thread *thread) {
    int number = 0;
    FOR_EACH_THREAD(each, threads) {
        number++;
        if (each == thread) break;
    }
    return number;
}

/* A monitor stays on the stack of holds of a thread that has given it up or is still entering. */
static bool is_inside(const monc_thread *record, const monc_hold *hold) {
    return !record->is_stuck || record->sleeper->monitor != hold->monitor;
}

static const monc_thread *find_holder(const monc_link *threads, const void *monitor) {
    FOR_EACH_RECORD(record, threads) {
        const monc_hold *hold = monc_find_hold(record, monitor);
        if (hold && is_inside(record, hold)) return monc_find_thread(record->id);
    }
    return NULL;
}

/* The one thread that must move before this one can, if there is one. */
static const monc_thread *find_obstacle(const monc_link *threads, const monc_thread *thread) {
    if (!thread->is_stuck) return monc_joined_thread(threads, thread);
    return find_holder(threads, thread->sleeper->monitor);
}

static void describe_sleep(const monc_sleeper *sleeper) {
    static const char *const phrases[] = {
        [TO_ENTER] = "waits to enter",
        [ON_CONDITION] = "waits on",
        [ON_GUARD] = "waits in",
        [AS_SIGNALLER] = "waits to resume after signalling",
        [ON_SEMAPHORE] = "waits on semaphore",
        [FOR_BRANCHES] = "waits for the branches of",
    };
    monc_say("%s %s", phrases[sleeper->reason], sleeper->site);
    if (sleeper->reason == ON_GUARD) monc_say(" until (%s)", sleeper->guard->text);
}

static void describe_wait(const monc_link *threads, const monc_thread *thread) {
    const monc_thread *obstacle = find_obstacle(threads, thread);
    if (thread->is_stuck) {
        monc_say("%s: thread %d ", site_place(thread->sleeper->site), number_of(threads, thread));
        describe_sleep(thread->sleeper);
        if (obstacle) monc_say(", which thread %d holds", number_of(threads, obstacle));
        monc_say("\n");
    } else if (obstacle) {
        monc_say("thread %d waits to join thread %d\n", number_of(threads, thread),
                 number_of(threads, obstacle));
    } else {
        monc_say("thread %d waits to join another thread\n", number_of(threads, thread));
    }
}

static void describe_holds(const monc_link *threads, const monc_thread *thread) {
    FOR_EACH_RECORD(record, threads) {
        if (record->id != thread->id) continue;
        for (const monc_hold *hold = record->holds; hold < record->held->top; hold++)
            if (is_inside(record, hold))
                monc_say("    it holds %s, entered at %s\n", hold->site, site_place(hold->site));
    }
}

static void describe_sharing(const monc_sleeper *sleeper) {
    const void *object = sleeper->reason == ON_SEMAPHORE ? sleeper->semaphore_at : sleeper->monitor;
    if (object && monc_os_is_shared_memory(object))
        monc_say("    %s " BETWEEN_PROCESSES "\n", sleeper->site);
}

/* Each cycle is printed once, starting from the member with the lowest number. */
static bool starts_cycle(const monc_link *threads, const monc_thread *start) {
    int lowest = number_of(threads, start);
    const monc_thread *thread = start;
    FOR_EACH_THREAD(step, threads) {
        thread = find_obstacle(threads, thread);
        if (thread == start) return true;
        if (!thread || number_of(threads, thread) < lowest) break;
    }
    return false;
}

static void describe_cycle(const monc_link *threads, const monc_thread *start) {
    monc_say("cycle: thread %d", number_of(threads, start));
    const monc_thread *thread = start;
    do {
        thread = find_obstacle(threads, thread);
        if (thread) monc_say(" -> thread %d", number_of(threads, thread));
    } while (thread && thread != start);
    monc_say("\n");
}

void monc_report_deadlock(const monc_link *threads, int unlisted) {
    monc_begin_last_words();
    monc_say("deadlock: every thread is blocked for good\n");
    FOR_EACH_THREAD(thread, threads) {
        describe_wait(threads, thread);
        if (thread->is_stuck) describe_sharing(thread->sleeper);
        describe_holds(threads, thread);
    }
    if (unlisted == 1) monc_say("1 other thread waits to join a thread\n");
    if (unlisted > 1) monc_say("%d other threads wait to join a thread\n", unlisted);
    FOR_EACH_THREAD(thread, threads) {
        if (starts_cycle(threads, thread)) describe_cycle(threads, thread);
    }
}
