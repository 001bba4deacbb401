// RUN: monc cc -w %s -o %t && %t | FileCheck %s
// RUN: MONC_CC=clang monc cc -w -DNO_NESTED_FUNCTIONS %s -o %t && %t | FileCheck %s
// CHECK: 1 2 3 4 5 6 7 8 9 10 11 12
// CHECK-NEXT: total 42
#include <search.h>
#include <stdio.h>

struct monitor { int type, region, shared, when; };
struct shared { int x; };
union region { int parbegin; };
enum parbegin { init = 3, destroy };
struct parfor { int await; };
typedef struct { int x; } region, Shared, Monitor;
typedef int condition, discipline, invariant;
static region origin = {1};
static Shared other = {2};
static Monitor screen = {5};
static int when(int x) { return x; }
static int await(int x) { return x; }
static int await_for(int x, int y) { return x + y; }
static int parfor(int x) { return x; }
static region make(int x) { return (region){x}; }
static region *same(region *r) { return r; }
static region (wrapped)(void) { return origin; }
static region no_parameters() { return origin; }
static region old_style(x) int x; { return make(x); }
static int product(condition *a, int condition) { return *a * condition; }

static int as_variables(void) {
    int monitor = 1, shared = 2, region = 3, entry = 1, parbegin = 0, *p = &entry;
    shared *= *p;
    region * shared ? parbegin++ : 0;
    if (shared) region++;
    switch (monitor) {
    case 1: goto parbegin;
    }
parbegin: { parbegin++; }
    for (; sizeof shared * shared < 1;) {}
    (void)(shared * monitor);
    return monitor + region + shared + parbegin;
}

static int as_types(void) {
    typedef int shared, monitor, parbegin;
    shared a = 1, *b = &a;
    shared const c = 2;
    shared volatile *d = b;
    shared static e = 1;
    shared __attribute__((unused)) f = 0;
    const shared g = 1;
    monitor m = (parbegin){2};
    region r = {3}, *q = &r;
    region (s) = {0};
#ifndef NO_NESTED_FUNCTIONS
    region nested(int x) { return make(x); }
    region nested_void(void) { return make(0); }
    region nested_empty() { return make(0); }
    region *nested_pointer(region *x) { return x; }
    s = nested(nested_void().x + nested_empty().x + nested_pointer(&s)->x);
#endif
    return *d + c + e + g + m + q->x + s.x;
}

shared int total;

monitor Counter {
    struct entry last;
    struct monitor view;
    region place;
    discipline level;
    int entry, init, destroy, when, shared;
    entry int add(int monitor) {
        int region = monitor, parfor = 0;
        init += region + parfor;
        view.shared = place.x = level = entry = destroy = when = shared = init;
        return last.key ? 0 : view.shared;
    }
}

int main(void) {
    struct monitor m = {.region = 6};
    struct parfor p = {.await = 7};
    condition two = 2;
    await(0);
    printf("%d %d %d %d %d %d %d %d %d %d %d %d\n", wrapped().x * no_parameters().x,
           same(&(region){other.x})->x, when(init), parfor(destroy), screen.x,
           m.region, p.await, product(&two, 4), as_variables(), as_types(), await_for(5, 6),
           old_style(12).x);
    region total do total = Counter.add(42);
    region total do printf("total %d\n", total);
}
