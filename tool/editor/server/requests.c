#include "editor/server/requests.h"

#include "editor/format/format.h"
#include "editor/protocol/values.h"
#include "editor/queries/queries.h"
#include "editor/server/project.h"
#include "editor/server/schedule.h"

#include <string.h>

enum { SYNC_INCREMENTAL = 2 };

static struct reply ask(struct worker *worker, struct request request) {
    json_t *answer = worker_ask(worker, request.method, request.parameters);
    return answer ? success(answer) : failure(ERROR_FAILED, "monc could not read this file");
}

static struct reply ask_current(struct request request) {
    return ask(current_worker(request.document), request);
}

/* While the user types, waiting for each analysis would be too slow. */
static struct reply ask_recent(struct request request) {
    json_object_set_new(request.parameters, "text",
                        json_stringn_nocheck(request.document->text, request.document->length));
    return ask(recent_worker(request.document), request);
}

static size_t start_of_line(const struct source *source, size_t offset) {
    return source->line_starts.items[source_line_at(source, (uint32_t)offset) - 1];
}

/* One edit, of the lines from the first change to the last. */
static json_t *edits_between(struct source *old, const struct source *new, const char *line_end) {
    size_t start = 0, tail = 0;
    while (start < old->length && old->text[start] == new->text[start]) start++;
    if (start == old->length && start == new->length) return json_array();
    start = start_of_line(old, start);
    size_t most = (old->length < new->length ? old->length : new->length) - start;
    while (tail < most && old->text[old->length - tail - 1] == new->text[new->length - tail - 1])
        tail++;
    while (tail && (old->text[old->length - tail] & 0xC0) == 0x80) tail--;
    struct buffer changed = {.arena = &command_arena};
    buffer_add(&changed, new->text + start, new->length - tail - start);
    struct place place = {old, (uint32_t)start, (uint32_t)(old->length - tail)};
    return json_pack("[{s:o, s:o}]", "range", range_value(place), "newText",
                     text_value(buffer_text(with_replaced(&changed, "\n", line_end))));
}

static struct reply format_document(struct request request) {
    const struct document *document = request.document;
    struct buffer text = {.arena = &command_arena};
    buffer_add(&text, document->text, document->length);
    struct formatting result = format_text(document->path, text);
    if (result.problem)
        return failure(ERROR_FAILED, formatted("cannot format this file: %s", result.problem));
    return success(edits_between(
        source_from_bytes(&command_arena, "", document->text, document->length),
        source_from_bytes(&command_arena, "", buffer_text(&result.text), result.text.length),
        strstr(document->text, "\r\n") ? "\r\n" : "\n"));
}

enum subject { ABOUT_DOCUMENT, ABOUT_POSITION, ABOUT_RANGE };

static const struct kind {
    const char *method;
    struct reply (*serve)(struct request request);
    enum subject subject;
    bool is_routine;
} kinds[] = {
    {"textDocument/completion", ask_recent, ABOUT_POSITION, false},
    {"textDocument/signatureHelp", ask_recent, ABOUT_POSITION, false},
    {"textDocument/hover", ask_current, ABOUT_POSITION, false},
    {"textDocument/declaration", ask_current, ABOUT_POSITION, false},
    {"textDocument/definition", find_definition, ABOUT_POSITION, false},
    {"textDocument/references", find_references, ABOUT_POSITION, false},
    {"textDocument/documentHighlight", find_highlights, ABOUT_POSITION, true},
    {"textDocument/prepareRename", prepare_rename, ABOUT_POSITION, false},
    {"textDocument/rename", rename_everywhere, ABOUT_POSITION, false},
    {"textDocument/documentSymbol", ask_current, ABOUT_DOCUMENT, true},
    {"textDocument/semanticTokens/full", ask_current, ABOUT_DOCUMENT, true},
    {"textDocument/inlayHint", ask_current, ABOUT_RANGE, true},
    {"textDocument/codeAction", ask_current, ABOUT_RANGE, true},
    {"textDocument/formatting", format_document, ABOUT_DOCUMENT, false},
};

json_t *server_capabilities(void) {
    json_t *capabilities =
        json_pack("{s:s, s:{s:b, s:i, s:b}, s:{s:[s,s]}, s:{s:[s,s]}, s:{s:o, s:b}}",
                  "positionEncoding", "utf-16", "textDocumentSync", "openClose", true, "change",
                  SYNC_INCREMENTAL, "save", true, "completionProvider", "triggerCharacters", ".",
                  ">", "signatureHelpProvider", "triggerCharacters", "(", ",",
                  "semanticTokensProvider", "legend", colour_legend(), "full", true);
    struct words names =
        words_split("hover declaration definition references documentHighlight rename "
                    "documentSymbol inlayHint codeAction documentFormatting");
    EACH (name, names)
        json_object_set_new(capabilities, formatted("%sProvider", name), json_true());
    if (editor_supports("rename.prepareSupport"))
        json_object_set_new(capabilities, "renameProvider",
                            json_pack("{s:b}", "prepareProvider", true));
    return capabilities;
}

static const struct kind *kind_of(const char *method) {
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (same_word(method, kinds[i].method)) return &kinds[i];
    return NULL;
}

bool is_routine_request(const char *method) {
    return kind_of(method) && kind_of(method)->is_routine;
}

struct reply serve_request(const char *method, json_t *parameters) {
    const struct kind *kind = kind_of(method);
    if (!kind) return failure(ERROR_METHOD_NOT_FOUND, formatted("unknown method '%s'", method));
    struct document *document = document_with_uri(string_at(parameters, "textDocument.uri"));
    if (!document) return failure(ERROR_INVALID_PARAMETERS, "the document is not open");
    if (kind->subject == ABOUT_POSITION && !is_position(value_at(parameters, "position")))
        return failure(ERROR_INVALID_PARAMETERS, "a position is missing or not valid");
    if (kind->subject == ABOUT_RANGE && !is_range(value_at(parameters, "range")))
        return failure(ERROR_INVALID_PARAMETERS, "a range is missing or not valid");
    schedule_check_disk();
    return kind->serve((struct request){method, parameters, document});
}
