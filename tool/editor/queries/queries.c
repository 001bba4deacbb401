#include "editor/queries/queries.h"

static const struct {
    const char *method;
    json_t *(*answer)(struct analysis *analysis, const json_t *parameters);
    bool needs_model;
} queries[] = {
    {"textDocument/completion", query_completion, false},
    {"textDocument/signatureHelp", query_signature, false},
    {"textDocument/codeAction", query_fixes, false},
    {"textDocument/hover", query_hover, true},
    {"textDocument/declaration", query_declaration, true},
    {"textDocument/documentSymbol", query_outline, true},
    {"textDocument/semanticTokens/full", query_colours, true},
    {"textDocument/inlayHint", query_hints, true},
    {"monc/target", query_target, true},
    {"monc/occurrences", query_occurrences, true},
};

json_t *answer_query(struct analysis *analysis, const char *method, const json_t *parameters) {
    json_t *result = NULL;
    for (size_t i = 0; i < COUNT_OF(queries); i++)
        if (same_word(method, queries[i].method) &&
            (analysis->has_model || !queries[i].needs_model))
            result = queries[i].answer(analysis, parameters);
    return result ? result : json_null();
}

bool is_in_range(struct place place, const json_t *parameters) {
    return source_line_at(place.source, place.end) > line_of(value_at(parameters, "range.start")) &&
           source_line_at(place.source, place.start) - 1 <=
               line_of(value_at(parameters, "range.end"));
}
