/* Five philosophers, who eat once each. */
#include <assert.h>
#include <stdbool.h>

enum { SEATS = 5 };

monitor Table {
    bool is_eating[SEATS];
    condition forks_free[SEATS];

    bool can_eat(int seat) {
        return !is_eating[(seat + SEATS - 1) % SEATS] && !is_eating[(seat + 1) % SEATS];
    }

    void offer_forks(int seat) {
        if (can_eat(seat)) forks_free[seat].signal();
    }

    entry void pick_up(int seat) {
        while (!can_eat(seat)) forks_free[seat].wait();
        is_eating[seat] = true;
    }

    entry void put_down(int seat) {
        assert(can_eat(seat));
        is_eating[seat] = false;
        offer_forks((seat + SEATS - 1) % SEATS);
        offer_forks((seat + 1) % SEATS);
    }
}

int main(void) {
    parfor (int seat = 0; seat < SEATS; seat++) {
        Table.pick_up(seat);
        Table.put_down(seat);
    }
}
