/* Lock-free code with the orders that it needs. Usage: NAME [N]. With N, the order that is marked
 * ORDER(N, ...) is relaxed, or the fence that is marked FENCE(N, ...) has the weaker order. */
#include "tasks.h"

static int weakened;
#define ORDER(n, order) (weakened == (n) ? memory_order_relaxed : memory_order_##order)
#define FENCE(n, order, weaker)                                                                    \
    atomic_thread_fence(weakened == (n) ? memory_order_##weaker : memory_order_##order)
#define RELAXED memory_order_relaxed
#define LOAD atomic_load_explicit
#define STORE atomic_store_explicit

static int counter;

/* ---- A ticket lock ---- */

static atomic_uint next_ticket, serving;

static void ticket_user(void) {
    unsigned ticket = atomic_fetch_add_explicit(&next_ticket, 1, RELAXED);
    while (LOAD(&serving, ORDER(1, acquire)) != ticket) continue;
    counter++;
    STORE(&serving, ticket + 1, ORDER(2, release));
}

/* ---- The queue lock of Mellor-Crummey and Scott ---- */

struct waiter {
    _Atomic(struct waiter *) next;
    atomic_bool must_wait;
};
static _Atomic(struct waiter *) last_waiter;

static void mcs_user(void) {
    struct waiter me;
    STORE(&me.next, NULL, RELAXED);
    STORE(&me.must_wait, true, RELAXED);
    struct waiter *ahead = atomic_exchange_explicit(&last_waiter, &me, ORDER(1, acq_rel));
    if (ahead) {
        STORE(&ahead->next, &me, ORDER(2, release));
        while (LOAD(&me.must_wait, ORDER(3, acquire))) continue;
    }
    counter++;
    struct waiter *behind = &me;
    if (atomic_compare_exchange_strong_explicit(&last_waiter, &behind, NULL, ORDER(4, release),
                                                RELAXED))
        return;
    while (!(behind = LOAD(&me.next, ORDER(5, acquire)))) continue;
    STORE(&behind->must_wait, false, ORDER(6, release));
}

/* ---- Treiber's stack; nodes are not used again ---- */

struct node {
    struct node *next;
    int value;
};
static _Atomic(struct node *) stack;

static void stack_user(void) {
    struct node *node = malloc(sizeof *node);
    *node = (struct node){LOAD(&stack, RELAXED), 7};
    while (!atomic_compare_exchange_weak_explicit(&stack, &node->next, node, ORDER(1, release),
                                                  RELAXED))
        continue;
    do node = LOAD(&stack, ORDER(2, acquire));
    while (!atomic_compare_exchange_weak_explicit(&stack, &node, node->next, RELAXED, RELAXED));
    assert(node->value == 7);
}

/* ---- A ring for one producer and one consumer ---- */

enum { SLOTS = 2, ITEMS = 4 };
static int slots[SLOTS];
static atomic_int put_count, taken_count;

static void producer(void) {
    for (int i = 0; i < ITEMS; i++) {
        while (i - LOAD(&taken_count, ORDER(1, acquire)) == SLOTS) continue;
        slots[i % SLOTS] = i;
        STORE(&put_count, i + 1, ORDER(2, release));
    }
}

static void consumer(void) {
    for (int i = 0; i < ITEMS; i++) {
        while (LOAD(&put_count, ORDER(3, acquire)) == i) continue;
        assert(slots[i % SLOTS] == i);
        STORE(&taken_count, i + 1, ORDER(4, release));
    }
}

/* ---- The work-stealing deque of Chase and Lev ---- */

static atomic_int top, bottom, jobs[4], times_done[4];

static void do_job(int job) {
    assert(job != 0 && atomic_fetch_add_explicit(&times_done[job], 1, RELAXED) == 0);
}

static bool claim_top(int index) {
    return atomic_compare_exchange_strong_explicit(&top, &index, index + 1, memory_order_seq_cst,
                                                   RELAXED);
}

static void push_job(int job) {
    int end = LOAD(&bottom, RELAXED);
    STORE(&jobs[end], job, RELAXED);
    FENCE(1, release, relaxed);
    STORE(&bottom, end + 1, RELAXED);
}

static void take_job(void) {
    int last = LOAD(&bottom, RELAXED) - 1;
    STORE(&bottom, last, RELAXED);
    FENCE(2, seq_cst, acq_rel);
    int first = LOAD(&top, RELAXED);
    if (first < last || (first == last && claim_top(first))) do_job(LOAD(&jobs[last], RELAXED));
    if (first >= last) STORE(&bottom, last + 1, RELAXED);
}

static void steal_job(void) {
    int first = LOAD(&top, memory_order_acquire);
    FENCE(3, seq_cst, acq_rel);
    if (first >= LOAD(&bottom, ORDER(4, acquire))) return;
    int job = LOAD(&jobs[first], RELAXED);
    if (claim_top(first)) do_job(job);
}

static void owner(void) {
    push_job(1), push_job(2), take_job(), take_job();
}

static void thief(void) {
    steal_job(), steal_job();
}

/* ---- Double-checked locking ---- */

static _Atomic(int *) instance;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void instance_user(void) {
    int *found = LOAD(&instance, ORDER(1, consume));
    if (!found) {
        pthread_mutex_lock(&mutex);
        if (!(found = LOAD(&instance, RELAXED))) {
            *(found = malloc(sizeof *found)) = ++counter;
            STORE(&instance, found, ORDER(2, release));
        }
        pthread_mutex_unlock(&mutex);
    }
    assert(*found == 1);
}

/* ---- Peterson's lock, with fences ---- */

static atomic_int wants[2], turn;

static void peterson(int me) {
    STORE(&wants[me], 1, RELAXED);
    FENCE(1, seq_cst, acquire);
    STORE(&turn, !me, RELAXED);
    FENCE(2, seq_cst, acq_rel);
    while (LOAD(&wants[!me], RELAXED) && LOAD(&turn, RELAXED) != me) continue;
    FENCE(3, acquire, relaxed);
    counter = me;
    STORE(&wants[me], 0, ORDER(4, release));
}

static void peterson_0(void) {
    peterson(0), peterson(0);
}

static void peterson_1(void) {
    peterson(1);
}

/* ---- A sequence lock ---- */

static atomic_int sequence, halves[2];

static void sequence_writer(void) {
    STORE(&sequence, 1, RELAXED);
    FENCE(1, release, relaxed);
    STORE(&halves[0], 1, RELAXED);
    STORE(&halves[1], 1, RELAXED);
    STORE(&sequence, 2, ORDER(2, release));
}

static void sequence_reader(void) {
    int before, first, second;
    do {
        before = LOAD(&sequence, ORDER(3, acquire));
        first = LOAD(&halves[0], RELAXED);
        second = LOAD(&halves[1], RELAXED);
        FENCE(4, acquire, relaxed);
    } while (before % 2 || LOAD(&sequence, RELAXED) != before);
    assert(first == second);
}

/* ---- A reference count ---- */

static struct counted {
    atomic_int references;
    int value;
} *counted;

static void holder(void) {
    assert(counted->value == 7);
    if (atomic_fetch_sub_explicit(&counted->references, 1, ORDER(1, release)) > 1) return;
    FENCE(2, acquire, relaxed);
    free(counted);
}

/* ---- A lock that is one atomic_flag ---- */

static atomic_flag flag = ATOMIC_FLAG_INIT;

static void flag_user(void) {
    while (atomic_flag_test_and_set_explicit(&flag, ORDER(1, acquire))) continue;
    counter++;
    atomic_flag_clear_explicit(&flag, ORDER(2, release));
}

int main(int argc, char **argv) {
    weakened = argc > 2 ? atoi(argv[2]) : 0;
    *(counted = malloc(sizeof *counted)) = (struct counted){3, 7};
    CASE("ticket") RUN(ticket_user, ticket_user, ticket_user);
    CASE("mcs") RUN(mcs_user, mcs_user, mcs_user);
    CASE("treiber") RUN(stack_user, stack_user);
    CASE("ring") RUN(producer, consumer);
    CASE("deque") RUN(owner, thief);
    CASE("double-checked") RUN(instance_user, instance_user, instance_user);
    CASE("peterson") RUN(peterson_0, peterson_1);
    CASE("seqlock") RUN(sequence_writer, sequence_reader);
    CASE("references") RUN(holder, holder, holder);
    CASE("flag") RUN(flag_user, flag_user, flag_user);
}
