/* Running clang-format. */
#ifndef MONC_EDITOR_FORMAT_CLANG_FORMAT_H
#define MONC_EDITOR_FORMAT_CLANG_FORMAT_H

#include "editor/format/format.h"

/* Lays out `text` as if it were a C file beside `path`. `options` ends with null. */
struct formatting run_clang_format(const char *path, struct buffer text,
                                   const char *const *options);

#endif
