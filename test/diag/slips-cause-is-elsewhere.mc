// RUN: %status 1 monc translate %s 2>&1 | FileCheck %s --implicit-check-not=error:
shared int v;
// CHECK: :[[@LINE+1]]:8: error: unknown type name 'viod'
static viod put(int n) {}
int main(void) {
    parfor (int i = 0; i < 2; i++) put(i);
}
