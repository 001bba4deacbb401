/* The data that the assembly of each processor works on. */
#include "program/machine.h"

#include <stddef.h>

struct call machine_call;
uintptr_t machine_frame_top;
uint64_t machine_trail_hash;
struct gate machine_gates[MAX_IMPORTS];

extern char machine_gate_code[];

_Static_assert(MAX_IMPORTS == 1024 && sizeof(struct gate) == 16,
               "the assembly spells these numbers out");

uint64_t machine_trail(void) {
    return machine_trail_hash;
}

void machine_reset_trail(void) {
    machine_trail_hash = 0;
}

void machine_set_gate(int import, struct gate gate) {
    machine_gates[import] = gate;
}

void *machine_gate_address(int import) {
    return machine_gate_code + (ptrdiff_t)import * MACHINE_GATE_SIZE;
}
