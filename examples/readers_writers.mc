/* Readers and writers, with a monitor.
 *
 * Any number may read together; a writer works alone. The data stays outside the monitor, which
 * only gives permission. Nobody starves: a waiting writer holds back new readers, and a writer
 * who finishes lets in all the readers who are waiting, each waking the next. */
#include <assert.h>
#include <stdbool.h>
#include <stdio.h>

enum { READERS = 2, WRITERS = 2 };

monitor Ledger {
    int readers;
    bool is_writing;
    condition may_read, may_write;
    invariant (readers == 0 || !is_writing);

    entry void begin_read(void) {
        if (is_writing || !may_write.empty()) may_read.wait();
        readers++;
        may_read.signal();
    }

    entry void end_read(void) {
        if (--readers == 0) may_write.signal();
    }

    entry void begin_write(void) {
        if (is_writing || readers > 0) may_write.wait();
        is_writing = true;
    }

    entry void end_write(void) {
        is_writing = false;
        if (may_read.empty())
            may_write.signal();
        else
            may_read.signal();
    }
}

int main(void) {
    int debit = 0, credit = 0;
    parbegin {
        parfor (int k = 0; k < READERS; k++) {
            Ledger.begin_read();
            assert(debit == credit);
            Ledger.end_read();
        }
        parfor (int k = 0; k < WRITERS; k++) {
            Ledger.begin_write();
            debit++;
            credit++;
            Ledger.end_write();
        }
    }
    assert(debit == WRITERS && credit == WRITERS);
    puts("no reader saw half a write");
}
