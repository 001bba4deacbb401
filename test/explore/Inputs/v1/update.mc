#include <assert.h>
static int counter;
int main(void) {
    parfor (int k = 0; k < 2; k++) counter++;
    assert(counter == 2);
}
