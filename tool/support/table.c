#include "support/table.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

struct table_slot {
    const void *key;
    const void *value;
    size_t hash;
};

static size_t hash_name(const char *name) {
    uint32_t hash = 2166136261U;
    for (; *name; name++) hash = (hash ^ (unsigned char)*name) * 16777619U;
    return hash;
}

static size_t hash_address(const void *address) {
    return (size_t)(((uint64_t)(uintptr_t)address * UINT64_C(0x9E3779B97F4A7C15)) >> 32);
}

static struct table_slot *find(const struct table *table, struct table_slot wanted, bool by_name) {
    for (size_t at = wanted.hash;; at++) {
        struct table_slot *slot = &table->slots[at & (table->capacity - 1)];
        if (!slot->key || slot->key == wanted.key) return slot;
        if (by_name && slot->hash == wanted.hash && strcmp(slot->key, wanted.key) == 0) return slot;
    }
}

static void grow(struct arena *arena, struct table *table) {
    struct table old = *table;
    table->capacity = old.capacity ? 2 * old.capacity : 8;
    table->slots = arena_alloc(arena, table->capacity * sizeof *table->slots);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].key) *find(table, old.slots[i], false) = old.slots[i];
}

static void *get(const struct table *table, struct table_slot wanted, bool by_name) {
    return table->count ? (void *)find(table, wanted, by_name)->value : NULL;
}

static void set(struct arena *arena, struct table *table, struct table_slot entry, bool by_name) {
    if (2 * table->count >= table->capacity) grow(arena, table);
    struct table_slot *slot = find(table, entry, by_name);
    table->count += !slot->key;
    *slot = entry;
}

void *table_get(const struct table *table, const char *name) {
    return get(table, (struct table_slot){name, NULL, hash_name(name)}, true);
}

void table_set(struct arena *arena, struct table *table, const char *name, const void *value) {
    set(arena, table, (struct table_slot){name, value, hash_name(name)}, true);
}

void *table_get_at(const struct table *table, const void *address) {
    return get(table, (struct table_slot){address, NULL, hash_address(address)}, false);
}

void table_set_at(struct arena *arena, struct table *table, const void *address,
                  const void *value) {
    set(arena, table, (struct table_slot){address, value, hash_address(address)}, false);
}

void *table_next(const struct table *table, size_t *at) {
    while (*at < table->capacity) {
        const void *value = table->slots[(*at)++].value;
        if (value) return (void *)value;
    }
    return NULL;
}
