#include "report/story.h"

#include "support/system.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_LINES = 100000, MAX_PRINTED_LINES = 200 };

static struct story told;
const struct story *const story = &told;

#define HAPPENING_ROW(kind, phrase, place, other) {phrase, PLACE_##place, PLACE_##other},
static const struct {
    const char *phrase;
    enum place place, other_place;
} kinds[] = {HAPPENINGS(HAPPENING_ROW)};

static const char *or_empty(const char *text) {
    return text ? text : "";
}

/* The dot in "Buffer.ready[p.x]" that comes after the monitor's name. */
static const char *member_dot(const char *name) {
    const char *dot = NULL;
    for (; *name && (*name != '[' || !dot); name++)
        if (*name == '.') dot = name;
    return dot;
}

static void fill_in(FILE *out, char placeholder, const struct happening *happening) {
    const char *name = or_empty(happening->name), *dot = member_dot(name);
    switch (placeholder) {
    case 'n': fputs(name, out); break;
    case 'm': fwrite(name, 1, dot ? (size_t)(dot - name) : strlen(name), out); break;
    case 'q': fputs(dot ? dot + 1 : name, out); break;
    case 'o': fprintf(out, "%d", happening->other); break;
    case 'v': fprintf(out, "%lld", happening->value); break;
    default: fputs(or_empty(happening->detail), out);
    }
    if (happening->instance && (placeholder == 'n' || placeholder == 'm'))
        fprintf(out, " (here %s)", happening->instance);
}

char *story_phrase(const char *phrase, const struct happening *happening) {
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out) die("out of memory");
    for (; *phrase; phrase++) {
        if (*phrase == '$')
            fill_in(out, *++phrase, happening);
        else
            fputc(*phrase, out);
    }
    fclose(out);
    return text;
}

static void forget_older_half(void) {
    size_t half = MAX_LINES / 2;
    for (struct story_line *line = told.lines; line < told.lines + half; line++) {
        free(line->text);
        free(line->name);
        free(line->object_name);
        free(line->queue);
        free(line->file);
    }
    memmove(told.lines, told.lines + half, half * sizeof *told.lines);
    told.count -= half;
    told.omitted += half;
}

static void set_position(struct story_line *line, const char *where) {
    line->file = text_format("%s", where);
    char *colon = strrchr(line->file, ':');
    if (!colon) return;
    *colon = '\0';
    line->line = (int)strtol(colon + 1, NULL, 10);
}

static char *object_name(const struct happening *happening) {
    if (happening->instance) return text_format("%s", happening->instance);
    return story_phrase(happening->is_plain ? "$n" : "$m", happening);
}

void story_set_timed(void) {
    told.is_timed = true;
}

void story_set_heading(const char *title, const char *outcome) {
    told.title = title;
    told.outcome = outcome;
}

void story_set_output(const char *output, size_t size) {
    told.output = output;
    told.output_size = size;
}

void story_add(const struct happening *happening) {
    if (!told.lines) told.lines = reserve(MAX_LINES * sizeof *told.lines);
    if (told.count == MAX_LINES) forget_older_half();
    struct story_line *line = &told.lines[told.count++];
    enum place place = kinds[happening->kind].place;
    *line =
        (struct story_line){.kind = happening->kind,
                            .thread = happening->thread,
                            .other = happening->other,
                            .place = place,
                            .other_place = kinds[happening->kind].other_place,
                            .object = (uintptr_t)happening->object,
                            .value = happening->value,
                            .time = happening->time,
                            .text = story_phrase(kinds[happening->kind].phrase, happening),
                            .name = story_phrase("$n", happening),
                            .object_name = object_name(happening),
                            .queue = story_phrase(place == PLACE_GUARD ? "$d" : "$q", happening)};
    set_position(line, or_empty(happening->where));
}

/* Arrivals complete the picture of a monitor, but say nothing in a list of steps. */
static bool is_printed(const struct story_line *line) {
    return line->kind != HAPPENING_ARRIVES;
}

static char *position_of(const struct story_line *line) {
    return line->line ? text_format("%s:%d", line->file, line->line) : text_format("%s", "");
}

static int position_width(const struct story_line *first) {
    size_t width = 0;
    for (const struct story_line *line = first; line < told.lines + told.count; line++) {
        char *position = position_of(line);
        if (strlen(position) > width) width = strlen(position);
        free(position);
    }
    return (int)width;
}

int story_thread_count(void) {
    int last = 0;
    for (const struct story_line *line = told.lines; line < told.lines + told.count; line++) {
        if (line->thread > last) last = line->thread;
        if (line->other_place != PLACE_SAME && line->other > last) last = line->other;
    }
    return last + 1;
}

bool story_is_conclusion(const struct story_line *line) {
    return line->kind >= HAPPENING_BREAKS_INVARIANT;
}

void story_print(FILE *out) {
    const struct story_line *end = told.lines + told.count, *first = end;
    for (int printed = 0; first > told.lines && printed < MAX_PRINTED_LINES;)
        printed += is_printed(--first);
    if (first > told.lines) fputs("  (only the end is shown; --trace writes more)\n", out);
    int width = position_width(first);
    for (const struct story_line *line = first; line < end; line++) {
        if (!is_printed(line)) continue;
        if (line->kind == HAPPENING_CYCLE_BEGINS) {
            fprintf(out, "  -- %s\n", line->text);
            continue;
        }
        char *position = position_of(line);
        fprintf(out, "%c thread %-2d %-*s  %s\n", story_is_conclusion(line) ? '>' : ' ',
                line->thread, width, position, line->text);
        free(position);
    }
}
