/* Speaking to the editor. */
#ifndef MONC_EDITOR_SERVER_CLIENT_H
#define MONC_EDITOR_SERVER_CLIENT_H

#include "editor/protocol/channel.h"

enum error_code {
    ERROR_NONE = 0,
    ERROR_PARSE = -32700,
    ERROR_INVALID_REQUEST = -32600,
    ERROR_METHOD_NOT_FOUND = -32601,
    ERROR_INVALID_PARAMETERS = -32602,
    ERROR_NOT_INITIALISED = -32002,
    ERROR_CANCELLED = -32800,
    ERROR_CONTENT_MODIFIED = -32801,
    ERROR_FAILED = -32803
};

/* A result, or an error with its text. */
struct reply {
    json_t *result;
    enum error_code error;
    const char *text;
};

extern struct channel client;

struct reply success(json_t *result);
struct reply failure(enum error_code error, const char *text);

/* These two release the result and the parameters. `id` may be null. */
void client_reply(json_t *id, struct reply reply);
void client_notify(const char *method, json_t *parameters);

void client_warn(const char *text);

#endif
