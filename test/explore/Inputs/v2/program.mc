/* tokens.txt belongs to this very text. Do not change it. */
#include <assert.h>
#include <monc/check.h>
#include <monc/semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#define CASE(name) if (strcmp(argv[1], name) == 0)

monitor Jobs {
    discipline mesa;
    int count;
    condition some;
    entry void add(void) { count++, some.signal(); }
    entry void take(void) {
        if (count == 0) some.wait();
        assert(count-- > 0);
    }
}

static semaphore forks[2] = {1, 1};
static atomic_int flags[2], is_taken;
static int counter, seen[2];

static void dine(int me) {
    usleep(rand() % 100);
    P(forks[me]), P(forks[!me]), V(forks[me]), V(forks[!me]);
}

static void buffer_store(int me) {
    atomic_store_explicit(&flags[me], 1, memory_order_release);
    seen[me] = atomic_load_explicit(&flags[!me], memory_order_acquire);
}

static void be_polite(int me) {
    for (flags[me] = 1; flags[!me]; flags[me] = 1) flags[me] = 0;
    flags[me] = 0;
}

static void test_and_set(void) {
    while (atomic_exchange(&is_taken, 1)) continue;
    is_taken = 0;
}

int main(int argc, char **argv) {
    CASE("barging") parbegin { Jobs.take(); Jobs.take(); Jobs.add(), Jobs.add(); }
    CASE("forks") parfor (int me = 0; me < 2; me++) while (1) dine(me);
    CASE("polite") parfor (int me = 0; me < 2; me++) be_polite(me);
    CASE("starving") parfor (int me = 0; me < 2; me++) while (1) test_and_set();
    CASE("choice") assert(monc_choose(100) != 71);
    CASE("stale") {
        parfor (int me = 0; me < 2; me++) buffer_store(me);
        assert(seen[0] || seen[1]);
    }
    CASE("update") {
        parfor (int me = 0; me < 2; me++) counter++;
        assert(counter == 2);
    }
}
