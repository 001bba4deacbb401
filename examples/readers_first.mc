/* Readers and writers, with regions and priority to readers.
 *
 * A reader announces itself before it waits, and a writer starts only when no reader is reading
 * or waiting. A steady stream of readers therefore starves the writers. */
#include <assert.h>
#include <stdbool.h>
#include <stdio.h>

enum { READERS = 2, WRITERS = 2 };

shared struct {
    int readers; /* reading or waiting */
    bool is_writing;
} ledger;

static void begin_read(void) {
    region ledger {
        readers++;
        await (!is_writing);
    }
}

static void end_read(void) {
    region ledger do readers--;
}

static void begin_write(void) {
    region ledger when (readers == 0 && !is_writing) do is_writing = true;
}

static void end_write(void) {
    region ledger do is_writing = false;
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
