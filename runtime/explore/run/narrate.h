/* Tells the story of a run. It is off during the search, where it costs one test a call. */
#ifndef EXPLORE_NARRATE_H
#define EXPLORE_NARRATE_H

#include "report/happening.h"
#include "run/shadow.h"

#include <monc/base.h>

extern bool is_narrating;

/* As in Happening. Without a site, the name comes from the object's address and the position from
 * the running thread's call. */
typedef struct Narration {
    monc_site site;
    const volatile void *object;
    int other;
    long long value;
    const char *detail;
} Narration;

/* NARRATE(WAITS, .site = site, .object = monitor) says what the running thread does. */
#define NARRATE(kind, ...) NARRATE_KIND(HAPPENING_##kind, __VA_ARGS__)
#define NARRATE_KIND(kind, ...) (is_narrating ? narrate(kind, &(Narration){__VA_ARGS__}) : (void)0)
void narrate(HappeningKind kind, const Narration *narration);

/* It reads or writes a value, or does both at once. */
void narrate_value(HappeningKind kind, const volatile void *address, long long value);
void narrate_change(const volatile void *address, long long before, long long after);

/* The running thread is about to make this access, which is a point. */
void narrate_access(const void *address, size_t size, AccessKind kind);

/* Its turn is over, or it is about to do something else: a write announced above has been made. */
void narrate_pending_write(void);

/* The last lines of a story. */
void narrate_race(const Access *earlier, const Access *later, uintptr_t address);
void narrate_standstill(ThreadSet looping);
void narrate_failure(void);

/* Where the coming failure is, if not at the running thread's latest call. */
void narrate_failure_at(uintptr_t code);
void narrate_failure_at_site(monc_site site);

#endif
