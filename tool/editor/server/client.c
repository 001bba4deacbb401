#include "editor/server/client.h"

#include "editor/protocol/values.h"

#include <unistd.h>

enum { MESSAGE_TYPE_WARNING = 2 };

struct channel client = {.input = STDIN_FILENO, .output = STDOUT_FILENO};

struct reply success(json_t *result) {
    return (struct reply){.result = result};
}

struct reply failure(enum error_code error, const char *text) {
    return (struct reply){.error = error, .text = text};
}

void client_reply(json_t *id, struct reply reply) {
    json_t *message = json_pack("{s:s, s:O?}", "jsonrpc", "2.0", "id", id);
    if (reply.error)
        json_object_set_new(
            message, "error",
            json_pack("{s:i, s:o}", "code", reply.error, "message", text_value(reply.text)));
    else
        json_object_set_new(message, "result", reply.result ? reply.result : json_null());
    channel_send(&client, message);
}

void client_notify(const char *method, json_t *parameters) {
    channel_send(&client, json_pack("{s:s, s:s, s:o}", "jsonrpc", "2.0", "method", method, "params",
                                    parameters));
}

void client_warn(const char *text) {
    client_notify("window/showMessage", json_pack("{s:i, s:o}", "type", MESSAGE_TYPE_WARNING,
                                                  "message", text_value(text)));
}
