#include "front/compiler.h"

#include "front/staging.h"

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

struct run {
    LIST(const char *) arguments;
    struct buffer output, messages;
    int spawn_error;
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
    pid_t child = 0;
    run->spawn_error = posix_spawnp(&child, run->arguments.items[0], &actions, NULL,
                                    (char *const *)run->arguments.items, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(output[1]);
    bool passed = !run->spawn_error && buffer_read(&run->output, output[0], UINT32_MAX / 2);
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

static struct source *output_of(struct compiler *compiler, const struct run *run) {
    return source_from_bytes(compiler->arena, "", buffer_text(&run->output), run->output.length);
}

/* With -fdirectives-only, clang leaves out its own macros and those of -D. */
static void learn_predefined(struct compiler *compiler, const struct source *source) {
    struct run run = start_run(compiler, source);
    preprocess(compiler, &run, "/dev/null", (const char *[]){"-dD", NULL});
    compiler->predefined = output_of(compiler, &run);
}

static struct source *list(struct compiler *compiler, const struct source *source,
                           const char *path) {
    /* Without expansion every line stays where it is, but not all compilers can do that. */
    static const char *const mode[] = {"-fdirectives-only", "-v", "-dD", "-dI", NULL};
    for (size_t first = 0; first < 2; first++) {
        struct run run = start_run(compiler, source);
        if (!preprocess(compiler, &run, path, mode + first)) continue;
        if (run.messages.bytes) learn_setup(compiler, run.messages.bytes);
        if (!strstr(buffer_text(&run.output), "#define __STDC_HOSTED__ "))
            learn_predefined(compiler, source);
        return output_of(compiler, &run);
    }
    struct run run = start_run(compiler, source);
    preprocess(compiler, &run, path, (const char *[]){NULL});
    print_failure(&run);
    return NULL;
}

struct source *compiler_preprocess(struct compiler *compiler, const struct source *source) {
    struct staging staging = {.arena = compiler->arena};
    const char *path = stage_as_utf8(&staging, source);
    struct source *listing = path ? list(compiler, staging.directory ? source : NULL, path) : NULL;
    compiler->staging_dir = staging.directory;
    staging_remove(&staging);
    return listing;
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
        bool is_inlined = strcmp(flag, "-include") == 0 && i + 1 < compiler->flags.count &&
                          ends_with(compiler->flags.items[i + 1], ".mh");
        if (is_inlined)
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
