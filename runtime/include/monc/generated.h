/* Macros that keep generated C short, and quiet under strict warnings. They leave types, sizes and
 * values to the C compiler, or have it confirm what monc found. */
#ifndef MONC_GENERATED_H
#define MONC_GENERATED_H

/* Arguments here are names and types. NOLINTBEGIN(bugprone-macro-parentheses) */

#define MONC_CONFIRM(truth, name)                                                                  \
    __extension__ _Static_assert(truth, "monc found another type or size for " name                \
                                        "; spell it out, or translate with these options")

/* ---- What a guard or a branch takes from the function around it ---- */

#define MONC_ARRAY(type) __extension__(type const *)(type[])
#define MONC_ADDRESS(pointer) ((void *)(__UINTPTR_TYPE__)(pointer))
#define MONC_LENGTH(array) MONC_ADDRESS(sizeof(array) / (sizeof(array)[0] + !sizeof(array)[0]))
#define MONC_IF_UNCHANGED(truth, name, address)                                                    \
    __extension__({                                                                                \
        MONC_CONFIRM(truth, name);                                                                 \
        address;                                                                                   \
    })
#define MONC_MENTION(name) (void)sizeof(__typeof__(name) *)
#define MONC_SLOT(pointer, index) ((__typeof__(pointer))monc_variables[index])

/* The type of a parameter that is declared as an array or a function. */
#define MONC_DECAYED(type) __typeof__(((void)0, *(type *)0))

/* _Alignas, for a typedef. */
#define MONC_ALIGNED_AS(what)                                                                      \
    __attribute__((__aligned__(__alignof__(struct { _Alignas(what) char monc_byte; }))))

/* One side of a guard `a == b`, converted as the comparison would. */
#define MONC_KEY(side, other)                                                                      \
    __extension__({                                                                                \
        MONC_CONFIRM(__builtin_classify_type(side + other) == __builtin_classify_type(0) &&        \
                         sizeof(side + other) <= sizeof(monc_key),                                 \
                     "a guard");                                                                   \
        (monc_key)(__typeof__(side + other)) side;                                                 \
    })

/* ---- A monitor's constant that is no int ---- */

#define MONC_CONSTANT(name, type, value)                                                           \
    typedef type monc_type_of_##name;                                                              \
    __extension__ enum { monc_value_of_##name = (type)value }
#define MONC_FOLDED_CONSTANT(name, type, value, source, text)                                      \
    MONC_CONFIRM(__builtin_constant_p(source) ? (type)source == (type)value : 1, text);            \
    typedef type monc_type_of_##name;                                                              \
    __extension__ enum { monc_value_of_##name = (type)value }
#define MONC_VALUE_OF(name) ((monc_type_of_##name)monc_value_of_##name)

/* ---- Bodies that pause ---- */

#define MONC_FRAME_OF(frame, call) ((__typeof__(frame))(void *)(call))
/* A field is read only after it was written, but the C compiler cannot always see that. */
#define MONC_TAKE_AS_SET(frame) __asm__ __volatile__("" : "=m"(*frame))
#define MONC_ZERO(object) (__extension__(__typeof__(object)){0})

/* Pauses put statements among the user's declarations. */
#define MONC_BEGIN_MIXING                                                                          \
    _Pragma("GCC diagnostic push")                                                                 \
        _Pragma("GCC diagnostic ignored \"-Wdeclaration-after-statement\"")
#define MONC_END_MIXING _Pragma("GCC diagnostic pop")

/* The jump passes declarations, whose variables the pause then restores. */
#ifdef __clang__
#define MONC_EXCUSE_JUMPS
#else
#define MONC_EXCUSE_JUMPS _Pragma("GCC diagnostic ignored \"-Wjump-misses-init\"")
#endif
#define MONC_RESUME(call, cases)                                                                   \
    _Pragma("GCC diagnostic push") MONC_EXCUSE_JUMPS switch (monc_resume_point(call)) {            \
    default: break; cases                                                                          \
    }                                                                                              \
    _Pragma("GCC diagnostic pop")

/* NOLINTEND(bugprone-macro-parentheses) */

#endif
