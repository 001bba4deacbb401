#include "support/numbering.h"

#include "support/system.h"

#include <stdlib.h>
#include <string.h>

/* A slot of another generation is empty. Generation 0 is never current. */
typedef struct NumberingSlot {
    uint64_t key;
    uint32_t number, generation;
} Slot;

static Slot *slot_for(const Numbering *numbering, uint64_t key) {
    for (uint32_t index = (uint32_t)((key * 0x9e3779b97f4a7c15U) >> 32);; index++) {
        Slot *slot = &numbering->slots[index & (numbering->capacity - 1)];
        if (slot->generation != numbering->generation || slot->key == key) return slot;
    }
}

static void grow(Numbering *numbering) {
    Numbering old = *numbering;
    numbering->capacity = old.capacity ? 2 * old.capacity : 256;
    numbering->generation = 1;
    size_t size = numbering->capacity * sizeof(Slot);
    numbering->slots = memset(resize(NULL, size), 0, size);
    for (const Slot *slot = old.slots; slot && slot < old.slots + old.capacity; slot++)
        if (slot->generation == old.generation)
            *slot_for(numbering, slot->key) = (Slot){slot->key, slot->number, 1};
    free(old.slots);
}

void numbering_clear(Numbering *numbering) {
    numbering->count = 0;
    if (++numbering->generation != 0) return;
    free(numbering->slots);
    *numbering = (Numbering){0};
}

uint32_t numbering_intern(Numbering *numbering, uint64_t key, bool *is_new) {
    if (numbering->count >= numbering->capacity / 2) grow(numbering);
    Slot *slot = slot_for(numbering, key);
    *is_new = slot->generation != numbering->generation;
    if (*is_new) *slot = (Slot){key, numbering->count++, numbering->generation};
    return slot->number;
}

bool numbering_find(const Numbering *numbering, uint64_t key, uint32_t *number) {
    if (numbering->count == 0) return false;
    const Slot *slot = slot_for(numbering, key);
    *number = slot->number;
    return slot->generation == numbering->generation;
}
