// No word is reserved, even beside and inside the constructs.
// RUN: %execute %s
#include <assert.h>

struct entry {
    int monitor, condition, when;
};
typedef struct entry region;
static int shared = 1, invariant = 2, discipline = 3;

static int await(int init) {
    return init + 1;
}

static int parfor(int destroy) {
    return destroy * 2;
}

monitor Table {
    struct entry last;

    entry int store(struct entry entry) {
        int condition = entry.condition, init = 1, destroy = 2;
        region when = entry;
        last = when;
        return condition + init + destroy + shared;
    }

    entry struct entry fetch(void) {
        return last;
    }
}

static int plain(void) {
    region parbegin = {1, 2, 3}, *await_for = &parbegin;
    int monitor = ({ await(parfor(await_for->when)); });
    await(monitor);
    goto entry;
entry:
    return monitor + invariant + discipline;
}

int main(void) {
    assert(plain() == 12);
    assert(Table.store((region){.condition = 10, .when = 7}) == 14);
    assert(Table.fetch().when == 7);

#define parbegin for (int twice = 0; twice < 2; twice++)
    parbegin { shared++; }
    assert(shared == 3);
}
