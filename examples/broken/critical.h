/* The critical section of the attempts at mutual exclusion. */
#include <assert.h>
#include <stdatomic.h>
#include <stdbool.h>

static atomic_int occupants;

static void critical_section(void) {
    int others = occupants++;
    assert(others == 0);
    occupants--;
}
