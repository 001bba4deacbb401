/* One thing that a thread did. The explorer and the tracer both describe runs in these. */
#ifndef MONC_EXPLORE_REPORT_HAPPENING_H
#define MONC_EXPLORE_REPORT_HAPPENING_H

#include <stdbool.h>

/* The kind; its phrase; where it leaves the thread, and the other thread, in the picture of the
 * object (see Place in story.h).
 *
 * In a phrase, $n is the name, $m and $q are its parts before and after the last dot, $o is the
 * other thread, $v the value and $d the detail. The kinds from BREAKS_INVARIANT on end a story. */
#define HAPPENINGS(X)                                                                              \
    X(STARTS_THREAD, "starts thread $o", SAME, SAME)                                               \
    X(JOINS_THREAD, "joins thread $o", SAME, SAME)                                                 \
    X(JOINS_TEAM, "has joined the threads of its $n", SAME, SAME)                                  \
    X(ENDS, "ends", SAME, SAME)                                                                    \
    X(EXITS, "exits with status $v", SAME, SAME)                                                   \
    X(SLEEPS, "sleeps", SAME, SAME)                                                                \
    X(YIELDS, "yields", SAME, SAME)                                                                \
    X(ARRIVES, "arrives at $n", ENTRY, SAME)                                                       \
    X(ENTERS, "enters $n", INSIDE, SAME)                                                           \
    X(LEAVES, "leaves $n", OUTSIDE, SAME)                                                          \
    X(LEAVES_SIGNALLING, "leaves $m", OUTSIDE, SAME)                                               \
    X(WAITS, "waits on $q", CONDITION, SAME)                                                       \
    X(WAITS_TIMED, "waits on $q, with a time limit", CONDITION, SAME)                              \
    X(TIMES_OUT, "times out on $q", INSIDE, SAME)                                                  \
    X(RESUMES, "resumes after waiting on $q", INSIDE, SAME)                                        \
    X(SIGNALS_NOBODY, "signals $q, on which nobody waits", SAME, SAME)                             \
    X(SIGNALS, "signals thread $o on $q", SAME, WOKEN)                                             \
    X(SIGNALS_ENTRANT, "signals thread $o on $q, which must now compete to enter", SAME, ENTRY)    \
    X(SUSPENDS, "is suspended as urgent", URGENT, SAME)                                            \
    X(CONTINUES, "resumes after its signal", INSIDE, SAME)                                         \
    X(AWAITS, "waits until ($d)", GUARD, SAME)                                                     \
    X(GUARD_HOLDS, "resumes: its guard ($d) is now true", INSIDE, SAME)                            \
    X(GUARD_TIMES_OUT, "times out waiting until ($d)", INSIDE, SAME)                               \
    X(ASKS, "asks for a unit of $n", SAME, SAME)                                                   \
    X(TAKES, "takes a unit of $n", SAME, SAME)                                                     \
    X(GIVES, "gives a unit to $n", SAME, SAME)                                                     \
    X(TAKES_LEAVING, "takes a unit of $n, leaving $v", SAME, SAME)                                 \
    X(GIVES_MAKING, "gives a unit to $n, making $v", SAME, SAME)                                   \
    X(GIVES_IN_VAIN, "gives a unit to $n, which is already 1: the unit is lost", SAME, SAME)       \
    X(GETS_NO_UNIT, "gets no unit of $n", SAME, SAME)                                              \
    X(LOCKS, "locks $n$d", INSIDE, SAME)                                                           \
    X(UNLOCKS, "unlocks $n", OUTSIDE, SAME)                                                        \
    X(FINDS_LOCKED, "fails to lock $n", SAME, SAME)                                                \
    X(PLAIN_WAITS, "waits on $n", CONDITION, SAME)                                                 \
    X(PLAIN_SIGNALS, "signals thread $o on $n", SAME, OUTSIDE)                                     \
    X(PLAIN_SIGNALS_NOBODY, "signals $n, on which nobody waits", SAME, SAME)                       \
    X(PLAIN_TIMES_OUT, "times out on $n", OUTSIDE, SAME)                                           \
    X(WAKES_SPURIOUSLY, "waits on $n, and wakes without a signal", SAME, SAME)                     \
    X(REACHES_BARRIER, "reaches the barrier $n", SAME, SAME)                                       \
    X(RUNS_ONCE, "runs the routine of $n", SAME, SAME)                                             \
    X(READS, "reads $d from $n", SAME, SAME)                                                       \
    X(WRITES, "writes $d to $n", SAME, SAME)                                                       \
    X(ACCESSES, "$d $n", SAME, SAME)                                                               \
    X(CHANGES, "changes $n $d", SAME, SAME)                                                        \
    X(READS_STALE, "reads $d from $n, a stale value: it misses a store by thread $o", SAME, SAME)  \
    X(CHANGES_STALE, "updates $n from $d, a stale value: thread $o's store prevails", SAME, SAME)  \
    X(WRITES_STALE, "writes $d to $n, but thread $o's store takes effect after it", SAME, SAME)    \
    X(FAILS_SPURIOUSLY, "finds $d in $n, but its weak compare-and-swap fails", SAME, SAME)         \
    X(CHOOSES, "chooses $v", SAME, SAME)                                                           \
    X(CYCLE_BEGINS, "from here on, these steps repeat for ever:", SAME, SAME)                      \
    X(BREAKS_INVARIANT, "$n: invariant is false: $d", SAME, SAME)                                  \
    X(IS_STUCK, "$d", SAME, SAME)                                                                  \
    X(FAILS, "$d", SAME, SAME)

#define HAPPENING_KIND(kind, phrase, place, other_place) HAPPENING_##kind,
enum happening_kind { HAPPENINGS(HAPPENING_KIND) HAPPENING_KIND_COUNT };

struct happening {
    enum happening_kind kind;
    int thread, other;
    const volatile void *object;
    long long value; /* for a wait, its rank */
    double time;     /* in microseconds; only a real run has one */
    bool is_plain;   /* the name is a C variable's, whose dots select fields */
    /* The rest may be null. */
    const char *name;
    const char *instance; /* what the name stands for, if that is not evident: "accounts[2]" */
    const char *where;    /* FILE:LINE */
    const char *detail;
};

#endif
