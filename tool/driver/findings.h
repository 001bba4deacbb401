/* The messages of the translator and of the C compiler, read back from what they printed. */
#ifndef MONC_DRIVER_FINDINGS_H
#define MONC_DRIVER_FINDINGS_H

#include "driver/words.h"

enum finding_level { LEVEL_ERROR, LEVEL_WARNING, LEVEL_REMARK, LEVEL_NOTE };

struct finding {
    enum finding_level level;
    const char *path;
    unsigned line;
    /* From 1, in UTF-16 units, with the end excluded. Both are 0 if only the line is known. */
    unsigned column, end_column;
    const char *text;
    const char *warning; /* its name, as in -WNAME; null for a plain error */
    LIST(struct finding *) notes;
};

struct findings {
    LIST(struct finding *) placed;
    struct words unplaced; /* the messages that name no line, as they were printed */
};

/* Adds the messages in `output`, but not those that are there already, as from a common header. */
void findings_read(struct findings *findings, const char *output);

#endif
