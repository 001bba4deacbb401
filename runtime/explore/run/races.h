/* What becomes of a data race: a failure, or two more scheduling points. */
#ifndef EXPLORE_RACES_H
#define EXPLORE_RACES_H

#include "run/shadow.h"

enum { MAX_RACY_PLACES = 256 };

typedef struct Races {
    bool are_explored;
    /* The accesses that are points, as offsets in the program's code. */
    int place_count;
    uint32_t places[MAX_RACY_PLACES];
} Races;

extern Races races;

/* Set when a run adds a place, which ends it: the search must then start again. */
extern bool races_have_grown;

bool races_include(uintptr_t code);
RaceHandler races_handle;

#endif
