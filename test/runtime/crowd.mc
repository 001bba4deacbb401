// The work that guards cost grows with the number of waiters, not with its square, under both
// lowerings. The counting is added to the generated C, since a guard may not do it.
//
// RUN: for lowering in -O0 --textbook; do monc translate $lowering %s -o %t.c && \
// RUN:   sed -E 's/^static .* monc_guard_.*\) \{$/& count_evaluation();/' %t.c > %t.counted.c && \
// RUN:   cc %t.counted.c $(monc config --cflags --libs) -o %t && %t || exit; done
#include <assert.h>

enum { THREADS = 500 };
static int evaluations;

void count_evaluation(void) {
    __atomic_fetch_add(&evaluations, 1, __ATOMIC_RELAXED);
}

shared int turn, arrived;

static void expect_few_evaluations(void) {
    assert(THREADS <= evaluations && evaluations <= 10 * THREADS);
    evaluations = 0;
}

int main(void) {
    parfor (int me = THREADS; me >= 0; me--) {
        if (me == 0) region arrived when (arrived == THREADS) {}
        region turn {
            if (me > 0) region arrived { arrived++; }
            await (turn == me);
            turn++;
        }
    }
    expect_few_evaluations();
    parfor (int me = 0; me <= THREADS; me++) region turn {
        turn--;
        await (turn <= 0);
    }
    expect_few_evaluations();
}
