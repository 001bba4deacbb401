// ThreadSanitizer is silent on the other tests because they are right: it does see a race between
// threads that hold different locks, and names this file.
/* RUN: for lowering in "" --textbook; do monc cc $lowering -g -fsanitize=thread %s -o %t && \
 * RUN:   not %t 2>&1 | FileCheck %s || exit 1; done
 */
shared int left, right;
int unprotected;

int main(void) {
    parbegin {
        region left { unprotected += left + 1; }
        region right { unprotected += right + 1; }
    }
}
// CHECK: ThreadSanitizer: data race
// CHECK: X2-races.mc:1{{[12]}}
