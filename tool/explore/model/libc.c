/* What the rest of the C library reads and writes: numbers, sorting, dates, options and the
 * attributes of pthreads. A function that is neither modelled nor listed in program/library.c as
 * touching no memory makes the result incomplete. */
#include "model/buffer.h"
#include "model/life.h"
#include "model/process.h"

#include <getopt.h>
#include <inttypes.h>
#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>

typedef const char *string;

/* ---- Numbers ---- */

/* Reading stops at the first byte that is no part of the number. */
static void end_number(const char *text, char *end, char **where) {
    buffer_read(text, (size_t)(end - text) + 1);
    if (where) buffer_fill(where, &end, sizeof end);
}

#define READS_INTEGER(type, name)                                                                  \
    type model_##name(string text, char **where, int base) {                                       \
        char *end = (char *)text;                                                                  \
        type result = name(text, &end, base);                                                      \
        end_number(text, end, where);                                                              \
        return result;                                                                             \
    }

#define READS_FLOATING(type, name)                                                                 \
    type model_##name(string text, char **where) {                                                 \
        char *end;                                                                                 \
        type result = name(text, &end);                                                            \
        end_number(text, end, where);                                                              \
        return result;                                                                             \
    }

READS_INTEGER(long, strtol)
READS_INTEGER(long long, strtoll)
READS_INTEGER(unsigned long, strtoul)
READS_INTEGER(unsigned long long, strtoull)
READS_INTEGER(intmax_t, strtoimax)
READS_INTEGER(uintmax_t, strtoumax)
READS_FLOATING(float, strtof)
READS_FLOATING(double, strtod)
READS_FLOATING(long double, strtold)

long model_atol(string text) {
    return model_strtol(text, NULL, 10);
}

long long model_atoll(string text) {
    return model_atol(text);
}

int model_atoi(string text) {
    return (int)model_atol(text);
}

double model_atof(string text) {
    return model_strtod(text, NULL);
}

