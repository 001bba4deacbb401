/* Each takes the words after its name, and returns monc's exit status. */
#ifndef MONC_DRIVER_SUBCOMMANDS_H
#define MONC_DRIVER_SUBCOMMANDS_H

#include "driver/words.h"

int translate_command(struct words words);
int cc_command(struct words words);
int run_command(struct words words);
int explore_command(struct words words);
int check_command(struct words words);
int format_command(struct words words);
int lsp_command(struct words words);
int config_command(struct words words);
int runtime_command(struct words words);

#endif
