/* Virtual time. It passes when a thread sleeps, times out or reads a clock, and orders nothing. */
#ifndef MONC_EXPLORE_MODEL_TIME_H
#define MONC_EXPLORE_MODEL_TIME_H

#include <stdint.h>
#include <string.h>
#include <time.h>

/* As good as no limit: some thirty years. */
#define ENDLESS_MS 1e12

void time_pass(double seconds);

/* Moves on to the deadline. Returns ETIMEDOUT, or EINVAL if it is no valid time. */
int time_expire(const struct timespec *deadline);

/* A duration as an argument of an Operation. */
static inline uint64_t time_bits(double duration) {
    uint64_t bits;
    memcpy(&bits, &duration, sizeof bits);
    return bits;
}

#endif
