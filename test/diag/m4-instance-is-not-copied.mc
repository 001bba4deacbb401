// RUN: %verify %s
monitor type Queue {
    int n;
    entry void put(void) { n++; }
}
struct pair { int id; Queue queues[2]; };
void by_value(Queue q); // error: parameter 'q' would be a copy, but it is an instance of monitor 'Queue'
struct pair result(void); // error: the result of 'result' would be a copy, but it contains an instance
void by_pointer(Queue *q, Queue many[], struct pair *p);
void any(int, ...);

void f(Queue *p, struct pair *x, struct pair *y) {
    Queue a, zero = {0}, many[2] = {0};
    Queue b = a; // error: 'a' cannot be copied: it is an instance of monitor 'Queue'
    a = *p; // error: 'a' cannot be assigned to
    *x = *y; // error: '*x' cannot be assigned to: it contains an instance of monitor 'Queue'
    any(1, many[1]); // error: 'many[1]' cannot be copied
    struct pair c = {1, {a}}; // error: 'a' cannot be copied
    Queue d = {1}; // error: the state of monitor 'Queue' is private
    struct pair e = {.id = 1};
    x->id = y->id + sizeof a;
    by_pointer(&a, many, x);
    (void)a;
}
