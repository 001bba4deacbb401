/* The barrier of barrier_if.mc, with the usual advice for mesa applied: `while` for `if`.
 *
 * The last to arrive counts itself out before the signalled thread gets in. That thread tests
 * again, finds the group incomplete, and waits for ever.
 *
 * Fix: wait for something that stays true. Number the rounds, and wait until yours is over. */
enum { GROUP = 2 };

monitor Barrier {
    discipline mesa;
    int present, round;
    condition full;

    entry void pass(void) {
        present++;
#ifdef FIXED
        int my_round = round;
        if (present == GROUP) {
            present = 0;
            round++;
            full.signal_all();
        }
        while (round == my_round) full.wait();
#else
        while (present < GROUP) full.wait();
        full.signal();
        present--;
#endif
    }
}

int main(void) {
    parfor (int i = 0; i < GROUP; i++) Barrier.pass();
}
