/* Rule P1. */
#include "scenario.h"

#include <errno.h>
#include <monc/parallel.h>
#include <monc/semaphore.h>
#include <stdint.h>

#define HERE MONC_AT("parfor")

typedef struct {
    _Alignas(128) int value;
} aligned;

static void mark(monc_vars vars) {
    const aligned *index = vars[1];
    assert((uintptr_t)index % _Alignof(aligned) == 0 && *(char *)vars[0] == (char)index->value);
    ((int *)vars[2])[index->value]++;
    if (index->value % 2) pthread_exit(NULL);
}

SCENARIO(each_branch_has_its_own_copies) {
    enum { BRANCHES = 300 };
    int marks[BRANCHES] = {0};
    monc_team team = {0};
    errno = EDOM;
    for (aligned index = {0}; index.value < BRANCHES; index.value++) {
        char low = (char)index.value;
        void *const vars[] = {&low, &index, marks};
        monc_fork(&team, mark, vars, 3, (monc_size[]){sizeof low, sizeof index}, 2, HERE);
    }
    monc_join(&team, HERE);
    assert(errno == EDOM);
    for (int i = 0; i < BRANCHES; i++) assert(marks[i] == 1);
}

static void announce(monc_vars vars) {
    V(*(semaphore *)vars[0]);
}

SCENARIO(branch_starts_at_the_next_fork_or_join) {
    semaphore started = 0;
    void *const vars[] = {&started};
    monc_team team = {0};
    monc_join(&team, HERE);
    monc_fork(&team, announce, vars, 1, NULL, 0, HERE);
    assert(!P_for(started, 2));
    monc_fork(&team, announce, vars, 1, NULL, 0, HERE);
    P(started);
    assert(!try_P(started));
    monc_join(&team, HERE);
    assert(try_P(started));
}
