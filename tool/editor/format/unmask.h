/* Taking the disguise off what clang-format made of it. */
#ifndef MONC_EDITOR_FORMAT_UNMASK_H
#define MONC_EDITOR_FORMAT_UNMASK_H

#include "editor/format/disguise.h"

/* The user's tokens in the layout of `formatted`; null if its tokens are not the disguise's. */
const char *unmask(const struct disguise *disguise, struct source *formatted);

#endif
