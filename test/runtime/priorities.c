// Entrants of low real-time priority that get no processor keep nobody out (X5).
//
// REQUIRES: real-time
// RUN: for lowering in -O2 --textbook; do %scenarios %t $lowering %s && timeout 60 %t || exit; done
#define _GNU_SOURCE
#include "Inputs/support.h"

#include <sched.h>
#include <stdatomic.h>

enum { LOW = 1, MIDDLE, HIGH, HIGHEST };

static monc_monitor m;
static atomic_bool is_high_done;

static void set_priority(int priority) {
    int error = pthread_setschedparam(pthread_self(), SCHED_FIFO, &(struct sched_param){priority});
    assert(!error);
}

static void visit(int priority) {
    set_priority(priority);
    INSIDE(&m) record(priority == HIGH ? 'H' : 'l');
    if (priority == HIGH) is_high_done = true;
}

/* It gives up in the end, so that a failure does not freeze a processor. */
static void hog(int priority) {
    set_priority(priority);
    for (double end = now_ms() + 5000; !is_high_done;) assert(now_ms() < end);
}

SCENARIO(urgent_entrant_passes_starved_ones) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    sched_setaffinity(0, sizeof one, &one);
    set_priority(HIGHEST);
    INSIDE(&m) {
        for (int i = 0; i < 8; i++) start_until_dozing(visit, LOW);
        start_until_dozing(visit, HIGH);
        start(hog, MIDDLE);
    }
    join_all();
    expect_record("Hllllllll");
}
