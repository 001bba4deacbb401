/* Completes a contestant that takes part only in the buffer rows. */
#include "subject.h"

#include <stdlib.h>

long counter_add(void) {
    abort();
}

void start_read(void) {
    abort();
}

void end_read(void) {
    abort();
}

void start_write(void) {
    abort();
}

void end_write(void) {
    abort();
}

void barrier_wait(void) {
    abort();
}

void units_take(int units) {
    (void)units;
    abort();
}

void units_give(int units) {
    (void)units;
    abort();
}

long take_turn(int me) {
    (void)me;
    abort();
}
