/* rand and random, with glibc's sequence. All threads share it, so each call is a point. */
#include "model/process.h"
#include "run/heap.h"
#include "run/scheduler.h"

#include <stdlib.h>

typedef struct Random {
    struct random_data data;
    char state[128];
} Random;

static struct random_data *reach_generator(unsigned argument) {
    scheduler_point(&(Operation){.object = object_at(&process.random), .arguments = {argument}});
    spin_note_effect();
    if (!process.random) {
        process.random = heap_allocate(sizeof *process.random, 1);
        initstate_r(1, process.random->state, sizeof process.random->state, &process.random->data);
    }
    return &process.random->data;
}

long model_random(void) {
    int32_t value;
    random_r(reach_generator(0), &value);
    return value;
}

void model_srandom(unsigned seed) {
    srandom_r(seed, reach_generator(seed));
}

int model_rand(void) {
    return (int)model_random();
}

void model_srand(unsigned seed) {
    model_srandom(seed);
}
