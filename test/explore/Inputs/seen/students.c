/* Endless programs as students write them. */
#include "cases.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static sem_t empty, full, door;
static int slots[5], in, out, count;

static void set_up(int capacity) {
    srand(time(NULL));
    sem_init(&empty, 0, capacity), sem_init(&full, 0, 0), sem_init(&door, 0, 1);
}

static void produce(void) {
    while (1) {
        int item = rand() % 100;
        sem_wait(&empty), pthread_mutex_lock(&mutex);
        slots[in] = item;
        printf("put %d at %d\n", item, in);
        in = (in + 1) % 5;
        pthread_mutex_unlock(&mutex), sem_post(&full);
        usleep(rand() % 1000);
    }
}

static void consume(void) {
    while (1) {
        sem_wait(&full), pthread_mutex_lock(&mutex);
        printf("got %d\n", slots[out]);
        out = (out + 1) % 5;
        pthread_mutex_unlock(&mutex), sem_post(&empty);
        sleep(rand() % 3);
    }
}

EXPECT(random_items, "verified", "rand") {
    set_up(5), RUN(produce, consume);
}

EXPECT(random_items_2x2, "verified", "rand") {
    set_up(5), RUN(produce, produce, consume, consume);
}

static void nap(void) {
    struct timespec pause = {0, (rand() % 500) * 1000000L};
    nanosleep(&pause, NULL);
}

static void add(void) {
    for (;; nap()) {
        pthread_mutex_lock(&mutex);
        while (count == 3) pthread_cond_wait(&changed, &mutex);
        printf("count %d\n", ++count);
        pthread_cond_broadcast(&changed), pthread_mutex_unlock(&mutex);
    }
}

static void take(void) {
    for (;; nap()) {
        pthread_mutex_lock(&mutex);
        while (count == 0) pthread_cond_wait(&changed, &mutex);
        assert(count-- > 0);
        pthread_cond_broadcast(&changed), pthread_mutex_unlock(&mutex);
    }
}

EXPECT(random_nanosleep, "verified", "endless") {
    set_up(0), RUN(add, add, take, take);
}

static void log_time(void) {
    while (1) {
        sem_wait(&door);
        time_t now = time(NULL);
        printf("[%ld] inside\n", (long)now);
        sleep(1);
        sem_post(&door);
    }
}

EXPECT(prints_the_time, "verified", "endless") {
    set_up(0), RUN(log_time, log_time);
}

static void think(void) {
    while (1) {
        sem_wait(&door);
        fprintf(stderr, "%lu eats for %.1f s\n", (unsigned long)pthread_self(), drand48());
        fflush(stdout);
        usleep((useconds_t)(1e6 * rand() / RAND_MAX));
        sem_post(&door);
    }
}

EXPECT(floating_sleep, "verified", "endless") {
    set_up(0), RUN(think, think, think);
}

static void own_seed(void) {
    unsigned seed = time(NULL) ^ pthread_self();
    while (1) sem_wait(&door), usleep(rand_r(&seed) % 100), sem_post(&door);
}

EXPECT(own_seeds, "verified", "endless") {
    set_up(0), RUN(own_seed, own_seed, own_seed);
}

static struct node {
    struct node *next;
    int value;
} *list;

static void push(void) {
    while (1) {
        struct node *node = malloc(sizeof *node);
        sem_wait(&empty), sem_wait(&door);
        *node = (struct node){list, 7};
        list = node;
        sem_post(&door), sem_post(&full);
    }
}

static struct node *pop(void) {
    sem_wait(&full), sem_wait(&door);
    struct node *node = list;
    list = node->next;
    sem_post(&door), sem_post(&empty);
    return node;
}

static void pop_and_free(void) {
    while (1) free(pop());
}

EXPECT(allocates_each_item, "verified", "endless") {
    set_up(2), RUN(push, pop_and_free);
}

