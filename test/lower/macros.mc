// Macros may name members, call entries, jump and hold keywords; # and ## see the user's words.
// RUN: %execute %s
// RUN: monc translate --no-lines --textbook %s | grep -v '^ *//' | FileCheck --check-prefix=TEXT %s
#include <assert.h>
#include <stdio.h>
#include <sys/queue.h>

#define SIZE 4
#define FULL (count == SIZE)
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define SHOW(x) printf(#x " = %d\n", x)
#define FIELD(name) name##_seen
#define REFUSE_IF(test) do { if (test) return -1; } while (0)
#define WAKE(c) c.signal()
#define PUT(x) Box.put(x)
#define LOCKED(v) region v
#define COUNTER(name) monitor name { int n; entry int next(void) { return ++n; } }
#define JOIN_(a, b) a##b
#define JOIN(a, b) JOIN_(a, b)
#define SWAP(a, b) { int JOIN(t, __LINE__) = a; a = b; b = JOIN(t, __LINE__); }

struct item {
    int count;
    TAILQ_ENTRY(item) link;
};

COUNTER(Tickets)

monitor Box {
    int count, most_seen, link;
    TAILQ_HEAD(, item) items = TAILQ_HEAD_INITIALIZER(items);
    condition changed;

    entry int put(struct item *item) {
        REFUSE_IF(FULL);
        TAILQ_INSERT_TAIL(&items, item, link);
        count++;
        // TEXT: Box.most_seen = MAX(Box.most_seen, Box.count);
        most_seen = MAX(most_seen, count);
        link = SIZE;
        // TEXT: Box.link = SIZE;
        WAKE(changed);
        return 0;
    }
#define LOCAL_TWICE(x) (2 * (x))
    entry void show(void) {
        struct item *each;
        int sum = 0;
        TAILQ_FOREACH(each, &items, link) sum += each->count;
        assert(count <= SIZE);
        SWAP(sum, link)
        SHOW(count);
        SHOW(FIELD(most));
        SHOW(LOCAL_TWICE(link));
    }
#undef LOCAL_TWICE
}

shared struct { int count; } tally;

static int add(int n) {
    LOCKED(tally) {
        REFUSE_IF(FULL);
        count += n;
        SHOW(count);
    }
    return 0;
}

int main(void) {
    struct item items[5] = {{.count = 1}, {.count = 2}};
    int count = 0;
    for (int i = 0; i < 5; i++) count += PUT(&items[i]);
    // CHECK: count = -1
    SHOW(count);
    // CHECK: count = 4
    // CHECK: FIELD(most) = 4
    // CHECK: LOCAL_TWICE(link) = 6
    Box.show();
    // CHECK: count = 4
    // CHECK: add(4) = 0
    // CHECK: add(1) = -1
    // CHECK: add(1) = -1
    // CHECK: Tickets.next() = 1
    SHOW(add(4));
    SHOW(add(1));
    SHOW(add(1));
    SHOW(Tickets.next());
}
