#include "run/memory.h"

#include "program/image.h"
#include "run/bounds.h"
#include "run/frames.h"
#include "run/fresh.h"
#include "run/narrate.h"
#include "run/races.h"
#include "run/scheduler.h"
#include "support/system.h"

#include <errno.h>

/* A loop without points, such as one that spins on an ordinary variable, must still give way. */
enum { ACCESSES_BETWEEN_POINTS = 4096 };

static INLINE void record(uintptr_t address, size_t size, enum access_kind kind, bool is_point) {

    bounds_check_access(address, size);
    bool is_shared = thread_count > 1 && shadow_access(address, size, kind, is_point, races_handle);
    /* Its own locals are part of the thread's state, which spin.c compares anyway. */
    if (kind == ACCESS_WRITE && (is_shared || thread_with_stack(address) != self))
        spin_note_write(address, size);
}

static INLINE void access_plainly(const void *address, size_t size, enum access_kind kind) {
    /* Every thread finds its errno at the same address. */
    bool is_static = image_contains((uintptr_t)address);
    if (size == 0 ||
        (!is_static && (frames_check_private((uintptr_t)address, size) || address == &errno)))
        return;
    fresh_note_access(self, (uintptr_t)address, size, kind);
    record((uintptr_t)address, size, kind, false);
}

static RARE void access_perhaps_at_point(const void *address, size_t size, enum access_kind kind) {
    if (races->place_count > 0 && races_include(machine_caller(&machine_call))) {
        scheduler_point(&(struct operation){.object = object_at(address),
                                            .only_reads = kind == ACCESS_READ,
                                            .size = (unsigned char)size});
        narrate_access(address, size, kind);
        return;
    }
    if (++self->accesses_since_point > ACCESSES_BETWEEN_POINTS)
        scheduler_point(&(struct operation){.gives_way = true, .arguments = {(uintptr_t)address}});
    access_plainly(address, size, kind);
}

INLINE void memory_access_scalar(const void *address, size_t size, enum access_kind kind) {
    if (races->place_count > 0 || self->accesses_since_point >= ACCESSES_BETWEEN_POINTS) {
        access_perhaps_at_point(address, size, kind);
        return;
    }
    self->accesses_since_point++;
    access_plainly(address, size, kind);
}

void memory_read(const void *address, size_t size) {
    access_plainly(address, size, ACCESS_READ);
}

void memory_write(void *address, size_t size) {
    access_plainly(address, size, ACCESS_WRITE);
}

void memory_free(void *block, size_t size) {
    access_plainly(block, size, ACCESS_FREE);
}

/* A lock's operations count as reads of it: they race with whoever overwrites or frees it. */
void memory_access_at_point(const struct operation *operation) {
    bool writes = operation->size > 0 && !operation->only_reads;
    record((uintptr_t)operation->object->address, operation->size ? operation->size : 1,
           writes ? ACCESS_WRITE : ACCESS_READ, true);
}
