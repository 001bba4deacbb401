#include "model/unit.h"

#include <string.h>

#define STAGE_NAME(enumerator, name) name,
static const char *const stage_names[] = {STAGES(STAGE_NAME)};

bool stage_from_name(const char *name, enum stage *stage) {
    for (*stage = 0; *stage < STAGE_COUNT; ++*stage)
        if (strcmp(name, stage_names[*stage]) == 0) return true;
    return false;
}

#define FORMAT_INTO(text, unit, format)                                                            \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    const char *(text) = arena_vformat((unit)->arena, format, arguments);                          \
    va_end(arguments)

static struct place place_of(struct span span) {
    struct place place = span.first->place;
    if (span_is_empty(span)) return place;
    struct place last = span.end[-1].place;
    if (last.source == place.source && last.end > place.end) place.end = last.end;
    return place;
}

static size_t order_of(const struct unit *unit, struct span span) {
    return span.first > unit->tokens.first ? (size_t)(span.first - unit->tokens.first) : 0;
}

static void note_macro(struct unit *unit, const struct token *token) {
    if (!token->is_from_macro_body) return;
    const char *text = arena_format(unit->arena, "'%s' comes from this macro", token->text);
    EACH (macro, token->expansion->macros) {
        if (!macro->defined_by) continue;
        for (size_t i = 0; i < macro->body.count; i++) {
            if (macro->body.items[i].text != token->text) continue;
            diagnose(unit->diagnostics, SEVERITY_NOTE, macro->body.items[i].place, 0, text);
            return;
        }
    }
}

void report_error(struct unit *unit, struct span span, const char *format, ...) {
    FORMAT_INTO(text, unit, format);
    diagnose(unit->diagnostics, SEVERITY_ERROR, place_of(span), order_of(unit, span), text);
    note_macro(unit, span.first);
}

void report_warning(struct unit *unit, enum warning warning, struct span span, const char *format,
                    ...) {
    FORMAT_INTO(text, unit, format);
    diagnose_warning(unit->diagnostics, warning, place_of(span), order_of(unit, span), text);
    note_macro(unit, span.first);
}

void report_note(struct unit *unit, struct span span, const char *format, ...) {
    FORMAT_INTO(text, unit, format);
    diagnose(unit->diagnostics, SEVERITY_NOTE, place_of(span), 0, text);
}

void report_remark(struct unit *unit, struct span span, const char *format, ...) {
    FORMAT_INTO(text, unit, format);
    diagnose(unit->diagnostics, SEVERITY_REMARK, place_of(span), order_of(unit, span), text);
}

void report_missing(struct unit *unit, struct token *previous, const char *missing,
                    const char *format, ...) {
    FORMAT_INTO(text, unit, format);
    struct place place = written_place(previous);
    place.start = place.end;
    diagnose(unit->diagnostics, SEVERITY_ERROR, place, order_of(unit, span_of(previous)), text);
    suggest(unit->diagnostics, missing);
}
