/* A run as a word: "v", the version, "-", the program's identity in hexadecimal, "-", some numbers,
 * and their checksum. A number is written in base 18, lowest digit first; its last digit comes from
 * the first half of 0-9a-z, and its others from the second. Every version stays readable.
 *
 * Version 2 holds a script, and its identity is that of the sources and the arguments:
 *
 *     the environment; the ending; flags; the start of the cycle plus 1, or 0;
 *     the count of answers, and for each its thread, kind, number and answer;
 *     the count of stretches of equal steps, and for each its thread, sort and length.
 *
 * Version 1 holds a schedule, and its identity is that of one build:
 *
 *     the environment; whether races are explored; the count of racy places, and each of them;
 *     the choices, then the picks, each as a count of stretches, and a value and length for each.
 */
#ifndef MONC_EXPLORE_SEARCH_TOKEN_H
#define MONC_EXPLORE_SEARCH_TOKEN_H

#include "search/script.h"

struct token {
    int version;
    uint32_t identity;
    struct script script;     /* version 2 */
    struct schedule schedule; /* version 1 */
    struct races races;       /* version 1 */
};

/* Both lists end with null. */
uint32_t token_identity(const char *const *sources, char *const *arguments);

char *token_write(uint32_t identity, const struct script *script);

/* Dies if the text is damaged, or of a later version. */
void token_read(const char *text, struct token *token);

#endif
