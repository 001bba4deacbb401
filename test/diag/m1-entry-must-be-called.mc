// RUN: %verify %s
monitor M {
    int n;
    void helper(void) {}
    entry void put(void) {}
    entry void inside(void) {
        put; // error: 'put' of monitor 'M' is named but not called
        helper; // error: 'helper' of monitor 'M' is named but not called
        put();
        M.put();
        helper();
    }
}
void outside(void) {
    M.put; // error: named but not called
    void (*bad)(void) = M.put; // error: named but not called // note: use the C function 'M_put'
    void (*good)(void) = M_put;
    M.put();
}
