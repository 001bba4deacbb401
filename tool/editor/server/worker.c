#include "editor/server/worker.h"

#include "driver/files.h"
#include "driver/report.h"
#include "driver/scratch.h"
#include "editor/analysis/messages.h"
#include "editor/protocol/values.h"
#include "editor/queries/queries.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_SECONDS = 60 };

struct job {
    struct channel channel;
    const char *path, *directory;
    enum depth depth;
};

/* ---- In the worker ---- */

/* The C compiler is in the same process group. */
static void give_up(int signal) {
    (void)signal;
    kill(-getpid(), SIGKILL);
}

static void *work(void *argument) {
    struct job *job = argument;
    alarm(MOST_SECONDS);
    struct analysis *analysis = analyse(job->path, NULL, job->directory, job->depth);
    json_t *reply = json_pack("{s:o, s:O}", "diagnostics", diagnostics_of(analysis), "inputs",
                              analysis->inputs);
    while (channel_send(&job->channel, reply)) {
        alarm(0);
        arena_clear(&command_arena);
        json_t *question = channel_receive(&job->channel);
        if (!question) break;
        alarm(MOST_SECONDS);
        reply = answer_query(analysis, string_at(question, "method"), value_at(question, "params"));
        json_decref(question);
    }
    return NULL;
}

static void redirect(int stream, const char *path) {
    int descriptor = open(path, O_RDWR | O_CREAT | O_APPEND, 0600);
    if (descriptor < 0 || dup2(descriptor, stream) < 0) die_of_errno("open", path);
    close(descriptor);
}

static _Noreturn void become_worker(struct job job) {
    redirect(STDIN_FILENO, "/dev/null");
    redirect(STDOUT_FILENO, "/dev/null");
    redirect(STDERR_FILENO, error_log_in(job.directory));
    setenv("TMPDIR", job.directory, 1);
    /* The compiler's messages are read by their English words. */
    setenv("LC_ALL", "C", 1);
    (void)signal(SIGALRM, give_up);

    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, FRONT_STACK_SIZE);
    if (pthread_create(&thread, &attributes, work, &job) == 0)
        pthread_join(thread, NULL);
    else
        work(&job);
    remove_tree(job.directory);
    _Exit(0);
}

/* ---- In the server ---- */

static char *make_directory(void) {
    const char *chosen = getenv("TMPDIR");
    const char *parent = chosen && access(chosen, W_OK | X_OK) == 0 ? path_resolved(chosen) : NULL;
    char *directory = strdup(formatted("%s/monc-XXXXXX", parent ? parent : "/tmp"));
    if (!directory || !mkdtemp(directory)) die_of_errno("create", "a temporary directory");
    return directory;
}

struct worker worker_start(const char *path, enum depth depth) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        die_of_errno("start an analysis of", path);
    struct worker worker = {.channel = {ends[0], .output = ends[0]}, .directory = make_directory()};
    worker.process = fork();
    if (worker.process < 0) die_of_errno("start an analysis of", path);
    /* Both do this, so that it holds whichever runs first. */
    setpgid(worker.process, 0);
    close(ends[worker.process ? 1 : 0]);
    if (worker.process) return worker;
    become_worker(
        (struct job){{ends[1], .output = ends[1]}, strdup(path), worker.directory, depth});
}

json_t *worker_report(struct worker *worker) {
    json_t *report = channel_receive(&worker->channel);
    if (report) return report;
    const struct buffer *log = file_read(error_log_in(worker->directory));
    const char *text =
        log && log->length
            ? formatted("monc could not read this file: %s", buffer_text(log))
            : formatted("monc or libclang crashed on this file, or took over %d seconds; please "
                        "report that with the file",
                        MOST_SECONDS);
    worker_stop(worker);
    return json_pack("{s:[o], s:{}}", "diagnostics", diagnostic_for_whole_file(text), "inputs");
}

json_t *worker_ask(struct worker *worker, const char *method, json_t *parameters) {
    if (!worker->process) return NULL;
    json_t *question = json_pack("{s:s, s:O}", "method", method, "params", parameters);
    json_t *answer =
        channel_send(&worker->channel, question) ? channel_receive(&worker->channel) : NULL;
    if (!answer) worker_stop(worker);
    return answer;
}

void worker_stop(struct worker *worker) {
    if (!worker->process) return;
    kill(-worker->process, SIGKILL);
    /* The server adopts orphans, so this waits for a compiler that the worker ran too. */
    while (waitpid(-worker->process, NULL, 0) > 0 || errno == EINTR) continue;
    close(worker->channel.input);
    remove_tree(worker->directory);
    free(worker->directory);
    free(worker->channel.bytes);
    *worker = (struct worker){0};
}
