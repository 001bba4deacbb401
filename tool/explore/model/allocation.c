#include "model/allocation.h"

#include "program/imports.h"
#include "run/heap.h"
#include "run/memory.h"
#include "run/races.h"
#include "run/recycle.h"
#include "run/run.h"

#include <errno.h>

/* Only the start of a large block is filled, so that the rest costs nothing until it is used. */
enum { JUNK_SIZE = 1 << 16 };

static void *allocate(size_t size, size_t alignment, int filler) {
    void *block = recycle_allocate(size, alignment);
    if (!block) {
        errno = ENOMEM;
        return NULL;
    }
    size_t filled = size < JUNK_SIZE ? size : JUNK_SIZE;
    /* Only a weak order can pass the pointer on without a race, and yet leave this unordered. */
    if (races->has_weak_orders) memory_write(block, filled);
    return memset(block, filler, filled);
}

void *model_malloc(size_t size) {
    return allocate(size, 1, JUNK);
}

void *model_calloc(size_t count, size_t size) {
    size_t total;
    return allocate(__builtin_mul_overflow(count, size, &total) ? SIZE_MAX : total, 1, 0);
}

void *model_aligned_alloc(size_t alignment, size_t size) {
    if (alignment != 0 && (alignment & (alignment - 1)) == 0)
        return allocate(size, alignment, JUNK);
    errno = EINVAL;
    return NULL;
}

int model_posix_memalign(void **result, size_t alignment, size_t size) {
    void *block = model_aligned_alloc(alignment, size);
    if (!block) return errno;
    memory_write(result, sizeof *result);
    *result = block;
    return 0;
}

void model_free(void *block) {
    /* A function without a model may have taken it from the real heap. */
    if (!block || (!heap_contains((uintptr_t)block) && imports_unmodelled_call())) return;
    memory_free(block, heap_block_size(block));
    recycle_free(block);
}

void *model_realloc(void *block, size_t size) {
    if (!block) return model_malloc(size);
    if (!heap_contains((uintptr_t)block) && imports_unmodelled_call()) run_refuse_call();
    size_t old_size = heap_block_size(block);
    void *moved = size ? model_malloc(size) : NULL;
    if (moved) memcpy(moved, block, size < old_size ? size : old_size);
    if (moved || size == 0) model_free(block);
    return moved;
}

void *model_reallocarray(void *block, size_t count, size_t size) {
    size_t total;
    return model_realloc(block, __builtin_mul_overflow(count, size, &total) ? SIZE_MAX : total);
}

void *model_memalign(size_t, size_t) __attribute__((alias("model_aligned_alloc")));

size_t model_malloc_usable_size(const void *block) {
    return block ? heap_block_size(block) : 0;
}
