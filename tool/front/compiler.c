#include "front/compiler.h"

#include "front/staging.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LONG_LINE = 1 << 20 };

struct run {
    LIST(const char *) arguments;
    struct buffer output, messages;
    int spawn_error;
    bool stops_at_long_line, was_stopped;
};

static void add_words(struct compiler *compiler, struct run *run, const char *const *words) {
    for (; *words; words++) PUSH(compiler->arena, run->arguments, *words);
}

/* `stands_in_for` is the user's file if the compiler will read a copy or translation of it, which
 * is in another directory; otherwise null. */
static struct run start_run(struct compiler *compiler, const struct source *stands_in_for) {
    struct run run = {.output.arena = compiler->arena, .messages.arena = compiler->arena};
    EACH (word, compiler->command) PUSH(compiler->arena, run.arguments, word);
    if (!stands_in_for) return run;
    const char *beside = directory_of(compiler->arena, stands_in_for->path);
    add_words(compiler, &run, (const char *[]){"-iquote", *beside ? beside : ".", NULL});
    return run;
}

static bool succeeded(pid_t child) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR) return false;
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

static bool read_output(struct run *run, int descriptor) {
    struct buffer *output = &run->output;
    for (size_t limit = LONG_LINE; limit < UINT32_MAX / 2; limit = output->length + LONG_LINE) {
        if (!buffer_read(output, descriptor, limit)) return false;
        if (output->length <= limit) return true;
        const char *tail = output->bytes + output->length - LONG_LINE;
        run->was_stopped = run->stops_at_long_line && !memchr(tail, '\n', LONG_LINE);
        if (run->was_stopped) break;
    }
    return false;
}

/* Messages go to an unnamed file, so that neither stream can fill up and stall the other. */
static bool execute(struct compiler *compiler, struct run *run) {
    FILE *messages = tmpfile();
    int output[2];
    if (!messages || pipe(output) != 0) {
        run->spawn_error = errno;
        if (messages) (void)fclose(messages);
        return false;
    }
    PUSH(compiler->arena, run->arguments, NULL);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(messages), STDERR_FILENO);
    posix_spawn_file_actions_addclose(&actions, output[0]);
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    pid_t child = 0;
    run->spawn_error = posix_spawnp(&child, run->arguments.items[0], &actions, &attributes,
                                    (char *const *)run->arguments.items, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    close(output[1]);
    bool passed = !run->spawn_error && read_output(run, output[0]);
    close(output[0]);
    passed = !run->spawn_error && succeeded(child) && passed;
    if (lseek(fileno(messages), 0, SEEK_SET) == 0)
        buffer_read(&run->messages, fileno(messages), SOURCE_SIZE_LIMIT);
    (void)fclose(messages);
    return passed;
}

static void print_failure(const struct run *run) {
    if (run->spawn_error)
        (void)fprintf(stderr, "monc: error: cannot run the C compiler '%s': %s\n",
                      run->arguments.items[0], strerror(run->spawn_error));
    else if (!run->messages.length)
        (void)fprintf(stderr, "monc: error: the C compiler '%s' failed\n", run->arguments.items[0]);
    (void)fputs(buffer_text(&run->messages), stderr);
}

/* Reads what -v printed. The directories are the lines that follow "#include <...>" and start
 * with a space; the sentences around them depend on the locale. */
static void learn_setup(struct compiler *compiler, char *messages) {
    bool in_search_list = false;
    char *rest = NULL;
    for (char *line = strtok_r(messages, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        const char *triple = strstr(line, "--target=");
        if (starts_with(line, "Target: ")) compiler->target = line + strlen("Target: ");
        if (triple && !compiler->target) {
            triple += strlen("--target=");
            compiler->target = arena_copy(compiler->arena, triple, strcspn(triple, " "));
        }
        if (in_search_list && *line == ' ')
            PUSH(compiler->arena, compiler->search_dirs, line + 1);
        else
            in_search_list = strstr(line, "#include") != NULL;
    }
}

static bool preprocess(struct compiler *compiler, struct run *run, const char *path,
                       const char *const *mode) {
    EACH (flag, compiler->flags) PUSH(compiler->arena, run->arguments, flag);
    add_words(compiler, run, mode);
    add_words(compiler, run,
              (const char *[]){"-I", compiler->include_dir, "-w", "-E", "-x", "c", path, NULL});
    return execute(compiler, run);
}

/* The run's own memory is given back: listings are large. */
static struct source *output_of(struct run *run, struct arena *arena) {
    struct source *text =
        source_from_bytes(arena, "", buffer_text(&run->output), run->output.length);
    arena_free(run->output.arena);
    return text;
}

static struct source *list(struct compiler *compiler, struct arena *arena,
                           const struct source *source, const char *path, bool *was_stopped) {
    struct arena own = {0};
    struct run run = start_run(compiler, source);
    run.stops_at_long_line = was_stopped != NULL;
    run.output.arena = &own;
    bool is_listed = preprocess(compiler, &run, path, (const char *[]){"-v", "-dD", "-dI", NULL});
    if (was_stopped) *was_stopped = run.was_stopped;
    if (is_listed || run.was_stopped) {
        compiler->search_dirs.count = 0;
        if (run.messages.bytes) learn_setup(compiler, run.messages.bytes);
        return output_of(&run, arena);
    }
    arena_free(&own);
    /* Once more, for its messages without those of -v. */
    run = start_run(compiler, source);
    preprocess(compiler, &run, path, (const char *[]){NULL});
    print_failure(&run);
    return NULL;
}

struct source *compiler_preprocess(struct compiler *compiler, struct arena *arena,
                                   const struct source *source, bool *was_stopped) {
    struct staging staging = {.arena = arena};
    const char *path = stage_as_utf8(&staging, source);
    struct source *listing =
        path ? list(compiler, arena, staging.directory ? source : NULL, path, was_stopped) : NULL;
    if (staging.directory)
        compiler->staging_dir = arena_format(compiler->arena, "%s", staging.directory);
    staging_remove(&staging);
    return listing;
}

/* Copies all words but -include FILE and -imacros FILE. */
static void add_unforced(struct compiler *compiler, struct run *run, const char *const *words,
                         size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (is_one_of(words[i], "-include -imacros"))
            i++;
        else if (!starts_with(words[i], "-include") && !starts_with(words[i], "-imacros"))
            PUSH(compiler->arena, run->arguments, words[i]);
    }
}

