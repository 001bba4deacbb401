#include <stdio.h>

shared int count;

int main(void) {
    region count { count += 42; }
    region count { printf("%d\n", count); }
    return 0;
}
