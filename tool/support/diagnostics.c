#include "support/diagnostics.h"

#include "support/buffer.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SHOWN = 100, WIDEST_EXCERPT = 200, TAB_WIDTH = 8 };

#define WARNING_NAME(enumerator, name) name,
static const char *const warning_names[] = {WARNINGS(WARNING_NAME)};

static bool take_prefix(const char **text, const char *prefix) {
    if (!starts_with(*text, prefix)) return false;
    *text += strlen(prefix);
    return true;
}

bool diagnostics_take_flag(struct diagnostics *diagnostics, const char *flag) {
    if (strcmp(flag, "-w") == 0) diagnostics->no_warnings = true;
    if (!take_prefix(&flag, "-W")) return true;
    bool negated = take_prefix(&flag, "no-");
    if (strcmp(flag, "error") == 0) diagnostics->warnings_are_errors = !negated;
    bool about_error = take_prefix(&flag, "error=");
    for (size_t i = 0; i < WARNING_COUNT; i++) {
        if (strcmp(flag, warning_names[i]) != 0) continue;
        if (about_error) diagnostics->is_error[i] = negated ? CHOICE_NO : CHOICE_YES;
        if (!about_error || !negated) diagnostics->is_off[i] = negated;
        return true;
    }
    return negated || !starts_with(flag, "monc-");
}

static bool repeats(const struct diagnostics *diagnostics, const struct message *message) {
    size_t count = diagnostics->messages.count;
    for (size_t i = count > MOST_SHOWN ? count - MOST_SHOWN : 0; i < count; i++) {
        const struct message *other = diagnostics->messages.items[i];
        if (other->severity == message->severity && other->place.source == message->place.source &&
            other->place.start == message->place.start &&
            (message->severity == SEVERITY_ERROR || strcmp(other->text, message->text) == 0))
            return true;
    }
    return false;
}

static void add_message(struct diagnostics *diagnostics, struct message *message) {
    message->arrival = diagnostics->messages.count;
    diagnostics->latest = repeats(diagnostics, message) ? NULL : message;
    if (!diagnostics->latest) return;
    PUSH(diagnostics->arena, diagnostics->messages, message);
    diagnostics->error_count += message->severity == SEVERITY_ERROR;
}

void diagnose(struct diagnostics *diagnostics, enum severity severity, struct place place,
              size_t order, const char *text) {
    struct message *message = NEW(diagnostics->arena, struct message);
    *message = (struct message){severity, place, order, .text = text};
    if (severity == SEVERITY_NOTE) {
        if (diagnostics->latest) PUSH(diagnostics->arena, diagnostics->latest->notes, message);
        return;
    }
    add_message(diagnostics, message);
}

/* Looks for `monc: allow NAME` on the line; several names may follow `allow`. */
static bool is_allowed(struct arena *arena, struct place place, const char *name) {
    struct place line = source_line_around(place.source, place.start);
    char *text = arena_copy(arena, line.source->text + line.start, line.end - line.start);
    char *names = strstr(text, "monc: allow ");
    if (!names) return false;
    for (char *at = names; *at; at++)
        if (!isalpha((unsigned char)*at) && *at != '-') *at = ' ';
    return is_one_of(name, names) || is_one_of(name + strlen("monc-"), names);
}

size_t order_of_message(const struct diagnostics *diagnostics, size_t index) {
    return diagnostics->messages.items[index]->order;
}

void adopt_messages(struct diagnostics *diagnostics, const struct diagnostics *other) {
    EACH (message, other->messages) add_message(diagnostics, message);
}

void diagnose_warning(struct diagnostics *diagnostics, enum warning warning, struct place place,
                      size_t order, const char *text) {
    const char *name = warning_names[warning];
    diagnostics->latest = NULL;
    if (diagnostics->no_warnings || diagnostics->is_off[warning]) return;
    if (is_allowed(diagnostics->arena, place, name)) return;
    enum choice choice = diagnostics->is_error[warning];
    bool fatal = choice == CHOICE_DEFAULT ? diagnostics->warnings_are_errors : choice == CHOICE_YES;
    diagnose(diagnostics, fatal ? SEVERITY_ERROR : SEVERITY_WARNING, place, order,
             arena_format(diagnostics->arena, "%s [-W%s%s]", text, fatal ? "error=" : "", name));
    if (diagnostics->latest) diagnostics->latest->warning = name;
}

void suggest(struct diagnostics *diagnostics, const char *text) {
    struct message *latest = diagnostics->latest;
    if (latest) (latest->notes.count ? LAST(latest->notes) : latest)->suggestion = text;
}

static const char *paint(const struct diagnostics *diagnostics, const char *code) {
    return diagnostics->color ? arena_format(diagnostics->arena, "\033[%sm", code) : "";
}

