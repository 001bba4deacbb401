/* A pipeline: each stage is a thread, joined to the next by a channel.
 *
 * The first stage counts, the second squares, the third adds up. The end of the data travels
 * down the line as each stage closes its output. */
#include <assert.h>
#include <stdbool.h>
#include <stdio.h>

enum { ITEMS = 4 };

monitor type Channel {
    int value;
    bool is_full, is_closed;

    entry void send(int item) when (!is_full) {
        value = item;
        is_full = true;
    }

    entry void close(void) {
        is_closed = true;
    }

    /* Returns false at the end of the data. */
    entry bool receive(int *item) when (is_full || is_closed) {
        if (!is_full) return false;
        *item = value;
        is_full = false;
        return true;
    }
}

static void count(Channel *out) {
    for (int i = 1; i <= ITEMS; i++) out->send(i);
    out->close();
}

static void square(Channel *in, Channel *out) {
    for (int item; in->receive(&item);) out->send(item * item);
    out->close();
}

static int add_up(Channel *in) {
    int sum = 0;
    for (int item; in->receive(&item);) sum += item;
    return sum;
}

int main(void) {
    Channel numbers, squares;
    int sum;
    parbegin {
        count(&numbers);
        square(&numbers, &squares);
        sum = add_up(&squares);
    }
    printf("the squares add up to %d\n", sum);
    assert(sum == ITEMS * (ITEMS + 1) * (2 * ITEMS + 1) / 6);
}
