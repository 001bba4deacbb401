/* monc run FILE... [-- ARGS] */
#include "driver/process.h"
#include "driver/program.h"
#include "driver/subcommands.h"

#include <stdlib.h>

int run_command(struct words words) {
    struct words command;
    int status = program_build(program_parse(words, "run"), (struct build_extras){0}, &command);
    if (status != 0) return status;
    setenv("MONC_DEADLOCK", "1", 0);
    return process_run_program(command);
}
