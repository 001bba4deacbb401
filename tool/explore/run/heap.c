/* The arenas lie at fixed addresses, and are mapped as they fill, so that they take little of a
 * limited address space. One byte describes each 16-byte grain of them. */
#include "run/heap.h"

#include "run/run.h"
#include "support/system.h"

#include <sys/mman.h>

enum { GRAIN = 16, ARENA_SIZE = 1 << 30, LARGE = 1 << 20 };
#define HEAP_SIZE ((size_t)MAX_THREADS * ARENA_SIZE)
#define ABSURD_SIZE ((size_t)1 << 46)

/* Far from all that Linux maps by itself, and within the 39 bits that some kernels give. */
#define HEAP_START ((uintptr_t)1 << 37)
#define GRAINS_START (HEAP_START + HEAP_SIZE)

/* A grain's byte holds these, and the number of its bytes that belong to a live block. */
enum { LIVE_BYTES = 0x1f, IN_BLOCK = 0x20, STARTS_BLOCK = 0x40, FREED = 0x80 };

/* The grain before each block. It puts the block's fate into the hash of the heap. */
struct header {
    size_t size, is_freed;
};

static struct arena {
    size_t used, mapped;
    uintptr_t last_reached; /* a block, which the next index is likely to be in too */
} arenas[MAX_THREADS];

static unsigned char *grain_at(uintptr_t address) {
    return (unsigned char *)GRAINS_START + (address - HEAP_START) / GRAIN;
}

static uintptr_t start_of(int thread) {
    return HEAP_START + (size_t)thread * ARENA_SIZE;
}

static struct arena *arena_at(uintptr_t address) {
    return &arenas[(address - HEAP_START) / ARENA_SIZE];
}

static unsigned state_at(uintptr_t address) {
    bool is_used = heap_contains(address) && address % ARENA_SIZE < arena_at(address)->used;
    return is_used ? *grain_at(address) : 0;
}

static struct header *header_of(uintptr_t block) {
    return (struct header *)block - 1;
}

static void clear(void *pages, size_t size) {
    if (size < LARGE || madvise(pages, size, MADV_DONTNEED) != 0) memset(pages, 0, size);
}

void heap_reset(void) {
    for (int i = 0; i < thread_count; i++) {
        if (arenas[i].used == 0) continue;
        clear((void *)start_of(i), arenas[i].used);
        clear(grain_at(start_of(i)), arenas[i].used / GRAIN);
        arenas[i].used = arenas[i].last_reached = 0;
    }
}

static size_t round_up(size_t size, size_t power_of_two) {
    return (size + power_of_two - 1) & ~(power_of_two - 1);
}

static size_t length_for(size_t size) {
    return round_up(size ? size : 1, GRAIN);
}

/* One grain more is mapped, so that a library function can read past the last block. */
static void grow(int thread, size_t used) {
    struct arena *arena = &arenas[thread];
    if (used >= ARENA_SIZE)
        run_give_up("a thread allocated more than %d MiB in one run", ARENA_SIZE >> 20);
    if (used >= arena->mapped) {
        uintptr_t end = start_of(thread) + arena->mapped;
        size_t more = round_up(used + GRAIN, LARGE) - arena->mapped;
        if (!reserve_at((void *)end, more) || !reserve_at(grain_at(end), more / GRAIN))
            die("cannot map %zu MiB more for the program's heap", more >> 20);
        arena->mapped += more;
    }
    arena->used = used;
}

void *heap_allocate(size_t size, size_t alignment) {
    if (size >= ABSURD_SIZE || alignment >= ABSURD_SIZE) return NULL;
    uintptr_t start = start_of(self->id);
    uintptr_t block = round_up(start + arenas[self->id].used + sizeof(struct header),
                               alignment < GRAIN ? GRAIN : alignment);
    size_t length = length_for(size);
    grow(self->id, block + length - start);
    header_of(block)->size = size;
    return heap_revive(block);
}

