#include "editor/analysis/messages.h"

#include "driver/files.h"
#include "editor/protocol/documents.h"
#include "editor/protocol/values.h"

#include <ctype.h>
#include <string.h>

enum { DIAGNOSTIC_ERROR = 1, DIAGNOSTIC_WARNING = 2, MOST_DIAGNOSTICS = 200 };

bool is_in_main_file(const struct analysis *analysis, struct place place) {
    return same_word(place.source->path, analysis->unit.source->path);
}

static json_t *new_diagnostic(struct place place, bool is_error, const char *text,
                              const char *warning) {
    return json_pack("{s:o, s:i, s:s, s:o, s:s*, s:[]}", "range", range_value(place), "severity",
                     is_error ? DIAGNOSTIC_ERROR : DIAGNOSTIC_WARNING, "source", "monc", "message",
                     text_value(text), "code", warning, "relatedInformation");
}

static json_t *unplaced_diagnostic(bool is_error, const char *text) {
    struct place start = {.source = source_from_bytes(&command_arena, "", "", 0)};
    return new_diagnostic(start, is_error, text, NULL);
}

json_t *diagnostic_for_whole_file(const char *text) {
    return unplaced_diagnostic(true, text);
}

/* An editor that cannot show notes apart gets them in the text. */
static void add_note(const struct analysis *analysis, json_t *diagnostic, struct place place,
                     const char *text) {
    json_array_append_new(value_at(diagnostic, "relatedInformation"),
                          json_pack("{s:o, s:o}", "location", location_value(analysis, place),
                                    "message", text_value(text)));
    if (editor_supports("publishDiagnostics.relatedInformation")) return;
    const char *whole =
        formatted("%s\n%s:%u: note: %s", string_at(diagnostic, "message"),
                  path_name(place.source->path), source_line_at(place.source, place.start), text);
    json_object_set_new(diagnostic, "message", text_value(whole));
}

static struct place trimmed_line(struct source *source, uint32_t offset) {
    struct place line = source_line_around(source, offset);
    line.start += (uint32_t)strspn(source->text + line.start, " \t");
    return line;
}

/* The #include that leads to a header; failing that, the first line that names it. */
static struct place include_leading_to(const struct analysis *analysis, struct source *header) {
    const char *named = strstr(analysis->text->text, path_name(header->path));
    uint32_t offset = named ? (uint32_t)(named - analysis->text->text) : 0;
    for (; header->includer; header = header->includer)
        if (header->includer == analysis->unit.source) offset = header->included_at;
    return trimmed_line(analysis->text, offset);
}

static json_t *placed_diagnostic(const struct analysis *analysis, struct place place, bool is_error,
                                 const char *text, const char *warning) {
    if (is_in_main_file(analysis, place)) return new_diagnostic(place, is_error, text, warning);
    json_t *diagnostic =
        new_diagnostic(include_leading_to(analysis, place.source), is_error,
                       formatted("in %s: %s", path_name(place.source->path), text), warning);
    add_note(analysis, diagnostic, place, "it is here");
    return diagnostic;
}

/* ---- monc's own ---- */

json_t *diagnostic_of(const struct analysis *analysis, const struct message *message) {
    const char *text = message->text;
    if (message->warning) text = formatted("%.*s", (int)(strrchr(text, '[') - text - 1), text);
    json_t *diagnostic = placed_diagnostic(
        analysis, message->place, message->severity == SEVERITY_ERROR, text, message->warning);
    EACH (note, message->notes) add_note(analysis, diagnostic, note->place, note->text);
    return diagnostic;
}

/* ---- The C compiler's ---- */

static bool is_word_byte(char byte) {
    return isalnum((unsigned char)byte) || byte == '_' || (byte & 0x80);
}

/* Its column is one in generated C. The first name that it quotes is the next best thing. */
static struct place narrowed(struct place line, const char *text) {
    const char *quote = strchr(text, '\'');
    size_t length = quote ? strcspn(quote + 1, "'") : 0;
    if (!length || !is_word_byte(quote[1])) return line;
    const char *all = line.source->text;
    for (uint32_t at = line.start; at + length <= line.end; at++) {
        bool is_whole = !(at && is_word_byte(all[at - 1])) && !is_word_byte(all[at + length]);
        if (is_whole && memcmp(all + at, quote + 1, length) == 0)
            return (struct place){line.source, at, at + (uint32_t)length};
    }
    return line;
}

/* Its source is null if the finding names no line of a file. */
static struct place place_of_finding(const struct analysis *analysis,
                                     const struct finding *finding) {
    const char *path = mirror_original(&analysis->mirror, finding->path);
    const struct buffer *bytes = starts_with(path, analysis->directory) ? NULL : current_text(path);
    if (!bytes) return (struct place){0};
    struct source *source =
        source_from_bytes(&command_arena, finding->path, buffer_text(bytes), bytes->length);
    if (!finding->line || finding->line > source->line_starts.count) return (struct place){0};
    return narrowed(trimmed_line(source, source->line_starts.items[finding->line - 1]),
                    finding->text);
}

static json_t *diagnostic_of_finding(const struct analysis *analysis,
                                     const struct finding *finding) {
    struct place place = place_of_finding(analysis, finding);
    bool is_error = finding->level == LEVEL_ERROR;
    if (!place.source)
        return unplaced_diagnostic(is_error, formatted("%s:%u: %s", path_name(finding->path),
                                                       finding->line, finding->text));
    json_t *diagnostic =
        placed_diagnostic(analysis, place, is_error, finding->text, finding->warning);
    EACH (note, finding->notes) {
        place = place_of_finding(analysis, note);
        if (place.source) add_note(analysis, diagnostic, place, note->text);
    }
    return diagnostic;
}

json_t *diagnostics_of(const struct analysis *analysis) {
    json_t *all = json_array();
    if (analysis->flags.problem)
        json_array_append_new(all, unplaced_diagnostic(false, analysis->flags.problem));
    EACH (text, analysis->findings.unplaced)
        json_array_append_new(all, diagnostic_for_whole_file(text));
    EACH (message, analysis->diagnostics.messages) {
        if (message->severity != SEVERITY_REMARK && json_array_size(all) < MOST_DIAGNOSTICS)
            json_array_append_new(all, diagnostic_of(analysis, message));
    }
    EACH (finding, analysis->findings.placed) {
        if (finding->level <= LEVEL_WARNING && json_array_size(all) < MOST_DIAGNOSTICS)
            json_array_append_new(all, diagnostic_of_finding(analysis, finding));
    }
    if (!analysis->has_model && !json_array_size(all))
        json_array_append_new(all, diagnostic_for_whole_file("monc could not read this file"));
    return all;
}
