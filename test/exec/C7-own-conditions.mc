// RUN: %execute %s
// RUN: export ASAN_OPTIONS=detect_stack_use_after_return=1
// RUN: try() { monc cc -fsanitize=address "$@" %s -o %t && %t; }
// RUN: for rule in hoare no_barging mesa; do try --discipline=$rule || exit; done
// RUN: for rule in hoare no_barging mesa; do try --discipline=$rule --textbook || exit; done
// RUN: monc explore -DWAITERS=2 -DROUNDS=1 %s | grep -x 'result: verified'
// RUN: monc cc -O2 -Wall -Werror --no-proxy -c %s -o %t.o
// RUN: monc translate --remarks %s -o %t.c 2>&1 | not grep 'no proxy'
#include <assert.h>
#include <stddef.h>

#ifndef WAITERS
#define WAITERS 5
#define ROUNDS 100
#endif

/* Each waiter is woken alone, the latest first. */
monitor type Desk {
    struct waiter { condition served; struct waiter *next; int ticket; } *latest;
    condition *only;

    entry int take(void) {
        struct waiter me;
        me.next = latest;
        latest = &me;
        while (!me.ticket) me.served.wait();
        return me.ticket;
    }
    entry void serve(int ticket) when (latest) {
        struct waiter *waiter = latest;
        latest = waiter->next;
        waiter->ticket = ticket;
        if (ticket % 2) waiter->served.signal(); else waiter->served.signal_all();
        ticket = 0;
    }
    entry void sleep(void) {
        condition mine;
        assert(mine.empty());
        only = &mine;
        while (only) mine.wait();
    }
    entry void wake(void) when (only) {
        condition *sleeper = only;
        only = NULL;
        sleeper->signal_all();
    }
}

int main(void) {
    Desk desk;
    for (int round = 0; round < ROUNDS; round++) {
        _Atomic int sum = 0;
        parfor (int i = 0; i <= WAITERS; i++) {
            if (i) sum += desk.take();
            for (int ticket = 1; !i && ticket <= WAITERS; ticket++) desk.serve(ticket);
        }
        assert(sum == WAITERS * (WAITERS + 1) / 2);
        parbegin { desk.sleep(); desk.wake(); }
    }
}
