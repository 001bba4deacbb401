/* Runs the small programs of outcomes.py, and prints how each run ends.
 *
 * The first argument is the discipline. Each other one is a thread: a row of operations, each a
 * letter and a digit. reference.py says what they mean. A row that starts with "*0" repeats. */
#include <monc/runtime.h>
#include <monc/semaphore.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

static char discipline;
static atomic_int atomics[2];
static int plain[4];
static semaphore counting = 1;
static binary_semaphore binary;
static monc_monitor monitors[2];
static monc_condition conditions[2];
static pthread_mutex_t mutexes[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
static pthread_cond_t posix_condition = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

#define SITE MONC_AT("object")

typedef struct Script {
    const char *text;
    int id, seen;
} Script;

static monc_bool is_odd(monc_vars vars) {
    return *(int *)vars[0] % 2 != 0;
}

static const monc_guard odd = {.test = is_odd, .text = "odd"};

static void signal_condition(int n, int all) {
    void (*const signals[][2])(monc_monitor *, monc_condition *,
                               monc_site) = {{monc_signal, monc_signal_all},
                                             {monc_signal_no_barging, monc_signal_all_no_barging},
                                             {monc_signal_mesa, monc_signal_all_mesa}};
    signals[(discipline == 'n') + 2 * (discipline == 'm')][all](&monitors[n], &conditions[n], SITE);
}

/* These three return what the operation sees, or -1. */

static int monitor_operation(char letter, int n) {
    monc_monitor *monitor = &monitors[n];
    void *vars[] = {&plain[n]};
    switch (letter) {
    case 'E': monc_enter(monitor, SITE); break;
    case 'X': monc_leave(monitor, SITE); break;
    case 'Y': monc_signal_leave(monitor, &conditions[n], SITE); break;
    case 'W': monc_wait(monitor, &conditions[n], 0, SITE); break;
    case 'Z': return monc_wait_for(monitor, &conditions[n], 5, 0, SITE);
    case 'z':
        while (!plain[n]) monc_wait_for(monitor, &conditions[n], 5, 0, SITE);
        break;
    case 'S': signal_condition(n, 0); break;
    case 'A': signal_condition(n, 1); break;
    case 'N': return monc_waiting(&conditions[n]);
    case 'H': return is_odd(vars) || monc_await_for(monitor, &odd, vars, 5, SITE);
    case 'G':
        if (!is_odd(vars)) monc_await(monitor, &odd, vars, SITE);
    }
    return -1;
}

static int lock_operation(char letter, int n) {
    switch (letter) {
    case 'L': pthread_mutex_lock(&mutexes[n]); break;
    case 'U': pthread_mutex_unlock(&mutexes[n]); break;
    case 'C': pthread_cond_wait(&posix_condition, &mutexes[n]); break;
    case 'K': (n ? pthread_cond_broadcast : pthread_cond_signal)(&posix_condition); break;
    case 'R': (n ? pthread_rwlock_wrlock : pthread_rwlock_rdlock)(&rwlock); break;
    case 'Q': pthread_rwlock_unlock(&rwlock); break;
    case 'P': n ? P(binary) : P(counting); break;
    case 'V': n ? V(binary) : V(counting); break;
#ifdef TRIES /* merely being able to try a lock changes what the explorer does */
    case 'T': return pthread_mutex_trylock(&mutexes[n]) == 0;
    case 't': return n ? try_P(binary) : try_P(counting);
    case 'D':
        return pthread_cond_timedwait(&posix_condition, &mutexes[n], &(struct timespec){0}) == 0;
#endif
    default: return monitor_operation(letter, n);
    }
    return -1;
}

static void poll_monitor(int n) {
    for (int value = 0; value == 0;) {
        monc_enter(&monitors[n], SITE);
        value = plain[n];
        monc_leave(&monitors[n], SITE);
    }
}

static int operation(char letter, int n, int id) {
    switch (letter) {
    case 'l': return atomics[n];
    case 's': atomics[n] = id; break;
    case 'a': return atomics[n]++;
    case 'c': return atomic_compare_exchange_strong(&atomics[n], &(int){0}, id);
    case 'r': return plain[n];
    case 'w': plain[n] = id; break;
    case 'p': poll_monitor(n); break;
    case 'o': atomics[n] = 0; break;
    case 'b':
        while (!atomic_compare_exchange_strong(&atomics[n], &(int){0}, id)) continue;
        break;
    case 'j':
        while (!atomics[n]) continue;
        break;
    default: return lock_operation(letter, n);
    }
    return -1;
}

static void repeat(const Script *script) {
    while (1)
        for (const char *at = script->text + 2; *at; at += 2)
            operation(at[0], at[1] - '0', script->id);
}

static void *interpret(void *argument) {
    Script *script = argument;
    int last = 0;
    if (script->text[0] == '*') repeat(script);
    for (const char *at = script->text; *at; at += 2) {
        if (*at == '?') {
            if (last == 0) at += 2 * (long)(at[1] - '0');
            continue;
        }
        int value = operation(at[0], at[1] - '0', script->id);
        if (value >= 0) script->seen = (script->seen * 7 + (last = value) + 1) % 100003;
    }
    return NULL;
}

int main(int count, char **arguments) {
    Script scripts[4];
    pthread_t threads[4];
    discipline = arguments[1][0];
    for (int i = 0; i < count - 2; i++) {
        scripts[i] = (Script){arguments[i + 2], i + 1, 0};
        pthread_create(&threads[i], NULL, interpret, &scripts[i]);
    }
    for (int i = 0; i < count - 2; i++) pthread_join(threads[i], NULL);
    int first = atomics[0], second = atomics[1];
    printf("outcome");
    for (int i = 0; i < count - 2; i++) printf(" %d", scripts[i].seen);
    printf(" %d %d %d %d %d %d\n", first, second, plain[0], plain[1], plain[2], plain[3]);
}
