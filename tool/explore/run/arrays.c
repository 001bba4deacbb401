#include "run/arrays.h"

#include "support/system.h"

static struct list {
    struct array *arrays; /* highest first */
    size_t count, capacity;
} lists[MAX_THREADS];

void arrays_add(struct array array) {
    arrays_drop_below(self, array.start + array.size);
    struct list *list = &lists[self->id];
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 4;
        list->arrays = resize(list->arrays, list->capacity * sizeof *list->arrays);
    }
    list->arrays[list->count++] = array;
}

void arrays_drop_below(const struct thread *thread, uintptr_t address) {
    struct list *list = &lists[thread->id];
    while (list->count > 0 && list->arrays[list->count - 1].start < address) list->count--;
}

const struct array *arrays_find(const struct thread *owner, uintptr_t address) {
    const struct list *list = &lists[owner->id];
    for (size_t i = 0; i < list->count; i++)
        if (address - list->arrays[i].start < list->arrays[i].size) return &list->arrays[i];
    return NULL;
}
