/* Laying out Monitor C: the constructs are disguised as C, clang-format works, and the disguise is
 * taken off again. */
#ifndef MONC_EDITOR_FORMAT_FORMAT_H
#define MONC_EDITOR_FORMAT_FORMAT_H

#include "support/buffer.h"

struct formatting {
    struct buffer text;
    const char *problem; /* if not null, there is no text */
    bool lacks_tool;     /* no other file would do better */
};

/* `path` only says where to look for a .clang-format. The result is in the arena of `text`. */
struct formatting format_text(const char *path, struct buffer text);

#endif
