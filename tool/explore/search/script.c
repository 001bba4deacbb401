#include "search/script.h"

#include "program/image.h"
#include "program/symbols.h"
#include "run/cycle.h"
#include "run/names.h"
#include "run/scheduler.h"
#include "search/replay.h"
#include "support/numbering.h"
#include "support/system.h"

#include <stdlib.h>

enum {
    MAX_EXTRA_STEPS = 4096,  /* of this build's own, before one of the script */
    MAX_EXTRA_IN_RACES = 32, /* fewer, where a thread may spin on an access that is no point yet */
    MAX_REPEATS = 4,         /* of the cycle, until this build too is back in the same state */
    STEPS_AFTER_END = 8192
};

/* ---- The sort of a step ---- */

static uint16_t access_sort(uintptr_t code, const struct operation *access) {
    const char *line = strrchr(symbols_place(code), ':');
    uintptr_t address = (uintptr_t)access->object->address;
    uint64_t hash = hash_mix(access->only_reads, line ? strtoull(line + 1, NULL, 10) : 0);
    for (const char *name = image_contains(address) ? names_of_address(address) : ""; *name; name++)
        hash = hash_mix(hash, (unsigned char)*name);
    return (uint16_t)(SORT_FIRST_ACCESS + hash % (SORT_COUNT - SORT_FIRST_ACCESS));
}

static uint16_t sort_of(const struct thread *thread) {
    static struct numbering known;
    static uint16_t *sorts;
    const struct operation *pending = &thread->pending;
    uintptr_t code = machine_caller(&thread->call);
    if (!pending->object || pending->is_incidental) return SORT_PAUSE;
    if (!races_include(code)) return SORT_OPERATION;
    bool is_new;
    uint64_t key = hash_mix(hash_mix(0, code), (uintptr_t)pending->object->address);
    uint32_t number = numbering_intern(&known, key, &is_new);
    if (is_new || !sorts) {
        sorts = resize(sorts, known.capacity * sizeof *sorts);
        sorts[number] = access_sort(code, pending);
    }
    return sorts[number];
}

/* How many choices of each kind each thread has made. */
static struct tally {
    uint32_t of[MAX_THREADS][CHOICE_KIND_COUNT];
} tally;

/* ---- Recording ---- */

static struct script *recorded;

static int record_pick(const struct candidates *candidates) {
    int pick = replay_next_pick(candidates);
    recorded->steps[recorded->step_count++] =
        (struct script_step){(unsigned char)pick, sort_of(&threads[pick])};
    return pick;
}

static int record_answer(enum choice kind, int answer) {
    uint32_t number = tally.of[self->id][kind]++;
    if (answer != 0 && recorded->answer_count < MAX_CHOICES)
        recorded->answers[recorded->answer_count++] = (struct script_answer){
            (unsigned char)self->id, (unsigned char)kind, (unsigned char)answer, number};
    return answer;
}

static int record_choice(enum choice kind, int count) {
    return record_answer(kind, replay_next_choice(kind, count));
}

void script_record(struct script *script, const struct schedule *schedule) {
    recorded = script;
    script->step_count = script->answer_count = 0;
    tally = (struct tally){0};
    script->ending = replay_with(schedule, (struct strategy){.pick = record_pick,
                                                             .choose = record_choice,
                                                             .settle = record_answer,
                                                             .watches_cycles = true});
    script->environment = schedule->environment;
    script->repeats_inputs = schedule->inputs == INPUTS_REPEAT;
    script->reuses_memory = schedule->reuses_memory;
    script->explores_races = races->are_explored;
    script->has_weak_orders = races->has_weak_orders;
    script->cycle_start = run->schedule.cycle_start;
    script->follows_loops = schedule->follows_loops || script->cycle_start != NO_CYCLE_START;
}

/* ---- Playing ---- */

static const struct script *played;
static struct numbering answered;
static unsigned char *answers;
static bool has_sort[SORT_COUNT];

static struct {
    int position, extra_steps, repeats, steps_after_end;
    bool is_in_cycle;
    struct tally at_cycle_start;
} now;

