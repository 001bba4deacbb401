#include "driver/trace.h"

#include "driver/explore_host.h"
#include "driver/layout.h"
#include "driver/process.h"
#include "driver/report.h"
#include "driver/runtime_library.h"
#include "driver/scratch.h"

#include <stdlib.h>

static struct build_extras extras(struct program program) {
    struct build_extras extras = {0};
    words_add_pair(&extras.compile_flags, "-include", layout_path("share/monc/explore/traced.h"));
    words_add(&extras.libraries, layout_path("lib/libmonc_trace.a"));
    words_add_all(&extras.libraries, runtime_link_arguments(program.line, false));
    return extras;
}

static const char *outcome_of(int status) {
    return status > STATUS_SIGNAL ? formatted("ended by %s", process_signal_text(status))
                                  : formatted("exit status %d", status);
}

int trace_run(struct words words, struct words options) {
    struct program program = host_parse_program(words, "run");
    host_check(options, program);
    struct words command, render = host_command("render", options);
    int status = program_build(program, extras(program), &command);
    if (status != 0) return status;

    const char *log = scratch_path("trace.log");
    setenv("MONC_TRACE_LOG", log, 1);
    /* A program that hangs, and is interrupted, is the one whose trace is most wanted. */
    status = process_run_program_to_end(command);
    words_add_pair(&render, log, host_title(program));
    words_add(&render, outcome_of(status));
    return process_run(render) == 0 ? status : STATUS_WRONG_CALL;
}
