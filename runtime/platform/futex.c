/* Sleeping and waking on Linux. */
#define _GNU_SOURCE
#include "platform.h"

#ifdef MONC_PLATFORM_FUTEX

#include <errno.h>
#include <sys/syscall.h>
#include <unistd.h>

/* musl's headers leave out <linux/futex.h>. */
enum { FUTEX_WAIT_PRIVATE = 128, FUTEX_WAKE_PRIVATE = 129 };

/* The kernel's own timespec. On 32-bit targets libc's may be wider. */
typedef struct {
    long seconds, nanoseconds;
} kernel_duration;

static long futex(const unsigned *word, int operation, unsigned value, kernel_duration *limit) {
    int saved_errno = errno;
    long result = syscall(SYS_futex, word, operation, value, limit);
    errno = saved_errno;
    return result;
}

/* The kernel keeps the table. */
void monc_os_clear_table(monc_os_table *table) {
    *table = 0;
}

void monc_os_use_table(monc_os_table *table) { // NOLINT(readability-non-const-parameter)
    (void)table;
}

void monc_os_sleep(const unsigned *word, unsigned expected, monc_time limit) {
    kernel_duration duration = {(long)(limit / SECOND), (long)(limit % SECOND)};
    futex(word, FUTEX_WAIT_PRIVATE, expected, limit == NEVER ? NULL : &duration);
}

bool monc_os_wake(const unsigned *word) {
    return futex(word, FUTEX_WAKE_PRIVATE, 1, NULL) > 0;
}

#endif
