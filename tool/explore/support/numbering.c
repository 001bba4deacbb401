#include "support/numbering.h"

#include "support/system.h"

#include <stdlib.h>
#include <string.h>

/* A slot of another generation is empty. Generation 0 is never current. */
struct numbering_slot {
    uint64_t key;
    uint32_t number, generation;
};

static struct numbering_slot *slot_for(const struct numbering *numbering, uint64_t key) {
    for (uint32_t index = (uint32_t)((key * 0x9e3779b97f4a7c15U) >> 32);; index++) {
        struct numbering_slot *slot = &numbering->slots[index & (numbering->capacity - 1)];
        if (slot->generation != numbering->generation || slot->key == key) return slot;
    }
}

static void grow(struct numbering *numbering) {
    struct numbering old = *numbering;
    numbering->capacity = old.capacity ? 2 * old.capacity : 256;
    numbering->generation = 1;
    size_t size = numbering->capacity * sizeof(struct numbering_slot);
    numbering->slots = memset(resize(NULL, size), 0, size);
    for (const struct numbering_slot *slot = old.slots; slot && slot < old.slots + old.capacity;
         slot++)
        if (slot->generation == old.generation)
            *slot_for(numbering, slot->key) = (struct numbering_slot){slot->key, slot->number, 1};
    free(old.slots);
}

void numbering_clear(struct numbering *numbering) {
    numbering->count = 0;
    if (++numbering->generation != 0) return;
    free(numbering->slots);
    *numbering = (struct numbering){0};
}

uint32_t numbering_intern(struct numbering *numbering, uint64_t key, bool *is_new) {
    if (numbering->count >= numbering->capacity / 2) grow(numbering);
    struct numbering_slot *slot = slot_for(numbering, key);
    *is_new = slot->generation != numbering->generation;
    if (*is_new) *slot = (struct numbering_slot){key, numbering->count++, numbering->generation};
    return slot->number;
}

bool numbering_find(const struct numbering *numbering, uint64_t key, uint32_t *number) {
    if (numbering->count == 0) return false;
    const struct numbering_slot *slot = slot_for(numbering, key);
    *number = slot->number;
    return slot->generation == numbering->generation;
}
