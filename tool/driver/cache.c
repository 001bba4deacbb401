#include "driver/cache.h"

#include "driver/compiler.h"
#include "driver/files.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* FNV-1a. The size goes in too, which keeps one piece apart from the next. */
static uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    const uint64_t prime = 0x100000001b3;
    for (size_t i = 0; i < size; i++) hash = (hash ^ ((const unsigned char *)bytes)[i]) * prime;
    return (hash ^ size) * prime;
}

/* A word that names a program stands for that program's version too. */
static uint64_t hash_word(uint64_t hash, const char *word) {
    const char *program = path_of_program(word);
    struct stat status;
    if (program && stat(program, &status) == 0) {
        hash = hash_bytes(hash, &status.st_size, sizeof status.st_size);
        hash = hash_bytes(hash, &status.st_mtime, sizeof status.st_mtime);
    }
    return hash_bytes(hash, word, strlen(word));
}

static uint64_t key_for(struct words flags, struct words files) {
    uint64_t hash = 0xcbf29ce484222325;
    struct words words = compiler_without_launcher();
    words_add_all(&words, flags);
    EACH (word, words) hash = hash_word(hash, word);
    EACH (file, files) {
        const struct buffer *contents = file_read(file);
        if (contents) hash = hash_bytes(hash, contents->bytes, contents->length);
    }
    return hash;
}

/* Null if there is none that can be written. */
static const char *cache_directory(void) {
    const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (!cache || cache[0] != '/') cache = home && *home ? formatted("%s/.cache", home) : NULL;
    const char *directory = cache ? formatted("%s/monc", cache) : NULL;
    return directory && make_directories(directory) && access(directory, W_OK) == 0 ? directory
                                                                                    : NULL;
}

const char *cache_path(const char *prefix, struct words flags, struct words files,
                       const char *suffix) {
    const char *directory = cache_directory();
    if (!directory) return NULL;
    return formatted("%s/%s%016" PRIx64 "%s", directory, prefix, key_for(flags, files), suffix);
}
