#include "driver/report.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print(const char *prefix, const char *format, va_list arguments) {
    fputs(prefix, stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

void report(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print("monc: ", format, arguments);
    va_end(arguments);
}

void die(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print("monc: error: ", format, arguments);
    va_end(arguments);
    exit(STATUS_WRONG_CALL);
}

void die_of_errno(const char *action, const char *path) {
    die("cannot %s '%s': %s", action, path, strerror(errno));
}
