#include "run/narrate.h"

#include "program/symbols.h"
#include "report/story.h"
#include "run/names.h"
#include "run/run.h"
#include "support/system.h"

#include <errno.h>
#include <stdlib.h>

static bool is_on;
const bool *const narration_switch = &is_on;

static const char *failure_position;

/* The value of a plain store can only be read from memory after the store. */
static struct {
    struct happening happening;
    size_t size;
} pending_write;

void narrate_begin(void) {
    is_on = true;
}

static const char *site_position(monc_site site) {
    return site + strlen(site) + 1;
}

/* Null if the site already names that very variable, or one of its entries or conditions. */
static const char *instance_at(const volatile void *object, monc_site site) {
    if (!object) return NULL;
    const char *name = names_of_address((uintptr_t)object);
    size_t length = strlen(name);
    return strncmp(site, name, length) == 0 && (!site[length] || site[length] == '.') ? NULL : name;
}

static struct happening describe(enum happening_kind kind, const struct thread *thread,
                                 const struct narration *narration) {
    struct happening happening = {.kind = kind,
                                  .thread = thread->id,
                                  .other = narration->other,
                                  .object = narration->object,
                                  .value = narration->value,
                                  .is_plain = !narration->site,
                                  .name = narration->site,
                                  .detail = narration->detail};
    if (narration->site) {
        happening.where = site_position(narration->site);
        happening.instance = instance_at(narration->object, narration->site);
        return happening;
    }
    if (narration->object) happening.name = names_of_address((uintptr_t)narration->object);
    if (kind != HAPPENING_ENDS)
        happening.where =
            symbols_place(machine_caller(thread == self ? &machine_call : &thread->call));
    return happening;
}

static long long value_at(const volatile void *address, size_t size) {
    switch (size) {
    case 1: return *(const volatile int8_t *)address;
    case 2: return *(const volatile int16_t *)address;
    case 4: return *(const volatile int32_t *)address;
    default: return *(const volatile int64_t *)address;
    }
}

void narrate_pending_write(void) {
    if (pending_write.size == 0) return;
    pending_write.happening.detail =
        names_of_value(value_at(pending_write.happening.object, pending_write.size));
    pending_write.size = 0;
    story_add(&pending_write.happening);
}

void narrate(enum happening_kind kind, const struct narration *narration) {
    int saved_errno = errno;
    narrate_pending_write();
    struct happening happening = describe(kind, self, narration);
    story_add(&happening);
    errno = saved_errno;
}

void narrate_value(enum happening_kind kind, const volatile void *address, long long value) {
    NARRATE_KIND(kind, .object = address, .detail = names_of_value(value));
}

void narrate_change(const volatile void *address, long long before, long long after) {
    if (before == after)
        narrate_value(HAPPENING_READS, address, before);
    else
        NARRATE(CHANGES, .object = address,
                .detail =
                    text_format("from %s to %s", names_of_value(before), names_of_value(after)));
}

void narrate_stale(enum happening_kind kind, const volatile void *address, long long value,
                   int other) {
    NARRATE_KIND(kind, .object = address, .other = other, .detail = names_of_value(value));
}

void narrate_access(const void *address, size_t size, enum access_kind kind) {
    if (!is_narrating()) return;
    int saved_errno = errno;
    if (!names_is_integer((uintptr_t)address, size)) {
        NARRATE(ACCESSES, .object = address, .detail = kind == ACCESS_READ ? "reads" : "writes");
    } else if (kind == ACCESS_READ) {
        narrate_value(HAPPENING_READS, address, value_at(address, size));
    } else {
        pending_write.happening =
            describe(HAPPENING_WRITES, self, &(struct narration){.object = address});
        pending_write.size = size;
    }
    errno = saved_errno;
}

static void conclude_access(const struct access *access, const char *text) {
    story_add(&(struct happening){.kind = HAPPENING_FAILS,
                                  .thread = access->epoch.thread,
                                  .where = symbols_place(access->code),
                                  .detail = text});
}

void narrate_race(const struct access *earlier, const struct access *later, uintptr_t address) {
    static const char *const past[] = {"read", "wrote"}, *const present[] = {"reads", "writes",
                                                                             "frees"};
    if (!is_narrating()) return;
    const char *name = names_of_address(address);
    conclude_access(earlier, text_format("%s %s earlier",
                                         earlier->is_point ? "used" : past[earlier->kind], name));
    conclude_access(later, text_format("%s %s, and nothing orders the two accesses",
                                       later->is_point ? "uses" : present[later->kind], name));
}

static char *describe_wait(const struct thread *thread, struct happening *happening) {
    const struct operation *pending = &thread->pending;
    happening->other = (int)pending->arguments[0];
    happening->detail = (const char *)pending->arguments[1];
    char *text = story_phrase(pending->waits_for, happening);
    const struct thread *owner = pending->object ? pending->object->owner : NULL;
    if (!owner || owner == thread) return owner ? text_format("%s, which it holds", text) : text;
    return text_format("%s, which thread %d holds", text, owner->id);
}

static void conclude_thread(const struct thread *thread, bool is_looping) {
    const struct operation *pending = &thread->pending;
    const struct object *object = pending->object ? pending->object : thread->monitor;
    struct narration narration = {.site = pending->site, .object = object ? object->address : NULL};
    struct happening happening = describe(HAPPENING_IS_STUCK, thread, &narration);
    happening.detail = is_looping || !pending->waits_for ? "goes round this loop for ever"
                                                         : describe_wait(thread, &happening);
    story_add(&happening);
}

void narrate_cycle(void) {
    if (is_narrating()) story_add(&(struct happening){.kind = HAPPENING_CYCLE_BEGINS});
}

void narrate_standstill(thread_set shown, thread_set looping) {
    for (int i = 0; is_narrating() && i < thread_count; i++)
        if (set_has(shown, i) &&
            (threads[i].state == THREAD_AT_POINT || threads[i].state == THREAD_BLOCKED))
            conclude_thread(&threads[i], set_has(looping, i));
}

void narrate_failure_at(uintptr_t code) {
    if (is_narrating()) failure_position = symbols_place(code);
}

void narrate_failure_at_site(monc_site site) {
    if (is_narrating()) failure_position = site_position(site);
}

void narrate_failure(void) {
    if (!is_narrating() || !self || run->ending == ENDING_DATA_RACE) return;
    if (run->ending != ENDING_CRASH) narrate_pending_write();
    if (!failure_position) narrate_failure_at(machine_caller(&machine_call));
    story_add(&(struct happening){.kind = HAPPENING_FAILS,
                                  .thread = self->id,
                                  .where = failure_position,
                                  .detail = run->message});
}
