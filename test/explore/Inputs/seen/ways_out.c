/* Ways out of a loop that no explored run can take, and their look-alikes. */
#include "cases.h"

EXPECT(allocation_checked, "verified", "endless loops") {
    while (1) {
        int *block = malloc(sizeof *block);
        if (!block) return;
        free(block);
        block = (int *)calloc(1, sizeof *block);
        if (block == NULL) break;
        free(block);
        if (NULL == (block = malloc(sizeof *block))) pthread_exit(NULL);
        free(block);
    }
}
static void *volatile present = &cases;
EXPECT(other_pointer_checked, "livelock") {
    while (1) {
        void *pointer = present;
        if (!pointer) return;
        sched_yield();
    }
}
EXPECT(flag_never_cleared, "verified", "endless loops") {
    int running = 1;
    while (running) puts("x");
}
EXPECT(flag_never_set, "verified", "endless loops") {
    _Bool done = 0;
    while (!done) puts("x");
}
EXPECT(flag_that_could_be_cleared, "livelock") {
    int running = 1;
    while (running) {
        if (!present) running = 0;
        sched_yield();
    }
}
