// Macros name members and fields, call entries and conditions, and jump.
// RUN: %execute %s
#include <assert.h>
#include <stddef.h>
#include <sys/queue.h>

#define IS_EMPTY (count == 0)
#define BUMP() (count++)
#define TWICE(statement) do { statement; statement; } while (0)
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define WAIT_UNTIL(test, queue) while (!(test)) queue.wait()
#define ANNOUNCE() changed.signal()
#define ADD_TWO() Counter.add_two()
#define RETURN_IF(test, value) if (test) return value
#define STOP break
#define SKIP continue
#define BAIL goto out
#define LIMIT 2

static int count = 100;

struct node {
    int value;
    TAILQ_ENTRY(node) link;
};

monitor Counter {
    int count;
    condition changed;
    TAILQ_HEAD(, node) nodes;

    init { TAILQ_INIT(&nodes); }

    entry void add_two(void) {
        TWICE(BUMP());
        ANNOUNCE();
    }

    entry int when_some(void) {
        WAIT_UNTIL(!IS_EMPTY, changed);
        return MAX(count, 1);
    }

    entry int at_limit(void) when (count >= LIMIT) {
        RETURN_IF(count == LIMIT, -1);
        return count;
    }

    entry int append(struct node *node) {
        int sum = 0;
        TAILQ_INSERT_TAIL(&nodes, node, link);
        TAILQ_FOREACH(node, &nodes, link) sum += node->value;
        return sum;
    }
}

shared struct { int count, other; } pair;

static int jump(int how) {
    for (int i = 0; i < 2; i++) {
        region pair when (!IS_EMPTY) {
            BUMP();
            RETURN_IF(how == 0, count);
            if (how == 1) STOP;
            if (how == 2) SKIP;
            BAIL;
        }
    }
out:
    region pair { return -count; }
}

int main(void) {
    parbegin {
        assert(Counter.when_some() == 2);
        assert(Counter.at_limit() == -1);
        ADD_TWO();
    }
    struct node first = {.value = 3}, second = {.value = 4};
    assert(Counter.append(&first) == 3 && Counter.append(&second) == 7);

    region pair { BUMP(); }
    assert(jump(0) == 2);
    assert(jump(1) == -3);
    assert(jump(2) == -5);
    assert(jump(3) == -6);

    BUMP();
    assert(count == 101);
}
