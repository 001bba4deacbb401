/* A wait inside two monitors gives up only the inner one. The receiver waits in Mailbox while it
 * holds Office, and the sender cannot get through Office to post.
 *
 * Fix: leave the outer monitor before a call that may wait. */
#include <stdbool.h>

monitor Mailbox {
    bool has_letter;
    condition posted;

    entry void post(void) {
        has_letter = true;
        posted.signal();
    }

    entry void collect(void) {
        if (!has_letter) posted.wait();
        has_letter = false;
    }
}

monitor Office {
    int visits;

    entry void send(void) {
        visits++;
        Mailbox.post();
    }

    entry void visit(void) {
        visits++;
#ifndef FIXED
        Mailbox.collect();
#endif
    }
}

static void receive(void) {
    Office.visit();
#ifdef FIXED
    Mailbox.collect();
#endif
}

int main(void) {
    parbegin {
        Office.send();
        receive();
    }
}
