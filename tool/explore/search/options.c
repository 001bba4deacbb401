#include "search/options.h"

#include "report/trace.h"
#include "support/system.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char *const methods[] = {"auto", "dpor", "pct", "random", "states", "unreduced"};

static _Noreturn void refuse(const char *name, const char *wanted, const char *value) {
    die("'%s' takes %s, not '%s'", name, wanted, value);
}

static uint64_t whole_number(const char *name, const char *value, uint64_t least, uint64_t most) {
    char *end;
    errno = 0;
    uint64_t number = strtoull(value, &end, 10);
    if (isdigit((unsigned char)*value) && !*end && !errno && least <= number && number <= most)
        return number;
    refuse(name,
           most == UINT64_MAX ? text_format("a whole number from %d", (int)least)
                              : text_format("a whole number from %d to %d", (int)least, (int)most),
           value);
}

static double seconds(const char *name, const char *value) {
    char *end;
    double number = strtod(value, &end);
    if (*end || !(number > 0)) refuse(name, "a positive number of seconds", value);
    return number;
}

static enum method method_called(const char *value, enum method last) {
    for (enum method method = METHOD_AUTO; method <= last; method++)
        if (strcmp(value, methods[method]) == 0) return method;
    refuse("--strategy", "auto, dpor, pct or random", value);
}

static bool explores_races(const char *value) {
    if (strcmp(value, "report") != 0 && strcmp(value, "explore") != 0)
        refuse("--races", "report or explore", value);
    return strcmp(value, "explore") == 0;
}

static void add_source(struct options *options, const char *path) {
    size_t count = 0;
    while (options->sources && options->sources[count]) count++;
    options->sources = resize(options->sources, (count + 2) * sizeof *options->sources);
    options->sources[count] = path;
    options->sources[count + 1] = NULL;
}

static void set_option(struct options *options, const char *name, const char *value) {
    if (strcmp(name, "--strategy") == 0)
        options->method = method_called(value, METHOD_RANDOM);
    else if (strcmp(name, "--time-limit") == 0)
        options->time_limit = seconds(name, value);
    else if (strcmp(name, "--max-schedules") == 0)
        options->max_schedules = whole_number(name, value, 1, UINT64_MAX);
    else if (strcmp(name, "--seed") == 0)
        options->seed = whole_number(name, value, 0, UINT64_MAX);
    else if (strcmp(name, "--jobs") == 0)
        options->jobs = (int)whole_number(name, value, 1, MAX_JOBS);
    else if (strcmp(name, "--races") == 0)
        options->explores_races = explores_races(value);
    else if (strcmp(name, "--starvation") == 0)
        options->seeks_starvation = true;
    else if (strcmp(name, "--source") == 0)
        add_source(options, value);
    else if (strcmp(name, "--replay") == 0)
        options->replay = value;
    else if (strcmp(name, "--stdin") == 0)
        options->input = value;
    else if (strcmp(name, "--trace") == 0)
        trace_check_path(options->trace = value);
    else
        die("unknown option '%s'", name);
}

struct options options_parse(char ***words) {
    struct options options = {.time_limit = 10, .max_schedules = UINT64_MAX, .jobs = 1};
    char **at = *words;
    for (; *at && strcmp(*at, "--") != 0; at += 2) {
        if (!at[1]) die("'%s' needs a value", *at);
        set_option(&options, at[0], at[1]);
    }
    *words = *at ? at + 1 : at;
    /* The tests run one search alone, and collect what each of its runs prints. */
    const char *tested = getenv("MONC_EXPLORE_SELF_TEST");
    if (tested) options.method = method_called(tested, METHOD_UNREDUCED);
    options.shows_every_output = tested;
    return options;
}
