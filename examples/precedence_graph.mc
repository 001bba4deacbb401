/* A precedence graph that nested parbegin blocks cannot express.
 *
 *     a --> b --> d --> f
 *      \      \        /
 *       --> c --> e --
 *
 * parbegin gives the two chains. The edge from b to e crosses between them, so it takes a private
 * semaphore: one that starts at 0 and on which only e waits. */
#include <assert.h>
#include <monc/semaphore.h>
#include <stdio.h>

int main(void) {
    semaphore e_may_start = 0;
    int a, b = 0, c, d, e, f;

    a = 2;
    parbegin {
        {
            b = a + 1;
            V(e_may_start);
            d = b * b;
        }
        {
            c = a * 5;
            P(e_may_start);
            e = b + c;
        }
    }
    f = d + e;

    printf("f = %d\n", f);
    assert(f == 22);
}
