// RUN: %verify %s
#include <stdarg.h>
#include <sys/param.h>
typedef shared struct { long balance; int log[4]; } Account;
typedef shared int Counter;
shared int width, grid[4];
shared _Complex double z;
Account accounts[2];

int length(int rows[][width]); // a prototype evaluates nothing
int rows(int table[][width]) { return table[1][0]; } // error: shared 'width' is read outside
int pointed(int (*row)[width]) { return 0; } // error: shared 'width' is read outside
int measured(int table[][sizeof width]) { return table[1][0]; }

void sizes(int n) {
    int table[n][n];
    shared int local[n][n];
    n = sizeof width + sizeof(int[sizeof width]) + sizeof grid[width] + _Alignof(int[width]);
    n = sizeof local / sizeof local[0];
    n = sizeof(int[width]); // error: shared 'width' is read outside
    n = sizeof table[width]; // error: shared 'width' is read outside
    n = sizeof *(table + width); // error: shared 'width' is read outside
    __typeof__(table + width) row; // error: shared 'width' is read outside
    __typeof__(table[0][0] + width) plain;
    int parenthesised[(width)]; // error: shared 'width' is read outside
    typedef int line[width]; // error: shared 'width' is read outside
    (void)(int (*)[width])table; // error: shared 'width' is read outside
}

void operators(int n) {
    n = _Generic(width, __typeof__(width): 1, default: 2);
    n = _Generic(n, int: width); // error: shared 'width' is read outside
    _Generic(n, int: grid)[0] = 1; // error: shared 'grid' is written outside
    __builtin_choose_expr(1, width, n) = 1; // error: shared 'width' is written outside
    n = __builtin_choose_expr(sizeof width, 1, 2);
    n = width ?: 1; // error: shared 'width' is read outside
    n = 1[grid]; // error: shared 'grid' is read outside
    __real__ z = 1; // error: shared 'z' is written outside
    __asm__("" : "=r"(width)); // error: shared 'width' is written outside
    __asm__("" : : "m"(width)); // error: shared 'width' is used outside
    n = MAX(n, width); // error: shared 'width' is read outside
    extern int width;
    n = width; // error: shared 'width' is read outside
}

typedef __typeof__(Account) Same;
struct holder { __typeof__(accounts[0]) *account; };
__typeof__(Account *) first(void) { return accounts; }

long inferred(Account *like, void *raw, const __typeof__(Account) *fixed, Same *same,
              struct holder holder, va_list more) {
    __auto_type pointer = like;
    __auto_type again = pointer;
    __typeof__(again) third = again;
    __typeof__(Counter) counters[2];
    __typeof__(*(__typeof__(like))raw) *nested = raw;
    long sum = 0;
    sum += ((__typeof__(like))raw)->balance; // error: is read outside
    sum += fixed->balance; // error: shared '*fixed' is read outside
    sum += same->balance; // error: shared '*same' is read outside
    sum += holder.account->balance; // error: is read outside
    sum += first()->balance; // error: is read outside
    sum += again->balance; // error: shared '*again' is read outside
    sum += (third + 1)->balance; // error: is read outside
    sum += counters[1]; // error: shared 'counters[1]' is read outside
    sum += nested->balance; // error: is read outside
    sum += (like ?: pointer)->balance; // error: is read outside
    sum += (sum ? like : fixed)->balance; // error: is read outside
    sum += (sum ? 0 : again)->balance; // error: is read outside
    sum += ({ third; })->balance; // error: is read outside
    sum += (&accounts[1])->balance; // error: is read outside
    sum += va_arg(more, __typeof__(like))->balance; // error: is read outside
    sum += ((__typeof__(like)[]){like})[0]->balance; // error: is read outside
    region *(__typeof__(like))raw { sum += balance; }
    region *same { sum += same->balance; }
    region counters[0] { __auto_type copy = counters[0]; sum += copy; }
    return sum;
}

monitor Bank {
    Account *vault;
    entry long next(void) { return (vault + 1)->balance; } // error: is read outside
    entry void take(int table[][width]) {} // error: shared 'width' is read outside
}

_Static_assert(sizeof accounts[0].balance, ""); // error: only the size or type of all of
struct copy { __typeof__(accounts[0].log) log; }; // error: only the size or type of all of

void moving(int i) {
    region accounts[i] {
        _Static_assert(sizeof accounts[i].balance == sizeof balance, "");
        enum { LOG = sizeof accounts[i].log };
        _Generic(0, int: i)++; // error: 'i' cannot change inside this region
        __asm__("" : "+r"(i)); // error: 'i' cannot change inside this region
        __asm__("" : : "r"(i));
    }
}
