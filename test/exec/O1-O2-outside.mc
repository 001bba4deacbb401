// RUN: %execute %s
// RUN: monc explore -DSMALL %s | grep -x 'result: verified'
#include "Inputs/harness.h"

#include <monc/semaphore.h>

struct outside { int outside; };

static shared struct { int jobs[4], count, finished; bool is_closing; } pool;
static atomic_int total;

static void work(void) {
    region pool {
        for (;;) {
            await (count > 0 || is_closing);
            if (count == 0) break;
            int job = jobs[--count];
            outside { total += job; }
            finished++;
        }
    }
}

static void pool_runs_every_job(int how_many) {
    parbegin {
        work();
        work();
        {
            for (int i = 1; i <= how_many; i++) region pool when (count < 4) { jobs[count++] = i; }
            region pool when (finished == how_many) { is_closing = true; }
        }
    }
    assert(total == how_many * (how_many + 1) / 2);
}

monitor type Cell {
    int value, visits;
    invariant (value >= 0);

    void visit(semaphore *has_left, semaphore *may_return) {
        outside {
            V(*has_left);
            P(*may_return);
        }
    }
    entry int add(int n) { return value += n; }
    entry int step_out(semaphore *has_left, semaphore *may_return) {
        int before = value;
        visit(has_left, may_return);
        return value - before;
    }
    entry int leave_by(int way) {
        for (int i = 0; i < 2; i++, visits++) {
            outside {
                if (way == 0) continue;
                if (way == 1) break;
                if (way == 2) goto done;
                if (way == 3) return add(1) + self->add(0);
                pthread_exit(NULL);
            }
        }
    done:
        return visits;
    }
}

static void *exit_from_outside(void *cell) {
    ((Cell *)cell)->leave_by(4);
    abort();
}

static inline void others_get_in_meanwhile(void) {
    Cell cell;
    semaphore has_left = 0, may_return = 0;
    parbegin {
        assert(cell.step_out(&has_left, &may_return) == 5);
        { P(has_left); cell.add(5); V(may_return); }
    }
    assert(cell.leave_by(0) == 2 && cell.leave_by(1) == 2 && cell.leave_by(2) == 2);
    assert(cell.leave_by(3) == 12);
    pthread_t thread;
    pthread_create(&thread, NULL, exit_from_outside, &cell);
    pthread_join(thread, NULL);
    cell.destroy();
}

static shared int outer, inner;

static inline void only_the_innermost_is_given_up(void) {
    region outer {
        region inner {
            outside {
                outer++;
                region inner { inner++; }
                outside { region outer { outer++; } }
            }
            assert(inner == 1 && outer == 2);
        }
    }
}

static inline void destroy_meanwhile(void) {
    Cell cell;
    semaphore has_left = 0, may_return = 0;
    parbegin {
        cell.step_out(&has_left, &may_return);
        { P(has_left); cell.destroy(); }
    }
}

int main(void) {
#ifdef SMALL
    pool_runs_every_job(1);
#else
    // CHECK: case destroy_meanwhile
    // CHECK-NEXT: Cell.destroy: it is destroyed while a thread is in 'outside'
    EXPECT_ABORT(destroy_meanwhile);
    pool_runs_every_job(1000);
    others_get_in_meanwhile();
    only_the_innermost_is_given_up();
#endif
    struct outside outside = {0};
    return outside.outside;
}
