#include "driver/database.h"

#include "driver/build.h"
#include "driver/compiler.h"
#include "driver/files.h"
#include "driver/json.h"
#include "driver/output.h"
#include "driver/report.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

static json_t *string_for(const char *text) {
    json_t *string = json_string(text);
    if (!string) die("a compilation database cannot hold '%s', which is not UTF-8", text);
    return string;
}

static const char *output_of(struct command_line line, const struct argument *source) {
    bool links = command_line_count(line, ARG_STAGE) == 0;
    const char *output = links ? NULL : build_output(line, source->value);
    return output ? output : formatted("%s.o", path_stem(source->value));
}

/* The command that compiles just this source. */
static struct words command_for(struct command_line line, const struct argument *source) {
    struct words command = is_monitor_c(source) ? words_split("monc cc") : compiler_command();
    unsigned kinds = ARGS_COMPILER | ARG_STAGE | (is_monitor_c(source) ? ARG_MONC : 0);
    words_add_all(&command, command_line_words(line, kinds));
    if (command_line_count(line, ARG_STAGE) == 0) words_add(&command, "-c");
    if (!same_word(source->language, "none")) words_add_pair(&command, "-x", source->language);
    words_add(&command, source->value);
    words_add_pair(&command, "-o", output_of(line, source));
    return command;
}

static json_t *entry_for(struct command_line line, const struct argument *source, const char *file,
                         const char *output) {
    json_t *arguments = json_array();
    struct words command = command_for(line, source);
    EACH (word, command) json_array_append_new(arguments, string_for(word));
    return json_pack("{so so so so}", "directory", string_for(working_directory()), "file",
                     string_for(file), "output", string_for(output), "arguments", arguments);
}

void database_write_fragment(struct command_line line, const char *path) {
    struct buffer text = {.arena = &command_arena};
    FOR_EACH_ARGUMENT (source, line) {
        if (!is_source(source)) continue;
        json_t *entry = entry_for(line, source, source->value, output_of(line, source));
        buffer_format(&text, "%s,\n", json_text(entry, 0));
    }
    output_write(path, buffer_text(&text));
}

static json_t *read_entries(const char *path) {
    if (access(path, F_OK) != 0) return json_array();
    const struct buffer *text = file_must_read(path);
    json_t *entries = text->length ? json_loadb(text->bytes, text->length, 0, NULL) : json_array();
    if (!json_is_array(entries)) die("'%s' is not a compilation database", path);
    return entries;
}

static bool agree_on(const json_t *first, const json_t *second, const char *key) {
    return json_equal(json_object_get(first, key), json_object_get(second, key));
}

static void replace_entry(json_t *entries, json_t *entry) {
    for (size_t i = json_array_size(entries); i-- > 0;) {
        const json_t *old = json_array_get(entries, i);
        if (agree_on(old, entry, "file") && agree_on(old, entry, "output"))
            json_array_remove(entries, i);
    }
    json_array_append_new(entries, entry);
}

void database_update(struct command_line line, const char *path) {
    /* The file is replaced, not rewritten, so the lock is on its directory. */
    int lock = open(formatted("%s.", path_directory(path)), O_RDONLY | O_CLOEXEC);
    if (lock < 0 || flock(lock, LOCK_EX) != 0) die_of_errno("write", path);
    json_t *entries = read_entries(path);
    FOR_EACH_ARGUMENT (source, line) {
        if (is_monitor_c(source))
            replace_entry(entries, entry_for(line, source, path_absolute(source->value),
                                             path_absolute(output_of(line, source))));
    }
    output_write(path, formatted("%s\n", json_text(entries, JSON_INDENT(2))));
    close(lock);
}
