/* A list whose code is in another file. */
#ifndef LIST_H
#define LIST_H

#include <stdbool.h>

struct list {
    struct cell *first, *last;
};

void list_push(struct list *list, long value);
long list_pop(struct list *list);
bool list_is_empty(const struct list *list);

#endif
