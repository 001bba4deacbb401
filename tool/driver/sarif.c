#include "driver/sarif.h"

#include "driver/files.h"
#include "driver/json.h"
#include "driver/report.h"

#include <ctype.h>
#include <string.h>

static const char schema[] =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/* The name under which the log gives the working directory. */
static const char root_name[] = "SRCROOT";

static const char *uri_of(const char *path) {
    struct buffer uri = {.arena = &command_arena};
    if (*path == '/') buffer_put(&uri, "file://");
    for (const unsigned char *c = (const unsigned char *)path; *c; c++)
        buffer_format(&uri, isalnum(*c) || strchr("/-._~", *c) ? "%c" : "%%%02X", *c);
    return buffer_text(&uri);
}

static const char *root_directory(void) {
    const char *directory = working_directory();
    return ends_with(directory, "/") ? directory : formatted("%s/", directory);
}

/* Relative where it can be, since that is how a viewer finds the file in its own checkout. */
static json_t *artifact_location(const char *path) {
    if (starts_with(path, root_directory())) path += strlen(root_directory());
    while (starts_with(path, "./")) path += 1 + strspn(path + 1, "/");
    return json_pack("{ss ss*}", "uri", uri_of(path), "uriBaseId", *path == '/' ? NULL : root_name);
}

/* A single brace would start a placeholder. */
static json_t *message(const char *text) {
    struct buffer escaped = {.arena = &command_arena};
    for (const char *c = text; *c; c++) {
        buffer_add(&escaped, c, 1);
        if (*c == '{' || *c == '}') buffer_add(&escaped, c, 1);
    }
    return json_pack("{so}", "text", json_mended_string(buffer_text(&escaped)));
}

/* Null for line 0, which #line can name and SARIF cannot. */
static json_t *region(const struct finding *finding) {
    if (finding->line == 0) return NULL;
    json_t *region = json_pack("{sI}", "startLine", (json_int_t)finding->line);
    if (finding->column) {
        json_object_set_new(region, "startColumn", json_integer(finding->column));
        json_object_set_new(region, "endColumn", json_integer(finding->end_column));
    }
    return region;
}

static json_t *location(const struct finding *finding) {
    return json_pack("{s{so so*}}", "physicalLocation", "artifactLocation",
                     artifact_location(finding->path), "region", region(finding));
}

static json_t *related_locations(const struct finding *finding) {
    json_t *locations = finding->notes.count ? json_array() : NULL;
    EACH (note, finding->notes) {
        json_t *related = location(note);
        json_object_set_new(related, "id", json_integer((json_int_t)json_array_size(locations)));
        json_object_set_new(related, "message", message(note->text));
        json_array_append_new(locations, related);
    }
    return locations;
}

static const char *level_name(const struct finding *finding) {
    if (finding->level == LEVEL_ERROR) return "error";
    return finding->level == LEVEL_WARNING ? "warning" : "note";
}

static json_t *rule_for(const struct finding *finding) {
    const char *name = finding->warning ? finding->warning : level_name(finding);
    const char *description = finding->warning
                                  ? formatted("The warning -W%s", name)
                                  : formatted("Any %s that has no name of its own", name);
    return json_pack("{so so}", "id", json_mended_string(name), "shortDescription",
                     message(description));
}

/* Adds the item if it is new, and returns its index. */
static size_t add_once(json_t *array, json_t *item) {
    size_t index = 0;
    while (index < json_array_size(array) && !json_equal(json_array_get(array, index), item))
        index++;
    if (index == json_array_size(array)) json_array_append(array, item);
    return index;
}

static json_t *result(const struct finding *finding, json_t *rules) {
    json_t *rule = rule_for(finding);
    json_t *result = json_pack("{sO sI ss so s[o] so*}", "ruleId", json_object_get(rule, "id"),
                               "ruleIndex", (json_int_t)add_once(rules, rule), "level",
                               level_name(finding), "message", message(finding->text), "locations",
                               location(finding), "relatedLocations", related_locations(finding));
    json_decref(rule);
    return result;
}

static bool has_error(const struct findings *findings) {
    EACH (finding, findings->placed) {
        if (finding->level == LEVEL_ERROR) return true;
    }
    return false;
}

/* A run that finds errors has succeeded; one that fails without finding any has not. */
static json_t *invocation(const struct findings *findings, int status) {
    bool succeeded = status == 0 || (status == STATUS_SOURCE_ERROR && has_error(findings));
    json_t *notifications = json_array();
    EACH (text, findings->unplaced) {
        json_array_append_new(notifications,
                              json_pack("{ss so}", "level", succeeded ? "warning" : "error",
                                        "message", message(text)));
    }
    return json_pack("{sb si so}", "executionSuccessful", succeeded, "exitCode", status,
                     "toolExecutionNotifications", notifications);
}

static json_t *artifacts(struct words inputs) {
    json_t *artifacts = json_array();
    EACH (input, inputs) {
        json_t *artifact =
            json_pack("{so s[s]}", "location", artifact_location(input), "roles", "analysisTarget");
        add_once(artifacts, artifact);
        json_decref(artifact);
    }
    return artifacts;
}

const char *sarif_log(const struct findings *findings, struct words inputs, int status) {
    json_t *rules = json_array(), *results = json_array();
    EACH (finding, findings->placed) json_array_append_new(results, result(finding, rules));
    json_t *tool = json_pack("{s{ss ss so}}", "driver", "name", "monc", "version", MONC_VERSION,
                             "rules", rules);
    json_t *roots = json_pack("{s{ss}}", root_name, "uri", uri_of(root_directory()));
    json_t *run = json_pack("{so s[o] so so ss so}", "tool", tool, "invocations",
                            invocation(findings, status), "originalUriBaseIds", roots, "artifacts",
                            artifacts(inputs), "columnKind", "utf16CodeUnits", "results", results);
    json_t *log = json_pack("{ss ss s[o]}", "$schema", schema, "version", "2.1.0", "runs", run);
    return formatted("%s\n", json_text(log, JSON_INDENT(2)));
}
