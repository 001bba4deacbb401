/* A run, told step by step. It is printed as text, or written as a page or a Chrome trace. */
#ifndef EXPLORE_STORY_H
#define EXPLORE_STORY_H

#include "report/happening.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Where a thread stands with respect to one monitor or lock. */
typedef enum Place {
    PLACE_SAME,
    PLACE_OUTSIDE,
    PLACE_ENTRY,
    PLACE_INSIDE,
    PLACE_CONDITION,
    PLACE_GUARD,
    PLACE_URGENT,
    PLACE_WOKEN
} Place;

typedef struct StoryLine {
    HappeningKind kind;
    int thread, other;
    Place place, other_place;
    uintptr_t object;
    long long value;
    double time;
    char *text, *name;
    char *object_name; /* the name, without any entry or condition */
    char *queue;       /* the condition or guard that it waits for */
    char *file;        /* empty if unknown */
    int line;
} StoryLine;

typedef struct Story {
    StoryLine *lines;
    size_t count;
    size_t omitted; /* from its start, to bound the size */
    bool is_timed;
    const char *title, *outcome;
    const char *output; /* the program's; null if it was not kept */
    size_t output_size;
} Story;

extern Story story;

void story_add(const Happening *happening);

/* The phrase with its placeholders filled in. The caller frees it. */
char *story_phrase(const char *phrase, const Happening *happening);

int story_thread_count(void);

/* Whether the line says how the run failed. */
bool story_is_conclusion(const StoryLine *line);

void story_print(FILE *out);

#endif
