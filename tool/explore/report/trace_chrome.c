/* The Chrome trace format: an instant for each line of the story, and on each thread's track a
 * slice for each stretch that it spends inside a monitor or in one of its queues. */
#include "report/json.h"
#include "report/story.h"
#include "report/trace.h"
#include "support/system.h"

#include <stdlib.h>
#include <string.h>

/* A schedule has an order but no times. */
enum { MICROSECONDS_PER_LINE = 10 };

struct stay {
    enum place place;
    const struct story_line *cause;
};

/* Its stays are innermost last. Only that one is drawn, so slices never overlap. */
struct track {
    struct stay *stays;
    size_t count;
    double since;
};

static double time_of(const struct story_line *line) {
    return story->is_timed ? line->time : (double)(line - story->lines) * MICROSECONDS_PER_LINE;
}

static void begin_event(FILE *out, const char *phase, int thread, double time, const char *name) {
    fprintf(out, ",\n{\"ph\":\"%s\",\"pid\":1,\"tid\":%d,\"ts\":%.3f,\"name\":", phase, thread + 1,
            time);
    json_string(out, name);
}

static void write_slice(FILE *out, struct track *track, int thread, double end) {
    static const char *const labels[] = {
        [PLACE_ENTRY] = "entering", [PLACE_INSIDE] = "inside",    [PLACE_CONDITION] = "waiting on",
        [PLACE_GUARD] = "awaiting", [PLACE_URGENT] = "urgent in", [PLACE_WOKEN] = "woken on"};
    if (track->count > 0) {
        const struct stay *stay = &track->stays[track->count - 1];
        char *name = text_format("%s %s", labels[stay->place],
                                 stay->place == PLACE_INSIDE || stay->place == PLACE_URGENT
                                     ? stay->cause->object_name
                                     : stay->cause->name);
        begin_event(out, "X", thread, track->since, name);
        fprintf(out, ",\"dur\":%.3f}", end - track->since);
        free(name);
    }
    track->since = end;
}

static void move(FILE *out, struct track *tracks, int thread, enum place place,
                 const struct story_line *line) {
    if (place == PLACE_SAME) return;
    struct track *track = &tracks[thread];
    write_slice(out, track, thread, time_of(line));
    size_t kept = 0;
    for (size_t i = 0; i < track->count; i++)
        if (track->stays[i].cause->object != line->object) track->stays[kept++] = track->stays[i];
    track->stays = resize(track->stays, (kept + 1) * sizeof *track->stays);
    track->stays[kept] = (struct stay){place, line};
    track->count = kept + (place != PLACE_OUTSIDE);
}

static void write_line(FILE *out, struct track *tracks, const struct story_line *line) {
    move(out, tracks, line->thread, line->place, line);
    move(out, tracks, line->other, line->other_place, line);
    begin_event(out, "i", line->thread, time_of(line), line->text);
    fputs(",\"s\":\"t\",\"args\":{\"file\":", out);
    json_string(out, line->file);
    fprintf(out, ",\"line\":%d}}", line->line);
}

void trace_write_chrome(FILE *out) {
    int thread_count = story_thread_count();
    struct track *tracks = reserve((size_t)thread_count * sizeof *tracks);
    fprintf(out, "{\"otherData\":{\"version\":%d,\"outcome\":", TRACE_VERSION);
    json_string(out, story->outcome);
    fputs("},\n\"traceEvents\":[\n{\"ph\":\"M\",\"pid\":1,\"name\":\"process_name\","
          "\"args\":{\"name\":",
          out);
    json_string(out, story->title);
    fputs("}}", out);
    for (size_t i = 0; i < story->count; i++) write_line(out, tracks, &story->lines[i]);
    double end =
        story->count ? time_of(&story->lines[story->count - 1]) + MICROSECONDS_PER_LINE : 0;
    for (int thread = 0; thread < thread_count; thread++) {
        write_slice(out, &tracks[thread], thread, end);
        begin_event(out, "M", thread, 0, "thread_name");
        fprintf(out, ",\"args\":{\"name\":\"thread %d\"}}", thread);
    }
    fputs("\n]}\n", out);
}
