/* After each wait: whether it runs by proxy, or why not. */
#include "editor/analysis/messages.h"
#include "editor/queries/queries.h"

const char *remarks_at(const struct analysis *analysis, const struct token *token) {
    EACH (message, analysis->diagnostics.messages) {
        if (message->severity == SEVERITY_REMARK && message->place.source == token->place.source &&
            message->place.start == token->place.start)
            return message->text;
    }
    return NULL;
}

static json_t *hint_for(const struct analysis *analysis, const struct node *wait,
                        struct place last) {
    const char *refusal = table_get_at(&analysis->plan->refusals, wait);
    return json_pack("{s:o, s:o, s:o, s:b}", "position", position_value(last.source, last.end),
                     "label", text_value(refusal ? formatted("no proxy: %s", refusal) : "by proxy"),
                     "tooltip", text_value(remarks_at(analysis, wait->token)), "paddingLeft", true);
}

json_t *query_hints(struct analysis *analysis, const json_t *parameters) {
    json_t *hints = json_array();
    if (!analysis->plan) return hints;
    EACH (function, analysis->unit.functions) {
        EACH_NODE (node, function->body) {
            if (!node_is_wait(node) || !remarks_at(analysis, node->token)) continue;
            const struct token *end = node->span.end;
            struct place last = written_place(token_is(end, ";") ? end : end - 1);
            if (is_in_main_file(analysis, last) && is_in_range(last, parameters))
                json_array_append_new(hints, hint_for(analysis, node, last));
        }
    }
    return hints;
}