void *heap_revive(uintptr_t block) {
    size_t size = header_of(block)->size, length = length_for(size);
    header_of(block)->is_freed = false;
    memset(grain_at(block), IN_BLOCK | GRAIN, length / GRAIN);
    if (size < length) *grain_at(block + size) = IN_BLOCK | size % GRAIN;
    *grain_at(block) |= STARTS_BLOCK;
    spin_note_effect();
    return (void *)block;
}

size_t heap_block_size(const void *block) {
    uintptr_t address = (uintptr_t)block;
    if (state_at(address) & FREED) run_fail(ENDING_CRASH, "frees memory that is already freed");
    if (address % GRAIN != 0 || !(state_at(address) & STARTS_BLOCK))
        run_fail(ENDING_CRASH, "frees memory that malloc did not give");
    return header_of(address)->size;
}

void heap_free(void *block) {
    size_t size = heap_block_size(block);
    header_of((uintptr_t)block)->is_freed = true;
    memset(grain_at((uintptr_t)block), FREED, length_for(size) / GRAIN);
    spin_note_effect();
}

/* The grain of a header has no flags. */
uintptr_t heap_next_freed(uintptr_t block, size_t size) {
    uintptr_t end = start_of(self->id) + arenas[self->id].used;
    for (block = (block ? block : start_of(self->id)) + GRAIN; block < end; block += GRAIN)
        if (*grain_at(block) == FREED && *grain_at(block - GRAIN) == 0 &&
            header_of(block)->size == size)
            return block;
    return 0;
}

struct span heap_arena(int thread) {
    return (struct span){(char *)start_of(thread), arenas[thread].used};
}

bool heap_contains(uintptr_t address) {
    return address - HEAP_START < HEAP_SIZE;
}

/* The live block that has a grain at this address. */
static uintptr_t block_around(uintptr_t address) {
    uintptr_t *last = &arena_at(address)->last_reached;
    if (*last && address - *last < header_of(*last)->size) return *last;
    for (address -= address % GRAIN; !(*grain_at(address) & STARTS_BLOCK);) address -= GRAIN;
    return *last = address;
}

static _Noreturn void fail_outside(uintptr_t block) {
    size_t size = header_of(block)->size;
    run_fail(ENDING_CRASH, "goes outside a heap block of %zu byte%s", size, size == 1 ? "" : "s");
}

static RARE _Noreturn void fail_in_grain(uintptr_t grain, uintptr_t first) {
    if (state_at(grain) & FREED) run_fail(ENDING_CRASH, "uses memory that has been freed");
    if (state_at(first) & IN_BLOCK) fail_outside(block_around(first));
    run_fail(ENDING_CRASH, "goes outside a heap block");
}

void heap_check_access(uintptr_t address, size_t size) {
    uintptr_t end = address + (size < ABSURD_SIZE ? size : ABSURD_SIZE);
    for (uintptr_t grain = address - address % GRAIN; grain < end; grain += GRAIN) {
        size_t needed = end - grain < GRAIN ? end - grain : GRAIN;
        if ((state_at(grain) & LIVE_BYTES) < needed) fail_in_grain(grain, address);
    }
}

void heap_check_reach(uintptr_t origin, uintptr_t address, size_t size) {
    /* A pointer just past a block is in no grain of it. */
    if (!(state_at(origin) & IN_BLOCK)) origin--;
    if (!(state_at(origin) & IN_BLOCK)) return;
    uintptr_t block = block_around(origin);
    size_t offset = address - block, block_size = header_of(block)->size;
    if (offset > block_size || size > block_size - offset) fail_outside(block);
}

size_t heap_bytes_used(void) {
    size_t total = 0;
    for (int i = 0; i < thread_count; i++) total += arenas[i].used;
    return total;
}

void heap_hash(struct hash *hash) {
    for (int i = 0; i < thread_count; i++) hash_bytes(hash, (void *)start_of(i), arenas[i].used);
}
