/* The page is page.html, with the story and its source files in place of the word STORY. */
#include "report/json.h"
#include "report/story.h"
#include "report/trace.h"
#include "support/system.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_SOURCE_SIZE = 4 << 20 };

extern const char page_template[];
__asm__(".pushsection .rodata\n"
        "page_template: .incbin \"report/page.html\"\n"
        ".byte 0\n"
        ".popsection\n");

/* A position can name anything at all, by #line. */
static void write_source(FILE *out, const char *path) {
    struct stat status;
    int descriptor = open(path, O_RDONLY | O_NONBLOCK);
    size_t size = 0;
    char *text = NULL;
    if (descriptor >= 0 && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) &&
        status.st_size <= MAX_SOURCE_SIZE)
        text = read_all(descriptor, &size);
    json_bytes(out, text ? text : "", size);
    free(text);
    if (descriptor >= 0) close(descriptor);
}

static void write_sources(FILE *out) {
    const char **written = NULL;
    size_t count = 0;
    for (const struct story_line *line = story->lines; line < story->lines + story->count; line++) {
        size_t index = 0;
        while (index < count && strcmp(written[index], line->file) != 0) index++;
        if (index < count) continue;
        written = resize(written, ++count * sizeof *written);
        written[index] = line->file;
        fputs(index ? ",\n[" : "\n[", out);
        json_string(out, line->file);
        fputc(',', out);
        write_source(out, line->file);
        fputc(']', out);
    }
    free(written);
}

static void write_field(FILE *out, const char *name, const char *text) {
    fprintf(out, ",\"%s\":", name);
    json_string(out, text);
}

static void write_line(FILE *out, const struct story_line *line) {
    static const char *const places[] = {"",          "outside", "entry",  "inside",
                                         "condition", "guard",   "urgent", "woken"};
    fprintf(out, "\n{\"thread\":%d,\"line\":%d", line->thread, line->line);
    write_field(out, "file", line->file);
    write_field(out, "text", line->text);
    if (story->is_timed) fprintf(out, ",\"time\":%.1f", line->time);
    if (story_is_conclusion(line)) fputs(",\"fails\":true", out);
    if (line->place != PLACE_SAME || line->other_place != PLACE_SAME) {
        fprintf(out, ",\"object\":\"%zx\",\"other\":%d,\"rank\":%lld", (size_t)line->object,
                line->other, line->value);
        write_field(out, "name", line->object_name);
        write_field(out, "queue", line->queue);
        write_field(out, "place", places[line->place]);
        write_field(out, "otherPlace", places[line->other_place]);
    }
    fputc('}', out);
}

static void write_story(FILE *out) {
    fprintf(out, "{\"version\":%d,\"threads\":%d,\"omitted\":%zu,\"output\":", TRACE_VERSION,
            story_thread_count(), story->omitted);
    json_bytes(out, story->output ? story->output : "", story->output_size);
    write_field(out, "title", story->title);
    write_field(out, "outcome", story->outcome);
    fputs(",\"sources\":[", out);
    write_sources(out);
    fputs("],\"steps\":[", out);
    for (size_t i = 0; i < story->count; i++) {
        if (i > 0) fputc(',', out);
        write_line(out, &story->lines[i]);
    }
    fputs("]}", out);
}

void trace_write_page(FILE *out) {
    const char *mark = strstr(page_template, "STORY");
    fwrite(page_template, 1, (size_t)(mark - page_template), out);
    write_story(out);
    fputs(mark + strlen("STORY"), out);
}
