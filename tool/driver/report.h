/* The command's own messages and exit statuses. */
#ifndef MONC_DRIVER_REPORT_H
#define MONC_DRIVER_REPORT_H

#include "support/arena.h"

enum {
    STATUS_SOURCE_ERROR = 1,
    STATUS_WRONG_CALL = 2,
    /* A shell's convention: this plus the number of the signal that ended a program. */
    STATUS_SIGNAL = 128
};

/* Prints "monc: " and the message on standard error. */
void report(const char *format, ...) PRINTF_LIKE(1);

/* Prints "monc: error: " and the message, and exits with STATUS_WRONG_CALL. */
_Noreturn void die(const char *format, ...) PRINTF_LIKE(1);

/* Dies with "cannot ACTION 'PATH'" and the text for errno. */
_Noreturn void die_of_errno(const char *action, const char *path);

#endif
