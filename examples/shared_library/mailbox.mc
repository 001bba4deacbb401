/* The monitor is private to this file. Users see an opaque pointer and five functions. */
#include "mailbox.h"

#include <stdlib.h>

enum { CAPACITY = 8 };

monitor type Slots {
    long messages[CAPACITY];
    int first, count;
    bool closed;

    entry bool put(long message) when (count < CAPACITY || closed) {
        if (closed) return false;
        messages[(first + count++) % CAPACITY] = message;
        return true;
    }

    entry bool take(long *message) when (count > 0 || closed) {
        if (count == 0) return false;
        *message = messages[first];
        first = (first + 1) % CAPACITY;
        count--;
        return true;
    }

    entry void shut(void) {
        closed = true;
    }
}

struct mailbox {
    Slots slots;
};

mailbox *mailbox_create(void) {
    return calloc(1, sizeof(mailbox));
}

void mailbox_destroy(mailbox *box) {
    free(box);
}

bool mailbox_send(mailbox *box, long message) {
    return box->slots.put(message);
}

bool mailbox_receive(mailbox *box, long *message) {
    return box->slots.take(message);
}

void mailbox_close(mailbox *box) {
    box->slots.shut();
}
