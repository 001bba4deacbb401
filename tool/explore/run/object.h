/* What threads synchronise on: a lock, monitor, semaphore, condition or atomic variable. An object
 * is known by its address in the program, and lasts for one run. */
#ifndef MONC_EXPLORE_RUN_OBJECT_H
#define MONC_EXPLORE_RUN_OBJECT_H

#include "run/clock.h"

/* What an operation needs of its object before it can go ahead. */
enum need { NEED_NOTHING, NEED_FREE, NEED_NO_WRITER, NEED_UNIT };

struct object {
    const void *address;
    struct thread *owner;
    int depth;   /* how many more times than once the owner has locked it */
    int readers; /* of a read-write lock */
    thread_set reader_set;
    int waiting_writers;      /* that keep its readers out */
    bool is_binary;           /* of a semaphore: its value is a short, not an int */
    struct thread *last_user; /* of a semaphore */
    /* A semaphore that starts at 1 is taken for a lock, which the taker of its unit holds. */
    bool starts_at_one;
    struct thread *holder;
    uint64_t acquired_at; /* for spin.c */
    int last_step;        /* for dpor.c; -1 at first */
    bool is_semaphore, is_monitor, is_setting_up, is_abandoned;
    struct epoch destruction; /* of a monitor; its tick is 0 until then */
    void (*check_invariants)(void *monitor);
    struct knowledge *released; /* of a lock or the like, under weak memory; may be null */
    struct history *history;    /* of an atomic variable, likewise */
    struct clock writes;        /* the past of the operations that wrote it */
    struct clock uses;          /* the past of all its operations */
};

/* The objects of this run, in the order of their first use. */
struct object *objects_begin(void);
struct object *objects_end(void);

void objects_reset(void);
struct object *object_at(const volatile void *address);

/* A semaphore keeps its value in the program's memory. */
static inline int object_units(const struct object *object) {
    return object->is_binary ? *(const short *)object->address : *(const int *)object->address;
}

static inline bool object_meets(const struct object *object, enum need need) {
    switch (need) {
    case NEED_FREE: return !object->owner && object->readers == 0;
    case NEED_NO_WRITER: return !object->owner && object->waiting_writers == 0;
    case NEED_UNIT: return object->is_semaphore && object_units(object) != 0;
    default: return true;
    }
}

#endif
