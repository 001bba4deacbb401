/* The clock, the scheduler and the stack, for both back ends. */
#define _GNU_SOURCE
#include "platform.h"

#include <errno.h>
#include <link.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

monc_time monc_os_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * SECOND + now.tv_nsec;
}

void monc_os_yield(void) {
    sched_yield();
}

static int count_processors(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

int monc_os_processors(void) {
    int saved_errno = errno;
    int count = count_processors();
    errno = saved_errno;
    return count > 1 ? count : 1;
}

/* glibc's pthread_getschedparam remembers old answers, and musl's sched_getparam gives none. */
bool monc_os_is_real_time(void) {
    int saved_errno = errno;
    struct sched_param parameters = {0};
#ifdef __linux__
    syscall(SYS_sched_getparam, 0, &parameters);
#endif
    errno = saved_errno;
    return parameters.sched_priority > 0;
}

static _Thread_local sigset_t own_signal_mask;

void monc_os_hold_signals(void) {
    static const int faults[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGTRAP, SIGSYS};
    sigset_t held;
    sigfillset(&held);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) sigdelset(&held, faults[i]);
    pthread_sigmask(SIG_BLOCK, &held, &own_signal_mask);
}

void monc_os_allow_signals(void) {
    pthread_sigmask(SIG_SETMASK, &own_signal_mask, NULL);
}

typedef struct {
    void *lowest;
    size_t size;
} span;

static bool contains(const span *range, const void *address) {
    return (uintptr_t)address - (uintptr_t)range->lowest < range->size;
}

/* libc keeps thread-local variables at the top of what it calls the stack. */
static int cut_thread_locals(struct dl_phdr_info *module, size_t size, void *stack) {
    span *range = stack;
    if (size >= sizeof *module && contains(range, module->dlpi_tls_data))
        range->size = (uintptr_t)module->dlpi_tls_data - (uintptr_t)range->lowest;
    return 0;
}

bool monc_os_on_own_stack(const void *address) {
    int saved_errno = errno;
    pthread_attr_t attributes;
    span stack = {NULL, 0};
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &stack.lowest, &stack.size);
        pthread_attr_destroy(&attributes);
    }
    if (contains(&stack, address)) dl_iterate_phdr(cut_thread_locals, &stack);
    errno = saved_errno;
    return contains(&stack, address);
}

#ifdef __GLIBC__
/* glibc has a second name for each, which a replacement leaves alone. */
extern void *glibc_malloc(size_t size) __asm__("__libc_malloc");
extern void *glibc_calloc(size_t count, size_t size) __asm__("__libc_calloc");
extern void *glibc_realloc(void *memory, size_t size) __asm__("__libc_realloc");
extern void glibc_free(void *memory) __asm__("__libc_free");

typedef void any_function(void);

/* The compiler takes two names for two functions, unless it cannot see them. */
static bool are_one(any_function *volatile one, any_function *volatile other) {
    return one == other;
}

bool monc_os_has_own_allocator(void) {
    return are_one((any_function *)malloc, (any_function *)glibc_malloc) &&
           are_one((any_function *)calloc, (any_function *)glibc_calloc) &&
           are_one((any_function *)realloc, (any_function *)glibc_realloc) &&
           are_one((any_function *)free, (any_function *)glibc_free);
}
#else
bool monc_os_has_own_allocator(void) {
    return false;
}
#endif