static uint64_t answer_key(int thread, int kind, uint32_t number) {
    return (uint64_t)number << 16 | (uint64_t)thread << 8 | (uint64_t)kind;
}

static int play_answer(enum choice kind, int unused) {
    (void)unused;
    uint32_t index;
    uint64_t key = answer_key(self->id, (int)kind, tally.of[self->id][kind]++);
    return numbering_find(&answered, key, &index) ? answers[index] : 0;
}

static int play_choice(enum choice kind, int count) {
    return play_answer(kind, 0) % count;
}

static bool is_extra(int thread) {
    return sort_of(&threads[thread]) != SORT_OPERATION;
}

enum { NOBODY = -1 };

/* A thread that is at a point which the script lacks, and so holds up this step. */
static int hindrance(struct script_step step, thread_set enabled) {
    if (step.sort == SORT_PAUSE) return NOBODY;
    if (set_has(enabled, step.thread)) {
        uint16_t sort = sort_of(&threads[step.thread]);
        bool has_run_ahead = step.sort != SORT_OPERATION && sort != SORT_PAUSE && has_sort[sort];
        return is_extra(step.thread) && !has_run_ahead ? step.thread : NOBODY;
    }
    for (; enabled && step.sort == SORT_OPERATION; enabled = set_rest(enabled))
        if (is_extra(set_first(enabled))) return set_first(enabled);
    return NOBODY;
}

static void mind_cycle(void) {
    if (played->cycle_start == NO_CYCLE_START) return;
    if (now.position == played->step_count) {
        cycle_close();
        if (++now.repeats == MAX_REPEATS) run_end(ENDING_ABANDONED);
        now.position = played->cycle_start;
        tally = now.at_cycle_start;
        cycle_begin();
    } else if (now.position == played->cycle_start && !now.is_in_cycle) {
        now.is_in_cycle = true;
        now.at_cycle_start = tally;
        cycle_begin();
    }
}

static int play_pick(const struct candidates *candidates) {
    int extra_limit = played->explores_races ? MAX_EXTRA_IN_RACES : MAX_EXTRA_STEPS;
    for (mind_cycle(); now.position < played->step_count; mind_cycle()) {
        struct script_step step = played->steps[now.position];
        bool fits = set_has(candidates->enabled, step.thread) &&
                    sort_of(&threads[step.thread]) == step.sort;
        int other = fits ? NOBODY : hindrance(step, candidates->enabled);
        if (other != NOBODY && now.extra_steps++ < extra_limit) return other;
        now.position++;
        now.extra_steps = 0;
        if (fits) return step.thread;
    }
    if (++now.steps_after_end > STEPS_AFTER_END) run_end(ENDING_ABANDONED);
    return scheduler_default_pick(candidates, candidates->enabled);
}

static void index_script(const struct script *script) {
    played = script;
    numbering_clear(&answered);
    answers = resize(answers, (size_t)script->answer_count + 1);
    for (int i = 0; i < script->answer_count; i++) {
        const struct script_answer *answer = &script->answers[i];
        bool is_new;
        uint64_t key = answer_key(answer->thread, answer->kind, answer->number);
        answers[numbering_intern(&answered, key, &is_new)] = answer->answer;
    }
    memset(has_sort, 0, sizeof has_sort);
    for (int i = 0; i < script->step_count; i++) has_sort[script->steps[i].sort] = true;
}

enum ending script_play(const struct script *script) {
    static struct schedule setting;
    static const struct strategy strategy = {
        .pick = play_pick, .choose = play_choice, .settle = play_answer, .watches_cycles = true};
    index_script(script);
    memset(&now, 0, sizeof now);
    tally = (struct tally){0};
    setting.environment = script->environment;
    setting.follows_loops = script->follows_loops;
    setting.reuses_memory = script->reuses_memory;
    setting.inputs = script->repeats_inputs ? INPUTS_REPEAT : INPUTS_MOVE_ON;
    return run_program(&strategy, &setting);
}

void script_prepare(const struct script *script) {
    races_set(&(struct races){.are_explored = script->explores_races,
                              .has_weak_orders = script->has_weak_orders});
    if (!script->explores_races) return;
    for (script_play(script); races_have_grown(); script_play(script)) races_set(races);
}
