// Generated code means the same whatever names, attributes and types the user has chosen.
// RUN: %execute --no-tsan %s
#include <monc/semaphore.h>
#include <stdarg.h>
#include <stdio.h>

#define JOIN_(a, b) a##b
#define JOIN(a, b) JOIN_(a, b)
#define REPEAT_(i, n) for (int i = 0; i < (n); i++)
#define REPEAT(n) REPEAT_(JOIN(i_, __COUNTER__), n)

typedef struct node { struct node *next; } node;
typedef shared struct { int balance; } account;
typedef shared int Counter;
enum { size = 3 };

monitor type Hazards {
    enum mode { IDLE, BUSY } mode;
    struct { int x; } origin;
    const int K = BUSY, ALL = 0xFFFFFFFF, THOUSAND = 1e3;
    const long LENGTH = size;
    char large[16 << 20] = "large";
    semaphore free_units = 1;
    node head;
    condition c;

    entry void wake(void) { c.signal(); }
    entry long length(int size) { return LENGTH + size * 0; }
    entry node *second(void) {
        node *node = &head;
        REPEAT(2) if (origin.x) c.wait();
        return node->next;
    }
    entry __attribute__((nonnull(2), noinline)) int first(int *a, int *b) { return a ? *a : *b; }
    entry void show(void) { printf("%d %d %d %s %d\n", K + mode, ALL < 0, THOUSAND, large, try_P(free_units)); }
}

static Hazards hazards;
shared int v;
Counter five = {5};
struct { int a : 2, : 2; Counter counter; } padded = {1, 6};

static void say(const char *format, va_list list) { parbegin { vprintf(format, list); } }
static void report(const char *format, ...) {
    va_list list;
    va_start(list, format);
    say(format, list);
    va_end(list);
}
static int deposit(account *account) { region *account { return ++balance; } }

int main(void) {
    int b = 7;
    account one;
    // CHECK: 1 1 1000 large 1
    hazards.show();
    // CHECK: 3 1 7 1
    report("%ld %d %d %d\n", hazards.length(9), !hazards.second(), hazards.first(NULL, &b), deposit(&one));
    region v {
        shared int v = 1;
        region v { b += v; }
    }
    __auto_type inferred = &five;
    __typeof__(five) *spelt = &padded.counter;
    // CHECK: 0 8 5 6
    region v { region *inferred { region *spelt { printf("%d %d %d %d\n", v, b, *inferred, *spelt); } } }
    char by_line[__LINE__];
    // CHECK: [[@LINE-1]]
    parbegin { printf("%zu\n", sizeof by_line); }
}