struct source *compiler_probe(struct compiler *compiler, struct arena *arena, const char *path,
                              const char *const *more_flags) {
    struct arena own = {0};
    struct run run = {.output.arena = &own, .messages.arena = compiler->arena};
    add_unforced(compiler, &run, compiler->command.items, compiler->command.count);
    add_words(compiler, &run, more_flags);
    add_unforced(compiler, &run, compiler->flags.items, compiler->flags.count);
    add_words(compiler, &run,
              (const char *[]){"-I", compiler->include_dir, "-w", "-E", "-P", "-dD", "-x", "c",
                               path, NULL});
    execute(compiler, &run);
    return output_of(&run, arena);
}

bool is_compilers_own(const char *path) {
    bool leads_elsewhere = strstr(path, "/../");
    return (strstr(path, "/lib/gcc") || strstr(path, "/lib/clang/")) && !leads_elsewhere;
}

bool compiler_reads_trigraphs(const struct compiler *compiler) {
    bool reads = false;
    EACH (flag, compiler->flags) {
        if (is_one_of(flag, "-trigraphs -ansi") || starts_with(flag, "-std=iso"))
            reads = true;
        else if (starts_with(flag, "-std="))
            reads = starts_with(flag, "-std=c") && !starts_with(flag, "-std=c2");
    }
    return reads;
}

static struct run start_run_on_output(struct compiler *compiler, const struct source *source,
                                      const char *generated) {
    struct run run = start_run(compiler, source);
    for (size_t i = 0; i < compiler->flags.count; i++) {
        const char *flag = compiler->flags.items[i];
        bool is_translated = strcmp(flag, "-include") == 0 && i + 1 < compiler->flags.count &&
                             ends_with(compiler->flags.items[i + 1], ".mh");
        if (is_translated)
            i++;
        else
            PUSH(compiler->arena, run.arguments, flag);
    }
    add_words(compiler, &run,
              (const char *[]){"-I", compiler->include_dir, "-w", "-x", "c", generated, NULL});
    return run;
}

bool compiler_accepts(struct compiler *compiler, const struct source *source,
                      const char *generated) {
    struct run run = start_run_on_output(compiler, source, generated);
    add_words(compiler, &run, (const char *[]){"-fsyntax-only", NULL});
    return execute(compiler, &run);
}

const char *compiler_assemble(struct compiler *compiler, const struct source *source,
                              const char *generated) {
    struct run run = start_run_on_output(compiler, source, generated);
    add_words(compiler, &run, (const char *[]){"-O0", "-g0", "-fno-lto", "-S", "-o", "-", NULL});
    if (execute(compiler, &run)) return buffer_text(&run.output);
    print_failure(&run);
    return NULL;
}

struct faults compiler_find_faults(struct compiler *compiler, const struct source *source,
                                   const struct buffer *text) {
    struct faults faults = {0};
    struct staging staging = {.arena = compiler->arena};
    if (staging_open(&staging) && staging_add(&staging, "shadow.c", text)) {
        const char *path = LAST(staging.copies);
        struct run run = start_run(compiler, source);
        add_unforced(compiler, &run, compiler->flags.items, compiler->flags.count);
        add_words(compiler, &run,
                  (const char *[]){"-I", compiler->include_dir, "-w", "-fsyntax-only", path, NULL});
        execute(compiler, &run);
        for (const char *at = buffer_text(&run.messages); (at = strstr(at, path));) {
            char *end = NULL;
            at += strlen(path);
            struct fault fault = {.line = *at == ':' ? (uint32_t)strtoul(at + 1, &end, 10) : 0};
            if (!fault.line || *end != ':') continue;
            fault.column = (uint32_t)strtoul(end + 1, &end, 10);
            if (!starts_with(end, ": note")) PUSH(compiler->arena, faults.list, fault);
        }
    }
    staging_remove(&staging);
    return faults;
}
