/* The life of a POSIX thread. */
#include "model/pthread.h"

#include "model/buffer.h"
#include "model/life.h"
#include "model/monitor.h"
#include "model/process.h"
#include "model/settings.h"
#include "run/narrate.h"
#include "run/scheduler.h"

#include <errno.h>
#include <setjmp.h>
#include <unwind.h>

static pthread_t handle_of(const struct thread *thread) {
    return (pthread_t)thread->id + 1;
}

struct thread *pthread_of(pthread_t handle) {
    if (handle == 0 || handle > (pthread_t)thread_count)
        run_fail(ENDING_MISUSE, "names a thread that was never created");
    struct thread *thread = &threads[handle - 1];
    if (thread->is_joined) run_fail(ENDING_MISUSE, "thread %d has already been joined", thread->id);
    return thread;
}

static struct thread *joinable_thread(pthread_t handle) {
    struct thread *thread = pthread_of(handle);
    if (thread->joiner) run_fail(ENDING_MISUSE, "thread %d has already been joined", thread->id);
    if (thread->is_detached) run_fail(ENDING_MISUSE, "thread %d has been detached", thread->id);
    return thread;
}

struct thread *pthread_start(pthread_t *handle, void (*body)(struct thread *thread),
                             void (*function)(void), void *argument) {
    struct thread *thread = thread_create(body);
    thread->function = function;
    thread->argument = argument;
    settings_inherit(thread);
    WRITES(handle);
    *handle = handle_of(thread);
    thread_start(thread, NULL);
    return thread;
}

static void run_pthread(struct thread *thread) {
    thread->result = ((void *(*)(void *))thread->function)(thread->argument);
    process_destroy_thread_values();
}

int model_pthread_create(pthread_t *handle, const pthread_attr_t *attributes,
                         void *(*function)(void *), void *argument) {
    int detach_state = PTHREAD_CREATE_JOINABLE;
    if (attributes) {
        life_read_attributes(attributes, sizeof *attributes);
        pthread_attr_getdetachstate(attributes, &detach_state);
    }
    pthread_start(handle, run_pthread, (void (*)(void))function, argument)->is_detached =
        detach_state == PTHREAD_CREATE_DETACHED;
    /* Unlike thrd_create, it need not fill in the handle before the thread runs. */
    if (!run->schedule.is_v1) WRITES(handle);
    return 0;
}

int model_pthread_join(pthread_t handle, void **result) {
    if (handle == handle_of(self)) return EDEADLK;
    struct thread *thread = joinable_thread(handle);
    thread_join(thread, NULL);
    if (!result) return 0;
    WRITES(result);
    *result = thread->result;
    return 0;
}

int model_pthread_detach(pthread_t handle) {
    joinable_thread(handle)->is_detached = true;
    spin_note_effect();
    return 0;
}

pthread_t model_pthread_self(void) {
    return handle_of(self);
}

/* pthread_cleanup_push calls setjmp and registers the buffer, which has room for a link. After a
 * longjmp to it, it runs the handler and calls __pthread_unwind_next. */

void model___pthread_register_cancel(__pthread_unwind_buf_t *buffer) {
    buffer->__pad[0] = self->cleanup_handlers;
    self->cleanup_handlers = buffer;
}

void model___pthread_unregister_cancel(const __pthread_unwind_buf_t *buffer) {
    self->cleanup_handlers = buffer->__pad[0];
}

/* What pthread_cleanup_push makes the cleanup of a variable, with -fexceptions. */
struct cleanup_frame {
    void (*handler)(void *argument);
    void *argument;
    int is_due;
};

void model___pthread_cleanup_routine(const struct cleanup_frame *frame) {
    if (frame->is_due) CALL_PROGRAM(frame->handler(frame->argument));
}

/* Called before each frame is unwound. With -fexceptions, handlers are cleanups of their frames. */
static _Unwind_Reason_Code pass_frame(int version, _Unwind_Action actions,
                                      _Unwind_Exception_Class class,
                                      struct _Unwind_Exception *exception,
                                      struct _Unwind_Context *context, void *unused) {
    (void)version, (void)class, (void)exception, (void)unused;
    bool is_last = actions & _UA_END_OF_STACK;
    void *buffer = self->cleanup_handlers;
    if (buffer && (is_last || _Unwind_GetCFA(context) > (uintptr_t)buffer)) {
        model___pthread_unregister_cancel(buffer);
        _longjmp(buffer, 1);
    }
    if (!is_last) return _URC_NO_REASON;
    monitor_release_all();
    process_destroy_thread_values();
    thread_end();
}

_Noreturn void model___pthread_unwind_next(void) {
    static struct _Unwind_Exception exceptions[MAX_THREADS];
    _Unwind_ForcedUnwind(&exceptions[self->id], pass_frame, NULL);
    run_give_up("the explorer cannot unwind the stack of a thread that exits");
}

void model_pthread_exit(void *result) {
    self->result = result;
    monitor_abandon_all();
    model___pthread_unwind_next();
}

int model_pthread_once(pthread_once_t *control, void (*routine)(void)) {
    struct object *object = object_at(control);
    if (*control != PTHREAD_ONCE_INIT && *control != 1)
        run_fail(ENDING_MISUSE, "uses a once control that was not initialised");
    scheduler_point(&(struct operation){.object = object,
                                        .need = NEED_FREE,
                                        .arguments = {(uintptr_t)routine},
                                        .waits_for = "waits for the routine of $n"});
    if (*control) return 0;
    scheduler_acquire(object);
    NARRATE(RUNS_ONCE, .object = control);
    CALL_PROGRAM(routine());
    *control = 1;
    spin_note_effect();
    scheduler_release(object);
    return 0;
}
