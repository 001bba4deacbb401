/* Entering and leaving where the inline paths do not suffice, and the life of an instance. */
#include "entrance.h"
#include "misuse.h"
#include "park.h"
#include "patience.h"
#include "sanitizer.h"
#include "succession.h"
#include "waiters.h"

#include <monc/runtime.h>

_Static_assert(sizeof(monc_monitor) <= 48, "the manual promises this size");
_Static_assert(sizeof(monc_condition) <= 16, "the manual promises this size");

static void show_to_valgrind(monc_lock *lock) {
    sanitizer_ignore(lock, sizeof *lock);
    __atomic_fetch_or(&lock->attention, OBSERVED, __ATOMIC_RELAXED);
}

void monc_enter_slowly(monc_monitor *monitor, monc_site site) {
    bool has_tried = (uintptr_t)monc_held.top < (uintptr_t)monc_held.limit;
    monc_push_hold((monc_hold){monitor, site, NULL, NULL});
    monc_sleeper sleeper = {.reason = TO_ENTER, .site = site, .monitor = monitor};
    monc_entrant entrant;
    begin_entrant(&entrant, &sleeper);
    sanitizer_ignore(&sleeper, sizeof sleeper);
    sanitizer_ignore(&entrant, sizeof entrant);
    if (monc_under_valgrind) show_to_valgrind(&monitor->lock);
    const monc_sleeper *outer = begin_waiting(&sleeper);
    /* To give way while inside another monitor would hold up that one. */
    if (!has_tried && monc_held.top == monc_self.holds + 1) monc_give_way(site);
    if (has_tried || !monc_try_lock(&monitor->lock)) monc_entrance_pass(&monitor->lock, &entrant);
    end_waiting(outer);
    sanitizer_acquire(monitor);
}

void monc_leave_slowly(monc_monitor *monitor, monc_fields wrote) {
    forbid_other_lowering(monitor, monc_latest_site());
    check_invariants(monitor, monc_latest_site());
    monitor->written |= wrote;
    if (monitor->urgent || monitor->guarded) take_over_monitor(monitor);
    monc_site entered_at = monc_drop_hold(monitor);
    if (monc_pass_on(monitor, NULL, false) == TO_WAITERS)
        monc_note_handover(SERVED_OTHERS, entered_at);
}

/* A set-up that was cut short is run again by the next entry. */
void monc_abandon(monc_monitor *monitor) {
    monitor->is_setting_up = false;
    monitor->written = MONC_ALL_FIELDS;
    monc_pass_on(monitor, NULL, false);
}

void monc_leave_unwound(monc_monitor *monitor, monc_site site) {
    (void)site;
    take_over_monitor(monitor);
    monc_drop_hold(monitor);
    monc_abandon(monitor);
}

void monc_begin_set_up(monc_monitor *monitor, monc_site site) {
    (void)site;
    monitor->is_setting_up = true;
}

void monc_end_set_up(monc_monitor *monitor, void (*check)(void *monitor), monc_site site) {
    monitor->is_setting_up = false;
    monitor->is_set_up = true;
    monitor->check = check;
    check_invariants(monitor, site);
}

void monc_leave_destroyed(monc_monitor *monitor, monc_site site) {
    take_over_monitor(monitor);
    bool has_waiters = monitor->waiters || monitor->guarded || monitor->urgent;
    if (has_waiters || !monc_entrance_is_empty(&monitor->lock))
        monc_misuse(site, DESTROYED_TOO_EARLY);
    monitor->is_set_up = false;
    monitor->check = NULL;
    monc_leave_slowly(monitor, MONC_ALL_FIELDS);
}
