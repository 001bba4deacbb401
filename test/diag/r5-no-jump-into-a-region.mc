// RUN: %verify %s
#include <setjmp.h>
shared int v, w;
jmp_buf back;
void jumps(int x) {
    goto inside; // error: 'goto' cannot jump into a region
    region w { goto inside; } // error: 'goto' cannot jump into a region
    region v { // note: the lock is taken here
    inside:
        region w { if (x) goto inside; }
        if (x) goto after;
        switch (x) { case 1: break; }
    }
after:
    switch (x) {
    case 0:
        region v {
        case 1:; // error: 'switch' cannot jump into a region
            break;
        }
    }
    while (x) region v { if (v) continue; return; }
}
void computed(void) {
    void *target = &&out;
    region v { goto *target; } // error: 'goto *' cannot jump out of a region
    region v { __asm__ goto("" : : : : out); } // error: 'asm goto' cannot jump out of a region
    goto *target;
out:;
}
void computed_within(void) {
    void *target = 0;
    goto *target; // error: 'goto *' cannot jump into a region
    region v { target = &&next; goto *target; next:; }
}
void far(void) {
    region v { longjmp(back, 1); } // error: 'longjmp' cannot be used in a region
    region v when (({ if (v) return; 1; })) {} // error: 'return' cannot jump out of a guard
    longjmp(back, 1);
}
monitor M {
    entry void f(void) { longjmp(back, 1); } // error: 'longjmp' cannot be used in a monitor
}
