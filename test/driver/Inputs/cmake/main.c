#include "tank.h"

#include <stdio.h>

int main(void) {
    printf("level %d\n", Tank_fill());
}
