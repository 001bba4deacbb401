// RUN: %verify %s
#include <alloca.h>
typedef int lanes __attribute__((vector_size(16)));
int calls;
int counted(int x) { return x + ++calls; }
int plain(long x) { return x; }
int sized(int table[][++calls]) { return 0; }
void count(int *unused) { calls++; }
int cleans(void) { __attribute__((cleanup(count))) int x = 0; return x; }
int assembles(void) { __asm__("" : "=r"(calls)); return 0; }
int chooses(int x) { return __builtin_choose_expr(1, calls, x) = 1; }
int own(int x) {
    _Complex double z = 0;
    lanes v = {0};
    int a[2], b[2], *room = alloca(sizeof *room), *either = x ? a : b;
    __real__ z = v[0] = 0[a] = *(1 + a) = *room = *either = 1;
    _Generic(x, int: x)++;
    __asm__("" : "+r"(x) : "m"(calls));
    return x;
}
monitor M {
    int n;
    entry void test(int k) {
        int table[k][k];
        await (own(n));
        await (sizeof(n++) + sizeof table[0][n++] + sizeof(int[sizeof n++]));
        await (sizeof(int[n++])); // error: changes 'n'
        await (sizeof table[n++]); // error: changes 'n'
        await (!(__typeof__(table + n++))0); // error: changes 'n'
        await (n++ ?: 1); // error: changes 'n'
        await (_Generic(n++, int: n));
        await (_Generic(n, int: k)++); // error: changes '_Generic(n, int: k)'
        await (({ __asm__("" : "=r"(n)); n; })); // error: changes 'n'
        await (({ int copy[1], *p = copy; *p = n; copy[0]; }));
        await (({ int *p = &k; *p = n; })); // error: changes '*p'
        await ((*counted)(n)); // error: calls 'counted'
        await ((&counted)(n)); // error: calls 'counted'
        await (_Generic(n, int: counted, default: plain)(n)); // error: calls 'counted'
        await (_Generic(n, long: counted, default: plain)(n));
        await (sized(0) + n); // error: calls 'sized', which changes 'calls'
        await (cleans() + n); // error: calls 'cleans', which changes 'calls'
        await (assembles() + n); // error: calls 'assembles', which changes 'calls'
        await (chooses(n)); // error: calls 'chooses', which changes
    }
}
