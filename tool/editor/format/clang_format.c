#include "editor/format/clang_format.h"

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { NEWEST_VERSION = 30, OLDEST_VERSION = 14, STREAM_COUNT = 3 };

struct run {
    struct arena *arena;
    LIST(const char *) command;
    FILE *streams[STREAM_COUNT];
    pid_t child;
};

/* These two return an errno. */
static int start(struct run *run, const char *program) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < STREAM_COUNT; i++)
        posix_spawn_file_actions_adddup2(&actions, fileno(run->streams[i]), i);
    run->command.items[0] = program;
    int error = posix_spawnp(&run->child, program, &actions, NULL,
                             (char *const *)run->command.items, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static int start_installed(struct run *run) {
    int error = start(run, "clang-format");
    for (int version = NEWEST_VERSION; error && version >= OLDEST_VERSION; version--)
        error = start(run, arena_format(run->arena, "clang-format-%d", version));
    return error;
}

static bool read_stream(const struct run *run, int number, struct buffer *text) {
    int descriptor = fileno(run->streams[number]);
    return lseek(descriptor, 0, SEEK_SET) == 0 && buffer_read(text, descriptor, SIZE_MAX);
}

static struct formatting cannot_run(const char *problem) {
    return (struct formatting){.problem = problem, .lacks_tool = true};
}

static struct formatting execute(struct run *run) {
    const char *chosen = getenv("MONC_CLANG_FORMAT");
    bool is_chosen = chosen && *chosen;
    int error = is_chosen ? start(run, chosen) : start_installed(run);
    if (error && is_chosen)
        return cannot_run(arena_format(run->arena,
                                       "cannot run '%s', which MONC_CLANG_FORMAT names: %s", chosen,
                                       strerror(error)));
    if (error)
        return cannot_run("formatting needs clang-format, which is not on PATH; install it (on "
                          "Debian: apt-get install clang-format), or name it in MONC_CLANG_FORMAT");
    int status = -1;
    while (waitpid(run->child, &status, 0) < 0 && errno == EINTR) continue;
    struct formatting result = {.text.arena = run->arena};
    if (status == 0 && read_stream(run, STDOUT_FILENO, &result.text)) return result;
    struct buffer messages = {.arena = run->arena};
    read_stream(run, STDERR_FILENO, &messages);
    if (ends_with(buffer_text(&messages), "\n")) buffer_truncate(&messages, messages.length - 1);
    result.problem = arena_format(run->arena, "%s failed%s%s", run->command.items[0],
                                  messages.length ? ":\n" : "", buffer_text(&messages));
    return result;
}

static bool open_streams(struct run *run, struct buffer text) {
    for (int i = 0; i < STREAM_COUNT; i++)
        if (!(run->streams[i] = tmpfile())) return false;
    FILE *input = run->streams[STDIN_FILENO];
    return fwrite(buffer_text(&text), 1, text.length, input) == text.length && fflush(input) == 0 &&
           lseek(fileno(input), 0, SEEK_SET) == 0;
}

struct formatting run_clang_format(const char *path, struct buffer text,
                                   const char *const *options) {
    struct run run = {.arena = text.arena};
    /* The stem tells clang-format which header is the file's own. */
    bool is_header = ends_with(path, ".mh") || ends_with(path, ".h");
    const char *suffix = strrchr(path, '.');
    size_t stem = suffix && !strchr(suffix, '/') ? (size_t)(suffix - path) : strlen(path);
    PUSH(run.arena, run.command, "");
    PUSH(run.arena, run.command,
         arena_format(run.arena, "--assume-filename=%.*s.%c", (int)stem, path,
                      is_header ? 'h' : 'c'));
    for (; *options; options++) PUSH(run.arena, run.command, *options);
    PUSH(run.arena, run.command, NULL);
    struct formatting result =
        open_streams(&run, text)
            ? execute(&run)
            : cannot_run(
                  arena_format(run.arena, "cannot write a temporary file: %s", strerror(errno)));
    for (int i = 0; i < STREAM_COUNT; i++)
        if (run.streams[i]) (void)fclose(run.streams[i]);
    return result;
}
