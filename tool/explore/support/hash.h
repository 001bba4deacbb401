/* A 128-bit hash. States are told apart by their hashes alone, so 64 bits would be too few. */
#ifndef MONC_EXPLORE_SUPPORT_HASH_H
#define MONC_EXPLORE_SUPPORT_HASH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

struct hash {
    uint64_t low, high;
};

static inline uint64_t hash_fold(uint64_t word, uint64_t multiplier) {
    unsigned __int128 product = (unsigned __int128)word * multiplier;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

/* A quick 64-bit hash. Stored tokens depend on its values, so it must never change. */
static inline uint64_t hash_mix(uint64_t hash, uint64_t word) {
    return hash_fold((hash + 0x2545f4914f6cdd1dU) ^ word, 0x9e3779b97f4a7c15U);
}

/* For tables, whose keys are compared as well. */
uint64_t hash_quickly(const void *bytes, size_t size);

struct hash hash_of(const void *bytes, size_t size);

/* These extend the hash of a sequence. */
void hash_bytes(struct hash *hash, const void *bytes, size_t size);
void hash_word(struct hash *hash, uint64_t word);

/* HASH_WORDS(&hash, a, b, c) is faster than a call for each word. */
#define HASH_WORDS(hash, ...)                                                                      \
    hash_bytes(hash, (const uint64_t[]){__VA_ARGS__}, sizeof((const uint64_t[]){__VA_ARGS__}))

static inline bool hash_equals(struct hash one, struct hash other) {
    return one.low == other.low && one.high == other.high;
}

/* Adds a member to the hash of a set, in which order does not count. */
static inline void hash_add_member(struct hash *set, struct hash member) {
    set->low += member.low;
    set->high += member.high;
}

/* The next number of the pseudo-random sequence whose state is `*state`. */
static inline uint64_t hash_random(uint64_t *state) {
    *state += 0x9e3779b97f4a7c15U;
    return hash_mix(hash_mix(0, *state), *state);
}

#endif
