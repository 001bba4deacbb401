/* rand, random and drand48, with glibc's sequences. All threads share them, so a draw is a point.
 *
 * The numbers are an input, and must not give an endless program endless states. So a draw that
 * only decides how long to sleep, or what to print, leaves the sequence alone. For the others, see
 * `enum inputs`. */
#include "model/process.h"
#include "run/memory.h"
#include "run/scheduler.h"

#include <stdlib.h>

enum { IDLE_NUMBER = 1804289383 };

/* What `struct sequence` stands for, worked out once a run needs it. */
static struct random_data data;
static char data_state[128];
static struct drand48_data data48;

static void reach(uint64_t argument) {
    scheduler_point(&(struct operation){.object = object_at(&process_state()->random),
                                        .is_incidental = true,
                                        .arguments = {argument}});
    spin_note_effect();
}

static bool begins_new_round(void) {
    bool is_new = self->is_in_new_round;
    self->is_in_new_round = false;
    return is_new;
}

static bool needs_real_number(void) {
    if (!scheduler_input_matters()) return false;
    reach(0);
    return !run_holds_input(INPUTS_STAND_STILL);
}

/* Returns whether the generator has to be seeded first. */
static bool draw(struct sequence *sequence) {
    if (begins_new_round() && sequence->drawn >= INPUT_PERIOD && run_holds_input(INPUTS_REPEAT))
        sequence->drawn = 0;
    return sequence->drawn++ == 0;
}

static void seed(struct sequence *sequence, uint64_t value) {
    reach(value);
    *sequence = (struct sequence){.seed = value, .is_seeded = true};
}

long model_random(void) {
    if (!needs_real_number()) return IDLE_NUMBER;
    struct sequence *sequence = &process_state()->random;
    if (draw(sequence)) {
        data = (struct random_data){0};
        initstate_r((unsigned)sequence->seed, data_state, sizeof data_state, &data);
    }
    int32_t value;
    random_r(&data, &value);
    return value;
}

void model_srandom(unsigned value) {
    seed(&process_state()->random, value);
}

int model_rand(void) {
    return (int)model_random();
}

void model_srand(unsigned value) {
    model_srandom(value);
}

static struct drand48_data *draw48(void) {
    struct sequence *sequence = &process_state()->random48;
    if (!draw(sequence)) return &data48;
    data48 = (struct drand48_data){0};
    if (sequence->is_seeded) srand48_r((long)sequence->seed, &data48);
    return &data48;
}

double model_drand48(void) {
    double value = 0.5;
    if (needs_real_number()) drand48_r(draw48(), &value);
    return value;
}

long model_lrand48(void) {
    long value = IDLE_NUMBER;
    if (needs_real_number()) lrand48_r(draw48(), &value);
    return value;
}

void model_srand48(long value) {
    seed(&process_state()->random48, (uint64_t)value);
}

int model_rand_r(unsigned *state) {
    memory_write(state, sizeof *state);
    if (!scheduler_input_matters() || run_holds_input(INPUTS_STAND_STILL)) return IDLE_NUMBER;
    if (self->rounds > 1 && begins_new_round() && run_holds_input(INPUTS_REPEAT))
        *state %= INPUT_PERIOD;
    return rand_r(state);
}
