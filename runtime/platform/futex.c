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

static void futex(const unsigned *word, int operation, unsigned value, kernel_duration *limit) {
    int saved_errno = errno;
    syscall(SYS_futex, word, operation, value, limit);
    errno = saved_errno;
}

void monc_os_sleep(const unsigned *word, unsigned expected, monc_time limit) {
    kernel_duration duration = {(long)(limit / SECOND), (long)(limit % SECOND)};
    futex(word, FUTEX_WAIT_PRIVATE, expected, limit == NEVER ? NULL : &duration);
}

void monc_os_wake(const unsigned *word) {
    futex(word, FUTEX_WAKE_PRIVATE, 1, NULL);
}

#endif
