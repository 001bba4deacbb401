/* Each file that mentions the name is analysed, and gives a group of places for each thing of that
 * name. Two groups are the same thing if they share a place, as in a header; or if the linker would
 * join them: they have one external name, and they do not both define it. So a directory may hold
 * many programs that each have their own `Buffer`. */
#include "editor/server/search.h"

#include "driver/files.h"
#include "driver/json.h"
#include "editor/protocol/values.h"
#include "editor/server/schedule.h"

#include <string.h>
#include <sys/stat.h>

enum { MOST_ENTRIES = 100000 };

struct survey {
    json_t *target, *groups;
    json_t *seen; /* the files that some analysis has read */
    struct words sources, headers;
    size_t entries;
    const char *obstacle;
};

static void add_candidate(struct survey *survey, const char *path) {
    if (is_one_of(path_suffix(path), ".mc .c")) words_add(&survey->sources, path);
    if (is_one_of(path_suffix(path), ".mh .h")) words_add(&survey->headers, path);
}

static void list_directory(struct survey *survey, const char *directory) {
    struct words paths = files_in(directory, "");
    EACH (path, paths) {
        struct stat status;
        if (++survey->entries > MOST_ENTRIES) {
            survey->obstacle = "the project's folder has too many files to search";
            return;
        }
        if (path_name(path)[0] == '.' || lstat(path, &status) != 0) continue;
        if (S_ISDIR(status.st_mode))
            list_directory(survey, path);
        else
            add_candidate(survey, canonical_path(path));
    }
}

static void list_project(struct survey *survey, const struct document *document) {
    const json_t *folders = value_at(settings.editor, "workspaceFolders");
    struct words roots = {0};
    for (size_t i = 0; i < json_array_size(folders); i++) {
        const char *uri = string_at(json_array_get(folders, i), "uri");
        if (uri) words_add(&roots, path_of_uri(uri));
    }
    const char *root_uri = string_at(settings.editor, "rootUri");
    if (!roots.count && root_uri) words_add(&roots, path_of_uri(root_uri));
    bool is_within = false;
    EACH (root, roots) is_within |= starts_with(document->path, formatted("%s/", root));
    if (!is_within) words_add(&roots, canonical_path(path_directory(document->path)));
    EACH (root, roots) list_directory(survey, root);
    for (const struct document *open = open_documents; open; open = open->next)
        add_candidate(survey, open->path);
}

static void ask(struct survey *survey, struct worker *worker, const char *path) {
    json_t *answer = worker_ask(worker, "monc/occurrences", survey->target);
    if (!json_is_object(answer))
        survey->obstacle = formatted("%s has the name too, and cannot be read", path_name(path));
    json_array_extend(survey->groups, value_at(answer, "groups"));
    json_object_update(survey->seen, value_at(answer, "files"));
    json_object_set_new(survey->seen, path, json_true());
    json_decref(answer);
}

static bool mentions(const char *path, const char *name) {
    /* A large project would fill the arena. */
    struct arena kept = command_arena;
    command_arena = (struct arena){0};
    const struct buffer *bytes = current_text(path);
    const struct source *source =
        bytes ? source_from_bytes(&command_arena, path, buffer_text(bytes), bytes->length) : NULL;
    bool is_there = source && strstr(source->text, name);
    arena_free(&command_arena);
    command_arena = kept;
    return is_there;
}

static void visit(struct survey *survey, const char *path) {
    if (json_object_get(survey->seen, path) || !mentions(path, string_at(survey->target, "name")))
        return;
    struct worker worker = worker_start(path, DEPTH_NAMES);
    json_decref(worker_report(&worker));
    ask(survey, &worker, path);
    worker_stop(&worker);
}

static const char *key_of(const json_t *place) {
    return formatted("%s %s", string_at(place, "uri"),
                     json_text(json_incref(value_at(place, "range.start")), JSON_SORT_KEYS));
}

static bool shares_place(const json_t *group, const json_t *places) {
    const json_t *own = value_at(group, "places");
    for (size_t i = 0; i < json_array_size(own); i++)
        if (json_object_get(places, key_of(json_array_get(own, i)))) return true;
    return false;
}

static bool is_linked(const json_t *group, const json_t *joined) {
    for (size_t i = 0; i < json_array_size(joined); i++) {
        const json_t *other = json_array_get(joined, i);
        bool both_define =
            json_is_true(value_at(group, "defines")) && json_is_true(value_at(other, "defines"));
        if (!both_define && json_equal(value_at(group, "link"), value_at(other, "link")))
            return true;
    }
    return false;
}

static void join(struct search *search, const json_t *group) {
    const json_t *own = value_at(group, "places");
    for (size_t i = 0; i < json_array_size(own); i++)
        json_object_set(search->places, key_of(json_array_get(own, i)), json_array_get(own, i));
    const char *obstacle = string_at(group, "obstacle"), *doubt = string_at(group, "doubt");
    if (obstacle && !search->obstacle) search->obstacle = formatted("%s", obstacle);
    if (doubt && !search->doubt) search->doubt = formatted("%s", doubt);
}

static struct search join_groups(const struct survey *survey) {
    struct search search = {json_object(), .obstacle = survey->obstacle};
    json_t *start = value_at(survey->target, "place"), *joined = json_array();
    json_object_set(search.places, key_of(start), start);
    for (size_t i = 0; i < json_array_size(survey->groups);) {
        json_t *group = json_array_get(survey->groups, i++);
        if (!shares_place(group, search.places) && !is_linked(group, joined)) continue;
        join(&search, group);
        json_array_append(joined, group);
        json_array_remove(survey->groups, i - 1);
        i = 0;
    }
    json_decref(joined);
    return search;
}

struct search search_for(struct document *document, json_t *target, enum reach reach) {
    struct survey survey = {target, json_array(), .seen = json_object()};
    ask(&survey, current_worker(document), document->path);
    if (reach == REACH_PROJECT && !value_at(target, "scope")) {
        list_project(&survey, document);
        /* A header may need what its includer declares, so it is read alone only as a last resort.
         */
        EACH (path, survey.sources) visit(&survey, path);
        EACH (path, survey.headers) visit(&survey, path);
    }
    struct search search = join_groups(&survey);
    json_decref(survey.groups);
    json_decref(survey.seen);
    return search;
}
