#include "start.h"

monitor Tank {
    int level = START;
    entry int fill(void) { return level += STEP; }
}
