// Queues, pools and caches as people write them. Their waits run by proxy, apart from those that
// a line marks, and the results are those of --textbook.
// RUN: %execute %s %S/Inputs/list.c -lm
// RUN: monc translate --remarks %s -o %t.c 2>%t.remarks
// RUN: grep -c 'remark: proxy execution' %t.remarks | grep -x 30
// RUN: grep -A1 'remark: hand-off' %t.remarks | FileCheck --check-prefix=SLOW %s
// RUN: grep -c 'remark: hand-off' %t.remarks | grep -x 2
#include "Inputs/harness.h"
#include "Inputs/list.h"

#include <math.h>

enum { THREADS = 3, EACH = 400, SUM = THREADS * EACH * (EACH + 1) / 2 };

static struct timespec in_ms(long ms) {
    struct timespec when;
    clock_gettime(CLOCK_MONOTONIC, &when);
    when.tv_sec += ms / 1000;
    return when;
}

static double ms_until(const struct timespec *when) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)(when->tv_sec - now.tv_sec) * 1e3 + (double)(when->tv_nsec - now.tv_nsec) / 1e6;
}

/* Waits in helpers, two deep. */
monitor type Ring {
    long slot[2];
    int head, count;
    bool closed;
    condition room, item;

    void until_room(void) { if (count == 2) room.wait(); }
    static bool until_item(void) {
        while (!count && !closed) item.wait();
        return count > 0;
    }
    void wake(condition *waiters) { waiters->signal(); }
    long take(void) {
        if (!until_item()) return -1;
        long value = slot[head];
        head ^= 1;
        count--;
        wake(&room);
        return value;
    }
    entry void put(long value) {
        until_room();
        slot[(head + count++) % 2] = value;
        wake(&item);
    }
    entry long get(void) { return take(); }
    entry void get_into(long *out) { *out = take(); }
}

/* A linked queue under mesa, with malloc, errno and an error path that logs. */
monitor Linked {
    discipline mesa;
    struct node { struct node *next; long value; } *first, *last;
    int length;
    bool closed;
    condition room, item;

    entry int put(long value) {
        while (length == 3 && !closed) room.wait();
        if (closed) {
            errno = EPIPE;
            return -1;
        }
        struct node *node = malloc(sizeof *node);
        if (!node) {
            perror("malloc");
            exit(1);
        }
        *node = (struct node){NULL, value};
        if (first) last->next = node; else first = node;
        last = node;
        length++;
        item.signal();
        return 0;
    }
    entry long get(void) {
        while (!first) item.wait();
        struct node *node = first;
        long value = node->value;
        first = node->next;
        length--;
        free(node);
        room.signal();
        return value;
    }
    entry long get_by(long ms) {
        struct timespec deadline = in_ms(ms);
        while (!first)
            if (!item.wait_for(ms_until(&deadline))) goto late;
        return get();
    late:
        errno = ETIMEDOUT;
        return -1;
    }
}

/* The list is in another file. */
#pragma monc any_thread(list_push, list_pop, list_is_empty)
monitor Far {
    struct list list;
    int length;
    entry void put(long value) when (length < 2) { list_push(&list, value); length++; }
    entry long get(void) when (!list_is_empty(&list)) { length--; return list_pop(&list); }
}

/* Waits in the tests of loops, and atomics. */
static atomic_bool is_stopping;
static atomic_long deliveries;
monitor Timed {
    discipline no_barging;
    long value;
    bool is_full;
    condition changed;

    entry void put(long x) {
        while (is_full && changed.wait_for(LONG_MS)) {}
        value = x;
        is_full = true;
        changed.signal_all();
    }
    entry long get(void) {
        for (int tries = 0; !is_full && changed.wait_for(LONG_MS); tries++)
            if (tries < 0) return -1;
        is_full = false;
        atomic_fetch_add(&deliveries, 1);
        changed.signal_all();
        return value;
    }
    entry long get_unless_stopped(void) {
        while (!is_full && !atomic_load(&is_stopping)) changed.wait();
        return is_stopping ? -1 : get();
    }
    entry long get_if_in_time(void) {
        bool is_ready = is_full || await_for (is_full, LONG_MS);
        return is_ready ? get() : -1;
    }
}

