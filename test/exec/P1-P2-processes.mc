// parbegin, parfor, and threads made by other means.
// RUN: %execute %s
#include "Inputs/harness.h"
#include <threads.h>

shared int arrived;

/* Returns only if `count` threads run at the same time. */
static void meet(int count) {
    region arrived {
        arrived++;
        await (arrived >= count);
    }
}

static void branches_run_together(void) {
    pthread_t threads[3];
    parbegin {
        { threads[0] = pthread_self(); meet(7); }
        if (true) { threads[1] = pthread_self(); meet(7); }
        for (int i = 0; i < 1; i++) threads[2] = pthread_self(), meet(7);
        parfor (int i = 0; i < 2; i++) parbegin { meet(7); meet(7); }
    }
    assert(!pthread_equal(threads[0], threads[1]) && !pthread_equal(threads[1], threads[2]));
    parbegin {}
    parfor (int i = 0; i < 0; i++) abort();
}

static void iterations_have_copies(void) {
    int seen[4] = {0};
    parfor (int i = 0, square = 0; i < 4; i++, square = i * i) {
        if (i == 1) continue;
        for (;;) break;
        seen[i] = square + 1;
        i = 100;
    }
    assert(seen[0] == 1 && seen[1] == 0 && seen[2] == 5 && seen[3] == 10);
}

struct node {
    struct node *next;
    int value;
};

/* The step reads the node that the iteration frees. */
static void step_runs_before_the_iteration(void) {
    struct node *list = NULL;
    atomic_int sum = 0;
    for (int i = 1; i <= 4; i++) {
        struct node *node = malloc(sizeof *node);
        *node = (struct node){list, i};
        list = node;
    }
    parfor (struct node *node = list; node; node = node->next) {
        sum += node->value;
        free(node);
    }
    assert(sum == 10);
}

static void locals_are_shared(int rows, int parameter[2]) {
    struct local { int x; unsigned bits : 4; } record = {0};
    typedef short Small;
    enum { THREE = 3 };
    static int kept;
    const int fixed = 6;
    Small small = 0;
    int grid[rows][rows + 1];
    int (*function)(int) = abs;
    parbegin {
        record = (struct local){THREE, 9};
        small = (Small)function(-fixed);
        kept = sizeof grid == sizeof(int) * 2 * 3;
        parameter[1] = rows;
        parfor (int r = 0; r < rows; r++)
            parfor (int c = 0; c <= rows; c++) grid[r][c] = 10 * r + c;
    }
    assert(record.x == 3 && record.bits == 9 && small == 6 && kept && parameter[1] == 2);
    assert(grid[0][1] == 1 && grid[1][2] == 12);
}

static int fibonacci(int n) {
    if (n < 2) return n;
    int left, right;
    parbegin {
        left = fibonacci(n - 1);
        right = fibonacci(n - 2);
    }
    return left + right;
}

monitor Baton {
    int turn;
    condition moved;

    entry void run(int me) {
        while (turn != me) moved.wait();
        turn++;
        moved.signal_all();
    }
}

static void *posix_thread(void *unused) {
    parbegin {
        Baton.run(2);
        Baton.run(0);
    }
    meet(9);
    return unused;
}

static int c11_thread(void *unused) {
    (void)unused;
    Baton.run(1);
    meet(9);
    return 0;
}

static void foreign_threads(void) {
    pthread_t posix;
    pthread_create(&posix, NULL, posix_thread, NULL);
#ifdef __SANITIZE_THREAD__ /* which does not know thrd_create */
    c11_thread(NULL);
#else
    thrd_t c11;
    thrd_create(&c11, c11_thread, NULL);
    thrd_join(c11, NULL);
#endif
    pthread_join(posix, NULL);
}

int main(void) {
    branches_run_together();
    iterations_have_copies();
    step_runs_before_the_iteration();
    locals_are_shared(2, (int[2]){0});
    assert(fibonacci(6) == 8);
    foreign_threads();
}
