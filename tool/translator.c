/* monc-translate: one .mc file to C. The monc command runs it; its flags are not for users. */
#include "check/check.h"
#include "front/front.h"
#include "lower/lower.h"
#include "model/dump.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { STATUS_SOURCE_ERROR = 1, STATUS_WRONG_CALL = 2 };

struct job {
    struct arena arena;
    struct diagnostics diagnostics;
    struct compiler compiler;
    struct options options;
    enum discipline discipline;
    const char *source, *output, *header;
    bool dumps[STAGE_COUNT];
    int status;
};

static bool take_dump(struct job *job, const char *name) {
    enum stage stage;
    if (!stage_from_name(name, &stage)) return false;
    job->dumps[stage] = true;
    return true;
}

static bool take_switch(struct job *job, const char *word) {
    const struct {
        const char *name;
        bool *value;
    } switches[] = {
        {"--textbook", &job->options.textbook},    {"--no-lines", &job->options.no_lines},
        {"--no-proxy", &job->options.no_proxy},    {"--remarks", &job->options.remarks},
        {"--ranges", &job->diagnostics.as_ranges}, {"--color", &job->diagnostics.color}};
    for (size_t i = 0; i < COUNT_OF(switches); i++)
        if (strcmp(word, switches[i].name) == 0) return *switches[i].value = true;
    if (starts_with(word, "--dump=")) return take_dump(job, strchr(word, '=') + 1);
    if (starts_with(word, "--discipline="))
        return discipline_from_name(strchr(word, '=') + 1, &job->discipline);
    return (starts_with(word, "-W") || strcmp(word, "-w") == 0) &&
           diagnostics_take_flag(&job->diagnostics, word);
}

static bool take_pair(struct job *job, const char *name, const char *value) {
    const struct {
        const char *name, **value;
    } pairs[] = {{"--source", &job->source},
                 {"--output", &job->output},
                 {"--header", &job->header},
                 {"--include-dir", &job->compiler.include_dir}};
    if (!value) return false;
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (strcmp(name, pairs[i].name) == 0) return (*pairs[i].value = value) != NULL;
    if (strcmp(name, "--cc") != 0) return false;
    PUSH(&job->arena, job->compiler.command, value);
    return true;
}

static bool take_arguments(struct job *job, char **words) {
    for (; *words && strcmp(*words, "--") != 0; words++) {
        if (take_pair(job, words[0], words[1])) {
            words++;
        } else if (!take_switch(job, *words)) {
            (void)fprintf(stderr, "monc: error: unknown option '%s'\n", *words);
            return false;
        }
    }
    for (words += *words != NULL; *words; words++) PUSH(&job->arena, job->compiler.flags, *words);
    if (job->source && job->output && job->compiler.include_dir && job->compiler.command.count)
        return true;
    (void)fputs("monc-translate is run by monc; try 'monc translate FILE.mc'\n", stderr);
    return false;
}

static bool save(const struct buffer *text, const char *path) {
    if (buffer_write_file(text, path)) return true;
    (void)fprintf(stderr, "monc: error: cannot write the translation: %s\n", strerror(errno));
    return false;
}

/* The header's file first holds the probe that measures the monitor types. */
static bool write_header(struct job *job, struct unit *unit, const struct plan *plan,
                         struct buffer *code) {
    const char *probe = layout_probe(unit);
    const char *assembly = "";
    if (*probe) {
        buffer_put(code, probe);
        assembly = save(code, job->header)
                       ? compiler_assemble(&job->compiler, unit->source, job->header)
                       : NULL;
    }
    if (!assembly) return false;
    const struct monitor *unmeasured = find_unmeasured(unit, assembly);
    if (unmeasured) {
        report_error(unit, span_of(unmeasured->token),
                     "the C compiler did not tell the size of '%s'", unmeasured->name);
        return false;
    }
    struct buffer header = lower_header(plan, assembly);
    return save(&header, job->header);
}

static int translate(struct job *job, struct unit *unit) {
    struct deferred_errors deferred = {0};
    enum front_outcome outcome = front_read(unit, &job->compiler, job->discipline, &deferred);
    if (outcome == FRONT_MODEL && job->dumps[STAGE_MODEL]) print_model(unit, stderr);
    if (outcome == FRONT_MODEL) check_unit(unit);
    if (job->diagnostics.error_count) report_confirmed_errors(unit, &job->compiler, deferred);
    if (outcome == FRONT_FAILED || job->diagnostics.error_count) return STATUS_SOURCE_ERROR;

    const struct plan *plan = plan_unit(unit, job->options);
    if (job->diagnostics.error_count) return STATUS_SOURCE_ERROR;
    if (job->dumps[STAGE_PLAN]) print_plan(plan, stderr);

    struct buffer code = lower_unit(unit, plan);
    if (!save(&code, job->output)) return STATUS_SOURCE_ERROR;
    if (deferred.list.count && !compiler_accepts(&job->compiler, unit->source, job->output)) {
        report_deferred_errors(unit, deferred);
        return STATUS_SOURCE_ERROR;
    }
    return !job->header || write_header(job, unit, plan, &code) ? 0 : STATUS_SOURCE_ERROR;
}

static void *run(void *argument) {
    struct job *job = argument;
    const char *problem = NULL;
    struct unit unit = {&job->arena, &job->diagnostics,
                        .source = source_load(&job->arena, job->source, &problem)};
    memcpy(unit.dumps, job->dumps, sizeof unit.dumps);
    if (unit.source) {
        job->status = translate(job, &unit);
        diagnostics_print(&job->diagnostics, stderr);
    } else {
        (void)fprintf(stderr, "%s:1:1: error: cannot read this file: %s\n", job->source, problem);
        job->status = STATUS_SOURCE_ERROR;
    }
    return NULL;
}

static void run_on_large_stack(struct job *job) {
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, FRONT_STACK_SIZE);
    if (pthread_create(&thread, &attributes, run, job) == 0) {
        /* Signals go to that thread, which holds them back while it has temporary files. */
        sigset_t all;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, NULL);
        pthread_join(thread, NULL);
    } else {
        run(job);
    }
    pthread_attr_destroy(&attributes);
}

int main(int argc, char **argv) {
    struct job job = {0};
    job.diagnostics.arena = job.compiler.arena = &job.arena;
    if (argc < 1 || !take_arguments(&job, argv + 1)) return STATUS_WRONG_CALL;
    run_on_large_stack(&job);
    /* Skips LLVM's destructors, which take longer than a small translation. */
    (void)fflush(NULL);
    _Exit(job.status);
}
