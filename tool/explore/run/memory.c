#include "run/memory.h"

#include "run/bounds.h"
#include "run/fresh.h"
#include "run/narrate.h"
#include "run/races.h"
#include "run/scheduler.h"

#include <errno.h>

/* A loop without points, such as one that spins on an ordinary variable, must still give way. */
enum { ACCESSES_BETWEEN_POINTS = 4096 };

static void record(uintptr_t address, size_t size, enum access_kind kind, bool is_point) {
    struct access access = {machine_caller(&machine_call), thread_epoch(self), kind, is_point};
    bounds_check_access(address, size);
    bool is_shared = thread_count > 1 && shadow_access(&access, address, size, races_handle);
    /* Its own locals are part of the thread's state, which spin.c compares anyway. */
    if (kind == ACCESS_WRITE && (is_shared || thread_with_stack(address) != self))
        spin_note_write(address, size);
}

static void access_plainly(const void *address, size_t size, enum access_kind kind) {
    /* Every thread finds its errno at the same address. */
    if (size == 0 || address == &errno) return;
    fresh_note_access(self, (uintptr_t)address, size, kind);
    record((uintptr_t)address, size, kind, false);
}

void memory_access_scalar(const void *address, size_t size, enum access_kind kind) {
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
