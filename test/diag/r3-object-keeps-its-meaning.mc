// RUN: %verify %s
typedef shared struct { int n; Node *next; } Node;
Node nodes[4];
shared struct { Node *head; int length; } list;
struct cursor { int at, steps; };
void f(Node *p, int i, struct cursor c, struct cursor *d) {
    region nodes[i] { i++; } // error: 'i' cannot change inside this region: 'nodes[i]'
    region *p { p = next; } // error: 'p' cannot change
    region nodes[i] { region *p { i = 0; } } // error: 'i' cannot change
    region nodes[c.at] { c = *d; } // error: 'c' cannot change
    region nodes[d->at] { d->at = 0; } // error: 'd->at' cannot change
    region list { region *head { head = next; } } // error: 'head' cannot change
    region nodes[c.at] { c.steps++; }
    region nodes[d->at] { d->steps++; }
    region nodes[i] { nodes[i].n++; int i = 0; i++; }
    region list { region *head { length++; n++; } }
    Node *following;
    region *p { following = next; p->next = 0; }
    p = following;
}
