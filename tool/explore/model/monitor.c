/* Entering, leaving and passing on a monitor. */
#include "model/monitor.h"

#include "model/process.h"
#include "model/time.h"
#include "run/narrate.h"
#include "run/queue.h"
#include "run/scheduler.h"

#include <math.h>

/* The one thing kept in the monitor's own bytes, so that zeroing them makes a new instance. */
static unsigned char *set_up_flag(const void *monitor) {
    return (unsigned char *)monitor;
}

void monitor_check_invariants(struct object *monitor) {
    if (monitor->check_invariants && !monitor->is_abandoned && *set_up_flag(monitor->address))
        CALL_PROGRAM(monitor->check_invariants((void *)monitor->address));
}

void monitor_hand_over(struct object *monitor, struct thread *waiter) {
    monitor->is_abandoned = false;
    scheduler_release(monitor);
    if (!waiter) return;
    monitor->owner = waiter;
    scheduler_wake(waiter);
}

/* Each waiter tests its own guard, and hands over to the next if it is false. */
void monitor_pass_on(struct object *monitor) {
    struct thread *next = queue_first(monitor_urgent_queue(monitor));
    if (next)
        queue_remove(next);
    else
        next = queue_first(monitor_guard_queue(monitor));
    monitor_hand_over(monitor, next);
}

void monitor_compete(struct object *monitor, monc_site site) {
    scheduler_point(&(struct operation){
        .object = monitor, .need = NEED_FREE, .waits_for = "waits to enter $n", .site = site});
    scheduler_acquire(monitor);
}

void monitor_check_may_block(const struct object *monitor, monc_site site) {
    if (monitor->is_setting_up) monc_misuse(site, "blocks while the monitor is being set up");
}

bool monitor_limit_is_up(double ms, monc_site site) {
    if (isnan(ms)) monc_misuse(site, "the time limit is not a number");
    return ms <= 0;
}

bool monitor_sleep(struct object *monitor, struct operation reason, double ms) {
    bool is_woken = true;
    self->monitor = monitor;
    if (ms >= ENDLESS_MS) {
        scheduler_block(&reason);
    } else {
        reason.object = monitor;
        reason.need = NEED_FREE;
        reason.gives_way = true;
        reason.arguments[0] = time_bits(ms);
        is_woken = !scheduler_point(&reason);
    }
    self->monitor = NULL;
    if (!is_woken) time_pass(ms / 1000);
    if (!is_woken || monitor->owner == self) scheduler_acquire(monitor);
    return is_woken;
}

void monitor_abandon_all(void) {
    for (struct object *object = objects_begin(), *end = objects_end(); object < end; object++) {
        if (!object->is_monitor || object->owner != self) continue;
        object->is_abandoned = true;
        object->is_setting_up = false;
    }
}

void monitor_release_all(void) {
    for (struct object *object = objects_begin(), *end = objects_end(); object < end; object++) {
        if (!object->is_monitor || object->owner != self) continue;
        monitor_pass_on(object);
    }
}

void monc_enter(monc_monitor *monitor, monc_site site) {
    struct object *object = object_at(monitor);
    object->is_monitor = true;
    if (object->owner == self) monc_misuse(site, "entered again by the thread that is inside");
    if (object->destruction.tick && !clock_knows(&self->clock, object->destruction))
        monc_misuse(site, "called while another thread may be destroying it");
    NARRATE(ARRIVES, .site = site, .object = monitor);
    monitor_compete(object, site);
    NARRATE(ENTERS, .site = site, .object = monitor);
}

void monc_leave(monc_monitor *monitor, monc_site site) {
    struct object *object = object_at(monitor);
    monitor_check_invariants(object);
    NARRATE(LEAVES, .site = site, .object = monitor);
    monitor_pass_on(object);
}

void monc_leave_wrote(monc_monitor *monitor, monc_fields wrote, monc_site site) {
    (void)wrote;
    monc_leave(monitor, site);
}

void monc_leave_unwound(monc_monitor *monitor, monc_site site) {
    struct object *object = object_at(monitor);
    object->is_setting_up = false;
    NARRATE(LEAVES, .site = site, .object = monitor);
    monitor_pass_on(object);
}

/* No code is unloaded here, so the check from set-up stays good. */
void monc_use_check(monc_monitor *monitor, void (*check)(void *monitor)) {
    (void)monitor, (void)check;
}

monc_bool monc_is_set_up(const monc_monitor *monitor) {
    return *set_up_flag(monitor);
}

void monc_begin_set_up(monc_monitor *monitor, monc_site site) {
    (void)site;
    object_at(monitor)->is_setting_up = true;
    object_at(monitor)->check_invariants = NULL;
}

void monc_end_set_up(monc_monitor *monitor, void (*check)(void *monitor), monc_site site) {
    (void)site;
    struct object *object = object_at(monitor);
    object->is_setting_up = false;
    object->check_invariants = check;
    *set_up_flag(monitor) = true;
    spin_note_effect();
    monitor_check_invariants(object);
}

static bool is_entrant(const struct thread *thread, const struct object *monitor) {
    return thread->state == THREAD_AT_POINT && thread->pending.object == monitor;
}

void monc_leave_destroyed(monc_monitor *monitor, monc_site site) {
    struct object *object = object_at(monitor);
    for (int i = 0; i < thread_count; i++)
        if (threads[i].monitor == object || is_entrant(&threads[i], object))
            monc_misuse(site, "destroyed while a thread is still waiting in it");
    *set_up_flag(monitor) = false;
    object->destruction = thread_epoch(self);
    spin_note_effect();
    NARRATE(LEAVES, .site = site, .object = monitor);
    monitor_pass_on(object);
}
