// RUN: %verify %s
#include <stdbool.h>
enum urgency { LOW, HIGH };
monitor M {
    int count;
    condition c;
    entry void f(bool flag, double weight, char *name, long ticket) {
        c.wait(count > 0); // error: to wait until 'count > 0' holds, use 'await'
        c.wait(!count); // error: use 'await'
        c.wait((count && ticket)); // error: use 'await'
        c.wait(flag); // error: use 'await'
        c.wait(true); // error: use 'await'
        c.wait(weight); // error: a rank must be an integer, not 'double' // note: use 'wait_for'
        c.wait(name); // error: not 'char *'
        c.wait_for(5, count == 1); // error: use 'await'
        c.wait_for(count > 0); // error: use 'await_for'
        c.wait_for(name); // error: a time limit must be a number
        c.wait(ticket);
        c.wait(HIGH);
        c.wait(flag ? 0 : 1);
        c.wait((int)flag);
        c.wait((long long)weight);
        c.wait_for(weight, -ticket);
    }
}
