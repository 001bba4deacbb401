/* Memory that lives as long as one translation. */
#ifndef MONC_SUPPORT_ARENA_H
#define MONC_SUPPORT_ARENA_H

#include <stdarg.h>
#include <stddef.h>

#define PRINTF_LIKE(at) __attribute__((format(printf, (at), (at) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

struct arena {
    struct arena_block *blocks;
    char *next;
    size_t left, block_size;
};

/* Zeroed, and never null: running out of memory ends the process with a message. */
void *arena_alloc(struct arena *arena, size_t size) __attribute__((returns_nonnull));
void *arena_duplicate(struct arena *arena, const void *bytes, size_t size);
char *arena_copy(struct arena *arena, const char *text, size_t length);
char *arena_format(struct arena *arena, const char *format, ...) PRINTF_LIKE(2);
char *arena_vformat(struct arena *arena, const char *format, va_list arguments);
void arena_free(struct arena *arena);
/* Like arena_free, but quick for an arena that is filled a little and emptied often. */
void arena_clear(struct arena *arena);

#define NEW(arena, type) ((type *)arena_alloc((arena), sizeof(type)))

/* A growing array. Zeroed, it is empty. */
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        __typeof__(type) *items;                                                                   \
        size_t count;                                                                              \
    }

void *list_make_room(struct arena *arena, void *items, size_t count, size_t item_size)
    __attribute__((returns_nonnull));

/* `value` must not itself push onto the list. */
#define PUSH(arena, list, ...)                                                                     \
    ((list).items = (__typeof__((list).items))list_make_room(                                      \
         (arena), (void *)(list).items, (list).count, sizeof(__typeof__(*(list).items))),          \
     (list).items[(list).count] = (__VA_ARGS__), (void)(list).count++)

void *long_list_make_room(struct arena *arena, void *items, size_t count, size_t item_size)
    __attribute__((returns_nonnull));

/* For a list that may get very long. Its old room is given back as it grows, so no pointer into it
 * survives a push, not even in `value`. A list uses either this or PUSH. */
#define PUSH_LONG(arena, list, ...)                                                                \
    ((list).items = (__typeof__((list).items))long_list_make_room(                                 \
         (arena), (void *)(list).items, (list).count, sizeof(__typeof__(*(list).items))),          \
     (list).items[(list).count] = (__VA_ARGS__), (void)(list).count++)

/* Moves the items to `arena`, with no room to spare. Nothing can be pushed afterwards. */
#define SEAL(arena, list)                                                                          \
    ((list).items = (__typeof__((list).items))arena_duplicate(                                     \
         (arena), (const void *)(list).items, (list).count * sizeof(__typeof__(*(list).items))))

#define LAST(list) ((list).items[(list).count - 1])

/* Loops over a list of pointers, none of them null, including those pushed meanwhile. */
#define EACH(item, list)                                                                           \
    for (size_t item##_at = 0, item##_on = 1; item##_on; item##_on = 0)                            \
        for (__typeof__ (*(list).items)(item);                                                     \
             item##_at < (list).count && ((item) = (list).items[item##_at], 1); item##_at++)

#endif
