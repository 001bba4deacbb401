/* Sleeps, clocks and the process id.
 *
 * The readings come from the run's environment, a number. The search repeats each run that takes
 * one in another environment, to see whether the program depends on them. */
#include "model/time.h"

#include "model/process.h"
#include "program/imports.h"
#include "run/memory.h"
#include "run/narrate.h"
#include "run/scheduler.h"

#include <errno.h>
#include <sys/time.h>
#include <unistd.h>

#define SECOND UINT64_C(1000000000)

enum { EARLIEST_START = 1000000000, START_RANGE = 1 << 29, LONGEST_DELAY_BITS = 36, FIRST_PID = 2 };

static uint64_t environment_value(uint64_t purpose) {
    return hash_mix(hash_mix(run->schedule.environment, purpose), purpose);
}

static uint64_t start_time(void) {
    return EARLIEST_START * SECOND + environment_value(0) % (START_RANGE * SECOND);
}

/* A loop that does nothing but read the clock must see it move, or its step would never end. */
static bool stands_still(void) {
    enum { MAX_USES_IN_STEP = 64 };
    static uint64_t step, uses;
    uint64_t now = run_serial() * MAX_STEPS + (uint64_t)run->step_count;
    uses = step == now ? uses + 1 : 0;
    step = now;
    return uses < MAX_USES_IN_STEP && run_holds_input(INPUTS_STAND_STILL);
}

/* Until the clock has been read, nobody can tell that time passes. */
void time_pass(double seconds) {
    if (process_state()->nanoseconds == 0 && !(run->schedule.is_v1 && imports->reads_clock)) return;
    if (stands_still()) return;
    process_state()->nanoseconds +=
        (uint64_t)(seconds < START_RANGE ? seconds * 1e9 : START_RANGE * 1e9);
}

/* Any thread may be held up for any time, so the delay ranges from a millisecond to a minute. */
static uint64_t read_time(void) {
    uint64_t longest = run->schedule.environment ? environment_value(1) % LONGEST_DELAY_BITS : 0;
    if (!stands_still())
        process_state()->nanoseconds +=
            SECOND / 1000 +
            environment_value(process_state()->nanoseconds + 2) % (UINT64_C(1) << longest);
    process_state()->last_reading = process_state()->nanoseconds;
    run_note_environment_read();
    spin_note_effect();
    return start_time() + process_state()->nanoseconds;
}

static bool is_valid(const struct timespec *time) {
    memory_read(time, sizeof *time);
    return time->tv_nsec >= 0 && (uint64_t)time->tv_nsec < SECOND;
}

int time_expire(const struct timespec *deadline) {
    if (!is_valid(deadline)) return EINVAL;
    __int128 left = (__int128)deadline->tv_sec * SECOND + deadline->tv_nsec -
                    (start_time() + process_state()->nanoseconds);
    if (imports->reads_clock && left > 0 && left < (__int128)START_RANGE * SECOND &&
        !stands_still())
        process_state()->nanoseconds += (uint64_t)left;
    return ETIMEDOUT;
}

int model_clock_gettime(clockid_t clock, struct timespec *result) {
    (void)clock;
    uint64_t now = read_time();
    memory_write(result, sizeof *result);
    *result = (struct timespec){(time_t)(now / SECOND), (long)(now % SECOND)};
    return 0;
}

int model_timespec_get(struct timespec *result, int base) {
    model_clock_gettime(CLOCK_REALTIME, result);
    return base;
}

int model_gettimeofday(struct timeval *result, const void *zone) {
    (void)zone;
    uint64_t now = read_time();
    memory_write(result, sizeof *result);
    *result = (struct timeval){(time_t)(now / SECOND), (long)(now % SECOND / 1000)};
    return 0;
}

time_t model_time(time_t *result) {
    if (!result && !scheduler_input_matters()) return EARLIEST_START;
    time_t now = (time_t)(read_time() / SECOND);
    if (!result) return now;
    memory_write(result, sizeof *result);
    return *result = now;
}

clock_t model_clock(void) {
    return (clock_t)((read_time() - start_time()) / (SECOND / CLOCKS_PER_SEC));
}

pid_t model_getpid(void) {
    if (!scheduler_input_matters()) return FIRST_PID;
    run_note_environment_read();
    return (pid_t)(FIRST_PID + environment_value(UINT64_MAX) % 4000000);
}

pid_t model_gettid(void) {
    return model_getpid() + self->id;
}

static void sleep_for(double seconds) {
    time_pass(seconds);
    scheduler_yield();
    NARRATE(SLEEPS, .object = NULL);
}

unsigned model_sleep(unsigned seconds) {
    sleep_for(seconds);
    return 0;
}

int model_usleep(useconds_t microseconds) {
    sleep_for(microseconds / 1e6);
    return 0;
}

int model_clock_nanosleep(clockid_t clock, int flags, const struct timespec *time) {
    (void)clock;
    if (!is_valid(time) || time->tv_sec < 0) return EINVAL;
    if (flags & TIMER_ABSTIME) time_expire(time);
    sleep_for(flags & TIMER_ABSTIME ? 0 : (double)time->tv_sec + (double)time->tv_nsec / 1e9);
    return 0;
}

int model_nanosleep(const struct timespec *duration) {
    if (model_clock_nanosleep(CLOCK_MONOTONIC, 0, duration) == 0) return 0;
    errno = EINVAL;
    return -1;
}

int model_thrd_sleep(const struct timespec *duration) {
    return model_nanosleep(duration) == 0 ? 0 : -2;
}

int model_sched_yield(void) {
    scheduler_yield();
    NARRATE(YIELDS, .object = NULL);
    return 0;
}

int model_pthread_yield(void) __attribute__((alias("model_sched_yield")));
int model_thrd_yield(void) __attribute__((alias("model_sched_yield")));
