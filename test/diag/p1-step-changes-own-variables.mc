// RUN: %verify %s
void work(int);
struct range { int at, end; };
void f(int *p) {
    int k = 0; // note: 'k' is declared here
    parfor (k = 0; k < 2; k++) work(k); // error: all iterations would share 'k'
    parfor (int i = 0; i < 2; i++, k += 2) work(i); // error: would share 'k'
    parfor (int *q = p; *q < 2; ++*q) work(*q); // error: would share '*q'
    parfor (int i = 0, j = 9; i < j; i++, j -= k) work(i);
    parfor (struct range r = {0, 2}; r.at < r.end; r.at++) work(r.at);
}
