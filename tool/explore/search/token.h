/* A schedule as a word: "v1-", the program's identity in hexadecimal, "-", and these numbers:
 *
 *     the environment; whether races are explored; the count of racy places, and each of them;
 *     the choices, then the picks, each as a count of stretches, and a value and length for each;
 *     a checksum.
 *
 * A number is written in base 18, lowest digit first; its last digit comes from the first half of
 * 0-9a-z, and its others from the second. Whatever changes the points of a run, or the meaning of
 * a pick or a choice, needs a new version. */
#ifndef MONC_EXPLORE_SEARCH_TOKEN_H
#define MONC_EXPLORE_SEARCH_TOKEN_H

#include "run/races.h"
#include "run/run.h"

char *token_write(uint32_t identity, const struct schedule *schedule, const struct races *racy);

/* Returns the program's identity. Dies if the token is damaged, or of another version. */
uint32_t token_read(const char *token, struct schedule *schedule, struct races *racy);

#endif
