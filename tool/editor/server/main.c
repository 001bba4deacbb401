/* monc-editor INCLUDE-DIRECTORY COMPILER...: the language server, which `monc lsp` becomes.
 *
 * It has one thread. Messages are taken in order, but all that have arrived are read first, so that
 * a burst of edits costs one analysis and a request that is moot costs nothing. */
#include "driver/report.h"
#include "editor/protocol/values.h"
#include "editor/server/requests.h"
#include "editor/server/schedule.h"

#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>

/* An analysis starts after this pause, in which the request that follows a keystroke is served. */
enum { PAUSE_MS = 3, MOST_READ_AHEAD = 1000 };

struct server {
    json_t *inbox;
    bool has_input, is_shut_down, has_exited;
};

/* ---- Notifications ---- */

static void close_document(struct document *document) {
    schedule_forget(document);
    client_notify("textDocument/publishDiagnostics",
                  json_pack("{s:s, s:[]}", "uri", document->uri, "diagnostics"));
    document_close(document);
}

static void take_changes(struct document *document, const json_t *changes, const json_t *version) {
    bool is_valid = json_is_array(changes);
    for (size_t i = 0; is_valid && i < json_array_size(changes); i++)
        is_valid = document_change(document, json_array_get(changes, i));
    if (!is_valid)
        client_warn(formatted("monc could not follow an edit of %s; close it and open it again",
                              document->path));
    document->version = json_integer_value(version);
    schedule_edited(document);
}

static void take_notification(const char *method, const json_t *parameters) {
    json_t *item = value_at(parameters, "textDocument");
    const char *uri = string_at(item, "uri");
    struct document *document = document_with_uri(uri);
    if (uri && same_word(method, "textDocument/didOpen")) {
        json_t *changes = json_pack("[O]", item);
        take_changes(document ? document : document_open(uri), changes, value_at(item, "version"));
        json_decref(changes);
    } else if (document && same_word(method, "textDocument/didChange")) {
        take_changes(document, value_at(parameters, "contentChanges"), value_at(item, "version"));
    } else if (document && same_word(method, "textDocument/didClose")) {
        close_document(document);
    } else if (is_one_of(method, "textDocument/didSave workspace/didChangeWatchedFiles")) {
        schedule_check_disk();
    }
}

/* ---- Requests ---- */

/* Whether a message in the inbox has this method, and `value` at `its_path`. */
static bool is_followed_by(const struct server *server, const char *method, const char *its_path,
                           const json_t *value) {
    for (size_t i = 0; i < json_array_size(server->inbox); i++) {
        const json_t *later = json_array_get(server->inbox, i);
        const char *its_method = string_at(later, "method");
        if (its_method && same_word(its_method, method) &&
            json_equal(value_at(later, its_path), value))
            return true;
    }
    return false;
}

static struct reply initialise(json_t *parameters) {
    if (settings.editor) return failure(ERROR_INVALID_REQUEST, "the server is initialised already");
    if (!json_is_object(parameters)) return failure(ERROR_INVALID_PARAMETERS, "expected an object");
    settings.editor = json_incref(parameters);
    return success(json_pack("{s:o, s:{s:s, s:s}}", "capabilities", server_capabilities(),
                             "serverInfo", "name", "monc", "version", MONC_VERSION));
}

static struct reply take_request(struct server *server, const char *method, json_t *request) {
    static const char uri[] = "params.textDocument.uri";
    json_t *parameters = value_at(request, "params");
    if (same_word(method, "initialize")) return initialise(parameters);
    if (!settings.editor) return failure(ERROR_NOT_INITIALISED, "'initialize' must come first");
    if (server->is_shut_down) return failure(ERROR_INVALID_REQUEST, "the server is shut down");
    server->is_shut_down = same_word(method, "shutdown");
    if (server->is_shut_down) return success(NULL);
    if (is_followed_by(server, "$/cancelRequest", "params.id", value_at(request, "id")))
        return failure(ERROR_CANCELLED, "the request was cancelled");
    if (is_routine_request(method) &&
        is_followed_by(server, "textDocument/didChange", uri, value_at(request, uri)))
        return failure(ERROR_CONTENT_MODIFIED, "the document has changed");
    return serve_request(method, parameters);
}

static void take_message(struct server *server, json_t *message) {
    const char *method = string_at(message, "method");
    json_t *id = value_at(message, "id");
    bool has_id = json_is_integer(id) || json_is_string(id);
    bool is_response = !method && (value_at(message, "result") || value_at(message, "error"));
    if (is_response) return;
    if (!method || (id && !has_id))
        client_reply(has_id ? id : NULL,
                     failure(ERROR_INVALID_REQUEST, "this is no request and no notification"));
    else if (has_id)
        client_reply(id, take_request(server, method, message));
    else if (same_word(method, "exit"))
        server->has_exited = true;
    else if (settings.editor && !server->is_shut_down)
        take_notification(method, value_at(message, "params"));
}

/* ---- The loop ---- */

static void read_input(struct server *server) {
    struct pollfd input = {client.input, .events = POLLIN};
    while (server->has_input && json_array_size(server->inbox) < MOST_READ_AHEAD &&
           poll(&input, 1, 0) > 0) {
        server->has_input = channel_fill(&client);
        const char *problem = NULL;
        for (json_t *message; (message = channel_take(&client, &problem)) || problem;) {
            if (message)
                json_array_append_new(server->inbox, message);
            else
                client_reply(NULL, failure(ERROR_PARSE, problem));
        }
    }
}

static void wait_for_event(const struct server *server) {
    struct pollfd sources[] = {{client.input, .events = POLLIN},
                               {schedule_descriptor(), .events = POLLIN}};
    bool has_work = !server->is_shut_down && schedule_has_work();
    int ready = poll(sources, COUNT_OF(sources), has_work ? PAUSE_MS : -1);
    if (ready == 0) schedule_start();
    /* An edit that has arrived may outdate the result. */
    if (ready > 0 && !sources[0].revents) schedule_finish();
}

static void take_step(struct server *server) {
    json_t *message = json_incref(json_array_get(server->inbox, 0));
    if (message) {
        json_array_remove(server->inbox, 0);
        take_message(server, message);
        json_decref(message);
    } else {
        wait_for_event(server);
    }
    read_input(server);
}

static void forget_documents(void) {
    while (open_documents) {
        schedule_forget(open_documents);
        document_close(open_documents);
    }
}

int main(int argc, char **argv) {
    if (argc < 3) die("monc-editor is run by monc; try 'monc lsp'");
    settings.include_dir = argv[1];
    settings.compiler = (struct words){(const char **)argv + 2, (size_t)argc - 2};
    (void)signal(SIGPIPE, SIG_IGN);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    struct server server = {json_array(), .has_input = true};
    while (!server.has_exited && (server.has_input || json_array_size(server.inbox))) {
        take_step(&server);
        arena_clear(&command_arena);
    }
    forget_documents();
    return server.is_shut_down ? 0 : 1;
}
