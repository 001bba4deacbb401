#include "search/claims.h"

#include "run/clock.h"
#include "support/system.h"

#include <stdatomic.h>
#include <sys/mman.h>

/* Subtrees differ greatly in size, so each process should get many. */
enum { SUBTREES_PER_WORKER = 64 };

struct claims {
    uint64_t breadth, capacity;
    _Atomic uint64_t paths[];
};

static size_t size_for(uint64_t capacity) {
    return sizeof(struct claims) + capacity * sizeof(uint64_t);
}

struct claims *claims_new(int worker_count) {
    uint64_t breadth = worker_count == 1 ? 0 : (uint64_t)worker_count * SUBTREES_PER_WORKER;
    uint64_t capacity = 2 * breadth * MAX_THREADS;
    struct claims *claims = reserve_shared(size_for(capacity));
    claims->breadth = breadth;
    claims->capacity = capacity;
    return claims;
}

void claims_free(struct claims *claims) {
    munmap(claims, size_for(claims->capacity));
}

bool claims_is_top(const struct claims *claims, uint64_t breadth) {
    return breadth < claims->breadth;
}

bool claims_take(struct claims *claims, uint64_t path) {
    path |= 1; /* 0 marks a free slot */
    for (uint64_t probe = 0; probe < claims->capacity; probe++) {
        uint64_t found = 0;
        _Atomic uint64_t *slot = &claims->paths[(path / 2 + probe) % claims->capacity];
        if (atomic_compare_exchange_strong(slot, &found, path)) return true;
        if (found == path) return false;
    }
    return true;
}
