// Semaphores count, are strong, and live anywhere.
// RUN: %execute %s
#include "Inputs/harness.h"
#include <monc/semaphore.h>

static semaphore pair[2] = {2, 0};

static void counts(void) {
    struct { semaphore full; binary_semaphore mutex; } *heap = calloc(1, sizeof *heap);
    int i = 0;
    P(pair[i++]);
    assert(i == 1 && try_P(pair[0]) && !try_P(pair[0]) && !try_P(pair[1]));

    assert(!try_P(heap->full));
    heap->full = 1;
    V(heap->full);
    assert(try_P(heap->full) && P_for(heap->full, 0) && !P_for(heap->full, 0));

    V(heap->mutex);
    V(heap->mutex);
    assert(try_P(heap->mutex) && !try_P(heap->mutex));
    free(heap);
}

static void times_out(void) {
    semaphore s = 0;
    double start = now_ms();
    assert(!P_for(s, 5) && now_ms() - start >= 5);
    V(s);
    assert(try_P(s));
    parbegin {
        assert(P_for(s, LONG_MS));
        V(s);
    }
}

static void hands_to_the_oldest(void) {
    const char *const names[] = {"a", "b", "c"};
    semaphore s = 0, done = 0;
    atomic_int waiter[3] = {0};
    parbegin {
        parfor (int k = 0; k < 3; k++) {
            if (k > 0) until_asleep(&waiter[k - 1]);
            announce(&waiter[k]);
            P(s);
            note(names[k]);
            V(done);
        }
        {
            until_asleep(&waiter[2]);
            for (int k = 0; k < 3; k++) {
                V(s);
                assert(!try_P(s));
                P(done);
            }
        }
    }
    EXPECT_NOTES("a b c");
}

static void add_under(binary_semaphore *mutex, int *sum) {
    P(*mutex);
    ++*sum;
    V(*mutex);
}

static void excludes(void) {
    binary_semaphore mutex = 1;
    int sum = 0;
    parfor (int k = 0; k < 4; k++)
        for (int i = 0; i < 200; i++) add_under(&mutex, &sum);
    assert(sum == 800);
}

static void taker_frees(void) {
    for (int round = 0; round < 50; round++) {
        semaphore *s = calloc(1, sizeof *s);
        parbegin {
            V(*s);
            { P(*s); free(s); }
        }
    }
}

int main(void) {
    counts();
    times_out();
    hands_to_the_oldest();
    excludes();
    taker_frees();
}
