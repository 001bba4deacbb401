/* Two threads add to a counter outside any region. That is a data race. With --races explore, the
 * search goes on to show the harm: both read 0, and both write 1.
 *
 * Fix: declare the counter `shared`. It can then be touched only in a region. */
#include <assert.h>

#ifdef FIXED
static shared int counter;

int main(void) {
    parfor (int i = 0; i < 2; i++)
        region counter do counter++;
    region counter do assert(counter == 2);
}
#else
static int counter;

int main(void) {
    parfor (int i = 0; i < 2; i++) counter++;
    assert(counter == 2);
}
#endif
