#include "lot.h"

#include "ring.h"

static monc_line **link_to_line(monc_bucket *bucket, const void *address) {
    monc_line **link = &bucket->lines;
    while (*link && (*link)->address != address) link = &(*link)->next;
    return link;
}

monc_line *monc_find_line(monc_bucket *bucket, const void *address) {
    return *link_to_line(bucket, address);
}

monc_line *monc_join_line(monc_bucket *bucket, const void *address, monc_place *place) {
    monc_line **link = link_to_line(bucket, address);
    if (!*link) {
        place->room = (monc_line){.address = address};
        *link = &place->room;
    }
    (*link)->length++;
    ring_append(&(*link)->waiting, &place->link);
    return *link;
}

/* The line moves to the place that is likely to stay longest. */
monc_line *monc_vacate(monc_bucket *bucket, monc_line *line, const monc_place *place) {
    line->length--;
    if (line != &place->room) return line;
    monc_line **link = link_to_line(bucket, line->address);
    const monc_link *others = line->waiting ? line->waiting : line->called;
    if (!others) {
        *link = line->next;
        return NULL;
    }
    monc_place *last = CONTAINER(monc_place, link, others->previous);
    last->room = *line;
    *link = &last->room;
    return *link;
}
