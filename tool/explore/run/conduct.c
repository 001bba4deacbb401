#include "run/conduct.h"

#include "run/knot.h"

static struct conduct stretch;
static bool is_recording, turn_is_vain;

void conduct_reset(void) {
    is_recording = false;
}

void conduct_begin(void) {
    is_recording = true;
    turn_is_vain = false;
    stretch = (struct conduct){0};
}

thread_set conduct_content_threads(void) {
    thread_set wanting = 0;
    for (const struct thread *thread = threads; thread < threads + thread_count; thread++)
        if (thread->state != THREAD_ENDED && !thread->is_server && !thread->joined)
            wanting |= set_of(thread->id);
    return run->has_exited ? ~(thread_set)0 : ~wanting;
}

/* A lock may be taken and given back within one step, so that no state shows it held. */
static bool shuts_out(const struct operation *taken, const struct operation *waiting) {
    bool both_read = taken->need == NEED_NO_WRITER && waiting->need == NEED_NO_WRITER;
    return taken->object == waiting->object && taken->need != NEED_NOTHING &&
           waiting->need != NEED_NOTHING && !both_read;
}

void conduct_note_step(thread_set enabled, const struct thread *picked) {
    if (!is_recording) return;
    stretch.of[FACT_ENABLED] |= enabled;
    stretch.of[FACT_UNABLE] |= ~enabled;
    stretch.of[FACT_MOVED] |= set_of(picked->id);
    stretch.of[FACT_CONTENT] |= conduct_content_threads();
    stretch.of[FACT_UNTANGLED] |= ~knot_of_semaphores();
    for (; enabled; enabled = set_rest(enabled)) {
        const struct thread *thread = &threads[set_first(enabled)];
        /* Only the language's own constructs have a site. */
        if (thread->pending.site) conduct_note(FACT_ENTITLED, thread);
        if (shuts_out(&picked->pending, &thread->pending)) conduct_note(FACT_UNABLE, thread);
    }
}

void conduct_note(enum fact fact, const struct thread *thread) {
    if (is_recording) stretch.of[fact] |= set_of(thread->id);
}

void conduct_note_vain_turn(void) {
    turn_is_vain = true;
}

void conduct_note_turn_ended(const struct thread *thread) {
    if (!turn_is_vain) conduct_note(FACT_MOVED, thread);
    turn_is_vain = false;
}

struct conduct conduct_take(void) {
    struct conduct taken = stretch;
    stretch = (struct conduct){0};
    return taken;
}

thread_set conduct_victims(const struct conduct *conduct, enum complaint complaint) {
    if (conduct->of[FACT_LUCKLESS]) return 0;
    if (complaint == COMPLAINT_DEADLOCK) return ~conduct->of[FACT_UNTANGLED];
    if (complaint == COMPLAINT_LIVELOCK && conduct->of[FACT_PROGRESSED]) return 0;
    return ~(conduct->of[FACT_CONTENT] | conduct->of[FACT_PROGRESSED]);
}
