/* One spelling for the peers' locks, chosen by -DNSYNC, -DABSEIL (as C++) or neither.
 * Zeroed memory is valid for each, with glibc. */
#ifndef LOCKS_H
#define LOCKS_H

#include <stdbool.h>

#if defined(NSYNC)

#include <nsync.h>
typedef nsync_mu mutex;
typedef nsync_cv condition;
typedef int truth;
#define LOCK(m) nsync_mu_lock(m)
#define UNLOCK(m) nsync_mu_unlock(m)
#define WAIT(c, m) nsync_cv_wait(c, m)
#define SIGNAL(c) nsync_cv_signal(c)
#define BROADCAST(c) nsync_cv_broadcast(c)
#define LOCK_WHEN(m, test, argument) (LOCK(m), AWAIT(m, test, argument))
#define AWAIT(m, test, argument) nsync_mu_wait(m, test, argument, NULL)

#elif defined(ABSEIL)

#include <absl/synchronization/mutex.h>
typedef absl::Mutex mutex;
typedef absl::CondVar condition;
typedef bool truth;
#define LOCK(m) (m)->Lock()
#define UNLOCK(m) (m)->Unlock()
#define WAIT(c, m) (c)->Wait(m)
#define SIGNAL(c) (c)->Signal()
#define BROADCAST(c) (c)->SignalAll()
#define LOCK_WHEN(m, test, argument) (m)->LockWhen(absl::Condition(test, (const void *)(argument)))
#define AWAIT(m, test, argument) (m)->Await(absl::Condition(test, (const void *)(argument)))

/* Debian's build looks for deadlocks by default, which is slow. */
static const bool is_tuned =
    (absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore), true);

#else

#include <pthread.h>
typedef pthread_mutex_t mutex;
typedef pthread_cond_t condition;
#define LOCK(m) pthread_mutex_lock(m)
#define UNLOCK(m) pthread_mutex_unlock(m)
#define WAIT(c, m) pthread_cond_wait(c, m)
#define SIGNAL(c) pthread_cond_signal(c)
#define BROADCAST(c) pthread_cond_broadcast(c)

#endif

#endif
