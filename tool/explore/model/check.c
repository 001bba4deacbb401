/* <monc/check.h>, and the call that monc puts in each loop that has no way out. */
#include "run/conduct.h"
#include "run/narrate.h"
#include "run/scheduler.h"

#include <monc/check.h>

enum { RADIX = 64 };

void monc_go_round(void) {
    /* A round without a point would never let the step end. */
    if (self->must_give_way && !run->schedule.is_v1) scheduler_yield();
    self->must_give_way = self->is_in_new_round = true;
    self->rounds++;
    run_note_round();
    conduct_note(FACT_PROGRESSED, self);
}

/* A choice has few answers, so a large number is chosen digit by digit. */
static int choose_below(int count) {
    if (count <= RADIX) return scheduler_choose(CHOICE_PROGRAM, count);
    int base = choose_below((count - 1) / RADIX + 1) * RADIX;
    return base + scheduler_choose(CHOICE_PROGRAM, count - base < RADIX ? count - base : RADIX);
}

int monc_choose_at(int count, monc_site site) {
    if (count < 1) monc_misuse(site, "there is no number to choose from");
    /* Choices alone could make a loop that never lets the step end. */
    if (self->has_chosen)
        scheduler_point(&(struct operation){.arguments = {(uint64_t)count}, .site = site});
    self->has_chosen = true;
    int answer = choose_below(count);
    NARRATE(CHOOSES, .site = site, .value = answer);
    return answer;
}

/* The other threads go on, since what they do now they could have done before the assumption. */
void monc_assume_at(int truth, monc_site site) {
    if (truth) return;
    run_note_drop();
    spin_note_effect();
    scheduler_block(&(struct operation){.waits_for = "is about to assume $n", .site = site});
}

void monc_server(void) {
    if (!self->is_server) spin_note_effect();
    self->is_server = true;
}
