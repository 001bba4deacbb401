/* Vocabulary common to both lowerings. */
#ifndef MONC_BASE_H
#define MONC_BASE_H

#include "agreement.h"
#include "generated.h"

#include "hide_macros.h"

/* The explorer and the tracer define MONC_OUT_OF_LINE and supply every function themselves. */
#ifdef MONC_OUT_OF_LINE
#define MONC_INLINE extern
#else
#define MONC_INLINE static __inline__ __attribute__((__always_inline__, __unused__))
#endif

/* Never supplied by them, and not stepped into by a debugger. */
#define MONC_GLUE static __inline__ __attribute__((__always_inline__, __artificial__, __unused__))
/* The version of the binary interface is part of a name that every user of a monitor needs, so an
 * object file that was compiled against other headers does not link. */
#define MONC_ABI 2
#define MONC_VERSIONED(name)                                                                       \
    __asm__(MONC_QUOTE_VALUE(__USER_LABEL_PREFIX__) #name                                          \
            "_of_runtime_version_" MONC_QUOTE_VALUE(MONC_ABI))

#define MONC_UNUSED __attribute__((__unused__))

/* A function of a monitor type in a header: every file defines it, the linker keeps one. */
#define MONC_ONE_COPY __attribute__((__weak__))

/* Calls `function` with the variable's address on every way out of the variable's block. */
#define MONC_AT_EXIT(function) __attribute__((__cleanup__(function), __unused__))

/* The argument of an assert that monc has rewritten; a failure quotes `text`. */
#define MONC_AS_WRITTEN(test, text)                                                                \
    ((test) || (__assert_fail(text, __FILE__, __LINE__, __extension__ __func__), 0))

/* Compilers excuse these inside a macro, and monc has expanded some. */
#ifdef __clang__
#define MONC_EXCUSE_EXPANDED_MACROS                                                                \
    _Pragma("clang diagnostic ignored \"-Wparentheses-equality\"")                                 \
        _Pragma("clang diagnostic ignored \"-Wtautological-compare\"")                             \
            _Pragma("clang diagnostic ignored \"-Wself-assign\"")
#else
#define MONC_EXCUSE_EXPANDED_MACROS _Pragma("GCC diagnostic ignored \"-Wtautological-compare\"")
#endif

__extension__ typedef _Bool monc_bool;
__extension__ typedef long long monc_rank;
__extension__ typedef long long monc_key;
typedef __SIZE_TYPE__ monc_size;

/* Where an operation is written and what it acts on: two strings in a row, "NAME\0FILE:LINE".
 * NAME is a monitor ("Buffer"), a monitor and its entry or condition ("Buffer.put",
 * "Buffer.not_full"), a region's object ("accounts[i]"), a semaphore, "parbegin" or "parfor". */
typedef const char *monc_site;
#define MONC_QUOTE(text) #text
#define MONC_QUOTE_VALUE(macro) MONC_QUOTE(macro)
#define MONC_AT(name) (name "\0" __FILE__ ":" MONC_QUOTE_VALUE(__LINE__))

/* Prints "FILE:LINE: NAME: what" on standard error, and aborts. */
void monc_misuse(monc_site site, const char *what) __attribute__((__noreturn__, __cold__));

/* The same for the invariant whose source is `text`. */
void monc_invariant_failed(monc_site site, const char *text)
    __attribute__((__noreturn__, __cold__));

/* What excludes. Zeroed memory is free. entrance.c explains the values. */
typedef struct monc_lock {
    unsigned word;
    unsigned attention; /* unless it is 0, leaving goes the slow way */
} monc_lock;

/* The addresses of the variables that a guard or a branch uses from the function around it. */
typedef void *const *monc_vars;

/* A set of state variables, one bit each; several may share a bit. */
typedef unsigned monc_fields;
#define MONC_ALL_FIELDS (~0u)

enum {
    /* Only the waiting thread may evaluate the guard. */
    MONC_GUARD_OWN_THREAD = 1,
    /* All who wait on this guard in one monitor get the same answer. */
    MONC_GUARD_COMMON = 2,
    /* Its value changes only when one of `reads` is written. */
    MONC_GUARD_TRACKED = 4
};

/* A guard in the source. One constant object serves all the threads that wait on it. */
typedef struct monc_guard {
    monc_bool (*test)(monc_vars vars);
    const char *text;
    unsigned flags;
    monc_fields reads;
    /* Null, or the two sides of a guard `state == wanted`. `state` gives the same value for all
     * its waiters in one monitor; `wanted` is constant while its thread waits. */
    monc_key (*state)(monc_vars vars);
    monc_key (*wanted)(monc_vars vars);
} monc_guard;

#include "restore_macros.h"

#endif
