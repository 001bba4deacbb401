// RUN: %status 1 monc translate %s 2>&1 | FileCheck %s --strict-whitespace --implicit-check-not=monc_
shared int total;
monitor M {
    condition c;
    entry void f(void) {
        c.wait;
        total++;
    }
}
// CHECK:      t3-message-form.mc:6:11: error: 'c.wait' is named but not called
// CHECK-NEXT: {{^}}    6 |         c.wait;
// CHECK-NEXT: {{^}}      |           ^~~~{{$}}
// CHECK-NEXT: {{^}}      |           wait(){{$}}
// CHECK-NEXT: t3-message-form.mc:7:9: error: shared 'total' is written outside 'region total'
// CHECK-NEXT: {{^}}    7 |         total++;
// CHECK-NEXT: {{^}}      |         ^~~~~{{$}}
// CHECK-NEXT: t3-message-form.mc:2:12: note: 'total' is declared shared here
