/* What can be named at a place in the program. */
#ifndef MONC_EDITOR_QUERIES_SCOPE_H
#define MONC_EDITOR_QUERIES_SCOPE_H

#include "editor/analysis/analysis.h"

struct scope {
    const struct unit *unit;
    const struct token *next;        /* the place is just before this token */
    const struct function *function; /* null outside any */
    const struct monitor *monitor;   /* null unless the place is inside one */
    LIST(const struct node *) held;  /* the objects of the regions around it, outermost first */
};

struct scope scope_before(const struct unit *unit, const struct token *next);

/* At an offset of the unit's own file. */
struct scope scope_at(const struct unit *unit, uint32_t offset);

/* What a bare name means there, or null. */
struct symbol *scope_find(const struct scope *scope, const char *name);

/* The innermost held object that has this field, or null. */
const struct node *scope_holder_of(const struct scope *scope, const struct symbol *field);

struct symbols {
    LIST(struct symbol *) list;
};

/* Those that `.` may select on an object of this type. `is_shared` says that it is, or is part of,
 * a shared variable. */
struct symbols scope_members(const struct scope *scope, const struct type *type, bool is_shared);

/* All that bare names mean there, nearest first, without the system's. */
struct symbols scope_names(const struct scope *scope);

#endif
