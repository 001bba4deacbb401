/* The options of `monc explore`, as the driver passes them on: each name followed by its value. */
#ifndef MONC_EXPLORE_SEARCH_OPTIONS_H
#define MONC_EXPLORE_SEARCH_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

enum { MAX_JOBS = 256 };

enum method {
    METHOD_AUTO,
    METHOD_DPOR,
    METHOD_PCT,
    METHOD_RANDOM,
    /* Only for the explorer's own tests. */
    METHOD_STATES,
    METHOD_UNREDUCED
};

struct options {
    enum method method;
    double time_limit;
    uint64_t max_schedules, seed;
    int jobs;
    bool explores_races, seeks_starvation;
    const char **sources;       /* the program's files, and then null */
    const char *replay, *trace; /* or null */
    const char *input;          /* the file for standard input, or null */
    bool shows_every_output;    /* only for the explorer's own tests */
};

/* Reads up to "--" or the end, and leaves `*words` after that. Dies on a wrong value. */
struct options options_parse(char ***words);

#endif
