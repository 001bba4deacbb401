// RUN: %execute %s
// RUN: MONC_CC=clang monc cc -Wall -Wextra -Werror %s -o %t && %t | FileCheck %s
#include <assert.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/queue.h>

struct item { int value; TAILQ_ENTRY(item) link; };
struct point { int x, y; };
static int twice(int x) { return 2 * x; }
static void forget(int *p) { printf("cleanup %d\n", *p); }

monitor type Box {
    int x, y;
    unsigned flag : 1, : 2, small : 3;
    int (*apply)(int) = twice;
    struct point at = {.y = 2, .x = 1};
    int table[4] = {[2] = 7};
    char aligned __attribute__((aligned(32)));
    TAILQ_HEAD(items, item) queue;
    init { TAILQ_INIT(&queue); }
    __attribute__((noinline)) static int thrice(int k) { return 3 * k + x; }

    entry void expressions(void) {
        x = ({ int y = 4; y + 1; });
        __typeof__(x) copy = _Generic(x, int: x, default: y);
        struct point p = {.x = y, .y = x};
        at = (struct point){.x = at.y, .y = p.y};
        flag = 1, small = 7;
        assert(x == 5 && offsetof(struct point, y) == sizeof x);
        printf("%d %d %d %d %d %d %d\n", copy, at.x, at.y, flag + small, apply(table[2]), thrice(1),
               (int)((size_t)&aligned % 32));
    }
    entry __attribute__((warn_unused_result)) int statements(int n) {
        static int calls;
        int squares[n + x];
        __attribute__((cleanup(forget))) int kept = ++calls;
        for (int i = 0; i < n; i++) squares[i] = i * i;
        switch (n) {
        case 3: goto x;
        default: return -1;
        }
    x:
        return squares[2] + (int)(sizeof squares / sizeof *squares);
    }
    entry void push(int value) {
        struct item *item = calloc(1, sizeof *item);
        item->value = value;
        TAILQ_INSERT_TAIL(&queue, item, link);
    }
    entry int drain(void) when (!TAILQ_EMPTY(&queue)) {
        int sum = 0;
        struct item *item;
        TAILQ_FOREACH(item, &queue, link) sum += item->value;
        while ((item = TAILQ_FIRST(&queue))) {
            TAILQ_REMOVE(&queue, item, link);
            free(item);
        }
        return sum;
    }
}

shared struct { int x; unsigned bits : 3; SLIST_HEAD(, link) list; int (*f)(int); } s;
struct link { int x; SLIST_ENTRY(link) list; };

static int in_region(int n) {
    struct link one = {.x = 3}, *at;
    region s {
        int vla[n];
        f = twice;
        vla[0] = bits = 5;
        SLIST_INSERT_HEAD(&list, &one, list);
        SLIST_FOREACH(at, &list, list) x += at->x;
        assert(x == 3 && offsetof(struct link, x) == 0);
        x += ({ __typeof__(x) t = _Generic(x, int: f(vla[0]), default: 0); t; });
        return (struct point){.x = x}.x;
    }
}

int main(void) {
    Box box;
    box.expressions();
    // CHECK: 5 2 5 8 14 8 0
    printf("%d\n", box.statements(3));
    // CHECK-NEXT: cleanup 1
    // CHECK-NEXT: 12
    int n = 2, grid[n][n];
    parbegin {
        printf("%d\n", box.drain());
        { grid[1][1] = ({ (int)sizeof grid / (int)sizeof n; }); box.push(grid[1][1]); }
    }
    // CHECK-NEXT: 4
    printf("%d\n", in_region(2));
    // CHECK-NEXT: 13
}