static void use_an_old_item(void) {
    struct node *first = pop();
    free(first);
    for (int i = 0; i < 20; i++) free(pop());
    printf("%d\n", first->value);
    pop_and_free();
}

EXPECT(uses_an_old_item, "crash", "has been freed") {
    set_up(2), RUN(push, use_an_old_item);
}

static void timed_worker(void) {
    while (1) {
        struct timespec deadline;
        clock_gettime(CLOCK_REALTIME, &deadline);
        deadline.tv_sec += 1;
        if (sem_timedwait(&door, &deadline) == 0) sem_post(&door);
    }
}

EXPECT(deadlines, "verified", "endless") {
    set_up(0), RUN(timed_worker, timed_worker);
}

static void stamp(void) {
    while (1) {
        time_t now;
        time(&now);
        sem_wait(&door), printf("%s", ctime(&now)), sem_post(&door);
        sleep(1);
    }
}

EXPECT(prints_the_date, "verified", "endless") {
    set_up(0), RUN(stamp, stamp);
}

static void either(void) {
    while (1) {
        sem_wait(&door);
        if (rand() % 2) count = (count + 1) % 3;
        sem_post(&door);
        usleep(rand() % 10);
    }
}

EXPECT(random_role, "verified", "rand") {
    set_up(0), RUN(either, either, either);
}

static void *forever(void *unused) {
    think();
    return unused;
}

EXPECT(main_sleeps_and_exits, "verified", "endless") {
    set_up(0), spawn(forever, NULL), spawn(forever, NULL);
    sleep(10);
    exit(0);
}

EXPECT(main_sleeps_for_ever, "verified", "endless") {
    set_up(0), spawn(forever, NULL), spawn(forever, NULL);
    while (1) sleep(1);
}

EXPECT(main_pauses, "verified", "endless") {
    set_up(0), spawn(forever, NULL), spawn(forever, NULL);
    pause();
}

static _Atomic(int *) published;

static void *publish(void *unused) {
    atomic_store_explicit(&published, calloc(1, sizeof(int)), memory_order_relaxed);
    return unused;
}

EXPECT(relaxed_calloc, "data race", "") {
    pthread_t thread = spawn(publish, NULL);
    int *block = atomic_load_explicit(&published, memory_order_relaxed);
    if (block) printf("%d\n", *block);
    pthread_join(thread, NULL);
}

static void add_20(void) {
    for (int i = 0; i < 20; i++) pthread_mutex_lock(&mutex), count++, pthread_mutex_unlock(&mutex);
}

EXPECT(counter, "verified", "") {
    RUN(add_20, add_20, add_20);
    assert(count == 60);
}

static void gamble(void) {
    while (1) sem_wait(&door), assert(rand() % 50 != 0), sem_post(&door);
}

EXPECT(rare_number, "assertion", "") {
    set_up(0), RUN(gamble, gamble);
}

static void time_a_sleep(void) {
    while (1) {
        time_t start = time(NULL);
        sleep(2);
        assert(time(NULL) - start >= 2);
    }
}

/* It fails only while the clock stands still, which no real one does. */
EXPECT(needs_a_real_clock, "incomplete", "") {
    RUN(time_a_sleep);
}

static void wait_a_minute(void) {
    time_t start = time(NULL);
    while (1) sleep(1), assert(time(NULL) - start < 60);
}

EXPECT(fails_after_a_minute, "assertion", "") {
    RUN(wait_a_minute);
}

static atomic_int wants[2];

static void be_polite(int me) {
    for (wants[me] = 1; wants[!me]; wants[me] = 1) wants[me] = 0, usleep(100 + rand() % 100);
    wants[me] = 0;
}

static void polite_0(void) {
    while (1) be_polite(0);
}

static void polite_1(void) {
    while (1) be_polite(1);
}

EXPECT(polite_after_reading_the_clock, "livelock", "repeat for ever") {
    static time_t start;
    time(&start), RUN(polite_0, polite_1);
}
