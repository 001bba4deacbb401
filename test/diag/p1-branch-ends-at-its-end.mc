// RUN: %verify %s
#include <setjmp.h>
jmp_buf back;
void f(int x) {
    goto within; // error: 'goto' cannot jump into a 'parbegin' branch
    while (x) parbegin {
        return; // error: 'return' cannot jump out of a 'parbegin' branch
        break; // error: 'break' cannot jump out
        continue; // error: 'continue' cannot jump out
        goto end; // error: 'goto' cannot jump out
        goto within; // error: 'goto' cannot jump out
        longjmp(back, 1); // error: 'longjmp' cannot jump out
        { within: if (x) goto within; }
        while (x) { if (x > 1) break; else continue; }
        { if (!setjmp(back)) longjmp(back, 1); }
    }
    parfor (int i = 0; i < 2; i++) { // note: 'continue' ends one
        if (i) break; // error: 'break' cannot jump out of a 'parfor'
        parbegin { continue; } // error: 'continue' cannot jump out of a 'parbegin' branch
        if (i) continue;
        switch (i) { case 0: break; }
    }
end:;
}
