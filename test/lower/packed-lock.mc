// A lock that #pragma pack would misalign stops the build.
// RUN: not monc cc -fsyntax-only -DPACKED %s 2>&1 | FileCheck %s
// RUN: monc cc -fsyntax-only %s
#pragma pack(push, 1)
#ifndef PACKED
#pragma pack(pop)
#endif
// CHECK: [[@LINE+1]]:{{.*}}a lock cannot be under #pragma pack
typedef shared struct { char c; } Small;
// CHECK: [[@LINE+1]]:{{.*}}a lock cannot be under #pragma pack
monitor M { char c; }
