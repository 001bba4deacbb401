// RUN: %verify %s
shared int v;
monitor M {
    int n;
    int early = await_for(n > 0, 1); // error: 'await_for' cannot be used in a member's initialiser
    void internal(void) { await (n > 0); }
}
void f(int x) {
    await (x > 0); // error: 'await' can be used only inside a region or a monitor's function
    x = await_for(x > 0, 5); // error: 'await_for' can be used only inside
    region v { await (v > x); }
}
