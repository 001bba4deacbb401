/* A long run of contended hand-offs, with exact counts:
 *
 *     monc cc -O2 handoffs.mc -o handoffs && ./handoffs [HAND-OFFS [SECONDS]]
 *
 * Producers pass numbered items to consumers through one slot. A hand-off is a wait that a Hoare
 * signal ends. Most are finished by proxy, and one call in 16 needs its own thread. The run ends at
 * the given count (10^8). Its status is 1 if a count is wrong, or 3 if the time ran out first. */
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { PAIRS = 4, OWN_THREAD_PERIOD = 16, BATCH = 1024, NOTHING = -1, LAST = 0 };

typedef struct {
    long long signals, handoffs, own_thread_handoffs, faults;
} tally;

static monitor Slot {
    long long item = NOTHING;
    tally counts;
    condition vacant, filled;

    entry void put(long long value) {
        if (item != NOTHING) {
            vacant.wait();
            counts.handoffs++;
        }
        counts.faults += item != NOTHING;
        item = value;
        counts.signals += !filled.empty();
        filled.signal();
    }

    long long remove_item(void) {
        long long value = item;
        counts.faults += value == NOTHING;
        item = NOTHING;
        counts.signals += !vacant.empty();
        return value;
    }

    entry long long get(void) {
        if (item == NOTHING) {
            filled.wait();
            counts.handoffs++;
        }
        long long value = remove_item();
        vacant.signal();
        return value;
    }

    entry long long get_on_own_thread(pthread_t caller) {
        if (item == NOTHING) {
            filled.wait();
            counts.handoffs++;
            counts.own_thread_handoffs++;
            counts.faults += !pthread_equal(caller, pthread_self());
        }
        long long value = remove_item();
        vacant.signal();
        return value;
    }

    entry tally read_counts(void) { return counts; }
}

/* Producer p sends p + PAIRS, p + 2 * PAIRS, and so on. */
static long long sent[PAIRS];

static struct consumer {
    long long items[PAIRS], disorders;
    unsigned long long sum[PAIRS];
} consumers[PAIRS];

static void produce(int me, long long goal, time_t end) {
    while (Slot.read_counts().handoffs < goal && time(NULL) < end)
        for (int i = 0; i < BATCH; i++) Slot.put(++sent[me] * PAIRS + me);
    Slot.put(LAST);
}

static long long next_item(long long turn) {
    return turn % OWN_THREAD_PERIOD ? Slot.get() : Slot.get_on_own_thread(pthread_self());
}

static struct consumer consume(void) {
    struct consumer seen = {0};
    long long latest[PAIRS] = {0};
    for (long long turn = 0, value; (value = next_item(turn)) != LAST; turn++) {
        long long producer = value % PAIRS, number = value / PAIRS;
        if (value < 0) abort();
        seen.disorders += number <= latest[producer];
        latest[producer] = number;
        seen.items[producer]++;
        seen.sum[producer] += (unsigned long long)number;
    }
    return seen;
}

static bool has_all_arrived(int producer) {
    long long items = 0;
    unsigned long long sum = 0, count = (unsigned long long)sent[producer];
    for (int i = 0; i < PAIRS; i++) {
        items += consumers[i].items[producer];
        sum += consumers[i].sum[producer];
    }
    return items == sent[producer] && sum == count / 2 * (count + 1); /* BATCH is even */
}

static long long positive(const char *text) {
    char *end;
    long long number = strtoll(text, &end, 10);
    if (!*end && number > 0 && number <= 1000000000000) return number;
    fprintf(stderr, "usage: handoffs [HAND-OFFS [SECONDS]], each from 1 to 10^12\n");
    exit(2);
}

int main(int argc, char **argv) {
    long long goal = positive(argc > 1 ? argv[1] : "100000000");
    time_t start = time(NULL), end = start + positive(argc > 2 ? argv[2] : "3600");
    parfor (int i = 0; i < 2 * PAIRS; i++) {
        if (i < PAIRS)
            produce(i, goal, end);
        else
            consumers[i - PAIRS] = consume();
    }

    tally counts = Slot.read_counts();
    bool is_exact = counts.signals == counts.handoffs && counts.faults == 0;
    long long items = 0;
    for (int i = 0; i < PAIRS; i++) {
        is_exact &= has_all_arrived(i) && consumers[i].disorders == 0;
        items += sent[i];
    }
    printf("%lld signals, %lld hand-offs (%lld to a call that needs its own thread), %lld items, "
           "%lld s: %s\n",
           counts.signals, counts.handoffs, counts.own_thread_handoffs, items,
           (long long)(time(NULL) - start), is_exact ? "exact" : "WRONG");
    return !is_exact ? 1 : counts.handoffs < goal ? 3 : 0;
}
