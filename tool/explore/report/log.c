#include "report/log.h"

#include "report/story.h"
#include "support/system.h"

#include <fcntl.h>
#include <string.h>

static const char *take_text(const char **at, const char *end) {
    const char *text = *at;
    if (text < end) *at += strlen(text) + 1;
    return text < end ? text : "";
}

/* The program could write to the log, so none of it is trusted. */
static bool is_sound(const struct happening *happening) {
    return (unsigned)happening->kind < HAPPENING_KIND_COUNT &&
           (unsigned)happening->thread <= LOG_MAX_RECORDS &&
           (unsigned)happening->other <= LOG_MAX_RECORDS;
}

bool log_read(const char *path) {
    story_set_timed();
    size_t size;
    const struct log *log = (const struct log *)read_all(open(path, O_RDONLY), &size);
    if (size < sizeof *log) return true; /* the program never used a construct */
    if (log->used > size - sizeof *log) return false;
    struct happening happening;
    for (const char *at = log->records, *end = at + log->used; at + sizeof happening < end;) {
        memcpy(&happening, at, sizeof happening);
        at += sizeof happening;
        happening.name = take_text(&at, end);
        happening.instance = NULL;
        happening.where = take_text(&at, end);
        happening.detail = take_text(&at, end);
        if (!is_sound(&happening)) return false;
        story_add(&happening);
    }
    return !log->is_full;
}
