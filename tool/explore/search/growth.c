/* The run is stopped at intervals, and every word of the static data and of the stacks is compared
 * with its value at the stop before. A counter is a word that has moved the same way each time. */
#include "search/growth.h"

#include "program/image.h"
#include "run/heap.h"
#include "run/names.h"
#include "run/run.h"
#include "run/state.h"
#include "support/system.h"

#include <stdlib.h>

enum { STOPS = 10, STEPS_BETWEEN_STOPS = 700, MAX_NAMED = 3, RISES = 1, FALLS = 2 };

/* Its words are numbered from its end, where a stack stays put. */
struct area {
    const uint32_t *end;
    size_t count;
    uint32_t *values;
    unsigned char *trends;
};

static struct area areas[MAX_THREADS + 1];
static int stops, area_count;
static size_t heap_size;
static bool heap_grows = true;
static uint64_t sequence;
static const char *advice;

/* `bytes` is the area, or a copy of it. */
static void compare(struct area *area, const char *end, const char *bytes, size_t size) {
    size_t count = size / sizeof(uint32_t);
    if (stops == 0)
        *area = (struct area){(const uint32_t *)end, count, resize(NULL, size + 1),
                              memset(resize(NULL, count + 1), RISES | FALLS, count)};
    if (count < area->count) area->count = count;
    for (size_t i = 0; i < area->count; i++) {
        uint32_t value;
        memcpy(&value, bytes + size - (i + 1) * sizeof value, sizeof value);
        int32_t change = stops ? (int32_t)(value - area->values[i]) : 0;
        if (stops) area->trends[i] &= change > 0 ? RISES : change < 0 ? FALLS : 0;
        area->values[i] = value;
    }
}

static void compare_all(void) {
    if (stops == 0) area_count = thread_count + 1;
    const char *data_end = image->data.start + image->data.size;
    size_t unaligned = (uintptr_t)data_end % sizeof(uint32_t);
    if (image->data.size > unaligned)
        compare(areas, data_end - unaligned, image->data.start, image->data.size - unaligned);
    for (int i = 1; i < area_count; i++) {
        const struct thread *thread = &threads[i - 1];
        size_t size = thread->state == THREAD_ENDED ? 0 : thread_stack_size(thread);
        compare(&areas[i], thread->stack_top, size ? thread_live_stack(thread, NULL) : "", size);
    }
    heap_grows &= heap_bytes_used() > heap_size;
    heap_size = heap_bytes_used();
}

static const char *counter_names(int *count) {
    const char *names[MAX_NAMED], *list = NULL;
    *count = 0;
    /* The slots of a buffer follow the counter that fills them, so plain names come first. */
    for (int takes_elements = 0; takes_elements < 2 && *count == 0; takes_elements++) {
        for (const struct area *area = areas; area < areas + area_count; area++) {
            for (size_t i = 0; i < area->count && *count < MAX_NAMED; i++) {
                if (!area->trends[i]) continue;
                const char *name = names_of_address((uintptr_t)(area->end - i - 1));
                bool is_wanted = !strchr(name, ' ') && (takes_elements || !strchr(name, '['));
                for (int k = 0; k < *count; k++) is_wanted &= strcmp(names[k], name) != 0;
                if (!is_wanted) continue;
                names[(*count)++] = name;
                list = list ? text_format("%s, '%s'", list, name) : text_format("'%s'", name);
            }
        }
    }
    return list;
}

static const char *explain(void) {
    int count;
    const char *names = counter_names(&count);
    if (names)
        return text_format("%s keep%s growing, so the states do not repeat; bound the loop, or "
                           "count modulo a small number",
                           names, count == 1 ? "s" : "");
    if (heap_grows)
        return "the heap keeps growing, so the states do not repeat; bound the loop that allocates";
    if (run->read_environment)
        return "the program reads the clock, so the states do not repeat; bound its loops";
    return NULL;
}

static int below(int bound) {
    return (int)(hash_random(&sequence) % (uint64_t)bound);
}

static int pick(const struct candidates *candidates) {
    if (run->step_count > 0 && run->step_count % STEPS_BETWEEN_STOPS == 0) {
        compare_all();
        if (++stops == STOPS) {
            advice = explain();
            run_end(ENDING_ABANDONED);
        }
    }
    thread_set rest = candidates->enabled;
    for (int skipped = below(set_size(rest)); skipped > 0; skipped--) rest = set_rest(rest);
    return set_first(rest);
}

static int choose(enum choice kind, int count) {
    return choice_is_luck(kind) ? 0 : below(count);
}

const char *growth_explain(void) {
    static const struct strategy strategy = {
        .pick = pick, .choose = choose, .follows_loops = true, .inputs = INPUTS_REPEAT};
    run_program(&strategy, NULL);
    return advice;
}
