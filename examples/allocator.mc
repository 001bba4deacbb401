/* An allocator that hands out one unit of a resource at a time.
 *
 * Three users share two printers. A released printer goes straight to the user who has waited
 * longest: between the signal and the end of that user's wait, nobody else can get in. */
#include <assert.h>
#include <stdio.h>

enum { PRINTERS = 2, USERS = 3 };

monitor Printers {
    int idle[PRINTERS], count;
    condition released;
    invariant (0 <= count && count <= PRINTERS);

    init {
        for (count = 0; count < PRINTERS; count++) idle[count] = count;
    }

    entry int acquire(void) {
        if (count == 0) released.wait();
        return idle[--count];
    }

    entry void release(int printer) {
        idle[count++] = printer;
        released.signal();
    }
}

int main(void) {
    int pages[PRINTERS] = {0};
    parfor (int user = 0; user < USERS; user++) {
        int printer = Printers.acquire();
        pages[printer]++; /* Safe: nobody else has this printer. */
        Printers.release(printer);
    }
    int total = 0;
    for (int printer = 0; printer < PRINTERS; printer++) total += pages[printer];
    printf("%d pages printed\n", total);
    assert(total == USERS);
}
