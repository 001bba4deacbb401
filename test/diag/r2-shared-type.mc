// RUN: %verify %s
#include <stddef.h>
#include <sys/queue.h>
typedef shared struct { long balance; } Account;
typedef shared int Counter;
struct item { TAILQ_ENTRY(item) link; };
typedef shared TAILQ_HEAD(items, item) Items;
Account accounts[4];
struct bank { int id; Account reserve; };
void pass(Account *);
void by_value(Account a); // error: parameter 'a' would be a copy, but it is a shared 'Account'
int pick(void);

void f(Account *p, struct bank *b, struct bank *c, int i, int j) {
    Counter counter = 1;
    Items items;
    p->balance = 0; // error: shared '*p' is written outside 'region *p'
    counter++; // error: shared 'counter' is written
    long *inner = &p->balance; // error: shared '*p' is pointed into
    Account copy = *p; // error: shared '*p' is copied outside
    accounts[0] = accounts[1]; // error: shared 'accounts[0]' is written
    *b = *c; // error: it contains a shared 'Account' with a lock of its own
    region accounts[i] { accounts[j].balance++; } // error: 'accounts[j]' // note: only that same expression
    region accounts[pick()] { accounts[pick()].balance++; } // error: outside // note: only bare field names
    region *p { i = sizeof *p; } // error: could be with or without its lock
    j = sizeof p->balance; // error: only the size or type of all of '*p' can be taken
    region *p { p->balance = (*p).balance + balance + sizeof p->balance + sizeof(Account); }
    region counter { counter = counter + counter; }
    region items { TAILQ_INIT(&items); }
    region b->reserve { balance = b->id; }
    pass(&accounts[sizeof *p % 4]);
    pass(accounts);
    pass(&b->reserve);
}
