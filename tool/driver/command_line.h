/* A command line in gcc's style, taken apart. */
#ifndef MONC_DRIVER_COMMAND_LINE_H
#define MONC_DRIVER_COMMAND_LINE_H

#include "driver/options.h"
#include "driver/words.h"

struct argument {
    enum argument_kind kind;
    const char *name;     /* an option's usual spelling without its value; "" for an input */
    const char *value;    /* an option's value, or an input's path; never null */
    const char *language; /* for an input, the -x in force, or "none" */
    const char *words[2]; /* as written; the second may be null */
};

struct command_line {
    struct argument *arguments;
    size_t count;
};

#define FOR_EACH_ARGUMENT(item, line)                                                              \
    for (const struct argument *(item) = (line).arguments;                                         \
         (item) < (line).arguments + (line).count; (item)++)

/* Expands response files. Dies if an option lacks its value, or one of monc's has a wrong one. */
struct command_line command_line_parse(struct words words);

struct command_line command_line_without(struct command_line line, const char *name);

/* Dies, naming the subcommand, if an argument is not of one of the `kinds`. */
void command_line_allow(struct command_line line, unsigned kinds, const char *subcommand);

/* Dies if there is no input, or one cannot be read. */
void command_line_require_inputs(struct command_line line);
void require_readable(const char *path);

/* The value of the last option called `name`, or null if there is none. */
const char *command_line_value(struct command_line line, const char *name);
bool command_line_has(struct command_line line, const char *name);

/* Whether an option starts with one of the `prefixes`, which are separated by spaces. */
bool command_line_mentions(struct command_line line, const char *prefixes);

size_t command_line_count(struct command_line line, unsigned kinds);

/* The arguments of the `kinds`, as they were written. */
struct words command_line_words(struct command_line line, unsigned kinds);
void add_argument(struct words *words, const struct argument *argument);

/* Whether the argument is a .mc or .MC file that no -x has declared to be something other than C.
 */
bool is_monitor_c(const struct argument *argument);
bool has_monitor_c(struct command_line line);

/* Whether the argument is Monitor C or plain C. */
bool is_c_source(const struct argument *argument);

/* Whether the argument is an input for a compiler or an assembler, rather than for the linker. */
bool is_source(const struct argument *argument);

#endif
