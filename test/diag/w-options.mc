// RUN: %verify %s
// RUN: monc translate -Wno-monc-escape -Wno-monc-dead-guard %s 2>&1 >/dev/null | count 0
// RUN: monc translate -w -Werror %s 2>&1 >/dev/null | count 0
// RUN: %status 1 monc translate -Werror %s 2>&1 | FileCheck %s --check-prefix=ALL
// RUN: %status 1 monc translate -Werror=monc-escape %s 2>&1 | FileCheck %s --check-prefix=ONE
// ALL: error: {{.*}} [-Werror=monc-escape]
// ALL: error: {{.*}} [-Werror=monc-dead-guard]
// ONE: error: {{.*}} [-Werror=monc-escape]
// ONE: warning: {{.*}} [-Wmonc-dead-guard]
monitor M {
    int n;
    entry int *a(void) { return &n; } // warning: [-Wmonc-escape]
    entry int *b(void) { return &n; } // monc: allow monc-escape
    entry void c(int x) when (x) {} /* monc: allow monc-escape */ // warning: [-Wmonc-dead-guard]
}
