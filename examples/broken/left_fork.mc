/* Every philosopher takes the left fork first. If all do so at once, no right fork is left.
 *
 * Fix: break the circle. One philosopher starts with the right fork. */
#include <monc/semaphore.h>

enum { SEATS = 5 };

static semaphore forks[SEATS] = {1, 1, 1, 1, 1};

static void eat(int first, int second) {
    P(forks[first]);
    P(forks[second]);
    V(forks[second]);
    V(forks[first]);
}

static void dine(int seat) {
    int left = seat, right = (seat + 1) % SEATS;
#ifdef FIXED
    if (seat == 0) {
        eat(right, left);
        return;
    }
#endif
    eat(left, right);
}

int main(void) {
    parfor (int seat = 0; seat < SEATS; seat++) dine(seat);
}
