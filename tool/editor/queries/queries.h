/* The questions that a worker answers from its analysis. */
#ifndef MONC_EDITOR_QUERIES_QUERIES_H
#define MONC_EDITOR_QUERIES_QUERIES_H

#include "editor/analysis/analysis.h"
#include "editor/protocol/values.h"

/* The result of a request of the protocol, or of monc/target or monc/occurrences. */
json_t *answer_query(struct analysis *analysis, const char *method, const json_t *parameters);

json_t *colour_legend(void);

/* One for each method. They may give null. */
json_t *query_completion(struct analysis *analysis, const json_t *parameters);
json_t *query_signature(struct analysis *analysis, const json_t *parameters);
json_t *query_fixes(struct analysis *analysis, const json_t *parameters);

/* These need a model. */
json_t *query_hover(struct analysis *analysis, const json_t *parameters);
json_t *query_declaration(struct analysis *analysis, const json_t *parameters);
json_t *query_target(struct analysis *analysis, const json_t *parameters);
json_t *query_occurrences(struct analysis *analysis, const json_t *parameters);
json_t *query_outline(struct analysis *analysis, const json_t *parameters);
json_t *query_colours(struct analysis *analysis, const json_t *parameters);
json_t *query_hints(struct analysis *analysis, const json_t *parameters);

/* What the plan says about the wait at this token; null if nothing. */
const char *remarks_at(const struct analysis *analysis, const struct token *token);

/* Whether the place is on one of the lines of the parameters' `range`. */
bool is_in_range(struct place place, const json_t *parameters);

#endif
