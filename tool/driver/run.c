/* monc run FILE... [-- ARGS] */
#include "driver/explore_host.h"
#include "driver/process.h"
#include "driver/program.h"
#include "driver/subcommands.h"
#include "driver/trace.h"

#include <stdlib.h>

int run_command(struct words words) {
    struct words command, trace = host_take_options(&words, "--trace");
    setenv("MONC_DEADLOCK", "1", 0);
    if (trace.count > 0) return trace_run(words, trace);
    int status = program_build(program_parse(words, "run"), (struct build_extras){0}, &command);
    if (status != 0) return status;
    return process_run_program(command);
}
