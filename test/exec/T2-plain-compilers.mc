// The first program of the reference, as strict C11 through `translate` and the plain compilers.
/* RUN: monc run %s | FileCheck %s
 * RUN: monc translate %s -o %t.c
 * RUN: monc translate --textbook %s -o %t.textbook.c
 * RUN: for compiler in gcc clang; do for file in %t.c %t.textbook.c; do \
 * RUN:   $compiler -std=c11 -Wall -Wextra -pedantic -Werror $(monc config --cflags) $file \
 * RUN:     $(monc config --libs) -o %t && %t | FileCheck %s || exit 1; done; done
 */
// CHECK: {{^}}5050{{$}}
#include <stdio.h>

monitor Buffer {
    int slot[8], head, count;
    condition not_full, not_empty;
    invariant (0 <= count && count <= 8);

    entry void put(int x) {
        if (count == 8) not_full.wait();
        slot[(head + count++) % 8] = x;
        not_empty.signal();
    }
    entry int get(void) {
        if (count == 0) not_empty.wait();
        int x = slot[head];
        head = (head + 1) % 8;
        count--;
        not_full.signal();
        return x;
    }
}

shared struct { long sum; int done; } total;

int main(void) {
    parbegin {
        for (int i = 1; i <= 100; i++) Buffer.put(i);
        parfor (int k = 0; k < 4; k++) {
            for (int i = 0; i < 25; i++) {
                int x = Buffer.get();
                region total { sum += x; }
            }
            region total { done++; }
        }
        region total when (done == 4) { printf("%ld\n", sum); }
    }
}
