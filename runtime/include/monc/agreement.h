/* Has the linker refuse files that disagree about an object or a type (rule X6).
 *
 * A file defines a thread-local symbol for the choice that it has made, and refers to those of the
 * other choices as plain data. All are weak, so alone that is harmless. A linker that meets both
 * reports a mismatch under the symbol's name, even if the definition is in a shared library.
 *
 * Not every linker does, and two libraries may meet only when they are loaded. So each file also
 * defines a weak word with its choice, and checks at start-up that the one that won is its own. */
#ifndef MONC_AGREEMENT_H
#define MONC_AGREEMENT_H

/* Arguments here are names and types. NOLINTBEGIN(bugprone-macro-parentheses) */

/* For `reach`. */
#define MONC_VISIBILITY(kind) __attribute__((__visibility__(kind)))
#define MONC_AS_USUAL __attribute__(())

/* The explorer builds all files with the same options. */
#ifdef MONC_OUT_OF_LINE
#define MONC_CLAIM(symbol, reach) struct monc_monitor
#define MONC_DENY(symbol) struct monc_monitor
#define MONC_CHECK_AT_START(name, what, own, reach) struct monc_monitor
#else
#define MONC_CLAIM(symbol, reach)                                                                  \
    extern __thread char symbol reach __attribute__((__weak__));                                   \
    __thread char symbol = 0
#define MONC_DENY(symbol)                                                                          \
    extern char symbol MONC_VISIBILITY("hidden") __attribute__((__weak__));                        \
    static const char *const monc_not_##symbol __attribute__((__used__)) = &symbol
#define MONC_CHECK_AT_START(name, what, own, reach)                                                \
    extern volatile char name##_has_one_##what[16] reach __attribute__((__weak__));                \
    __attribute__((__constructor__)) static void monc_same_##what##_of_##name(void) {              \
        if (name##_has_one_##what[0] != #own[0])                                                   \
            monc_misuse(#name "\0" __FILE__ ":" MONC_QUOTE_VALUE(__LINE__),                        \
                        "another file or library was built with another " #what);                  \
    }                                                                                              \
    volatile char name##_has_one_##what[16] = #own
#endif

#define MONC_SAME_LOWERING(name, own, other, reach)                                                \
    MONC_CLAIM(name##_is_##own##_in_another_file, reach);                                          \
    MONC_CHECK_AT_START(name, lowering, own, reach);                                               \
    MONC_DENY(name##_is_##other##_in_another_file)

#define MONC_SAME_DISCIPLINE(name, own, second, third, reach)                                      \
    MONC_CLAIM(name##_is_##own##_in_another_file, reach);                                          \
    MONC_CHECK_AT_START(name, discipline, own, reach);                                             \
    MONC_DENY(name##_is_##second##_in_another_file);                                               \
    MONC_DENY(name##_is_##third##_in_another_file)

/* For a size, and for clang's link-time optimiser, which merges the symbols above in silence.
 * The linker keeps one group of sections for each `value`, and each group defines the same symbol.
 * Only the compiler knows a size, and only in a function can it tell the assembler. */
#if !defined(MONC_OUT_OF_LINE) && defined(__ELF__) &&                                              \
    (defined(__x86_64__) || defined(__i386__) || defined(__aarch64__) || defined(__arm__))
#define MONC_SAME_SIZE(name, discipline)                                                           \
    MONC_ONE_VALUE(monc_size_of_##name, #name "_differs_in_size_or_discipline_between_files",      \
                   #discipline ".%c0", sizeof(name))
#define MONC_ONE_VALUE(function, symbol, value, operand)                                           \
    static __attribute__((__used__, __cold__, __no_profile_instrument_function__)) void function(  \
        void) {                                                                                    \
        __asm__(".ifndef .L" symbol value "\n.set .L" symbol value ", 1\n"                         \
                ".pushsection .rodata." symbol ", \"aG\", %%progbits, " symbol value ", comdat\n"  \
                ".globl " symbol "\n.hidden " symbol "\n" symbol ": .byte 0\n"                     \
                ".popsection\n.endif"                                                              \
                :                                                                                  \
                : "i"(operand));                                                                   \
    }                                                                                              \
    struct monc_monitor
#else
#define MONC_SAME_SIZE(name, discipline) struct monc_monitor
#endif

/* NOLINTEND(bugprone-macro-parentheses) */

#endif
