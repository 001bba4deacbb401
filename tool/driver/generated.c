/* There are two routes.
 *
 * Usually the compiler reads the generated C, and a prefix map renames it. But some options record
 * the input's name without mapping it, and ccache and distcc cannot work with a name that is new
 * each time. Then the C is preprocessed, the names in that text are put right, and the compiler
 * reads the result, taking its name from the first line marker.
 *
 * Messages about preprocessed text are not the same: macros and comments are gone. So they are
 * never shown. If there are any, the first route is taken as well, for the sake of its messages. */
#include "driver/generated.h"

#include "driver/compiler.h"
#include "driver/files.h"
#include "driver/report.h"
#include "driver/scratch.h"
#include "driver/translator.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

struct job {
    struct command_line line;
    struct stand_in generated;
    struct compilation compilation;
};

/* ---- Arguments ---- */

/* The compiler applies one prefix map to a name, so monc's map has to include the user's. */
static const char *as_recorded(struct command_line line, const char *path) {
    const char *recorded = path;
    FOR_EACH_ARGUMENT (argument, line) {
        const char *word = argument->words[0];
        if (!starts_with(word, "-ffile-prefix-map=") && !starts_with(word, "-fdebug-prefix-map="))
            continue;
        const char *old = strchr(word, '=') + 1, *separator = strrchr(old, '=');
        if (separator && strncmp(path, old, (size_t)(separator - old)) == 0)
            recorded = formatted("%s%s", separator + 1, path + (separator - old));
    }
    return recorded;
}

/* Null where a name has a '=': gcc would split the map at the last, and clang at the first. */
static const char *prefix_map(struct command_line line, struct alias alias) {
    const char *recorded = as_recorded(line, alias.original);
    if (strchr(alias.temporary, '=') || strchr(recorded, '=')) return NULL;
    return formatted("-ffile-prefix-map=%s=%s", alias.temporary, recorded);
}

/* Whether the last option that decides it is one of `yes`. */
static bool is_switched_on(struct command_line line, const char *yes, const char *no) {
    bool on = false;
    FOR_EACH_ARGUMENT (argument, line) {
        if (is_one_of(argument->words[0], yes)) on = true;
        if (is_one_of(argument->words[0], no)) on = false;
    }
    return on;
}

/* gcc records options only. clang records its whole command line, so it is given the user's. */
static void record_users_line(struct words *arguments, struct command_line line) {
    static const struct {
        const char *yes, *no, *off, *text_option;
    } records[] = {
        {"-frecord-command-line -frecord-gcc-switches",
         "-fno-record-command-line -fno-record-gcc-switches", "-fno-record-command-line",
         "-record-command-line"},
        {"-grecord-command-line -grecord-gcc-switches",
         "-gno-record-command-line -gno-record-gcc-switches", "-gno-record-command-line",
         "-dwarf-debug-flags"},
    };
    for (size_t i = 0; i < COUNT_OF(records); i++) {
        if (!is_switched_on(line, records[i].yes, records[i].no)) continue;
        if (compiler_family() != FAMILY_CLANG) return;
        struct buffer text = {.arena = &command_arena};
        buffer_put(&text, "monc cc");
        EACH (word, command_line_words(line, ~0U)) {
            buffer_format(&text, " %s", backslashed(word, " \\"));
        }
        words_add(arguments, records[i].off);
        words_add_pair(arguments, "-Xclang", records[i].text_option);
        words_add_pair(arguments, "-Xclang", buffer_text(&text));
    }
}

/* clang would take the precompiled form, and refuse it for having been built without
 * -fexceptions. gcc goes back to the header by itself. */
static bool forces_precompiled_header(struct command_line line) {
    FOR_EACH_ARGUMENT (argument, line) {
        if (!same_word(argument->name, "-include")) continue;
        if (path_resolved(formatted("%s.gch", argument->value)) ||
            path_resolved(formatted("%s.pch", argument->value)))
            return compiler_family() == FAMILY_CLANG;
    }
    return false;
}

/* The user's options of the `kinds`, and the generated C as the input. */
static struct words reading_c(const struct job *job, unsigned kinds) {
    struct words arguments = {0};
    bool includes_as_text = forces_precompiled_header(job->line);
    FOR_EACH_ARGUMENT (argument, job->line) {
        if (!(argument->kind & kinds) || translator_inlines(argument)) continue;
        if (includes_as_text && same_word(argument->name, "-include")) {
            words_add_pair(&arguments, "-Xclang", "-include");
            words_add_pair(&arguments, "-Xclang", argument->value);
        } else {
            add_argument(&arguments, argument);
        }
    }
    words_add_all(&arguments, job->generated.search_options);
    EACH (alias, job->generated.aliases) {
        const char *map = prefix_map(job->line, alias);
        if (map) words_add(&arguments, map);
    }
    words_add_pair(&arguments, "-x", "c");
    words_add(&arguments, job->generated.path);
    return arguments;
}

