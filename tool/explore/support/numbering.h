/* Numbers keys 0, 1, 2... in the order in which they are first seen. Clearing takes constant
 * time, because it happens before every run. Starts as {0}. */
#ifndef MONC_EXPLORE_SUPPORT_NUMBERING_H
#define MONC_EXPLORE_SUPPORT_NUMBERING_H

#include <stdbool.h>
#include <stdint.h>

struct numbering {
    struct numbering_slot *slots;
    uint32_t capacity, count, generation;
};

void numbering_clear(struct numbering *numbering);
uint32_t numbering_intern(struct numbering *numbering, uint64_t key, bool *is_new);
bool numbering_find(const struct numbering *numbering, uint64_t key, uint32_t *number);

#endif
