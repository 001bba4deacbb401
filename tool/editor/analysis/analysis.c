#include "editor/analysis/analysis.h"

#include "check/check.h"
#include "driver/files.h"
#include "driver/process.h"
#include "driver/report.h"
#include "editor/format/lexemes.h"
#include "editor/protocol/documents.h"
#include "editor/protocol/values.h"
#include "front/inquiry.h"
#include "lower/lower.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_READINGS = 4 };

const char *error_log_in(const char *directory) {
    return formatted("%s/errors", directory);
}

json_int_t stamp_of_file(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return 0;
    return status.st_mtim.tv_sec * 1000000000LL + status.st_mtim.tv_nsec + status.st_size;
}

const char *uri_of_source(const struct analysis *analysis, const struct source *source) {
    return uri_for_editor(mirror_original(&analysis->mirror, source->path));
}

json_t *location_value(const struct analysis *analysis, struct place place) {
    return json_pack("{s:s, s:o}", "uri", uri_of_source(analysis, place.source), "range",
                     range_value(place));
}

/* What has gone to standard error since the last call. */
static const char *take_log(const struct analysis *analysis) {
    const char *text = buffer_text(file_must_read(error_log_in(analysis->directory)));
    if (ftruncate(STDERR_FILENO, 0) != 0) die_of_errno("empty", "the log");
    return text;
}

/* ---- Reading, in spite of a line that stops the preprocessor ---- */

/* Braces stay, so that the rest of the file keeps its shape. */
static void blank(char *text, struct place place) {
    for (uint32_t at = place.start; at < place.end; at++)
        if (text[at] != '{' && text[at] != '}') text[at] = ' ';
}

/* The compiler would blame the end of the file for a macro's open parenthesis. */
static bool blank_open_call(struct analysis *analysis, char *text) {
    const struct token *open = read_lexemes(&command_arena, analysis->unit.source).unbalanced;
    if (!open || !token_is(open, "(") || !is_identifier(open - 1)) return false;
    diagnose(&analysis->diagnostics, SEVERITY_ERROR, open->place, 0, "this '(' is never closed");
    struct place line = source_line_around(analysis->text, open->place.start);
    if (open[-1].place.start > line.start) line.start = open[-1].place.start;
    blank(text, line);
    return true;
}

/* Takes the preprocessor's complaints, and blanks their lines. False if none can be blanked. */
static bool blank_faults(struct analysis *analysis, char *text) {
    const char *log = take_log(analysis);
    if (!*log) return false;
    if (blank_open_call(analysis, text)) return true;
    size_t known = analysis->findings.placed.count;
    findings_read(&analysis->findings, log);
    bool has_blanked = false;
    for (size_t i = known; i < analysis->findings.placed.count; i++) {
        const struct finding *finding = analysis->findings.placed.items[i];
        bool is_here = same_word(finding->path, analysis->unit.source->path) && finding->line &&
                       finding->line <= analysis->text->line_starts.count;
        if (!is_here) continue;
        blank(text, source_line_around(analysis->text,
                                       analysis->text->line_starts.items[finding->line - 1]));
        has_blanked = true;
    }
    return has_blanked;
}

static enum discipline default_discipline(const struct analysis *analysis) {
    enum discipline discipline = DISCIPLINE_HOARE;
    const char *name = command_line_value(analysis->flags.line, "--discipline");
    if (name) discipline_from_name(name, &discipline);
    return discipline;
}

static void read_model(struct analysis *analysis, struct deferred_errors *deferred) {
    struct arena *arena = &analysis->arena;
    uint32_t length = analysis->text->length;
    char *text = arena_copy(arena, analysis->text->text, length);
    for (unsigned i = 0; i < MOST_READINGS; i++) {
        struct diagnostics found = {.arena = arena};
        struct source *source = source_from_bytes(arena, "", text, length);
        source->path = mirror_add(&analysis->mirror, analysis->path, source);
        analysis->unit = (struct unit){arena, &found, source, .is_for_editor = true};
        analysis->has_model = front_read(&analysis->unit, &analysis->compiler,
                                         default_discipline(analysis), deferred) == FRONT_MODEL;
        adopt_messages(&analysis->diagnostics, &found);
        analysis->unit.diagnostics = &analysis->diagnostics;
        if (analysis->has_model || !blank_faults(analysis, text)) return;
    }
}

/* ---- Messages ---- */

static struct words compiler_flags(const struct analysis *analysis) {
    struct words words = {0};
    words_add_all(&words, settings.compiler);
    words_add_pair(&words, "-iquote", path_directory(analysis->unit.source->path));
    struct words flags = {analysis->compiler.flags.items, analysis->compiler.flags.count};
    struct command_line line = command_line_parse(flags);
    FOR_EACH_ARGUMENT (argument, line) {
        /* Such a header is in the translation already. */
        if (!names_header(argument) || !ends_with(argument->value, ".mh"))
            add_argument(&words, argument);
    }
    words_add_pair(&words, "-I", settings.include_dir);
    words_add_all(&words, words_split("-fsyntax-only -fdiagnostics-color=never -x c"));
    return words;
}