/* Each waiter links a record on its own stack into the state. */
monitor Desk {
    struct request { struct request *next; long answer; bool is_done; } *requests;
    int waiting;
    condition answered;

    entry long get(void) {
        struct request mine = {.next = requests};
        requests = &mine;
        while (!mine.is_done) answered.wait();
        return mine.answer;
    }
    entry long get_by_guard(void) {
        struct request mine = {requests, 0, false};
        requests = &mine;
        await (mine.is_done);
        return mine.answer;
    }
    entry void put(long value) when (requests) {
        requests->answer = value;
        requests->is_done = true;
        requests = requests->next;
        answered.signal_all();
    }
}

/* Entries that call entries, a batch, and a copy through a buffer. */
monitor Batch {
    char bytes[4][sizeof(long)];
    int head, count;
    condition room, item;

    void copy_out(void *to) {
        memcpy(to, bytes[head], sizeof bytes[head]);
        head = (head + 1) % 4;
        count--;
    }
    entry void put(long value) {
        if (count == 4) room.wait();
        memcpy(bytes[(head + count++) % 4], &value, sizeof value);
        item.signal();
    }
    entry long get(void) {
        long value;
        if (!count) item.wait();
        copy_out(&value);
        room.signal();
        return value;
    }
    entry void put_parts(long value) {
        for (int i = 0; i < 2; i++) put(i ? value - value / 2 : value / 2);
    }
    entry long get_parts(void) {
        long total = 0;
        for (int i = 0; i < 2; i++) total += get();
        return total;
    }
}

/* A pool with callbacks. */
#pragma monc any_thread(Pool)
monitor type Pool {
    void *idle[2];
    int idle_count, made;
    void *(*make)(void);
    void (*reset)(void *);
    condition returned;

    init(void *(*maker)(void), void (*resetter)(void *)) { make = maker; reset = resetter; }
    destroy { while (idle_count) free(idle[--idle_count]); }
    entry void *acquire(void) {
        for (;;) {
            if (idle_count) return idle[--idle_count];
            if (made < 2) return made++, make();
            returned.wait();
        }
    }
    entry void *acquire_clean(void) {
        if (!idle_count && made == 2) returned.wait();
        void *thing = acquire();
        reset(thing);
        return thing;
    }
    entry void release(void *thing) { idle[idle_count++] = thing; returned.signal(); }
    entry void drain(void) when (idle_count == made) {}
}

/* A cache in which one thread loads what others wait for. */
monitor Cache {
    discipline mesa;
    struct line { enum { ABSENT, LOADING, READY } state; char *text; double weight; } line[8];
    condition loaded;

    struct line *settled(int key) {
        struct line *found = &line[key % 8];
        while (found->state == LOADING) loaded.wait();
        return found;
    }
    entry char *look_up(int key) {
        struct line *found = settled(key);
        found->weight = sqrt(found->weight + 1);
        if (found->state == READY) return strdup(found->text);
        found->state = LOADING;
        return NULL;
    }
    entry void fill(int key, const char *text) {
        line[key % 8].text = strdup(text);
        line[key % 8].state = READY;
        loaded.signal_all();
    }
    entry void evict(int key) {
        while (line[key % 8].state == LOADING) loaded.wait();
        free(line[key % 8].text);
        line[key % 8] = (struct line){ABSENT, NULL, 0};
    }
}

/* Locks, gates and counters. */
monitor Gate {
    int readers, generation, arrived;
    bool is_writing;
    double tokens;
    unsigned next, serving;
    condition may_read, may_write, turned;

    entry void start_read(void) {
        if (is_writing || !may_write.empty()) may_read.wait();
        readers++;
        may_read.signal();
    }
    entry void end_read(void) { if (!--readers) may_write.signal(); }
    entry void start_write(void) {
        if (readers || is_writing) may_write.wait();
        is_writing = true;
    }
    entry void end_write(void) {
        is_writing = false;
        if (may_read.empty()) may_write.signal(); else may_read.signal();
    }
    entry bool meet(void) {
        int mine = generation;
        if (++arrived < THREADS) {
            do turned.wait(); while (mine == generation);
            return false;
        }
        arrived = 0;
        generation++;
        turned.signal_all();
        return true;
    }
    entry void take_turn(void) {
        unsigned ticket = next++;
        await (ticket == serving);
        tokens = fmin(tokens * 0.5 + 1, 10);
    }
    entry void end_turn(void) { serving++; }
}

