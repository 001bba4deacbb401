#include "run/races.h"

#include "program/image.h"
#include "run/narrate.h"
#include "run/run.h"

static struct races known;
const struct races *const races = &known;
static bool has_grown;

void races_set(const struct races *given) {
    known = *given;
    has_grown = false;
}

bool races_have_grown(void) {
    return has_grown;
}

void races_note_weak_order(void) {
    if (run->schedule.is_v1) return;
    known.has_weak_orders = has_grown = true;
    run_end(ENDING_ABANDONED);
}

void races_note_polling(void) {
    known.assumes_no_polling = false;
    has_grown = true;
    run_end(ENDING_ABANDONED);
}

bool races_spare_frames_of(uintptr_t function) {
    for (int i = 0; i < known.sharer_count; i++)
        if (known.sharers[i] == function) return false;
    return known.assumes_private_frames;
}

void races_note_shared_frame(uintptr_t function) {
    if (known.sharer_count < MAX_SHARERS)
        known.sharers[known.sharer_count++] = function;
    else
        known.assumes_private_frames = false;
    has_grown = true;
    run_end(ENDING_ABANDONED);
}

void races_drop_assumptions(void) {
    known.assumes_no_polling = known.assumes_private_frames = false;
}

bool races_include(uintptr_t code) {
    for (int i = 0; i < known.place_count; i++)
        if (known.places[i] == code - (uintptr_t)image->base) return true;
    return false;
}

static void make_point(const struct access *access) {
    if (access->is_point || races_include(access->code)) return;
    if (known.place_count == MAX_RACY_PLACES)
        run_give_up("more than %d places in the program have data races", MAX_RACY_PLACES);
    known.places[known.place_count++] = (uint32_t)(access->code - (uintptr_t)image->base);
    has_grown = true;
}

void races_handle(const struct access *earlier, const struct access *later, uintptr_t address) {
    bool both_are_points = earlier->is_point && later->is_point;
    if (later->kind == ACCESS_FREE || !(known.are_explored || both_are_points)) {
        narrate_race(earlier, later, address);
        run_fail(ENDING_DATA_RACE, "nothing orders these two accesses");
    }
    make_point(earlier);
    make_point(later);
    if (has_grown) run_end(ENDING_ABANDONED);
    run_give_up("accesses of different sizes, or a block copy, race with each other; the explorer "
                "cannot try their orders");
}
