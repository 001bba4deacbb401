/* What each contestant implements. All solve each problem by the same policy. */
#ifndef SUBJECT_H
#define SUBJECT_H

#ifdef __cplusplus
extern "C" {
#endif

enum { MAX_SLOTS = 1024, MAX_THREADS = 256, UNITS = 10 };

/* Called once, before any other. */
void set_up(int slots, int threads);

void buffer_put(int item);
int buffer_get(void);

/* Returns the new value. */
long counter_add(void);

/* A reader waits only while someone writes. */
void start_read(void);
void end_read(void);
void start_write(void);
void end_write(void);

void barrier_wait(void);

/* Out of UNITS. Any request that fits is granted. */
void units_take(int units);
void units_give(int units);

/* Waits until it is thread `me`'s turn, and passes the turn on. Returns how many came before. */
long take_turn(int me);

#ifdef __cplusplus
}
#endif

#endif