/* The same with regions. */
static shared struct { struct list list; int length; long *block; size_t size; } queue;

static void queue_put(long value) {
    region queue when (length < 2) {
        list_push(&list, value);
        length++;
    }
}

static long queue_get(void) {
    region queue {
        if (!await_for (length > 0, LONG_MS)) {
            fprintf(stderr, "the queue is stuck\n");
            return -1;
        }
        length--;
        return list_pop(&list);
    }
}

static void block_put(long value) {
    region queue when (size < 4) {
        long *larger = realloc(block, (size + 1) * sizeof *block);
        if (!larger) abort();
        block = larger;
        block[size++] = value;
    }
}

static long block_get(void) {
    long value;
    region queue {
        struct timespec deadline = in_ms(1000000);
        while (!size) {
            double left = ms_until(&deadline);
            await_for (size > 0, left);
        }
        value = block[--size];
        deliveries++;
    }
    return value;
}

static long block_get_by_copy(void) {
    region queue when (size && !is_stopping) {
        long value;
        memmove(&value, &block[--size], sizeof value);
        return value;
    }
}

/* What has to stay slow. */
static _Thread_local long taken_here;
monitor Slow {
    long value;
    // SLOW: after it, it uses thread-local 'taken_here'
    entry long get(void) when (value) { long got = value; value = 0; taken_here++; return got; }
    // SLOW: after it, it calls 'fflush'
    entry void put(long x) when (!value) { value = x; fflush(stdout); }
}

#define EXCHANGE(give, take)                                                                       \
    do {                                                                                           \
        atomic_long sum = 0;                                                                       \
        parfor (int thread = 0; thread < 2 * THREADS; thread++) {                                  \
            for (long i = 1, got = 0; i <= EACH; i++) {                                            \
                if (thread % 2) give; else take;                                                   \
                sum += got;                                                                        \
            }                                                                                      \
        }                                                                                          \
        assert(sum == SUM);                                                                        \
    } while (0)

static void *make_long(void) { return calloc(1, sizeof(long)); }
static void reset_long(void *thing) { *(long *)thing = 0; }

static void use_the_rest(void) {
    Pool pool;
    pool.init(make_long, reset_long);
    long written = 0, in_turn = 0;
    atomic_int leaders = 0;
    parfor (int thread = 0; thread < THREADS; thread++) {
        for (int i = 0; i < EACH; i++) {
            long *thing = i % 2 ? pool.acquire() : pool.acquire_clean();
            assert(i % 2 || !*thing);
            ++*thing;
            pool.release(thing);

            char *text = Cache.look_up(i);
            if (text) assert(strcmp(text, "cached") == 0); else Cache.fill(i, "cached");
            free(text);
            if (i % 5 == 0) Cache.evict(i);

            Gate.start_write();
            written++;
            Gate.end_write();
            Gate.start_read();
            assert(written > i);
            Gate.end_read();
            Gate.take_turn();
            in_turn++;
            Gate.end_turn();
            leaders += Gate.meet();
        }
    }
    pool.drain();
    pool.destroy();
    assert(written == THREADS * EACH && in_turn == written && leaders == EACH);
}

int main(void) {
    Ring ring;
    EXCHANGE(ring.put(i), got = ring.get());
    EXCHANGE(ring.put(i), ring.get_into(&got));
    EXCHANGE(Linked.put(i), got = i % 2 ? Linked.get() : Linked.get_by(1000000));
    EXCHANGE(Far.put(i), got = Far.get());
    EXCHANGE(Timed.put(i), got = i % 2 ? Timed.get() : Timed.get_unless_stopped());
    EXCHANGE(Timed.put(i), got = Timed.get_if_in_time());
    EXCHANGE(Desk.put(i), got = i % 2 ? Desk.get() : Desk.get_by_guard());
    EXCHANGE(Batch.put(i), got = Batch.get());
    EXCHANGE(Batch.put_parts(i), got = Batch.get_parts());
    EXCHANGE(queue_put(i), got = queue_get());
    EXCHANGE(block_put(i), got = i % 2 ? block_get() : block_get_by_copy());
    EXCHANGE(Slow.put(i), got = Slow.get());
    assert(Linked.get_by(0) == -1 && errno == ETIMEDOUT);
    use_the_rest();
}
