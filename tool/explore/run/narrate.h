/* Tells the story of a run. It is off during the search, where it costs one test a call. */
#ifndef MONC_EXPLORE_RUN_NARRATE_H
#define MONC_EXPLORE_RUN_NARRATE_H

#include "report/happening.h"
#include "run/shadow.h"

#include <monc/base.h>

extern const bool *const narration_switch;

static inline bool is_narrating(void) {
    return *narration_switch;
}

/* Every later run is told. */
void narrate_begin(void);

/* As in Happening. Without a site, the name comes from the object's address and the position from
 * the running thread's call. */
struct narration {
    monc_site site;
    const volatile void *object;
    int other;
    long long value;
    const char *detail;
};

/* NARRATE(WAITS, .site = site, .object = monitor) says what the running thread does. */
#define NARRATE(kind, ...) NARRATE_KIND(HAPPENING_##kind, __VA_ARGS__)
#define NARRATE_KIND(kind, ...)                                                                    \
    (is_narrating() ? narrate(kind, &(struct narration){__VA_ARGS__}) : (void)0)
void narrate(enum happening_kind kind, const struct narration *narration);

/* It reads or writes a value, or does both at once. */
void narrate_value(enum happening_kind kind, const volatile void *address, long long value);
void narrate_change(const volatile void *address, long long before, long long after);

/* It makes an atomic access that misses a store by thread `other`. */
void narrate_stale(enum happening_kind kind, const volatile void *address, long long value,
                   int other);

/* The running thread is about to make this access, which is a point. */
void narrate_access(const void *address, size_t size, enum access_kind kind);

/* Its turn is over, or it is about to do something else: a write announced above has been made. */
void narrate_pending_write(void);

/* What follows can be repeated for ever. */
void narrate_cycle(void);

/* The last lines of a story. */
void narrate_race(const struct access *earlier, const struct access *later, uintptr_t address);
void narrate_standstill(thread_set shown, thread_set looping);
void narrate_failure(void);

/* Where the coming failure is, if not at the running thread's latest call. */
void narrate_failure_at(uintptr_t code);
void narrate_failure_at_site(monc_site site);

#endif
