// Shared objects of every type and storage, and what names mean in a region.
// RUN: %execute %s
#include "Inputs/harness.h"

struct point {
    int x, y;
};

static int twice(int n) {
    return 2 * n;
}

shared int zero, seven = 7;
static shared double samples[] = {0.5, 1.5, 2.5};
shared char text[16] = "text";
shared struct point origin = {.y = 2};
shared int (*callback)(int) = twice;
shared struct { int free = 5; bool busy; unsigned flags : 3; } pool;
shared union { int whole; char bytes[sizeof(int)]; } overlay;

typedef shared struct { long balance; Account *partner; } Account;
typedef shared int Count;
typedef shared struct point Position;

struct branch {
    const char *name;
    Count visits;
    Account account;
};

static void any_type(void) {
    region zero { assert(zero == 0); }
    region seven { assert(seven == 7); }
    region samples { assert(samples[2] == 2.5 && sizeof samples == 3 * sizeof(double)); }
    region text { assert(strcmp(strcat(text, "s"), "texts") == 0); }
    region origin { assert(x == 0 && origin.y == 2); }
    region callback { assert(callback(4) == 8); }
    region pool { assert(free == 5 && !busy && flags == 0); }
    region overlay {
        whole = -1;
        assert(bytes[1] == (char)-1);
    }
    assert(sizeof seven == sizeof(int) && sizeof text == 16 && sizeof(Count) > sizeof(int));
}

static void any_storage(void) {
    for (int round = 0; round < 2; round++) {
        static shared int kept = 10;
        shared int fresh, computed = twice(round);
        Count count, initialised = 3;
        Position position = {1, 2};
        struct branch branch, *heap = calloc(1, sizeof *heap);
        region kept { assert(kept++ == 10 + round); }
        region fresh { assert(fresh++ == 0); }
        region computed { assert(computed == 2 * round); }
        region count { assert(count++ == 0); }
        region initialised { assert(initialised == 3); }
        region position { assert(x == 1 && y == 2); }
        region branch.visits { assert(branch.visits++ == 0); }
        region heap->visits { assert(heap->visits++ == 0); }
        region (*heap).account { assert(balance == 0 && !heap->account.partner); }
        free(heap);
    }
}

static void move(struct point *point) {
    point->x++;
}

static void deposit(Account *account, long amount) {
    region *account {
        account->balance += amount;
        (*account).balance += amount;
        balance -= amount;
    }
}

static void addresses(void) {
    Account accounts[2];
    Position position;
    deposit(&accounts[1], 5);
    region accounts[0] { partner = accounts + 1; }
    region accounts[0] { deposit(partner, 1); }
    region accounts[1] { assert(balance == 6); }
    region origin { move(&origin); }
    region position { move(&position); }
    region origin {
        region position { assert(origin.x == 1 && position.x == 1); }
    }
}

static void evaluated_once(void) {
    Account accounts[3];
    int i = 0;
    region accounts[i++] when (balance == 0) {
        balance += 1;
        balance += 1;
    }
    region accounts[twice(i)] do balance = 9;
    assert(i == 1);
    region accounts[i - 1] when (accounts[i - 1].balance == 2) { accounts[i - 1].balance++; }
    const long expected[] = {3, 0, 9};
    for (int k = 0; k < 3; k++) region accounts[k] { assert(balance == expected[k]); }
}

static int y = 100;

static void set_x(int x) {
    region origin { origin.x = x; }
}

static void bare_names(void) {
    Position position = {30, 40};
    set_x(8);
    region origin {
        assert(x == 8 && y == 2);
        region position {
            assert(x == 30 && origin.x == 8);
            int y = 5;
            struct point other = {.x = y};
            assert(y == 5 && other.x == 5 && position.y == 40);
        }
        region pool { assert(x + free == 13); }
    }
    assert(y == 100);
}

int main(void) {
    any_type();
    any_storage();
    addresses();
    evaluated_once();
    bare_names();
}
