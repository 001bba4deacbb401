/* The dining philosophers.
 *
 * A philosopher takes both forks at once or neither, so there is no deadlock. Each has a condition
 * of their own, which a neighbour signals only when both forks are free. Two neighbours who take
 * turns can still starve the one between them. */
#include <assert.h>
#include <stdbool.h>
#include <stdio.h>

enum { SEATS = 5 };

static int left_of(int seat) {
    return (seat + SEATS - 1) % SEATS;
}

static int right_of(int seat) {
    return (seat + 1) % SEATS;
}

monitor Table {
    bool is_eating[SEATS];
    condition forks_free[SEATS];
    invariant (no_neighbours_eat());

    bool can_eat(int seat) {
        return !is_eating[left_of(seat)] && !is_eating[right_of(seat)];
    }

    bool no_neighbours_eat(void) {
        for (int seat = 0; seat < SEATS; seat++)
            if (is_eating[seat] && !can_eat(seat)) return false;
        return true;
    }

    entry void pick_up(int seat) {
        if (!can_eat(seat)) forks_free[seat].wait();
        is_eating[seat] = true;
    }

    entry void put_down(int seat) {
        is_eating[seat] = false;
        if (can_eat(left_of(seat))) forks_free[left_of(seat)].signal();
        if (can_eat(right_of(seat))) forks_free[right_of(seat)].signal();
    }
}

int main(void) {
    int fork_uses[SEATS] = {0};
    parfor (int seat = 0; seat < SEATS; seat++) {
        Table.pick_up(seat);
        fork_uses[seat]++;
        fork_uses[right_of(seat)]++;
        Table.put_down(seat);
    }
    for (int i = 0; i < SEATS; i++) assert(fork_uses[i] == 2);
    puts("everybody has eaten");
}