/* clang-format off */
#define MATHEMATICS(type, suffix)                                                                  \
    BEFORE(type, frexp##suffix, (type x, int *power), (x, power), WRITES(power))                   \
    BEFORE(type, modf##suffix, (type x, __typeof__(type) *whole), (x, whole), WRITES(whole))       \
    BEFORE(type, remquo##suffix, (type x, type y, int *bits), (x, y, bits), WRITES(bits))          \
    BEFORE(type, lgamma##suffix##_r, (type x, int *sign), (x, sign), WRITES(sign))                 \
    BEFORE(type, nan##suffix, (string tag), (tag), buffer_read_string(tag))                        \
    void model_sincos##suffix(type x, __typeof__(type) *sine, __typeof__(type) *cosine) {          \
        WRITES(sine), WRITES(cosine);                                                              \
        sincos##suffix(x, sine, cosine);                                                           \
    }
/* clang-format on */

MATHEMATICS(float, f)
MATHEMATICS(double, )
MATHEMATICS(long double, l)

/* ---- Sorting. The comparison is the program's, so its reads are seen. ---- */

void model_qsort_r(void *items, size_t count, size_t size,
                   int (*compare)(const void *, const void *, void *), void *context) {
    if (count < 2) return;
    buffer_write(items, count * size);
    CALL_PROGRAM(qsort_r(items, count, size, compare, context));
    buffer_write(items, count * size);
}

void model_qsort(void *items, size_t count, size_t size,
                 int (*compare)(const void *, const void *)) {
    if (count < 2) return;
    buffer_write(items, count * size);
    CALL_PROGRAM(qsort(items, count, size, compare));
    buffer_write(items, count * size);
}

/* ---- Dates ---- */

enum { DATE_TEXT_SIZE = 26 };

static struct tm *shared_date(void) {
    return process_static(STATIC_DATE, sizeof(struct tm));
}

static char *shared_date_text(void) {
    return process_static(STATIC_DATE_TEXT, DATE_TEXT_SIZE);
}

/* clang-format off */
BEFORE(struct tm *, gmtime_r, (const time_t *t, struct tm *date), (t, date), READS(t), WRITES(date))
BEFORE(struct tm *, localtime_r, (const time_t *t, struct tm *date), (t, date),
       READS(t), WRITES(date))
BEFORE(time_t, mktime, (struct tm *date), (date), WRITES(date))
BEFORE(time_t, timegm, (struct tm *date), (date), WRITES(date))
/* NOLINTNEXTLINE(bugprone-unsafe-functions): the program asks for it */
BEFORE(char *, asctime_r, (const struct tm *date, char *to), (date, to),
       READS(date), buffer_write(to, DATE_TEXT_SIZE))
BEFORE(char *, ctime_r, (const time_t *t, char *to), (t, to),
       READS(t), buffer_write(to, DATE_TEXT_SIZE))
BEFORE(size_t, strftime, (char *to, size_t n, string format, const struct tm *date),
       (to, n, format, date), buffer_read_string(format), READS(date), buffer_write(to, n))
/* clang-format on */

struct tm *model_gmtime(const time_t *time) {
    return model_gmtime_r(time, shared_date());
}

struct tm *model_localtime(const time_t *time) {
    return model_localtime_r(time, shared_date());
}

char *model_asctime(const struct tm *date) {
    return model_asctime_r(date, shared_date_text());
}

char *model_ctime(const time_t *time) {
    return model_ctime_r(time, shared_date_text());
}

/* ---- The environment and the options ---- */

char *model_setlocale(int category, string name) {
    if (name) buffer_read_string(name);
    process_state()->has_set_locale |= name != NULL;
    return setlocale(category, name);
}

static void read_options(int count, char *const *arguments, string letters) {
    buffer_read_string(letters);
    buffer_read(arguments, (size_t)count * sizeof *arguments);
    for (int i = 0; i < count; i++) buffer_read_string(arguments[i]);
    WRITES(&optind), WRITES(&optarg), WRITES(&optopt);
}

static void read_long_options(const struct option *option, int *index) {
    for (; READS(option), option->name; option++) {
        buffer_read_string(option->name);
        if (option->flag) WRITES(option->flag);
    }
    if (index) WRITES(index);
}

int __posix_getopt(int count, char *const *arguments, string letters);

/* clang-format off */
BEFORE(char *, getenv, (string name), (name), buffer_read_string(name))
BEFORE(char *, secure_getenv, (string name), (name), buffer_read_string(name))
BEFORE(int, getopt, (int n, char *const *words, string letters), (n, words, letters),
       read_options(n, words, letters))
BEFORE(int, __posix_getopt, (int n, char *const *words, string letters), (n, words, letters),
       read_options(n, words, letters))
BEFORE(int, getopt_long,
       (int n, char *const *words, string letters, const struct option *options, int *index),
       (n, words, letters, options, index),
       read_options(n, words, letters), read_long_options(options, index))

/* ---- Sets of signals, and attributes ---- */

BEFORE(int, sigemptyset, (sigset_t *set), (set), WRITES(set))
BEFORE(int, sigfillset, (sigset_t *set), (set), WRITES(set))
BEFORE(int, sigaddset, (sigset_t *set, int number), (set, number), WRITES(set))
BEFORE(int, sigdelset, (sigset_t *set, int number), (set, number), WRITES(set))
BEFORE(int, sigismember, (const sigset_t *set, int number), (set, number), READS(set))

#define ATTRIBUTES(kind)                                                                           \
    BEFORE(int, pthread_##kind##_init, (pthread_##kind##_t *a), (a), WRITES(a))                    \
    int model_pthread_##kind##_destroy(pthread_##kind##_t *a) {                                    \
        return life_end_attributes(a, sizeof *a);                                                  \
    }

#define ATTRIBUTE(kind, name, type)                                                                \
    BEFORE(int, pthread_##kind##_set##name, (pthread_##kind##_t *a, type value), (a, value),       \
           life_read_attributes(a, sizeof *a), WRITES(a))                                          \
    BEFORE(int, pthread_##kind##_get##name, (const pthread_##kind##_t *a, __typeof__(type) *value),\
           (a, value), life_read_attributes(a, sizeof *a), WRITES(value))

ATTRIBUTES(attr)
ATTRIBUTE(attr, detachstate, int)
ATTRIBUTE(attr, guardsize, size_t)
ATTRIBUTE(attr, inheritsched, int)
ATTRIBUTE(attr, schedpolicy, int)
ATTRIBUTE(attr, scope, int)
ATTRIBUTE(attr, stacksize, size_t)
BEFORE(int, pthread_attr_setschedparam, (pthread_attr_t *a, const struct sched_param *value),
       (a, value), WRITES(a), READS(value))
BEFORE(int, pthread_attr_getschedparam, (const pthread_attr_t *a, struct sched_param *value),
       (a, value), READS(a), WRITES(value))
BEFORE(int, pthread_attr_setstack, (pthread_attr_t *a, void *stack, size_t n), (a, stack, n),
       WRITES(a))
ATTRIBUTES(mutexattr)
ATTRIBUTE(mutexattr, type, int)
ATTRIBUTE(mutexattr, pshared, int)
ATTRIBUTE(mutexattr, protocol, int)
ATTRIBUTES(condattr)
ATTRIBUTE(condattr, clock, clockid_t)
ATTRIBUTE(condattr, pshared, int)
ATTRIBUTES(rwlockattr)
ATTRIBUTE(rwlockattr, kind_np, int)
ATTRIBUTE(rwlockattr, pshared, int)
ATTRIBUTES(barrierattr)
ATTRIBUTE(barrierattr, pshared, int)
/* clang-format on */
