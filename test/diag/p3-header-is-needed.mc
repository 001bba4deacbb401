// RUN: %verify %s
shared int v;
void V(int x) {}
void f(int s) {
    P(s); // error: 'P' is not declared; semaphores need '#include <monc/semaphore.h>'
    V(s);
}
