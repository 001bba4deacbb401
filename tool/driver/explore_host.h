/* monc-explore, the program that searches and that writes traces. It judges its own options. */
#ifndef MONC_DRIVER_EXPLORE_HOST_H
#define MONC_DRIVER_EXPLORE_HOST_H

#include "driver/program.h"

/* Removes the options with these names, which are separated by spaces, from before any "--".
 * Returns each followed by its value. Both `--name value` and `--name=value` are understood. */
struct words host_take_options(struct words *words, const char *names);

/* The same for an option without a value. Returns whether it was there. */
bool host_take_flag(struct words *words, const char *name);

/* As program_parse, for a translation in which every construct is a call on the caller's thread. */
struct program host_parse_program(struct words words, const char *subcommand);

/* Exits if an option is wrong, or the trace would replace an input. */
void host_check(struct words options, struct program program);

/* "monc-explore ACTION OPTIONS... --" */
struct words host_command(const char *action, struct words options);

/* The program's first file, as the user wrote it. */
const char *host_title(struct program program);

#endif
