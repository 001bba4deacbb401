#include "run/state.h"

#include "model/process.h"
#include "program/image.h"
#include "run/fresh.h"
#include "run/heap.h"
#include "run/run.h"

enum { SMALL_STATE = 256 << 10 };

bool state_is_small(void) {
    size_t size = image.data.size + heap_bytes_used();
    for (int i = 0; i < thread_count; i++)
        if (threads[i].state != THREAD_ENDED) size += thread_stack_size(&threads[i]);
    return size <= SMALL_STATE;
}

/* Objects are numbered in the order of their first use, which is no part of the state. */
static void add_object(Hash *hash, const Object *object) {
    if (!object->owner && object->readers == 0) return;
    Hash member = {0};
    hash_word(&member, (uintptr_t)object->address);
    hash_word(&member, (uintptr_t)object->owner);
    hash_word(&member, (uint64_t)object->depth << 32 | (uint64_t)object->readers);
    hash_add_member(hash, member);
}

Hash state_hash(void) {
    Hash hash = {0};
    hash_bytes(&hash, image.data.start, image.data.size);
    heap_hash(&hash);
    process_hash(&hash);
    for (int i = 0; i < thread_count; i++) {
        Hash thread = thread_hash(&threads[i]);
        hash_word(&hash, thread.low);
        hash_word(&hash, thread.high);
    }
    for (int i = 0; i < object_count; i++) add_object(&hash, &objects[i]);
    hash_word(&hash, run.has_exited);
    fresh_hash(&hash);
    return hash;
}
