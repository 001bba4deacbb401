/* rand, random and drand48, with glibc's sequences. All threads share them, so each call is a
 * point. */
#include "model/process.h"
#include "run/heap.h"
#include "run/memory.h"
#include "run/scheduler.h"

#include <stdlib.h>

struct random {
    struct random_data data;
    char state[128];
    struct drand48_data data48;
};

static struct random *reach_generators(uint64_t argument) {
    scheduler_point(&(struct operation){.object = object_at(&process_state()->random),
                                        .arguments = {argument}});
    spin_note_effect();
    if (!process_state()->random) {
        process_state()->random = heap_allocate(sizeof *process_state()->random, 1);
        initstate_r(1, process_state()->random->state, sizeof process_state()->random->state,
                    &process_state()->random->data);
    }
    return process_state()->random;
}

long model_random(void) {
    int32_t value;
    random_r(&reach_generators(0)->data, &value);
    return value;
}

void model_srandom(unsigned seed) {
    srandom_r(seed, &reach_generators(seed)->data);
}

int model_rand(void) {
    return (int)model_random();
}

void model_srand(unsigned seed) {
    model_srandom(seed);
}

double model_drand48(void) {
    double value;
    drand48_r(&reach_generators(0)->data48, &value);
    return value;
}

long model_lrand48(void) {
    long value;
    lrand48_r(&reach_generators(0)->data48, &value);
    return value;
}

void model_srand48(long seed) {
    srand48_r(seed, &reach_generators((uint64_t)seed)->data48);
}

int model_rand_r(unsigned *seed) {
    memory_write(seed, sizeof *seed);
    return rand_r(seed);
}
