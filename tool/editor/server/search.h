/* Finding all that one name means, in every file of the project. */
#ifndef MONC_EDITOR_SERVER_SEARCH_H
#define MONC_EDITOR_SERVER_SEARCH_H

#include "editor/protocol/documents.h"

/* queries/occurrences.c describes a target, a place and a group. */
struct search {
    json_t *places;       /* an object, with each place once */
    const char *obstacle; /* why a rename would go wrong, or null */
    const char *doubt;    /* what a rename would miss, or null */
};

enum reach { REACH_DOCUMENT, REACH_PROJECT };

/* The caller releases the places. */
struct search search_for(struct document *document, json_t *target, enum reach reach);

#endif
