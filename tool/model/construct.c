#include "model/construct.h"

#include <string.h>

static const char *const discipline_names[] = {"hoare", "no_barging", "mesa"};

const char *discipline_name(enum discipline discipline) {
    return discipline_names[discipline];
}

bool discipline_from_name(const char *name, enum discipline *discipline) {
    for (size_t i = 0; i < COUNT_OF(discipline_names); i++) {
        if (strcmp(name, discipline_names[i]) != 0) continue;
        *discipline = (enum discipline)i;
        return true;
    }
    return false;
}

struct monitor *monitor_identity(struct monitor *monitor) {
    while (monitor->earlier) monitor = monitor->earlier;
    return monitor;
}
