#include "support/hash.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

static void extend(struct hash *hash, uint64_t first, uint64_t second) {
    const uint64_t words[] = {hash->low, hash->high, first, second};
    XXH128_hash_t extended = XXH3_128bits(words, sizeof words);
    *hash = (struct hash){extended.low64, extended.high64};
}

struct hash hash_of(const void *bytes, size_t size) {
    XXH128_hash_t hash = XXH3_128bits(bytes, size);
    return (struct hash){hash.low64, hash.high64};
}

void hash_bytes(struct hash *hash, const void *bytes, size_t size) {
    XXH128_hash_t part = XXH3_128bits(bytes, size);
    extend(hash, part.low64, part.high64);
}

void hash_word(struct hash *hash, uint64_t word) {
    extend(hash, word, 0);
}

uint64_t hash_quickly(const void *bytes, size_t size) {
    return XXH3_64bits(bytes, size);
}
