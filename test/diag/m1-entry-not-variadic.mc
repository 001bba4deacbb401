// RUN: %verify %s
#include <stdarg.h>
monitor Log {
    entry void print(const char *format, ...) {} // error: 'print' cannot be variadic
    entry void vprint(const char *format, va_list arguments) {}
    entry void take(int (*print)(const char *, ...)) {}
    void internal(const char *format, ...) {}
}
