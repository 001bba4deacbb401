/* monc explore FILE... [-- ARGS]
 *
 * Builds the program as an instrumented shared object, and becomes the explorer, which loads it. */
#include "driver/explore_build.h"
#include "driver/explore_host.h"
#include "driver/interrupt.h"
#include "driver/report.h"
#include "driver/scratch.h"
#include "driver/subcommands.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char own_options[] =
    "--replay --time-limit --max-schedules --strategy --seed --jobs --races --trace --stdin";

/* The identity of a token is that of the sources. */
static void add_sources(struct words *options, struct program program) {
    FOR_EACH_ARGUMENT (input, program.line) {
        if (input->kind == ARG_INPUT && is_c_source(input))
            words_add_pair(options, "--source", input->value);
    }
}

static const char *value_of(struct words options, const char *name) {
    const char *value = NULL;
    for (size_t i = 0; i + 1 < options.count; i += 2)
        if (same_word(options.items[i], name)) value = options.items[i + 1];
    return value;
}

/* Keeps the file readable, also for a debugger, once its name is gone. */
static const char *keep_open(const char *path) {
    int descriptor = open(path, O_RDONLY);
    if (descriptor < 0) die_of_errno("read", path);
    return formatted("/proc/%ld/fd/%d", (long)getpid(), descriptor);
}

int explore_command(struct words words) {
    struct words options = host_take_options(&words, own_options);
    if (host_take_flag(&words, "--starvation")) words_add_pair(&options, "--starvation", "yes");
    struct program program = host_parse_program(words, "explore");
    host_check(options, program);
    const char *built = explore_build(program, value_of(options, "--replay"));
    if (!built) return STATUS_WRONG_CALL;

    add_sources(&options, program);
    struct words command = host_command("search", options);
    words_add_pair(&command, keep_open(built), host_title(program));
    words_add_all(&command, program.arguments);
    words_add(&command, NULL);
    scratch_remove_all();
    if (interrupt_pending()) return STATUS_SIGNAL + interrupt_pending();
    execv(command.items[0], (char *const *)command.items);
    die_of_errno("run", command.items[0]);
}
