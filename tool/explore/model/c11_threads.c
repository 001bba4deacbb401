/* <threads.h>. In glibc its types have the layout of their POSIX twins. */
#include "model/process.h"
#include "model/pthread.h"
#include "run/memory.h"

#include <errno.h>
#include <threads.h>

static int translate(int error) {
    switch (error) {
    case 0: return thrd_success;
    case EBUSY: return thrd_busy;
    case ETIMEDOUT: return thrd_timedout;
    default: return thrd_error;
    }
}

static void run_thread(struct thread *thread) {
    thread->result = (void *)(intptr_t)((thrd_start_t)thread->function)(thread->argument);
    process_destroy_thread_values();
}

int model_thrd_create(thrd_t *handle, thrd_start_t function, void *argument) {
    pthread_start(handle, run_thread, (void (*)(void))function, argument);
    return thrd_success;
}

int model_thrd_join(thrd_t handle, int *result) {
    int error = model_pthread_join(handle, NULL);
    if (error || !result) return translate(error);
    memory_write(result, sizeof *result);
    *result = (int)(intptr_t)threads[handle - 1].result;
    return thrd_success;
}

int model_thrd_detach(thrd_t handle) {
    return translate(model_pthread_detach(handle));
}

thrd_t model_thrd_current(void) {
    return model_pthread_self();
}

_Noreturn void model_thrd_exit(int result) {
    model_pthread_exit((void *)(intptr_t)result);
}

void model_call_once(pthread_once_t *flag, void (*routine)(void)) {
    model_pthread_once(flag, routine);
}

int model_mtx_init(pthread_mutex_t *mutex, int type) {
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    if (type & mtx_recursive) pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
    return translate(mutex_initialise(mutex, &attributes));
}

void model_mtx_destroy(pthread_mutex_t *mutex) {
    model_pthread_mutex_destroy(mutex);
}

int model_mtx_lock(pthread_mutex_t *mutex) {
    return translate(model_pthread_mutex_lock(mutex));
}

int model_mtx_trylock(pthread_mutex_t *mutex) {
    return translate(model_pthread_mutex_trylock(mutex));
}

int model_mtx_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline) {
    return translate(model_pthread_mutex_timedlock(mutex, deadline));
}

int model_mtx_unlock(pthread_mutex_t *mutex) {
    return translate(model_pthread_mutex_unlock(mutex));
}

int model_cnd_init(pthread_cond_t *condition) {
    return translate(model_pthread_cond_init(condition, NULL));
}

void model_cnd_destroy(pthread_cond_t *condition) {
    model_pthread_cond_destroy(condition);
}

int model_cnd_signal(pthread_cond_t *condition) {
    return translate(model_pthread_cond_signal(condition));
}

int model_cnd_broadcast(pthread_cond_t *condition) {
    return translate(model_pthread_cond_broadcast(condition));
}

int model_cnd_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                        const struct timespec *deadline) {
    return translate(model_pthread_cond_timedwait(condition, mutex, deadline));
}

int model_cnd_wait(pthread_cond_t *condition, pthread_mutex_t *mutex) {
    return model_cnd_timedwait(condition, mutex, NULL);
}

int model_tss_create(tss_t *key, tss_dtor_t destructor) {
    return translate(model_pthread_key_create(key, destructor));
}

void model_tss_delete(tss_t key) {
    model_pthread_key_delete(key);
}

void *model_tss_get(tss_t key) {
    return model_pthread_getspecific(key);
}

int model_tss_set(tss_t key, void *value) {
    return translate(model_pthread_setspecific(key, value));
}
