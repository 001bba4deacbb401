/* A run, told step by step. It is printed as text, or written as a page or a Chrome trace. */
#ifndef MONC_EXPLORE_REPORT_STORY_H
#define MONC_EXPLORE_REPORT_STORY_H

#include "report/happening.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Where a thread stands with respect to one monitor or lock. */
enum place {
    PLACE_SAME,
    PLACE_OUTSIDE,
    PLACE_ENTRY,
    PLACE_INSIDE,
    PLACE_CONDITION,
    PLACE_GUARD,
    PLACE_URGENT,
    PLACE_WOKEN
};

struct story_line {
    enum happening_kind kind;
    int thread, other;
    enum place place, other_place;
    uintptr_t object;
    long long value;
    double time;
    char *text, *name;
    char *object_name; /* the name, without any entry or condition */
    char *queue;       /* the condition or guard that it waits for */
    char *file;        /* empty if unknown */
    int line;
};

struct story {
    struct story_line *lines;
    size_t count;
    size_t omitted; /* from its start, to bound the size */
    bool is_timed;
    const char *title, *outcome;
    const char *output; /* the program's; null if it was not kept */
    size_t output_size;
};

extern const struct story *const story;

void story_set_timed(void);
void story_set_heading(const char *title, const char *outcome);
void story_set_output(const char *output, size_t size);
void story_add(const struct happening *happening);

/* The phrase with its placeholders filled in. The caller frees it. */
char *story_phrase(const char *phrase, const struct happening *happening);

int story_thread_count(void);

/* Whether the line says how the run failed. */
bool story_is_conclusion(const struct story_line *line);

void story_print(FILE *out);

#endif
