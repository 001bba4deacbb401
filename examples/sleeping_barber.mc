/* The sleeping barber.
 *
 * The barber sleeps while the shop is empty. A customer wakes him, or takes a chair in the waiting
 * room, or goes away if there is none. The queue of a condition is the waiting room itself,
 * and the barber sleeps on a guard that looks at another. */
#include <assert.h>
#include <stdbool.h>
#include <stdio.h>

enum { CHAIRS = 1, CUSTOMERS = 3 };

monitor Shop {
    bool is_closed;
    condition waiting_room, barber_chair;
    invariant (waiting_room.waiting() <= CHAIRS && barber_chair.waiting() <= 1);

    entry bool get_haircut(void) {
        if (!barber_chair.empty()) {
            if (waiting_room.waiting() == CHAIRS) return false;
            waiting_room.wait();
        }
        barber_chair.wait();
        return true;
    }

    entry bool next_customer(void) when (!barber_chair.empty() || is_closed) {
        return !is_closed;
    }

    entry void finish_haircut(void) {
        barber_chair.signal();
        waiting_room.signal();
    }

    entry void close(void) {
        is_closed = true;
    }
}

int main(void) {
    int haircuts = 0;
    bool was_served[CUSTOMERS];
    parbegin {
        while (Shop.next_customer()) {
            haircuts++;
            Shop.finish_haircut();
        }
        {
            parfor (int k = 0; k < CUSTOMERS; k++) was_served[k] = Shop.get_haircut();
            Shop.close();
        }
    }
    int served = 0;
    for (int k = 0; k < CUSTOMERS; k++) served += was_served[k];
    printf("%d served, %d turned away\n", served, CUSTOMERS - served);
    assert(served == haircuts && served > CHAIRS);
}
