// Shared variables and types: initialisers, bare fields, and every way out of a region.
// RUN: %execute %s
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef shared struct {
    int balance;
    unsigned frozen : 1;
    union { int code; float rate; };
    Account *heir;
} Account;
typedef shared long Counter;
typedef shared char Name[8];

struct bank {
    int branches[2];
    Account main;
    Counter visits;
};

shared struct { int free = 5; char tag[4] = "abc"; int used; } pool, pools[2];
static shared int numbers[] = {1, 2, 3}, one = 1;
Account accounts[3] = {{.balance = 10}, [2].balance = 30};
struct bank bank = {{1, 2}, {.balance = 40}, (50)};
Name name = "name";

static void fill(long *data) { *data += 1; }
static Account *first(void) { return accounts; }

static void move(Account *from, Account *to, int balance) {
    region *from {
        region *to {
            from->balance -= balance;
            (*to).balance += balance;
        }
    }
}

static int find(int wanted) {
    for (int i = 0; i < 3; i++) {
        region accounts[i] {
            if (balance == 0) continue;
            if (accounts[i].balance == wanted) return i + frozen + code;
            if (balance > wanted) break;
            if (wanted == 99) goto none;
        }
    }
none:
    return -1;
}

int main(void) {
    // CHECK: 5 abc 0 5 12
    region pool { region pools { printf("%d %s %d %d %zu\n", free, tag, used, pools[1].free, sizeof numbers); } }
    move(&accounts[0], &accounts[2], 3);
    // CHECK: 0 2 -1 -1
    printf("%d %d %d %d\n", find(7), find(33), find(1), find(99));
    region bank.visits do fill(&bank.visits);
    // CHECK: 51 40 name
    region bank.visits { region bank.main { region name { printf("%ld %d %s\n", bank.visits, balance, name); } } }
    region *first() { heir = &accounts[2]; code = 4; }
    // CHECK: 33
    region accounts[0] { region *heir { printf("%d\n", balance); } }
    region one {
        int sum = one;
        region numbers {
            for (int i = 0; i < 3; i++) sum += numbers[i];
        }
        // CHECK: 7
        printf("%d\n", sum);
    }
    region pool {
        int pool = 2;
        used += pool;
    }
    Account local, *heap = calloc(1, sizeof *heap);
    move(&local, heap, 2);
    // CHECK: -2 2 2
    region local { region *heap { region pool { printf("%d %d %d\n", local.balance, heap->balance, used); } } }
    free(heap);
}
