#include "run/state.h"

#include "program/image.h"
#include "run/fresh.h"
#include "run/heap.h"
#include "run/run.h"

enum { SMALL_STATE = 256 << 10 };

size_t state_size(void) {
    size_t size = image->data.size + heap_bytes_used();
    for (int i = 0; i < thread_count; i++)
        if (threads[i].state != THREAD_ENDED) size += thread_stack_size(&threads[i]);
    return size;
}

bool state_is_small(void) {
    return state_size() <= SMALL_STATE;
}

/* Objects are numbered in the order of their first use, which is no part of the state. */
static void add_object(struct hash *hash, const struct object *object) {
    if (!object->owner && object->readers == 0 && !object->holder) return;
    struct hash member = {0};
    HASH_WORDS(&member, (uintptr_t)object->address, (uintptr_t)object->owner,
               (uint64_t)object->depth, (uint64_t)object->readers, (uintptr_t)object->holder);
    hash_add_member(hash, member);
}

struct hash state_hash(void) {
    struct hash hash = {0};
    hash_bytes(&hash, image->data.start, image->data.size);
    heap_hash(&hash);
    run->world->hash(&hash);
    for (int i = 0; i < thread_count; i++) {
        struct hash thread = thread_hash(&threads[i]);
        hash_bytes(&hash, &thread, sizeof thread);
        hash_word(&hash, (uint64_t)threads[i].spurious_failures);
    }
    for (const struct object *object = objects_begin(), *end = objects_end(); object < end;
         object++)
        add_object(&hash, object);
    hash_word(&hash, run->has_exited);
    fresh_hash(&hash);
    return hash;
}
