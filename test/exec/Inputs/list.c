#include "list.h"

#include <stdlib.h>

struct cell {
    struct cell *next;
    long value;
};

void list_push(struct list *list, long value) {
    struct cell *cell = malloc(sizeof *cell);
    if (!cell) abort();
    *cell = (struct cell){NULL, value};
    *(list->first ? &list->last->next : &list->first) = cell;
    list->last = cell;
}

long list_pop(struct list *list) {
    struct cell cell = *list->first;
    free(list->first);
    list->first = cell.next;
    return cell.value;
}

bool list_is_empty(const struct list *list) {
    return !list->first;
}
