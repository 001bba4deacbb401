// RUN: %verify %s
shared int a, b;
void ab(void) { region a { region b {} } }
void apart(void) { region b {} region a {} }
void recursive(int n) { region a { a++; } if (n) recursive(n - 1); }

shared int gate, c, d;
void cd(void) { region gate { region c { region d {} } } }
void dc(void) { region gate { region d { region c {} } } }

typedef shared struct { long balance; } Account;
Account alice, bob;
void by_choice(Account *p, Account *q) {
    if (p < q) region *p { region *q {} }
    else region *q { region *p {} }
}
void by_swap(Account *p, Account *q) {
    if (p > q) { Account *t = p; p = q; q = t; }
    region *p { region *q {} }
}
void by_recursion(Account *p, Account *q) {
    if (p > q) { by_recursion(q, p); return; }
    region *p { region *q {} }
}
void both_ways(void) {
    by_recursion(&alice, &bob);
    by_recursion(&bob, &alice);
    by_choice(&alice, &bob);
    by_choice(&bob, &alice);
    by_swap(&alice, &bob);
    by_swap(&bob, &alice);
}

monitor type Tree {
    Tree *left;
    entry int depth(void) { return left ? 1 + left->depth() : 0; }
}
Tree root;
int depth(void) { return root.depth(); }
