#include "front/staging.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_gathered(const struct staging *staging, const char *path) {
    EACH (source, staging->sources) {
        if (strcmp(source->path, path) == 0) return true;
    }
    return false;
}

static void gather_neighbours(struct staging *staging, const struct source *source) {
    const char *directory = directory_of(staging->arena, source->path);
    for (const char *at = strstr(source->text, "include"); at; at = strstr(at, "include")) {
        at += strlen("include");
        at += strspn(at, " \t");
        if (*at != '"') continue;
        int length = (int)strcspn(++at, "\"/\n");
        if (at[length] != '"') continue;
        const char *path = arena_format(staging->arena, "%s%.*s", directory, length, at);
        const char *problem = NULL;
        const struct source *header =
            is_gathered(staging, path) ? NULL : source_load(staging->arena, path, &problem);
        if (header) PUSH(staging->arena, staging->sources, header);
    }
}

bool staging_open(struct staging *staging) {
    sigset_t interrupts;
    sigemptyset(&interrupts);
    sigaddset(&interrupts, SIGHUP);
    sigaddset(&interrupts, SIGINT);
    sigaddset(&interrupts, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &interrupts, &staging->signal_mask);
    staging->holds_signals = true;
    const char *temporary = getenv("TMPDIR");
    char *directory = arena_format(staging->arena, "%s/monc-XXXXXX",
                                   temporary && *temporary ? temporary : "/tmp");
    if (!mkdtemp(directory)) return false;
    staging->directory = arena_format(staging->arena, "%s/", directory);
    return true;
}

bool staging_add(struct staging *staging, const char *name, const struct buffer *text) {
    PUSH(staging->arena, staging->copies,
         arena_format(staging->arena, "%s%s", staging->directory, name));
    return buffer_write_file(text, LAST(staging->copies));
}

static bool copy_all(struct staging *staging) {
    if (!staging_open(staging)) return false;
    EACH (source, staging->sources) {
        const char *name = source->path + strlen(directory_of(staging->arena, source->path));
        struct buffer text = {.bytes = (char *)source->text, .length = source->length};
        if (!staging_add(staging, name, &text)) return false;
    }
    return true;
}

const char *stage_as_utf8(struct staging *staging, const struct source *source) {
    bool needed = false;
    PUSH(staging->arena, staging->sources, source);
    EACH (gathered, staging->sources) {
        needed |= gathered->was_utf16;
        gather_neighbours(staging, gathered);
    }
    if (!needed) return source->path;
    if (copy_all(staging)) return staging->copies.items[0];
    (void)fprintf(stderr, "monc: error: cannot make a UTF-8 copy of '%s': %s\n", source->path,
                  strerror(errno));
    return NULL;
}

void staging_remove(struct staging *staging) {
    EACH (copy, staging->copies) unlink(copy);
    if (staging->directory) rmdir(staging->directory);
    if (staging->holds_signals) pthread_sigmask(SIG_SETMASK, &staging->signal_mask, NULL);
}
