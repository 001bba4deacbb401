/* Regions, guards of every kind, branches and semaphores. */
#include <monc/semaphore.h>
#include <pthread.h>
#include <stdio.h>

shared struct { int turn; int order = 9; } game;
typedef shared struct { int balance; } Account;
static shared pthread_t chosen;

static int withdraw(Account *account) {
    region *account when (balance > 0) {
        if (balance > 5) return balance -= 5;
        puts("too little");
    }
    return 0;
}

static void *exit_inside(void *unused) {
    region game { turn = 7; pthread_exit(unused); }
}

int main(void) {
    parfor (int i = 3; i >= 0; i--)
        region game when (turn == i) { order = order * 10 + turn++; }
    region game { printf("order %d\n", order); }

    static Account account;
    int left, is_rich;
    parbegin {
        left = withdraw(&account);
        region account { balance = 12; }
    }
    region account { is_rich = await_for(balance > 100, 1); }
    region account { if (!await_for(balance > 100, 1)) printf("left %d %d\n", left, is_rich); }

    semaphore ready = 0;
    binary_semaphore idle = 1;
    pthread_t first;
    parbegin {
        { first = pthread_self(); V(ready); region chosen { await (pthread_equal(chosen, pthread_self())); } }
        { P(ready); region chosen { chosen = first; } }
    }
    printf("units %d %d\n", try_P(idle), P_for(ready, 1));

    pthread_create(&first, NULL, exit_inside, NULL);
    pthread_join(first, NULL);
    region game { printf("turn %d\n", turn); }
}
