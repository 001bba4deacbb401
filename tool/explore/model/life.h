/* The life of a pthread object, from its initialisation to its destruction.
 *
 * The state is a mark in the object's own memory, so that it is gone when that memory is used for
 * something else. The mark of a live object depends on its address, so that a copy is not alive. */
#ifndef MONC_EXPLORE_MODEL_LIFE_H
#define MONC_EXPLORE_MODEL_LIFE_H

#include <stdbool.h>
#include <stddef.h>

enum life_kind { LIFE_MUTEX, LIFE_SPIN_LOCK, LIFE_RWLOCK, LIFE_CONDITION, LIFE_BARRIER, LIFE_SEM };

/* Both count as writes of the object. */
void life_begin(volatile void *object, enum life_kind kind);
void life_end(volatile void *object, enum life_kind kind);

bool life_has_begun(const volatile void *object, enum life_kind kind);

/* Fails the run unless the object is alive. */
void life_require(const volatile void *object, enum life_kind kind);

/* Reads an object such as a pthread_attr_t, and fails the run unless it is alive. */
void life_read_attributes(const void *attributes, size_t size);
int life_end_attributes(void *attributes, size_t size);

#endif