/* Appends a part of a line as a terminal should show it, and returns the column reached. */
static size_t show(struct buffer *shown, struct place part, size_t column) {
    for (uint32_t at = part.start; at < part.end; at++) {
        unsigned char byte = (unsigned char)part.source->text[at];
        if (byte == '\t') {
            do buffer_put(shown, " ");
            while (++column % TAB_WIDTH);
            continue;
        }
        buffer_add(shown, byte < ' ' || byte == 0x7F ? "?" : part.source->text + at, 1);
        column += (byte & 0xC0) != 0x80;
    }
    return column;
}

static void print_excerpt(const struct diagnostics *diagnostics, const struct message *message,
                          FILE *stream) {
    struct place place = message->place;
    struct place line = source_line_around(place.source, place.start);
    if (place.start - line.start > WIDEST_EXCERPT) line.start = place.start - WIDEST_EXCERPT / 4;
    if (line.end - place.start > WIDEST_EXCERPT) line.end = place.start + WIDEST_EXCERPT;
    if (place.end > line.end || place.end < place.start) place.end = line.end;

    struct buffer shown = {.arena = diagnostics->arena};
    size_t caret = show(&shown, (struct place){place.source, line.start, place.start}, 0);
    size_t after = show(&shown, place, caret);
    show(&shown, (struct place){place.source, place.end, line.end}, after);
    (void)fprintf(stream, "%5u | %s\n      | %*s%s^", source_position(line.source, line.start).line,
                  buffer_text(&shown), (int)caret, "", paint(diagnostics, "1;32"));
    for (size_t column = caret + 1; column < after; column++) (void)fputc('~', stream);
    (void)fprintf(stream, "%s\n", paint(diagnostics, "0"));
    if (message->suggestion)
        (void)fprintf(stream, "      | %*s%s%s%s\n", (int)caret, "", paint(diagnostics, "32"),
                      message->suggestion, paint(diagnostics, "0"));
}

static uint32_t utf16_column(struct place line, uint32_t offset) {
    uint32_t column = 1;
    for (uint32_t at = line.start; at < offset; at++) {
        unsigned char byte = (unsigned char)line.source->text[at];
        column += ((byte & 0xC0) != 0x80) + (byte >= 0xF0);
    }
    return column;
}

static const char *columns_of(const struct diagnostics *diagnostics, struct place place) {
    struct place line = source_line_around(place.source, place.start);
    if (!diagnostics->as_ranges)
        return arena_format(diagnostics->arena, "%u", place.start - line.start + 1);
    if (place.end > line.end || place.end < place.start) place.end = line.end;
    return arena_format(diagnostics->arena, "%u-%u", utf16_column(line, place.start),
                        utf16_column(line, place.end));
}

static void print_message(const struct diagnostics *diagnostics, const struct message *message,
                          FILE *stream) {
    static const struct {
        const char *word, *color;
    } styles[] = {{"error", "1;31"}, {"warning", "1;35"}, {"remark", "1;34"}, {"note", "1;36"}};
    struct place place = message->place;
    struct position position = source_position(place.source, place.start);
    const char *column = columns_of(diagnostics, place);
    (void)fprintf(stream, "%s%s:%u:%s: %s%s:%s %s\n", paint(diagnostics, "1"), position.path,
                  position.line, column, paint(diagnostics, styles[message->severity].color),
                  styles[message->severity].word, paint(diagnostics, "0"), message->text);
    if (message->severity != SEVERITY_REMARK && !diagnostics->as_ranges)
        print_excerpt(diagnostics, message, stream);
    EACH (note, message->notes) print_message(diagnostics, note, stream);
}

static void print_includers(const struct source *source, FILE *stream) {
    if (!source->includer) return;
    print_includers(source->includer, stream);
    struct position position = source_position(source->includer, source->included_at);
    (void)fprintf(stream, "In file included from %s:%u:\n", position.path, position.line);
}

static int compare_messages(const void *left, const void *right) {
    const struct message *a = *(struct message *const *)left;
    const struct message *b = *(struct message *const *)right;
    if (a->order != b->order) return a->order < b->order ? -1 : 1;
    return a->arrival < b->arrival ? -1 : 1;
}

void diagnostics_print(struct diagnostics *diagnostics, FILE *stream) {
    if (!diagnostics->messages.count) return;
    qsort((void *)diagnostics->messages.items, diagnostics->messages.count,
          sizeof(struct message *), compare_messages);
    const struct source *previous = NULL;
    size_t errors = 0;
    EACH (message, diagnostics->messages) {
        if (message->severity == SEVERITY_ERROR && ++errors > MOST_SHOWN) {
            (void)fprintf(stream, "monc: %zu more errors are not shown\n",
                          diagnostics->error_count - MOST_SHOWN);
            break;
        }
        if (!previous || message->place.source != previous)
            print_includers(message->place.source, stream);
        previous = message->place.source;
        print_message(diagnostics, message, stream);
    }
    diagnostics->messages.count = 0;
}
