#include "model/settings.h"

#include "model/buffer.h"
#include "model/process.h"
#include "model/pthread.h"
#include "run/heap.h"
#include "run/scheduler.h"

#include <errno.h>
#include <monc/check.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/prctl.h>

enum { NAME_SIZE = 16 };

/* They lie in the heap, and so are part of the state. */
struct settings {
    sigset_t mask;
    char name[NAME_SIZE];
    int policy;
    struct sched_param priority;
};

static struct settings *settings_of(struct thread *thread) {
    if (!thread->settings) thread->settings = heap_allocate(sizeof *thread->settings, 1);
    return thread->settings;
}

void settings_inherit(struct thread *thread) {
    if (self->settings) *settings_of(thread) = *self->settings;
}

static int fail_with(int error) {
    errno = error;
    return -1;
}

/* ---- Signals ---- */

static bool can_be_handled(int number) {
    return number > 0 && number < NSIG && number != SIGKILL && number != SIGSTOP;
}

static struct sigaction *reach_action(int number, const void *argument) {
    scheduler_point(&(struct operation){.object = object_at(&process_state()->statics),
                                        .arguments = {(uint64_t)number, (uintptr_t)argument}});
    spin_note_effect();
    struct sigaction **actions = process_static(STATIC_SIGNAL_ACTIONS, NSIG * sizeof *actions);
    if (!actions[number]) actions[number] = heap_allocate(sizeof **actions, 1);
    return actions[number];
}

int model_sigaction(int number, const struct sigaction *wanted, struct sigaction *old) {
    if (!can_be_handled(number)) return fail_with(EINVAL);
    struct sigaction *action = reach_action(number, wanted), before = *action;
    if (wanted) {
        READS(wanted);
        *action = *wanted;
    }
    if (old) buffer_fill(old, &before, sizeof before);
    return 0;
}

sighandler_t model_signal(int number, sighandler_t handler) {
    if (!can_be_handled(number)) {
        errno = EINVAL;
        return SIG_ERR;
    }
    struct sigaction *action = reach_action(number, (const void *)handler);
    sighandler_t before = action->sa_handler;
    *action = (struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART};
    return before;
}

sighandler_t model___sysv_signal(int, sighandler_t) __attribute__((alias("model_signal")));

int model_pthread_sigmask(int how, const sigset_t *set, sigset_t *old) {
    if (set && how != SIG_BLOCK && how != SIG_UNBLOCK && how != SIG_SETMASK) return EINVAL;
    sigset_t *mask = &settings_of(self)->mask, before = *mask;
    if (set) READS(set);
    for (int number = 1; set && number < NSIG; number++) {
        bool is_named = sigismember(set, number) == 1;
        if (!can_be_handled(number) || (!is_named && how != SIG_SETMASK)) continue;
        (is_named && how != SIG_UNBLOCK ? sigaddset : sigdelset)(mask, number);
    }
    if (memcmp(mask, &before, sizeof before) != 0) spin_note_effect();
    if (old) buffer_fill(old, &before, sizeof before);
    return 0;
}

int model_sigprocmask(int how, const sigset_t *set, sigset_t *old) {
    int error = model_pthread_sigmask(how, set, old);
    return error ? fail_with(error) : 0;
}

/* No signal arrives, so the thread has no more to do, like a server without work. */
int model_pause(void) {
    monc_server();
    scheduler_block(&(struct operation){.waits_for = "waits for a signal"});
    return fail_with(EINTR);
}

int model_sigaltstack(const stack_t *stack, const stack_t *old) {
    if (old) run_refuse_call();
    if (stack) READS(stack);
    return 0;
}

/* ---- Threads. A name or a priority is nearly never read back, so setting one is no point. ---- */

static void set_name(struct thread *thread, const char *name) {
    size_t length = buffer_read_prefix(name, NAME_SIZE - 1);
    *(char *)mempcpy(settings_of(thread)->name, name, length) = '\0';
    spin_note_effect();
}

int model_pthread_setname_np(pthread_t handle, const char *name) {
    if (buffer_read_string(name) >= NAME_SIZE) return ERANGE;
    set_name(pthread_of(handle), name);
    return 0;
}

int model_pthread_getname_np(pthread_t handle, char *name, size_t size) {
    if (size < NAME_SIZE) return ERANGE;
    buffer_fill(name, settings_of(pthread_of(handle))->name, NAME_SIZE);
    return 0;
}

int model_prctl(int option, ...) {
    if (option != PR_SET_NAME && option != PR_GET_NAME) run_refuse_call();
    va_list arguments;
    va_start(arguments, option);
    char *name = va_arg(arguments, char *);
    va_end(arguments);
    if (option == PR_SET_NAME)
        set_name(self, name);
    else
        buffer_fill(name, settings_of(self)->name, NAME_SIZE);
    return 0;
}

int model_pthread_setschedparam(pthread_t handle, int policy, const struct sched_param *priority) {
    READS(priority);
    struct settings *settings = settings_of(pthread_of(handle));
    settings->policy = policy;
    settings->priority = *priority;
    spin_note_effect();
    return 0;
}

int model_pthread_getschedparam(pthread_t handle, int *policy, struct sched_param *priority) {
    const struct settings *settings = settings_of(pthread_of(handle));
    buffer_fill(policy, &settings->policy, sizeof *policy);
    buffer_fill(priority, &settings->priority, sizeof *priority);
    return 0;
}

/* The three forms differ only in what their first argument stands for. */
int model_sched_setaffinity(uintptr_t whose, size_t size, const cpu_set_t *processors) {
    (void)whose;
    buffer_read(processors, size);
    return 0;
}

int model_pthread_setaffinity_np(uintptr_t, size_t, const cpu_set_t *)
    __attribute__((alias("model_sched_setaffinity")));
int model_pthread_attr_setaffinity_np(uintptr_t, size_t, const cpu_set_t *)
    __attribute__((alias("model_sched_setaffinity")));

int model_pthread_setconcurrency(void) {
    return 0;
}
