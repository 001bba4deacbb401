// RUN: %execute %s
// Names and addresses in the places where they are easiest to overlook.
#include <stdio.h>

enum { LINE = 4 };
typedef int lanes __attribute__((vector_size(16)));
static void bump(int *counter) { ++*counter; }

// A guard is skipped unless its variables may have changed, so a missed write is a hang.
#define WAKES(name, type, test, change)                                                            \
    type name;                                                                                     \
    entry void await_##name(void) { asleep++; await (test); }                                      \
    entry void change_##name(void) when (asleep) { asleep--; change; }

monitor Paths {
    int asleep;
    WAKES(generic, int, generic, bump(&_Generic(0, int: generic)))
    WAKES(chosen, int, chosen, bump(&__builtin_choose_expr(1, chosen, 0)))
    WAKES(part, _Complex int, __real__ part, bump(&__real__ part))
    WAKES(lane, lanes, lane[1], lane[1] = 1)
    WAKES(length, int, length, (void)sizeof(int[++length]))
    WAKES(field, struct { int a[2]; }, field.a[1], bump(&1[_Generic(0, int: field).a]))
}

#define MEET(name) do { parbegin { Paths.await_##name(); Paths.change_##name(); } } while (0)

monitor Names {
    const int LINE = 64;
    char padded[8] __attribute__((aligned(LINE)));
    long head, tail;
    entry void show(void) {
        char buffer[8] __attribute__((aligned(LINE)));
        _Alignas(LINE * 2) char wider;
        _Static_assert(sizeof head == sizeof(long), "a member");
        printf("%zu %zu %zu %d %d\n", __alignof__(padded), __alignof__(buffer), __alignof__(wider),
               _Generic(head, __typeof__(tail): 1, default: 0),
               _Generic(&padded, char (*)[LINE / 8]: 1, default: 0));
    }
}

typedef shared struct { long balance; char code[16]; } Account;
shared int five = 5;

static void first(void) { extern int late; late++; }

int main(void) {
    MEET(generic);
    MEET(chosen);
    MEET(part);
    MEET(lane);
    MEET(length);
    MEET(field);
    // CHECK: 64 64 128 1 1
    Names.show();

    Account account, *p = &account;
    // CHECK-NEXT: 16 1 1
    region *p {
        char aligned __attribute__((aligned(sizeof code)));
        printf("%zu %d %d\n", __alignof__(aligned), _Generic(1L, __typeof__(balance): 1),
               _Generic(1L, __typeof__(p->balance): 1));
    }

    shared struct { int left = 7, bits : 3 = 2; } pool;
    // CHECK-NEXT: 7 2 5
    region pool {
        printf("%d %d %d\n", left, bits, ({ int copy; region five { copy = five; } copy; }) ?: 9);
    }

    extern int late, table[3];
    int twice(int);
    first();
    parbegin { late += twice(sizeof table / sizeof *table); }
    // CHECK-NEXT: 7
    printf("%d\n", late);
}

int late, table[3];
int twice(int x) { return 2 * x; }
