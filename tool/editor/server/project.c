#include "editor/server/project.h"

#include "editor/format/lexemes.h"
#include "editor/protocol/values.h"
#include "editor/server/schedule.h"
#include "editor/server/search.h"

#include <string.h>

/* Null if there is no name at the request's position. */
static json_t *find_target(struct request request) {
    json_t *target =
        worker_ask(current_worker(request.document), "monc/target", request.parameters);
    return json_is_object(target) ? target : NULL;
}

static json_t *location_of(const json_t *place) {
    return json_pack("{s:O, s:O}", "uri", value_at(place, "uri"), "range",
                     value_at(place, "range"));
}

/* The locations of the places that have one of the `roles`. */
static json_t *locations(struct request request, enum reach reach, const char *roles) {
    json_t *found = json_array(), *target = find_target(request);
    if (!target) return found;
    struct search search = search_for(request.document, target, reach);
    const char *key;
    json_t *place;
    json_object_foreach(search.places, key, place) {
        if (is_one_of(string_at(place, "role"), roles))
            json_array_append_new(found, location_of(place));
    }
    json_decref(search.places);
    json_decref(target);
    return found;
}

struct reply find_definition(struct request request) {
    for (enum reach reach = REACH_DOCUMENT; reach <= REACH_PROJECT; reach++) {
        json_t *found = locations(request, reach, "definition");
        if (json_array_size(found)) return success(found);
        json_decref(found);
        json_t *target = find_target(request);
        bool may_be_elsewhere = json_is_true(value_at(target, "isOwn"));
        json_decref(target);
        if (!may_be_elsewhere) break;
    }
    return success(worker_ask(current_worker(request.document), "textDocument/declaration",
                              request.parameters));
}

struct reply find_references(struct request request) {
    bool wants_all = json_is_true(value_at(request.parameters, "context.includeDeclaration"));
    return success(
        locations(request, REACH_PROJECT, wants_all ? "use declaration definition" : "use"));
}

struct reply find_highlights(struct request request) {
    json_t *all = locations(request, REACH_DOCUMENT, "use declaration definition");
    json_t *own = json_array();
    for (size_t i = 0; i < json_array_size(all); i++) {
        json_t *location = json_array_get(all, i);
        if (same_word(string_at(location, "uri"), request.document->uri))
            json_array_append_new(own, json_pack("{s:O}", "range", value_at(location, "range")));
    }
    json_decref(all);
    return success(own);
}

/* Null if it can be renamed. */
static const char *why_fixed(const json_t *target) {
    if (!target) return "there is no name here to rename";
    if (json_is_true(value_at(target, "isOwn"))) return NULL;
    return formatted("'%s' is not a name that this project declares", string_at(target, "name"));
}

struct reply prepare_rename(struct request request) {
    json_t *target = find_target(request);
    const char *why = why_fixed(target);
    json_t *range = why ? NULL : json_incref(value_at(target, "place.range"));
    json_decref(target);
    return why ? failure(ERROR_FAILED, why) : success(range);
}

static bool is_name(const char *text) {
    struct source *source = source_from_bytes(&command_arena, "", text, strlen(text));
    const struct token *first = read_lexemes(&command_arena, source).all.first;
    return is_identifier(first) && token_is(first, text);
}

static json_t *edits_at(json_t *places, const char *new_name) {
    json_t *changes = json_object();
    const char *key;
    json_t *place;
    json_object_foreach(places, key, place) {
        const char *uri = string_at(place, "uri");
        if (!json_object_get(changes, uri)) json_object_set_new(changes, uri, json_array());
        json_array_append_new(
            json_object_get(changes, uri),
            json_pack("{s:O, s:s}", "range", value_at(place, "range"), "newText", new_name));
    }
    return json_pack("{s:o}", "changes", changes);
}

static struct reply rename_target(struct request request, json_t *target, const char *new_name) {
    json_object_set_new(target, "newName", json_string(new_name));
    struct search search = search_for(request.document, target, REACH_PROJECT);
    if (search.doubt && !search.obstacle) client_warn(search.doubt);
    struct reply reply =
        search.obstacle ? failure(ERROR_FAILED, formatted("cannot rename: %s", search.obstacle))
                        : success(edits_at(search.places, new_name));
    json_decref(search.places);
    return reply;
}

struct reply rename_everywhere(struct request request) {
    const char *new_name = string_at(request.parameters, "newName");
    if (!new_name || !is_name(new_name))
        return failure(ERROR_INVALID_PARAMETERS, "the new name must be an identifier of C");
    json_t *target = find_target(request);
    const char *why = why_fixed(target);
    struct reply reply =
        why ? failure(ERROR_FAILED, why) : rename_target(request, target, new_name);
    json_decref(target);
    return reply;
}
