// RUN: %verify %s
monitor Pascal {
    c: condition; // error: the type comes before the name
    procedure entry put(int x) {} // error: a procedure is written as a C function
    void entry get(void) {} // error: 'entry' comes first
    entry void untyped(x) {} // error: each parameter needs a type
    condition a b; // error: separated by commas
    mesa; // error: 'discipline mesa;'
    int count;
    count = 0; // error: go in 'init { ... }'
}
monitor Java {
    Java() {} // error: go in 'init { ... }'
    public void put(void) {} // error: write 'entry' before a function
    private: int n; // error: a monitor has no sections
}
monitor { int n; } // error: a monitor needs a name
monitor A() { entry void f(void) {} } // error: no parentheses after its name
monitor B; { entry void f(void) {} } // error: comes directly after its name
moniteur C { entry void f(void) {} } // error: write 'monitor' here
D { entry void f(void) {} } // error: expected 'monitor' before this name
monitor E { int n; } e; // error: no name follows a monitor's '}'
shared int v;
typedef struct entry entry;
struct list { entry *first; };
void f(void) {
    region { v++; } // error: a region names the shared object
    region v await (v > 0) {} // error: is written 'when (GUARD)'
    cobegin { f(); } // error: are written 'parbegin { S1 S2 }'
    parfor (int i = 0, i < 2, i++) f(); // error: separated by ';'
    struct __attribute__((packed)) region { int start; } plain_c;
}
