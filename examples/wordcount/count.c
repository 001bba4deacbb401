#include "count.h"

#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>

static void count_block(const unsigned char *block, size_t size, bool *is_in_word,
                        struct counts *counts) {
    for (size_t i = 0; i < size; i++) {
        bool is_letter = !isspace(block[i]);
        counts->lines += block[i] == '\n';
        counts->words += is_letter && !*is_in_word;
        *is_in_word = is_letter;
    }
    counts->bytes += (long long)size;
}

static int count_stream(FILE *file, atomic_bool *is_stopping, struct counts *counts) {
    unsigned char block[1 << 15];
    bool is_in_word = false;
    *counts = (struct counts){.files = 1};
    while (!*is_stopping) {
        size_t size = fread(block, 1, sizeof block, file);
        if (ferror(file)) return errno;
        count_block(block, size, &is_in_word, counts);
        if (size < sizeof block) return 0;
    }
    return ECANCELED;
}

int count_file(const char *path, atomic_bool *is_stopping, struct counts *counts) {
    FILE *file = fopen(path, "rb");
    if (!file) return errno;
    int error = count_stream(file, is_stopping, counts);
    fclose(file);
    return error;
}
