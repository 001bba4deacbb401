/* Peterson's algorithm, with one entry each. */
#include <assert.h>
#include <stdatomic.h>
#include <stdbool.h>

static atomic_bool wants[2];
static atomic_int last;
static int entries;

int main(void) {
    parfor (int me = 0; me < 2; me++) {
        wants[me] = true;
        last = me;
        while (wants[1 - me] && last == me) continue;
        entries++;
        wants[me] = false;
    }
    assert(entries == 2);
}
