/* The texts that the editor has open. They count in place of the files. */
#ifndef MONC_EDITOR_PROTOCOL_DOCUMENTS_H
#define MONC_EDITOR_PROTOCOL_DOCUMENTS_H

#include "support/buffer.h"

#include <jansson.h>

struct document {
    struct document *next;
    char *uri, *path, *text;
    size_t length;
    json_int_t version;
    struct progress *progress; /* the server's */
};

extern struct document *open_documents;

/* Both give null if there is none. */
struct document *document_with_uri(const char *uri);
struct document *document_with_path(const char *canonical_path);

/* It has no text yet. */
struct document *document_open(const char *uri);
void document_close(struct document *document);

/* Takes an object with a `text` and perhaps a `range`. False if it is not one. */
bool document_change(struct document *document, const json_t *change);

/* As the editor spells it, if it has the file open. */
const char *uri_for_editor(const char *path);

/* The open text or else the file's; null if there is neither. */
const struct buffer *current_text(const char *path);

#endif
