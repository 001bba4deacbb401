/* The requests about a document. */
#ifndef MONC_EDITOR_SERVER_REQUESTS_H
#define MONC_EDITOR_SERVER_REQUESTS_H

#include "editor/protocol/documents.h"
#include "editor/server/client.h"

struct request {
    const char *method;
    json_t *parameters;
    struct document *document;
};

/* What the server can do, for the reply to `initialize`. */
json_t *server_capabilities(void);

/* Whether an editor asks this by itself after each edit, so that an older question is moot. */
bool is_routine_request(const char *method);

struct reply serve_request(const char *method, json_t *parameters);

#endif
