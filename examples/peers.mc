/* Peers: equal threads, each with its own share of the data, and no boss.
 *
 * They compute running totals in log N rounds. In each round a peer adds the value that lies
 * `distance` to its left; a barrier keeps the rounds apart. */
#include <assert.h>
#include <monc/barrier.mh>
#include <stdio.h>

enum { PEERS = 4, ROUNDS = 2 };

int main(void) {
    int total[ROUNDS + 1][PEERS] = {{1, 3, 5, 7}};
    Barrier barrier;
    barrier.init(PEERS);

    parfor (int me = 0; me < PEERS; me++) {
        for (int round = 0; round < ROUNDS; round++) {
            int distance = 1 << round;
            if (round > 0) barrier.wait();
            total[round + 1][me] = total[round][me];
            if (me >= distance) total[round + 1][me] += total[round][me - distance];
        }
    }

    for (int i = 0; i < PEERS; i++) {
        printf("%d\n", total[ROUNDS][i]);
        assert(total[ROUNDS][i] == (i + 1) * (i + 1));
    }
}
