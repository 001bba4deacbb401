/* Accesses that -fsanitize=thread leaves out. */
#include "cases.h"

#include <stdarg.h>

typedef struct {
    char a, b, c;
} Odd;
typedef struct {
    int a, b;
} Small;
typedef struct {
    double a, b;
} Floating;
typedef struct {
    long a, b, rest[6];
} Large;
typedef union {
    long a;
    char bytes[40];
} Either;

#define CASES_FOR(Type)                                                                            \
    static Type the_##Type, other_##Type;                                                          \
    static void take_##Type(Type copy) {                                                           \
        unknown((int)copy.a);                                                                      \
    }                                                                                              \
    static Type make_##Type(void) {                                                                \
        return (Type){1};                                                                          \
    }                                                                                              \
    static void pass_##Type(void) {                                                                \
        take_##Type(the_##Type);                                                                   \
    }                                                                                              \
    static void receive_##Type(void) {                                                             \
        the_##Type = make_##Type();                                                                \
    }                                                                                              \
    static void change_##Type(void) {                                                              \
        the_##Type.a = 2;                                                                          \
    }
CASES_FOR(Odd);
CASES_FOR(Small);
CASES_FOR(Floating);
CASES_FOR(Large);
CASES_FOR(Either);

EXPECT(odd_argument, "data race", "the_Odd.a") {
    RUN(pass_Odd, change_Odd);
}
EXPECT(small_argument, "data race", "the_Small.a") {
    RUN(pass_Small, change_Small);
}
EXPECT(floating_argument, "data race", "the_Floating.a") {
    RUN(pass_Floating, change_Floating);
}
EXPECT(large_argument, "data race", "the_Large.a") {
    RUN(pass_Large, change_Large);
}
EXPECT(union_argument, "data race", "the_Either") {
    RUN(pass_Either, change_Either);
}
EXPECT(odd_result, "data race", "the_Odd.a") {
    RUN(receive_Odd, change_Odd);
}
EXPECT(small_result, "data race", "the_Small.a") {
    RUN(receive_Small, receive_Small);
}
EXPECT(large_result, "data race", "the_Large.a") {
    RUN(receive_Large, pass_Large);
}
EXPECT(only_readers, "verified") {
    RUN(pass_Large, pass_Large, receive_Small);
}

static Large *pointer = &the_Large;
static void (*taker)(Large) = take_Large;
static void variadic(int count, ...) {
    va_list list;
    va_start(list, count);
    take_Large(va_arg(list, Large));
    va_end(list);
}
static Large fetch(void) {
    return *pointer;
}
static void through_pointers(void) {
    taker(pointer[unknown(0)]);
}
static void through_dots(void) {
    variadic(1, *pointer);
}
static void through_choice(void) {
    take_Large(unknown(1) ? (the_Large) : other_Large);
}
static void through_comma(void) {
    take_Large((unknown(1), the_Large));
}
static void through_return(void) {
    take_Large(fetch());
}
static void into_choice(void) {
    *pointer = unknown(1) ? make_Large() : other_Large;
}
static void in_macro(void) {
    assert((take_Large(the_Large), 1));
}
static void in_atomic(void) {
    static atomic_int flag;
    atomic_store(&flag, (take_Large(the_Large), 1));
}
EXPECT(pointers, "data race") {
    RUN(through_pointers, change_Large);
}
EXPECT(dots, "data race") {
    RUN(through_dots, change_Large);
}
EXPECT(choice, "data race") {
    RUN(through_choice, change_Large);
}
EXPECT(comma, "data race") {
    RUN(through_comma, change_Large);
}
EXPECT(returned, "data race") {
    RUN(through_return, change_Large);
}
EXPECT(chosen_result, "data race") {
    RUN(into_choice, pass_Large);
}
EXPECT(macro, "data race") {
    RUN(in_macro, change_Large);
}
EXPECT(atomic, "data race") {
    RUN(in_atomic, change_Large);
}

EXPECT(freed_argument, "crash", "uses memory that has been freed") {
    free(pointer = calloc(1, sizeof *pointer));
    take_Large(*pointer);
}
EXPECT(result_too_large, "crash", "goes outside a heap block of 8 bytes") {
    pointer = malloc(unknown(sizeof pointer));
    *pointer = make_Large();
}

static long double precise;
static void add_precisely(void) {
    precise += 1;
}
static void read_precisely(void) {
    unknown((int)precise);
}
EXPECT(long_double, "data race", "precise") {
    RUN(add_precisely, read_precisely);
}
EXPECT(long_double_readers, "verified") {
    RUN(read_precisely, read_precisely);
}

static struct {
    unsigned low : 10, high : 10;
    char neighbour;
} bits;
static void set_low(void) {
    bits.low = 1;
}
static void set_high(void) {
    bits.high = 1;
}
static void set_neighbour(void) {
    bits.neighbour = 1;
}
EXPECT(bit_fields, "data race", "bits") {
    RUN(set_low, set_high);
}
EXPECT(beside_bit_fields, "verified") {
    RUN(set_high, set_neighbour);
}

__attribute__((no_sanitize("thread"))) static void exempt(void) {
    the_Small.a++;
}
EXPECT(no_sanitize, "data race") {
    RUN(exempt, exempt);
}

/* The rewriting keeps the meaning. */
typedef struct {
    const int *values;
} View;
static int calls;
static Small next(void) {
    return (Small){++calls, 0};
}
static int first(View view) {
    return view.values[0];
}
static View same(View view) {
    return view;
}
static int sum(Small one, Small other) {
    return one.a + other.a;
}
EXPECT(meaning, "verified") {
    Small pair[2] = {next(), next()}, *at = pair;
    register Small held = next();
    assert(calls == 3 && sum(*at++, held) == 4 && at == pair + 1);
    assert(sizeof next() == sizeof(Small) && next().a == 4);
    View view = same((View){(int[]){7}});
    assert(first(view) == 7 && first(same(view)) == 7);
    assert((at ?: pair)[0].a == 2 && (unknown(1))[pair].a == 2);
    _Atomic Small whole = next();
    assert(sum(whole, atomic_load(&whole)) == 10);
}

static int plain;
static void spin_politely(void) {
#ifdef __x86_64__
    __asm__ volatile("pause\n\trep; nop" ::: "memory");
    __asm__("bswapl %0" : "+r"(plain));
#else
    __asm__ volatile("yield" ::: "memory");
    __asm__("rev %w0, %w0" : "+r"(plain));
#endif
    __asm__ volatile("" : "+m"(plain));
}
static void store_unseen(void) {
    if (unknown(1))
#ifdef __x86_64__
        __asm__ volatile("movl $1, (%0)" : : "r"(&plain) : "memory");
#else
        __asm__ volatile("str wzr, [%0]" : : "r"(&plain) : "memory");
#endif
    else
        abort();
}
EXPECT(harmless_assembly, "verified") {
    spin_politely();
}
EXPECT(assembly, "incomplete", "does not see what this assembly does") {
    RUN(store_unseen, store_unseen);
}
