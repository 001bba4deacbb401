/* Thread-local variables and keys. Each thread keeps its own in its part of the heap. */
#include "model/process.h"
#include "model/pthread.h"
#include "program/image.h"
#include "run/heap.h"
#include "run/memory.h"
#include "run/scheduler.h"

#include <limits.h>

struct thread_local_index {
    unsigned long module, offset;
};

/* Code in a shared object calls one of these two for the address of a thread-local variable. */
void *model_thread_local_at(uintptr_t offset) {
    if (!self->thread_locals) {
        self->thread_locals =
            heap_allocate(image->thread_local_size, image->thread_local_alignment);
        memcpy(self->thread_locals, image->thread_local_values.start,
               image->thread_local_values.size);
    }
    return self->thread_locals + offset;
}

void *model___tls_get_addr(const struct thread_local_index *index) {
    if (index->module != image->thread_local_module)
        run_give_up("the program uses a thread-local variable of a library");
    return model_thread_local_at(index->offset);
}

int model_pthread_key_create(pthread_key_t *key, void (*destructor)(void *value)) {
    if (process_state()->key_count == MAX_KEYS)
        run_give_up("a run created more than %d keys", MAX_KEYS);
    memory_write(key, sizeof *key);
    *key = (pthread_key_t)process_state()->key_count;
    process_state()->key_destructors[process_state()->key_count++] = destructor;
    spin_note_effect();
    return 0;
}

/* Stands in the place of a deleted key's destructor. */
static void deleted(void *value) {
    (void)value;
}

static void require_key(pthread_key_t key) {
    if (key >= (pthread_key_t)process_state()->key_count)
        run_fail(ENDING_MISUSE, "uses a key that was never created");
    if (process_state()->key_destructors[key] == deleted)
        run_fail(ENDING_MISUSE, "uses a key that has been deleted");
}

int model_pthread_key_delete(pthread_key_t key) {
    require_key(key);
    process_state()->key_destructors[key] = deleted;
    return 0;
}

void *model_pthread_getspecific(pthread_key_t key) {
    require_key(key);
    return self->key_values ? self->key_values[key] : NULL;
}

int model_pthread_setspecific(pthread_key_t key, const void *value) {
    require_key(key);
    if (!self->key_values) self->key_values = heap_allocate(MAX_KEYS * sizeof(void *), 1);
    self->key_values[key] = (void *)value;
    spin_note_effect();
    return 0;
}

void process_destroy_thread_values(void) {
    for (int round = 0; self->key_values && round < PTHREAD_DESTRUCTOR_ITERATIONS; round++) {
        for (int key = 0; key < process_state()->key_count; key++) {
            void *value = self->key_values[key];
            self->key_values[key] = NULL;
            if (value && process_state()->key_destructors[key])
                CALL_PROGRAM(process_state()->key_destructors[key](value));
        }
    }
    if (!self->thread_locals) return;
    memory_free(self->thread_locals, image->thread_local_size);
    heap_free(self->thread_locals);
}
