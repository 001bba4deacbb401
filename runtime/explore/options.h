/* The options of `monc explore`, as the driver passes them on: each name followed by its value. */
#ifndef EXPLORE_OPTIONS_H
#define EXPLORE_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

enum { MAX_JOBS = 256 };

typedef enum Method {
    METHOD_AUTO,
    METHOD_DPOR,
    METHOD_PCT,
    METHOD_RANDOM,
    /* Only for the explorer's own tests. */
    METHOD_STATES,
    METHOD_UNREDUCED
} Method;

typedef struct Options {
    Method method;
    double time_limit;
    uint64_t max_schedules, seed;
    int jobs;
    bool explores_races;
    const char *replay, *trace; /* or null */
    bool shows_every_output;    /* only for the explorer's own tests */
} Options;

/* Reads up to "--" or the end, and leaves `*words` after that. Dies on a wrong value. */
Options options_parse(char ***words);

#endif
