/* A schedule in the words of the source, so that another build of the program can follow it.
 *
 * Builds agree on the operations that the source names: entering, locking, an atomic access. They
 * need not agree on the points that the explorer adds, nor on which plain accesses remain. So each
 * step says what sort it is, and a replay passes over those that only one of the builds has.
 * Choices are listed only where the answer was not the usual one, so a release can add new kinds.
 */
#ifndef MONC_EXPLORE_SEARCH_SCRIPT_H
#define MONC_EXPLORE_SEARCH_SCRIPT_H

#include "run/races.h"
#include "run/run.h"

/* Tokens store these numbers. A racing access has FIRST_ACCESS plus a hash of its line, its
 * variable and whether it writes. */
enum sort { SORT_OPERATION, SORT_PAUSE, SORT_FIRST_ACCESS, SORT_COUNT = 18 * 18 * 18 };

struct script_step {
    unsigned char thread;
    uint16_t sort;
};

/* The answer to the thread's choice of this kind with this number, from 0. */
struct script_answer {
    unsigned char thread, kind, answer;
    uint32_t number;
};

struct script {
    uint32_t environment;
    enum ending ending;
    bool explores_races, has_weak_orders, follows_loops, repeats_inputs, reuses_memory;
    int cycle_start; /* the steps from here on repeat; or NO_CYCLE_START */
    int step_count, answer_count;
    struct script_step steps[MAX_STEPS];
    struct script_answer answers[MAX_CHOICES];
};

/* Runs the schedule. The script has the ending of that run. */
void script_record(struct script *script, const struct schedule *schedule);

/* Finds again the accesses whose races the script explores, which takes some runs. */
void script_prepare(const struct script *script);

enum ending script_play(const struct script *script);

#endif
