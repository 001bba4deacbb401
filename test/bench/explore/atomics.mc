/* Three threads mix numbers into one atomic variable, with the memory order ORDER. */
#include <stdatomic.h>

static atomic_uint mix;

int main(void) {
    parfor (int me = 0; me < 3; me++)
        for (unsigned i = 0; i < 4; i++)
            atomic_store_explicit(&mix, atomic_load_explicit(&mix, ORDER) * 3 + i, ORDER);
}
