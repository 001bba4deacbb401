/* Counts what one file holds. Plain C. */
#ifndef COUNT_H
#define COUNT_H

#include <stdatomic.h>

struct counts {
    long long files, lines, words, bytes;
};

/* Returns 0 or an errno value, which is ECANCELED if `is_stopping` became true first. */
int count_file(const char *path, atomic_bool *is_stopping, struct counts *counts);

#endif
