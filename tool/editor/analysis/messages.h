/* An analysis's messages as the protocol's diagnostics. */
#ifndef MONC_EDITOR_ANALYSIS_MESSAGES_H
#define MONC_EDITOR_ANALYSIS_MESSAGES_H

#include "editor/analysis/analysis.h"

/* All are placed in the analysed file: one about a header stands on its #include. */
json_t *diagnostics_of(const struct analysis *analysis);

json_t *diagnostic_of(const struct analysis *analysis, const struct message *message);
json_t *diagnostic_for_whole_file(const char *text);

bool is_in_main_file(const struct analysis *analysis, struct place place);

#endif
