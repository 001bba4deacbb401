/* Quick fixes: what a message suggests, and the comment that allows what a warning is about. */
#include "editor/analysis/messages.h"
#include "editor/queries/queries.h"

#include <string.h>

static json_t *fix(const struct analysis *analysis, const struct message *message,
                   const char *title, struct place place, const char *text) {
    return json_pack("{s:o, s:s, s:[o], s:{s:{s:[{s:o, s:o}]}}}", "title", text_value(title),
                     "kind", "quickfix", "diagnostics", diagnostic_of(analysis, message), "edit",
                     "changes", uri_of_source(analysis, place.source), "range", range_value(place),
                     "newText", text_value(text));
}

/* A message about a macro's body stands on the macro's name, which is not what to replace. */
static bool is_macro_use(const struct analysis *analysis, struct place place) {
    EACH (use, analysis->unit.expansions) {
        if (use->place.source == place.source && use->place.start == place.start) return true;
    }
    return false;
}

static void add_suggestion(const struct analysis *analysis, json_t *fixes,
                           const struct message *message, const struct message *advice) {
    const char *text = advice->suggestion;
    bool inserts = advice->place.start == advice->place.end;
    if (!text || (!inserts && is_macro_use(analysis, advice->place))) return;
    const char *title = formatted(inserts ? "Insert '%s'" : "Write '%s'", text + strspn(text, " "));
    json_t *action = fix(analysis, message, title, advice->place, text);
    json_object_set_new(action, "isPreferred", json_true());
    json_array_append_new(fixes, action);
}

static void add_allowance(const struct analysis *analysis, json_t *fixes,
                          const struct message *message) {
    struct place end = source_line_around(message->place.source, message->place.start);
    if (end.end > end.start && end.source->text[end.end - 1] == '\\') return;
    end.start = end.end;
    json_array_append_new(fixes, fix(analysis, message,
                                     formatted("Allow %s on this line", message->warning), end,
                                     formatted(" // monc: allow %s", message->warning)));
}

json_t *query_fixes(struct analysis *analysis, const json_t *parameters) {
    json_t *fixes = json_array();
    const json_t *only = value_at(parameters, "context.only");
    bool is_wanted = !json_array_size(only);
    for (size_t i = 0; i < json_array_size(only); i++) {
        const char *kind = json_string_value(json_array_get(only, i));
        is_wanted |= kind && (!*kind || same_word(kind, "quickfix"));
    }
    EACH (message, analysis->diagnostics.messages) {
        if (!is_wanted || !is_in_main_file(analysis, message->place) ||
            !is_in_range(message->place, parameters))
            continue;
        add_suggestion(analysis, fixes, message, message);
        EACH (note, message->notes) add_suggestion(analysis, fixes, message, note);
        if (message->warning) add_allowance(analysis, fixes, message);
    }
    return fixes;
}
