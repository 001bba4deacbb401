/* What the model leaves out about system headers, for an editor. The unit must be `is_for_editor`,
 * which keeps libclang's reading of it open. */
#ifndef MONC_FRONT_INQUIRY_H
#define MONC_FRONT_INQUIRY_H

#include "model/unit.h"

/* Gives a sketch its type. */
void inquiry_complete(const struct unit *unit, struct symbol *symbol);

struct system_declaration {
    const char *path; /* null if it has none */
    uint32_t line, column;
    LIST(const char *) parameter_names;
};

struct system_declaration inquiry_declaration(const struct unit *unit, const struct symbol *symbol);

void inquiry_end(struct unit *unit);

#endif
