#include "run/heap.h"

#include "run/run.h"
#include "support/system.h"

#include <sys/mman.h>

enum { GRAIN = 16, ARENA_SIZE = 1 << 30, LARGE = 1 << 20 };
#define HEAP_SIZE ((size_t)MAX_THREADS * ARENA_SIZE)
#define ABSURD_SIZE ((size_t)1 << 46)

enum grain_state { UNUSED, BLOCK_START, BLOCK_REST, FREED };

/* The grain before each block. It puts the block's fate into the hash of the heap. */
struct header {
    size_t size, is_freed;
};

static char *heap;
static unsigned char *grains;
static size_t used[MAX_THREADS];

static unsigned char *grain_at(uintptr_t address) {
    return &grains[(address - (uintptr_t)heap) / GRAIN];
}

static char *arena_of(int thread) {
    return heap + (size_t)thread * ARENA_SIZE;
}

static void clear(void *pages, size_t size) {
    if (size < LARGE || madvise(pages, size, MADV_DONTNEED) != 0) memset(pages, 0, size);
}

void heap_reset(void) {
    if (!heap) {
        heap = reserve(HEAP_SIZE);
        grains = reserve(HEAP_SIZE / GRAIN);
    }
    for (int i = 0; i < thread_count; i++) {
        if (used[i] == 0) continue;
        clear(arena_of(i), used[i]);
        clear(grain_at((uintptr_t)arena_of(i)), used[i] / GRAIN);
        used[i] = 0;
    }
}

static size_t round_up(size_t size, size_t power_of_two) {
    return (size + power_of_two - 1) & ~(power_of_two - 1);
}

void *heap_allocate(size_t size, size_t alignment) {
    if (size >= ABSURD_SIZE || alignment >= ABSURD_SIZE) return NULL;
    uintptr_t arena = (uintptr_t)arena_of(self->id);
    uintptr_t block = round_up(arena + used[self->id] + sizeof(struct header),
                               alignment < GRAIN ? GRAIN : alignment);
    size_t length = round_up(size ? size : 1, GRAIN);
    if (block + length - arena > ARENA_SIZE)
        run_give_up("a thread allocated more than %d MiB in one run", ARENA_SIZE >> 20);
    used[self->id] = block + length - arena;
    ((struct header *)block)[-1].size = size;
    memset(grain_at(block), BLOCK_REST, length / GRAIN);
    *grain_at(block) = BLOCK_START;
    spin_note_effect();
    return (void *)block;
}

size_t heap_block_size(const void *block) {
    uintptr_t address = (uintptr_t)block;
    if (heap_contains(address) && *grain_at(address) == FREED)
        run_fail(ENDING_CRASH, "frees memory that is already freed");
    if (!heap_contains(address) || address % GRAIN != 0 || *grain_at(address) != BLOCK_START)
        run_fail(ENDING_CRASH, "frees memory that malloc did not give");
    return ((const struct header *)block)[-1].size;
}

void heap_free(void *block) {
    size_t size = heap_block_size(block);
    ((struct header *)block)[-1].is_freed = true;
    memset(grain_at((uintptr_t)block), FREED, round_up(size ? size : 1, GRAIN) / GRAIN);
    spin_note_effect();
}

bool heap_contains(uintptr_t address) {
    return address - (uintptr_t)heap < HEAP_SIZE;
}

void heap_check_access(uintptr_t address, size_t size) {
    for (uintptr_t at = address & ~(uintptr_t)(GRAIN - 1); at < address + size; at += GRAIN) {
        if (*grain_at(at) == FREED) run_fail(ENDING_CRASH, "uses memory that has been freed");
        if (*grain_at(at) == UNUSED) run_fail(ENDING_CRASH, "goes outside a heap block");
    }
}

size_t heap_bytes_used(void) {
    size_t total = 0;
    for (int i = 0; i < thread_count; i++) total += used[i];
    return total;
}

void heap_hash(struct hash *hash) {
    for (int i = 0; i < thread_count; i++) hash_bytes(hash, arena_of(i), used[i]);
}
