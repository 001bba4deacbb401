#include "support/arena.h"

#include <stdalign.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { SMALLEST_BLOCK = 1 << 18, LARGEST_BLOCK = 1 << 25, HUGE_PAGE = 1 << 21, FIRST_CAPACITY = 2 };

/* AddressSanitizer sees an overrun only at the end of a block. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define __SANITIZE_ADDRESS__ 1
#endif
#endif

struct arena_block {
    struct arena_block *older;
    max_align_t bytes[];
};

/* On a large file, faults on small pages would take a quarter of the time. */
static void ask_for_huge_pages(char *bytes, size_t size) {
    size_t skipped = -(uintptr_t)bytes % HUGE_PAGE;
    if (size >= skipped + HUGE_PAGE)
        (void)madvise(bytes + skipped, (size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
}

static void *checked(void *memory) {
    if (memory) return memory;
    (void)fputs("monc: error: out of memory\n", stderr);
    exit(1);
}

static void *add_block(struct arena *arena, size_t size) {
    struct arena_block *block = checked(calloc(1, sizeof *block + size));
    ask_for_huge_pages((char *)block, size);
    block->older = arena->blocks;
    arena->blocks = block;
    return block->bytes;
}

void *arena_alloc(struct arena *arena, size_t size) {
#ifdef __SANITIZE_ADDRESS__
    if (size) return add_block(arena, size);
#endif
    size = ((size ? size - 1 : 0) / alignof(void *) + 1) * alignof(void *);
    if (size > arena->left) {
        if (arena->block_size < LARGEST_BLOCK)
            arena->block_size = arena->block_size ? 2 * arena->block_size : SMALLEST_BLOCK;
        if (size > arena->block_size / 4) return add_block(arena, size);
        arena->next = add_block(arena, arena->block_size);
        arena->left = arena->block_size;
    }
    void *memory = arena->next;
    arena->next += size;
    arena->left -= size;
    return memory;
}

void *arena_duplicate(struct arena *arena, const void *bytes, size_t size) {
    return size ? memcpy(arena_alloc(arena, size), bytes, size) : NULL;
}

char *arena_copy(struct arena *arena, const char *text, size_t length) {
    char *copy = arena_alloc(arena, length + 1);
    if (length) memcpy(copy, text, length);
    return copy;
}

char *arena_vformat(struct arena *arena, const char *format, va_list arguments) {
    char small[256];
    va_list again;
    va_copy(again, arguments);
    size_t size = (size_t)vsnprintf(small, sizeof small, format, again) + 1;
    va_end(again);
    if (size <= sizeof small) return arena_copy(arena, small, size - 1);
    char *text = arena_alloc(arena, size);
    (void)vsnprintf(text, size, format, arguments);
    return text;
}

char *arena_format(struct arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

void arena_free(struct arena *arena) {
    while (arena->blocks) {
        struct arena_block *block = arena->blocks;
        arena->blocks = block->older;
        free(block);
    }
    *arena = (struct arena){0};
}

void arena_clear(struct arena *arena) {
    if (!arena->next || arena->blocks->older) {
        arena_free(arena);
        return;
    }
    char *start = (char *)arena->blocks->bytes;
    size_t used = (size_t)(arena->next - start);
    arena->next = memset(start, 0, used);
    arena->left += used;
}

/* Capacities follow from counts, so they need not be stored. They double, but long lists take
 * larger steps: copying them is dear, and room that is never touched is free. */
static size_t capacity_after(size_t capacity) {
    bool is_long = capacity >= 1 << 11 && capacity < 1 << 20;
    return capacity * (is_long ? 8 : 2);
}

void *list_make_room(struct arena *arena, void *items, size_t count, size_t item_size) {
    if (!items) return arena_alloc(arena, FIRST_CAPACITY * item_size);
    if ((count & (count - 1)) != 0) return items;
    size_t capacity = FIRST_CAPACITY;
    while (capacity < count) capacity = capacity_after(capacity);
    if (count < capacity) return items;
    size_t size = capacity_after(capacity) * item_size;
    void *larger = size < SMALLEST_BLOCK ? arena_alloc(arena, size) : add_block(arena, size);
    return memcpy(larger, items, count * item_size);
}

/* From SMALLEST_BLOCK on it has a block of its own, which realloc can grow without copying. */
void *long_list_make_room(struct arena *arena, void *items, size_t count, size_t item_size) {
    if (!items) return arena_alloc(arena, FIRST_CAPACITY * item_size);
    if (count < FIRST_CAPACITY || (count & (count - 1)) != 0) return items;
    size_t size = count * item_size;
    if (2 * size < SMALLEST_BLOCK) return memcpy(arena_alloc(arena, 2 * size), items, size);
    if (size < SMALLEST_BLOCK) return memcpy(add_block(arena, 2 * size), items, size);
    struct arena_block **link = &arena->blocks;
    while ((void *)(*link)->bytes != items) link = &(*link)->older;
    *link = checked(realloc(*link, sizeof **link + 2 * size));
    return (*link)->bytes;
}
