/* Readers and writers, with regions and priority to writers.
 *
 * A writer must be counted before it waits, so that new readers hold back. That takes an `await`
 * in the middle of the region. A steady stream of writers starves the readers. */
#include <assert.h>
#include <stdbool.h>
#include <stdio.h>

enum { READERS = 2, WRITERS = 2 };

shared struct {
    int readers; /* reading */
    int writers; /* writing or waiting */
    bool is_writing;
} ledger;

static void begin_read(void) {
    region ledger when (writers == 0) do readers++;
}

static void end_read(void) {
    region ledger do readers--;
}

static void begin_write(void) {
    region ledger {
        writers++;
        await (readers == 0 && !is_writing);
        is_writing = true;
    }
}

static void end_write(void) {
    region ledger {
        is_writing = false;
        writers--;
    }
}

int main(void) {
    int debit = 0, credit = 0;
    parbegin {
        parfor (int k = 0; k < READERS; k++) {
            begin_read();
            assert(debit == credit);
            end_read();
        }
        parfor (int k = 0; k < WRITERS; k++) {
            begin_write();
            debit++;
            credit++;
            end_write();
        }
    }
    assert(debit == WRITERS && credit == WRITERS);
    puts("no reader saw half a write");
}
