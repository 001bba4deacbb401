/* monc runtime -o DIRECTORY
 *
 * The runtime's sources are pasted into one file, each after the private headers that it needs.
 * That works because no two of them define one name, even as a static function. */
#include "driver/files.h"
#include "driver/layout.h"
#include "driver/output.h"
#include "driver/report.h"
#include "driver/runtime_library.h"
#include "driver/subcommands.h"

#include <string.h>

static const char preamble[] =
    "/* The runtime of monc " MONC_VERSION ", written by `monc runtime`. Do not edit it.\n"
    " * Compile it as C11 or later, keep monc/ beside it, and link with -pthread. */\n"
    "#ifndef _GNU_SOURCE\n"
    "#define _GNU_SOURCE\n"
    "#endif\n";

struct single_file {
    struct buffer text;
    struct words pasted;
};

/* What lies between `opening`, with which the line starts, and `closing`; or null. */
static const char *enclosed(const char *line, const char *opening, const char *closing) {
    if (!starts_with(line, opening)) return NULL;
    line += strlen(opening);
    return formatted("%.*s", (int)strcspn(line, closing), line);
}

/* These count only before the first system header, where the preamble has the widest. */
static bool selects_features(const char *line) {
    const char *macro = enclosed(line, "#define _", " ");
    return macro && ends_with(macro, "_SOURCE");
}

static const char *find_private_header(const char *includer, const char *name) {
    const char *beside = formatted("%s%s", path_directory(includer), name);
    return path_resolved(beside) ? beside : layout_path(formatted("share/monc/runtime/%s", name));
}

static void paste(struct single_file *file, const char *path) {
    EACH (pasted, file->pasted) {
        if (same_file(pasted, path)) return;
    }
    words_add(&file->pasted, path);
    struct buffer body = {.arena = &command_arena};
    struct words lines = lines_of(buffer_text(file_must_read(path)));
    EACH (line, lines) {
        const char *private_header = enclosed(line, "#include \"", "\"");
        const char *public_header = enclosed(line, "#include <monc/", ">");
        if (private_header)
            paste(file, find_private_header(path, private_header));
        else if (public_header)
            buffer_format(&body, "#include \"monc/%s\"\n", public_header);
        else if (!selects_features(line))
            buffer_format(&body, "%s\n", line);
    }
    buffer_format(&file->text, "\n/* ======== %s ======== */\n\n%s", path_name(path),
                  buffer_text(&body));
}

static const char *runtime_as_one_file(void) {
    struct single_file file = {.text = {.arena = &command_arena}};
    buffer_put(&file.text, preamble);
    struct words sources = runtime_files(".c");
    EACH (source, sources) paste(&file, source);
    return buffer_text(&file.text);
}

int runtime_command(struct words words) {
    struct command_line line = command_line_parse(words);
    command_line_allow(line, ARG_OUTPUT, "runtime");
    const char *directory = command_line_value(line, "-o");
    if (!directory || !*directory) die("'monc runtime' needs '-o DIRECTORY'");
    if (!make_shared_directories(formatted("%s/monc", directory)))
        die_of_errno("create", directory);

    /* All are prepared before any is replaced, so that a failure mixes no two versions. */
    struct words headers = runtime_public_headers();
    struct output *outputs = allocate((headers.count + 1) * sizeof *outputs);
    int count = 0;
    EACH (header, headers) {
        const char *path = formatted("%s/monc/%s", directory, path_name(header));
        if (same_file(header, path)) die("'%s' is monc's own; choose another directory", path);
        outputs[count++] = output_prepare(header, path);
    }
    outputs[count++] =
        output_prepare_text(runtime_as_one_file(), formatted("%s/monc_runtime.c", directory));
    output_commit_all(outputs, count);
    return 0;
}