static struct findings ask_compiler(const struct analysis *analysis, const char *generated,
                                    struct words warnings, bool *is_accepted) {
    struct words command = compiler_flags(analysis);
    words_add_all(&command, warnings);
    words_add(&command, generated);
    *is_accepted = process_run(command) == 0;
    struct findings findings = {0};
    const char *log = take_log(analysis);
    if (*log) findings_read(&findings, log);
    return findings;
}

/* A header is the main file only here. gcc has no option against this warning. */
static bool is_about_being_main(const struct analysis *analysis, const struct finding *finding) {
    return !ends_with(analysis->path, ".mc") && strstr(finding->text, "#pragma once");
}

static void compile_translation(struct analysis *analysis, struct deferred_errors deferred) {
    const char *generated = formatted("%s/translation.c", analysis->directory);
    struct buffer code = lower_unit(&analysis->unit, analysis->plan);
    if (!buffer_write_file(&code, generated)) die_of_errno("write", generated);
    bool is_accepted = false;
    struct findings findings = ask_compiler(
        analysis, generated, command_line_words(analysis->flags.line, ARG_WARNING), &is_accepted);
    /* The project may be built by a compiler that has other warnings. */
    if (!is_accepted && !findings.placed.count)
        findings = ask_compiler(analysis, generated, words_split("-Wall"), &is_accepted);
    bool has_better_errors = !is_accepted && deferred.list.count;
    if (has_better_errors) report_deferred_errors(&analysis->unit, deferred);
    EACH (finding, findings.placed) {
        if ((!has_better_errors || finding->warning) && !is_about_being_main(analysis, finding))
            PUSH(&command_arena, analysis->findings.placed, finding);
    }
    if (!is_accepted) words_add_all(&analysis->findings.unplaced, findings.unplaced);
}

static void find_messages(struct analysis *analysis, struct deferred_errors deferred) {
    struct unit *unit = &analysis->unit;
    struct command_line line = analysis->flags.line;
    FOR_EACH_ARGUMENT (argument, line) diagnostics_take_flag(unit->diagnostics, argument->words[0]);
    check_unit(unit);
    if (unit->diagnostics->error_count) {
        report_confirmed_errors(unit, &analysis->compiler, deferred);
        return;
    }
    struct options options = {.textbook = command_line_has(line, "--textbook"),
                              .no_proxy = command_line_has(line, "--no-proxy"),
                              .remarks = true};
    const struct plan *plan = plan_unit(unit, options);
    if (unit->diagnostics->error_count) return;
    analysis->plan = plan;
    compile_translation(analysis, deferred);
}

/* ---- The whole ---- */

static void note_inputs(struct analysis *analysis, struct words paths) {
    EACH (path, paths)
        json_object_set_new(analysis->inputs, path, json_integer(stamp_of_file(path)));
}

static void prepare(struct analysis *analysis, const char *text) {
    struct arena *arena = &analysis->arena;
    struct buffer given = {.bytes = (char *)text, .length = text ? strlen(text) : 0};
    const struct buffer *bytes = text ? &given : current_text(analysis->path);
    if (!bytes) die_of_errno("read", analysis->path);
    if (bytes->length > SOURCE_SIZE_LIMIT) die("it is over the limit of 64 MiB for one file");
    analysis->text = source_from_bytes(arena, analysis->path, buffer_text(bytes), bytes->length);
    analysis->flags = flags_for(analysis->path);
    if (chdir(analysis->directory) != 0) die_of_errno("enter", analysis->directory);
    analysis->mirror.root = formatted("%s/mirror", analysis->directory);
    analysis->diagnostics.arena = arena;
    analysis->compiler = (struct compiler){arena, .include_dir = settings.include_dir};
    EACH (word, settings.compiler) PUSH(arena, analysis->compiler.command, word);
    struct words flags = mirror_flags(&analysis->mirror, analysis->path, analysis->flags.line);
    EACH (word, flags) PUSH(arena, analysis->compiler.flags, word);
}

struct analysis *analyse(const char *path, const char *text, const char *directory,
                         enum depth depth) {
    struct analysis *analysis = malloc(sizeof *analysis);
    if (!analysis) die("out of memory");
    struct arena callers = command_arena;
    command_arena = (struct arena){0};
    *analysis = (struct analysis){.path = path, .directory = directory, .inputs = json_object()};
    prepare(analysis, text);
    struct deferred_errors deferred = {0};
    read_model(analysis, &deferred);
    note_inputs(analysis, analysis->flags.consulted);
    note_inputs(analysis, analysis->mirror.sought);
    if (analysis->has_model && depth == DEPTH_MESSAGES) find_messages(analysis, deferred);
    analysis->strings = command_arena;
    command_arena = callers;
    return analysis;
}

void analysis_free(struct analysis *analysis) {
    if (!analysis) return;
    inquiry_end(&analysis->unit);
    json_decref(analysis->inputs);
    arena_free(&analysis->arena);
    arena_free(&analysis->strings);
    free(analysis);
}
