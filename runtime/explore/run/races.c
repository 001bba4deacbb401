#include "run/races.h"

#include "program/image.h"
#include "run/narrate.h"
#include "run/run.h"

Races races;
bool races_have_grown;

bool races_include(uintptr_t code) {
    for (int i = 0; i < races.place_count; i++)
        if (races.places[i] == code - (uintptr_t)image.base) return true;
    return false;
}

static void make_point(const Access *access) {
    if (access->is_point || races_include(access->code)) return;
    if (races.place_count == MAX_RACY_PLACES)
        run_give_up("more than %d places in the program have data races", MAX_RACY_PLACES);
    races.places[races.place_count++] = (uint32_t)(access->code - (uintptr_t)image.base);
    races_have_grown = true;
}

void races_handle(const Access *earlier, const Access *later, uintptr_t address) {
    bool both_are_points = earlier->is_point && later->is_point;
    if (later->kind == ACCESS_FREE || !(races.are_explored || both_are_points)) {
        narrate_race(earlier, later, address);
        run_fail(ENDING_DATA_RACE, "nothing orders these two accesses");
    }
    make_point(earlier);
    make_point(later);
    if (races_have_grown) run_end(ENDING_ABANDONED);
    run_give_up("accesses of different sizes, or a block copy, race with each other; the explorer "
                "cannot try their orders");
}
