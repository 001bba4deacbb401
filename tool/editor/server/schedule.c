#include "editor/server/schedule.h"

#include "driver/report.h"
#include "editor/protocol/values.h"
#include "editor/server/client.h"

#include <assert.h>
#include <stdlib.h>

/* Each holds a whole syntax tree. The others are made again when they are needed. */
enum { MOST_WORKERS = 4 };

struct progress {
    struct worker worker; /* of the last analysis that ended */
    json_t *inputs;       /* of that analysis: paths to their stamps */
    bool is_edited, has_new_inputs;
    unsigned long long used_at;
};

static struct worker running;
static struct document *running_for;
static unsigned long long now;

static bool is_due(const struct document *document) {
    return document->progress->is_edited || document->progress->has_new_inputs;
}

static void stop_running(void) {
    worker_stop(&running);
    running_for = NULL;
}

static void outdate_readers_of(const struct document *changed) {
    /* What the running analysis reads is not known yet. */
    stop_running();
    for (struct document *other = open_documents; other; other = other->next)
        if (other != changed && json_object_get(other->progress->inputs, changed->path))
            other->progress->has_new_inputs = true;
}

void schedule_edited(struct document *document) {
    if (!document->progress) document->progress = calloc(1, sizeof *document->progress);
    if (!document->progress) die("out of memory");
    document->progress->is_edited = true;
    document->progress->used_at = ++now;
    outdate_readers_of(document);
}

void schedule_forget(struct document *document) {
    outdate_readers_of(document);
    worker_stop(&document->progress->worker);
    json_decref(document->progress->inputs);
    free(document->progress);
    document->progress = NULL;
}

void schedule_check_disk(void) {
    for (struct document *document = open_documents; document; document = document->next) {
        const char *path;
        json_t *stamp;
        json_object_foreach(document->progress->inputs, path, stamp) {
            if (!document_with_path(path) && json_integer_value(stamp) != stamp_of_file(path))
                document->progress->has_new_inputs = true;
        }
    }
}

static struct document *most_urgent(void) {
    struct document *urgent = NULL;
    for (struct document *document = open_documents; document; document = document->next)
        if (is_due(document) &&
            (!urgent || document->progress->used_at > urgent->progress->used_at))
            urgent = document;
    return urgent;
}

bool schedule_has_work(void) {
    return !running_for && most_urgent();
}

static void start_for(struct document *document) {
    stop_running();
    running = worker_start(document->path, DEPTH_MESSAGES);
    running_for = document;
}

void schedule_start(void) {
    if (schedule_has_work()) start_for(most_urgent());
}

int schedule_descriptor(void) {
    return running_for ? running.channel.input : -1;
}

static void retire_least_used(const struct progress *spared) {
    struct progress *least = NULL;
    unsigned count = 0;
    for (struct document *document = open_documents; document; document = document->next) {
        struct progress *progress = document->progress;
        if (progress == spared || !progress->worker.process) continue;
        count++;
        if (!least || progress->used_at < least->used_at) least = progress;
    }
    if (count >= MOST_WORKERS) worker_stop(&least->worker);
}

void schedule_finish(void) {
    assert(running_for);
    struct progress *progress = running_for->progress;
    json_t *report = worker_report(&running);
    client_notify("textDocument/publishDiagnostics",
                  json_pack("{s:s, s:I, s:O}", "uri", running_for->uri, "version",
                            running_for->version, "diagnostics", value_at(report, "diagnostics")));
    worker_stop(&progress->worker);
    json_decref(progress->inputs);
    *progress = (struct progress){running, json_incref(value_at(report, "inputs")),
                                  .used_at = progress->used_at};
    json_decref(report);
    running = (struct worker){0};
    running_for = NULL;
    retire_least_used(progress);
}

struct worker *current_worker(struct document *document) {
    struct progress *progress = document->progress;
    progress->used_at = ++now;
    if (is_due(document) || !progress->worker.process) {
        if (running_for != document) start_for(document);
        schedule_finish();
    }
    return &progress->worker;
}

struct worker *recent_worker(struct document *document) {
    struct progress *progress = document->progress;
    bool is_recent = progress->worker.process && !progress->has_new_inputs;
    return is_recent ? &progress->worker : current_worker(document);
}
