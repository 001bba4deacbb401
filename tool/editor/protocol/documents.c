#include "editor/protocol/documents.h"

#include "driver/files.h"
#include "driver/report.h"
#include "editor/protocol/values.h"

#include <stdlib.h>
#include <string.h>

struct document *open_documents;

static void *checked(void *memory) {
    if (!memory) die("out of memory");
    return memory;
}

struct document *document_with_uri(const char *uri) {
    struct document *document = uri ? open_documents : NULL;
    while (document && !same_word(document->uri, uri)) document = document->next;
    return document;
}

struct document *document_with_path(const char *canonical_path) {
    struct document *document = open_documents;
    while (document && !same_word(document->path, canonical_path)) document = document->next;
    return document;
}

struct document *document_open(const char *uri) {
    struct document *document = checked(calloc(1, sizeof *document));
    document->uri = checked(strdup(uri));
    document->path = checked(strdup(path_of_uri(uri)));
    document->text = checked(strdup(""));
    document->next = open_documents;
    return open_documents = document;
}

void document_close(struct document *document) {
    struct document **link = &open_documents;
    while (*link != document) link = &(*link)->next;
    *link = document->next;
    free(document->uri);
    free(document->path);
    free(document->text);
    free(document);
}

bool document_change(struct document *document, const json_t *change) {
    const json_t *text = value_at(change, "text"), *range = value_at(change, "range");
    bool is_partial = range && !json_is_null(range);
    if (!json_is_string(text) || (is_partial && !is_range(range))) return false;
    size_t start = 0, end = document->length;
    if (is_partial) {
        start = offset_of(document->text, document->length, value_at(range, "start"));
        end = offset_of(document->text, document->length, value_at(range, "end"));
    }
    if (end < start) return false;
    size_t length = document->length - (end - start) + json_string_length(text);
    char *changed = checked(malloc(length + 1));
    char *at = mempcpy(changed, document->text, start);
    at = mempcpy(at, json_string_value(text), json_string_length(text));
    memcpy(at, document->text + end, document->length - end + 1);
    free(document->text);
    document->text = changed;
    document->length = length;
    return true;
}

const char *uri_for_editor(const char *path) {
    path = canonical_path(path);
    const struct document *document = document_with_path(path);
    return document ? document->uri : uri_of_path(path);
}

const struct buffer *current_text(const char *path) {
    const struct document *document = document_with_path(canonical_path(path));
    struct buffer *text = NEW(&command_arena, struct buffer);
    text->arena = &command_arena;
    if (document) buffer_add(text, document->text, document->length);
    bool exists =
        document || (is_regular_file(path) && buffer_read_file(text, path, SOURCE_SIZE_LIMIT));
    return exists ? text : NULL;
}
