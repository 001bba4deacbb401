/* The models of pthread functions on which those of C11's threads are built. */
#ifndef MONC_EXPLORE_MODEL_PTHREAD_H
#define MONC_EXPLORE_MODEL_PTHREAD_H

#include "run/thread.h"

#include <pthread.h>

/* Starts a thread that will call `body`, and stores its handle. */
struct thread *pthread_start(pthread_t *handle, void (*body)(struct thread *thread),
                             void (*function)(void), void *argument);

/* Fails the run unless the handle is that of a thread which has not been joined. */
struct thread *pthread_of(pthread_t handle);

int model_pthread_join(pthread_t handle, void **result);
int model_pthread_detach(pthread_t handle);
pthread_t model_pthread_self(void);
_Noreturn void model_pthread_exit(void *result);
int model_pthread_once(pthread_once_t *control, void (*routine)(void));

int model_pthread_key_create(pthread_key_t *key, void (*destructor)(void *value));
int model_pthread_key_delete(pthread_key_t key);
void *model_pthread_getspecific(pthread_key_t key);
int model_pthread_setspecific(pthread_key_t key, const void *value);

/* Here the attributes need not be in the program's memory. */
int mutex_initialise(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes);
int model_pthread_mutex_destroy(pthread_mutex_t *mutex);
int model_pthread_mutex_lock(pthread_mutex_t *mutex);
int model_pthread_mutex_trylock(pthread_mutex_t *mutex);
int model_pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline);
int model_pthread_mutex_unlock(pthread_mutex_t *mutex);

/* The two halves of a wait. `arguments` are those of the wait's own Operations. */
void mutex_unlock_to_wait(struct object *mutex, const uint64_t arguments[2]);
void mutex_lock_after_wait(struct object *mutex, int result);

int model_pthread_cond_init(pthread_cond_t *condition, const pthread_condattr_t *attributes);
int model_pthread_cond_destroy(pthread_cond_t *condition);
int model_pthread_cond_signal(pthread_cond_t *condition);
int model_pthread_cond_broadcast(pthread_cond_t *condition);

/* Without a deadline, it waits for as long as it takes. */
int model_pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                                 const struct timespec *deadline);

#endif
