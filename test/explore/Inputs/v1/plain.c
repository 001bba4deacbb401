/* The stored tokens belong to this program: leave its synchronisation as it is. */
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define CASE(name) if (strcmp(argv[1], name) == 0)
#define TASK(name) static void *name(void *unused)

static pthread_mutex_t left = PTHREAD_MUTEX_INITIALIZER, right = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_barrier_t barrier;
static sem_t units;
static atomic_int last, wants[2], gate;
static int ready, total, tickets, *_Atomic block;

static void both(pthread_mutex_t *outer, pthread_mutex_t *inner) {
    pthread_mutex_lock(outer);
    pthread_mutex_lock(inner);
    pthread_mutex_unlock(inner);
    pthread_mutex_unlock(outer);
}
TASK(forwards) {
    return both(&left, &right), unused;
}
TASK(backwards) {
    return both(&right, &left), unused;
}
TASK(trusting) {
    pthread_mutex_lock(&left);
    if (!ready) pthread_cond_wait(&changed, &left);
    assert(ready);
    pthread_mutex_unlock(&left);
    return unused;
}
TASK(setter) {
    pthread_mutex_lock(&left);
    ready = 1;
    pthread_cond_signal(&changed);
    pthread_mutex_unlock(&left);
    return unused;
}
TASK(in_line) {
    pthread_mutex_lock(&left);
    int ticket = tickets++;
    while (!ready) pthread_cond_wait(&changed, &left);
    assert(ticket == 0 || total == 1 || tickets == 1);
    total++;
    pthread_cond_signal(&changed);
    pthread_mutex_unlock(&left);
    return unused;
}
TASK(relaxed_1) {
    atomic_store_explicit(&last, 1, memory_order_relaxed);
    int seen = atomic_load_explicit(&last, memory_order_relaxed);
    assert(seen == 1);
    return unused;
}
TASK(relaxed_2) {
    for (int expected = 0; !atomic_compare_exchange_weak(&gate, &expected, 1);) expected = 0;
    atomic_store_explicit(&last, 2, memory_order_relaxed);
    gate = 0;
    return unused;
}
TASK(dreamer) {
    usleep(rand() % 100);
    int seen = last;
    usleep(rand() % 100);
    last = seen + 1;
    return unused;
}
TASK(adder) {
    return total++, unused;
}
TASK(sloppy) {
    pthread_rwlock_rdlock(&rwlock);
    total++;
    pthread_rwlock_unlock(&rwlock);
    return unused;
}
static void be_polite(int me) {
    for (wants[me] = 1; wants[1 - me]; wants[me] = 1) wants[me] = 0;
    wants[me] = 0;
}
TASK(polite_0) {
    return be_polite(0), unused;
}
TASK(polite_1) {
    return be_polite(1), unused;
}
TASK(spinner) {
    while (!gate) continue;
    return unused;
}
TASK(poster) {
    return sem_post(&units), unused;
}
TASK(impatient) {
    assert(sem_timedwait(&units, &(struct timespec){time(NULL) + 1, 0}) == 0);
    return unused;
}
TASK(freer) {
    pthread_barrier_wait(&barrier);
    return free(block), unused;
}
TASK(user) {
    pthread_barrier_wait(&barrier);
    last = 1;
    return *block = 1, unused;
}

static void run(void *(*first)(void *), void *(*second)(void *), void *(*third)(void *)) {
    void *(*tasks[])(void *) = {first, second, third};
    pthread_t threads[3];
    for (int i = 0; i < 3 && tasks[i]; i++) pthread_create(&threads[i], NULL, tasks[i], NULL);
    for (int i = 0; i < 3 && tasks[i]; i++) pthread_join(threads[i], NULL);
}

int main(int argc, char **argv) {
    sem_init(&units, 0, 0);
    pthread_barrier_init(&barrier, NULL, 2);
    block = malloc(sizeof *block);
    CASE("order") run(forwards, backwards, NULL);
    CASE("spurious") run(trusting, setter, NULL);
    CASE("any-waiter") run(in_line, in_line, setter);
    CASE("relaxed") run(relaxed_1, relaxed_2, relaxed_2);
    CASE("dreams") srand(7), run(dreamer, dreamer, NULL), assert(last == 2);
    CASE("update") run(adder, adder, NULL), assert(total == 2);
    CASE("read-lock") run(sloppy, sloppy, NULL);
    CASE("polite") run(polite_0, polite_1, NULL);
    CASE("spin") run(spinner, setter, NULL);
    CASE("time-out") run(poster, impatient, NULL);
    CASE("freed") run(freer, user, NULL);
    CASE("clock") assert(time(NULL) % 7 != 3);
    CASE("status") return run(dreamer, dreamer, NULL), last == 1;
}
