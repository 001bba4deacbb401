/* Numbers keys 0, 1, 2... in the order in which they are first seen. Clearing takes constant
 * time, because it happens before every run. Starts as {0}. */
#ifndef EXPLORE_NUMBERING_H
#define EXPLORE_NUMBERING_H

#include <stdbool.h>
#include <stdint.h>

typedef struct Numbering {
    struct NumberingSlot *slots;
    uint32_t capacity, count, generation;
} Numbering;

void numbering_clear(Numbering *numbering);
uint32_t numbering_intern(Numbering *numbering, uint64_t key, bool *is_new);
bool numbering_find(const Numbering *numbering, uint64_t key, uint32_t *number);

#endif