/* The compiler ignores the preprocessor's options here, except those that bypass its driver. */
static struct words reading_preprocessed(const struct job *job, const char *path) {
    struct words arguments = {0};
    bool is_included_file = false;
    FOR_EACH_ARGUMENT (argument, job->line) {
        bool is_relayed = same_word(argument->name, "-Xclang");
        bool includes = is_relayed && is_one_of(argument->value, "-include -include-pch");
        bool is_done = includes || (is_relayed && is_included_file) ||
                       is_one_of(argument->name, "-I -D -U -include -iquote -isystem") ||
                       starts_with(argument->words[0], "-finput-charset=");
        if ((argument->kind & ARGS_COMPILER) && !is_done) add_argument(&arguments, argument);
        is_included_file = includes;
    }
    /* clang would expand its own macros, such as `unix`, a second time. */
    if (compiler_family() == FAMILY_CLANG)
        words_add_all(&arguments, words_split("-Qunused-arguments -Xclang -undef"));
    words_add(&arguments, path);
    return arguments;
}

static struct words to_output(const struct job *job, struct words arguments) {
    record_users_line(&arguments, job->line);
    words_add_all(&arguments, job->compilation.flags);
    if (job->compilation.output) words_add_pair(&arguments, "-o", job->compilation.output);
    return arguments;
}

/* ---- The two routes ---- */

static void copy_with_original_names(const struct job *job, const char *from, const char *to) {
    if (!buffer_write_file(with_original_names(file_must_read(from), job->generated), to))
        die_of_errno("write", to);
}

static int compile_c(const struct job *job) {
    struct words arguments = to_output(job, reading_c(job, ARGS_COMPILER));
    return compiler_call((struct compiler_call){arguments, true, job->compilation.messages});
}

/* `messages` is as in a compiler_call. */
static int preprocess(const struct job *job, struct words arguments, const char *output,
                      const char *messages) {
    const char *listing = scratch_path("listing");
    words_add(&arguments, "-E");
    words_add_pair(&arguments, "-o", listing);
    int status = compiler_call((struct compiler_call){arguments, true, messages});
    if (status == 0) copy_with_original_names(job, listing, output);
    return status;
}

/* Returns whether it went through. `messages` gets what the compiler had to say. */
static bool compile_preprocessed(const struct job *job, const char *messages, bool warns) {
    const char *path = scratch_path(formatted("%s.i", path_stem(job->generated.path)));
    struct words first = reading_c(job, ARGS_COMPILER & ~(unsigned)ARG_LISTING);
    struct words second = to_output(job, reading_preprocessed(job, path));
    /* As when it reads preprocessed text, so that options for later stages are no matter. */
    if (compiler_family() == FAMILY_CLANG) words_add(&first, "-Qunused-arguments");
    if (!warns) {
        words_add(&first, "-w");
        words_add(&second, "-w");
    }
    return preprocess(job, first, path, messages) == 0 &&
           compiler_call((struct compiler_call){second, false, messages}) == 0;
}

static int compile_by_second_route(const struct job *job) {
    const char *messages = scratch_path("messages");
    bool is_clean = !command_line_has(job->line, "-save-temps") &&
                    compile_preprocessed(job, messages, true) &&
                    file_must_read(messages)->length == 0;
    if (is_clean) return 0;
    int status = compile_c(job);
    if (status != 0) return status;
    messages = scratch_path("messages");
    if (compile_preprocessed(job, messages, false)) return 0;
    /* Only the launcher can have something to add. */
    fputs(buffer_text(file_must_read(messages)), stderr);
    return STATUS_SOURCE_ERROR;
}

static bool records_unmapped_name(struct command_line line) {
    FOR_EACH_ARGUMENT (argument, line) {
        const char *word = argument->words[0];
        if (starts_with(word, "-fsanitize=") && strstr(word, "address")) return true;
    }
    if (command_line_mentions(line, "-flto -fcallgraph-info")) return true;
    return command_line_mentions(line, "-emit-llvm -fembed-bitcode -fprofile- -fcs-profile- "
                                       "-fstack-usage -funique-internal-linkage-names "
                                       "-fsave-optimization-record -fmemory-profile") &&
           compiler_family() == FAMILY_CLANG;
}

static bool needs_second_route(const struct job *job) {
    if (command_line_mentions(job->line, "-fsyntax-only --analyze")) return false;
    EACH (alias, job->generated.aliases) {
        if (!prefix_map(job->line, alias)) return true;
    }
    return compiler_has_launcher() || records_unmapped_name(job->line);
}

int generated_compile(struct command_line line, struct stand_in generated,
                      struct compilation compilation) {
    struct job job = {line, generated, compilation};
    if (command_line_has(line, "-E") && !command_line_has(line, "-fsyntax-only")) {
        assert(compilation.output);
        return preprocess(&job, reading_c(&job, ARGS_COMPILER), compilation.output, NULL);
    }
    return needs_second_route(&job) ? compile_by_second_route(&job) : compile_c(&job);
}
