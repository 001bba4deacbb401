/* A 128-bit hash. States are told apart by their hashes alone, so 64 bits would be too few. */
#ifndef EXPLORE_HASH_H
#define EXPLORE_HASH_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct Hash {
    uint64_t low, high;
} Hash;

static inline uint64_t hash_fold(uint64_t word, uint64_t multiplier) {
    unsigned __int128 product = (unsigned __int128)word * multiplier;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static inline uint64_t hash_mix(uint64_t hash, uint64_t word) {
    return hash_fold((hash + 0x2545f4914f6cdd1dU) ^ word, 0x9e3779b97f4a7c15U);
}

static inline void hash_word(Hash *hash, uint64_t word) {
    hash->low = hash_mix(hash->low, word);
    hash->high = hash_fold((hash->high ^ 0xd6e8feb86659fd93U) + word, 0xbf58476d1ce4e5b9U);
}

static inline void hash_bytes(Hash *hash, const void *bytes, size_t size) {
    const char *at = bytes;
    uint64_t word;
    hash_word(hash, size);
    for (; size >= sizeof word; at += sizeof word, size -= sizeof word) {
        memcpy(&word, at, sizeof word);
        hash_word(hash, word);
    }
    for (; size > 0; at++, size--) hash_word(hash, (unsigned char)*at);
}

/* Adds a member to the hash of a set, in which order does not count. */
static inline void hash_add_member(Hash *set, Hash member) {
    set->low += member.low;
    set->high += member.high;
}

/* The next number of the pseudo-random sequence whose state is `*state`. */
static inline uint64_t hash_random(uint64_t *state) {
    *state += 0x9e3779b97f4a7c15U;
    return hash_mix(hash_mix(0, *state), *state);
}

#endif
