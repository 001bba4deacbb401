/* A hash table from names, or from addresses, to pointers. */
#ifndef MONC_SUPPORT_TABLE_H
#define MONC_SUPPORT_TABLE_H

#include "support/arena.h"

/* Zeroed, it is empty. One table holds one kind of key. Names are not copied. */
struct table {
    struct table_slot *slots;
    size_t count, capacity;
};

void *table_get(const struct table *table, const char *name);
void table_set(struct arena *arena, struct table *table, const char *name, const void *value);

void *table_get_at(const struct table *table, const void *address);
void table_set_at(struct arena *arena, struct table *table, const void *address, const void *value);

/* For a loop over the values that are not null: `*at` starts as 0, and the end gives null. */
void *table_next(const struct table *table, size_t *at);

#endif
