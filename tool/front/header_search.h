/* Directives whose meaning depends on the directory of the file that holds them. That is lost in
 * a copy: in the probe, and where a header is translated into the output. */
#ifndef MONC_FRONT_HEADER_SEARCH_H
#define MONC_FRONT_HEADER_SEARCH_H

#include "front/compiler.h"
#include "model/token.h"

/* The directive's text with __has_include("beside.h") and __has_include_next answered, and with
 * the full path of a file that is embedded from beside it. Null if it has none of those. */
const char *without_local_searches(const struct compiler *compiler,
                                   const struct directive *directive);

/* Whether it has a search whose file name, or whose place, only a macro's use will tell. */
bool searches_through_macro(const struct directive *directive);

#endif
