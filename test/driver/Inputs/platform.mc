/* Prints the target's sizes, after using each kind of wait. The array sizes and #if show whether
 * the translator saw the target's types and headers, not the host's. */
#include <limits.h>
#include <monc/semaphore.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdio.h>

monitor Buffer {
    const int size = sizeof(long);
    int slot[size], head, count;
    condition not_full, not_empty;

    entry void put(int x) {
        _Static_assert(size == __SIZEOF_LONG__ && ((char)-1 < 0) == (CHAR_MIN < 0), "target's types");
        if (count == size) not_full.wait();
        slot[(head + count++) % size] = x;
        not_empty.signal();
    }
    entry int get(void) {
        if (count == 0) not_empty.wait();
        int x = slot[head];
        head = (head + 1) % size;
        count--;
        not_full.signal();
        return x;
    }
    entry int times_out(void) { return !not_empty.wait_for(1); }
}

shared struct { long long sum; int done; } total;
semaphore printed;

int main(void) {
    parbegin {
        for (int i = 1; i <= 2000; i++) Buffer.put(i);
        parfor (int k = 0; k < 4; k++) {
            for (int i = 0; i < 500; i++) {
                int x = Buffer.get();
                region total { sum += x; }
            }
            region total { done++; }
        }
        region total when (done == 4) {
#ifdef __GLIBC__
            printf("glibc %zu %lld", sizeof(long), sum);
#else
            printf("other %zu %lld", sizeof(long), sum);
#endif
            V(printed);
        }
        { P(printed); printf(" %d\n", Buffer.times_out()); }
    }
}
