/* Runs one thread for each argument, and prints all that they read and the final values.
 *
 * An argument is a list of instructions of five characters: the kind, the variable, the memory
 * order, a value, and the order of a failed comparison. See rc11.py for the kinds. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

enum { VARIABLES = 4, THREADS = 4, LENGTH = 5 };

static atomic_int variables[VARIABLES];
static int plain[VARIABLES];
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static char **scripts;
static struct {
    int count, values[15];
} results[THREADS];

static void *interpret(void *argument) {
    long id = (long)argument;
    int last = 0;
    for (const char *at = scripts[id]; *at; at += LENGTH) {
        atomic_int *variable = &variables[at[1] - '0'];
        int order = at[2] - '0', value = at[3] - '0', failure = at[4] - '0';
        switch (*at) {
        case 'l': last = atomic_load_explicit(variable, order); break;
        case 'x': last = atomic_exchange_explicit(variable, value, order); break;
        case 'a': last = atomic_fetch_add_explicit(variable, 10, order); break;
        case 'j':
            while (!(last = atomic_load_explicit(variable, order))) continue;
            break;
        case 'c':
            if (atomic_compare_exchange_strong_explicit(variable, &last, value, order, failure))
                last = -1;
            break;
        case 'k':
            if (atomic_compare_exchange_weak_explicit(variable, &last, value, order, failure))
                last = -1;
            break;
        case 's': atomic_store_explicit(variable, value, order); continue;
        case 'f': atomic_thread_fence(order); continue;
        case 'r': value = plain[at[1] - '0']; continue;
        case 'w': plain[at[1] - '0'] = 1; continue;
        case 'L': pthread_mutex_lock(&mutex); continue;
        case 'U': pthread_mutex_unlock(&mutex); continue;
        case '?': at += last == value ? 0 : LENGTH; continue;
        }
        results[id].values[results[id].count++] = last;
    }
    return NULL;
}

int main(int count, char **arguments) {
    pthread_t threads[THREADS];
    scripts = arguments + 1;
    for (long id = 0; id < count - 1; id++)
        pthread_create(&threads[id], NULL, interpret, (void *)id);
    for (int id = 0; id < count - 1; id++) pthread_join(threads[id], NULL);
    /* A search may stop a run at any atomic access, so none comes in the middle of the line. */
    int final[VARIABLES];
    for (int i = 0; i < VARIABLES; i++) final[i] = variables[i];
    printf("outcome");
    for (int id = 0; id < count - 1; id++) {
        for (int i = 0; i < results[id].count; i++) printf(" %d", results[id].values[i]);
        printf(" |");
    }
    for (int i = 0; i < VARIABLES; i++) printf(" %d", final[i]);
    puts("");
}
