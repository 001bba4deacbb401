"""Plain programs made of the odd corners of GNU C.

A corner is what comes before a hole, and what comes after it. Holes hold other corners, so each
declaration has to outlive whatever is done to the code inside. `#` in a name is a serial number,
`h` is a running hash and `n` a small number.
"""

from disguises import Plain, PLACE, OPEN, CLOSE

HEAD = r"""#include <assert.h>
#include <errno.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include "corners.h"
"""

HEADER = r"""#ifndef CORNERS_H
#define CORNERS_H
#define MIX(x) (h = h * 1000003 + (unsigned long)(x))
#define JOIN_(a, b) a##b
#define JOIN(a, b) JOIN_(a, b)
#define TEXT_(x) #x
#define TEXT(x) TEXT_(x)
#define SWAP_(a, b, t) do { __typeof__(a) t = a; a = b; b = t; } while (0)
#define SWAP(a, b) SWAP_(a, b, JOIN(old, __COUNTER__))
#define TIMES(i, count) for (int i = 0; i < (count); i++)
#define FIRST(a, ...) a
#if defined __has_include
#if __has_include("corners.h")
#define STEP 3
#else
#define STEP 4
#endif
#endif
#if __GNUC__ > 100
#define WIDE short
#elif STEP == 3
#define WIDE long
#else
#define WIDE char
#endif
typedef int quad __attribute__((vector_size(16)));
typedef struct { int x, y; } point;
struct item { int value; SLIST_ENTRY(item) link; };
static inline void bump(int *p) { ++*p; }
static inline void add_to(unsigned long **p) { **p += 11; }
#endif
"""

CORNERS = [
    ("int a# = n + 1;", "MIX(a#++);"),
    ("int a#; a# = n;", "MIX(a#);"),
    ("const int a# = n * 2;", "MIX(a#);"),
    ("WIDE a# = -n;", "MIX(a#); MIX(sizeof a#);"),
    ("int a# = n; bump(&a#);", "bump(&a#); MIX(a#);"),
    ("int a# = 1; int *p# = &a#;", "*p# += n; MIX(a#); MIX(p# == &a#);"),
    ("int a# = 1, *p# = &a#;", "*p# += n; MIX(a#);"),
    ("int a#[] = {1, 2, n, [5] = 9};", "MIX(a#[2] + a#[5]); MIX(sizeof a#);"),
    ("int a#[4] = {n}; int *p# = a# + 1;", "*p# = 5; MIX(a#[0] + a#[1]);"),
    ('char a#[] = "text" __FILE__;', "MIX(a#[1]); MIX(sizeof a# == sizeof __FILE__ + 4);"),
    ("char a#[16]; strcpy(a#, TEXT(STEP));", "MIX(strlen(a#) + a#[0]);"),
    ("int a#[n + 2][n + 1]; a#[1][n] = 7;", "MIX(a#[1][n] + sizeof a# + sizeof a#[0]);"),
    ("typedef char t#[n + 3];", "MIX(sizeof(t#));"),
    ("typedef short t#;", "MIX((t#)(h >> 3));"),
    ("struct { int x : 3; unsigned y : 9; } a# = {-2, n};", "MIX(a#.x + a#.y);"),
    ("struct s# { char c; long l; } __attribute__((packed)) a# = {1, n};",
     "MIX(sizeof(struct s#) + a#.l);"),
    ("enum { e# = 4, f# = e# * 2 };", "MIX(f#);"),
    ("union { float f; uint32_t u; } a# = {.f = n + 0.5f};", "MIX(a#.u);"),
    ("point a# = {.y = n};", "a#.x += a#.y; MIX(a#.x);"),
    ("point *p# = &(point){n, 2};", "MIX(p#->x++ + p#->y);"),
    ("alignas(64) char a# = n;", "MIX((uintptr_t)&a# % 64 + a#); MIX(__alignof__(a#));"),
    ("int a# __attribute__((mode(QI))) = n;", "MIX(sizeof a# + a#);"),
    ("quad a# = {1, n, 3, 4};", "a# += a#; MIX(a#[1]);"),
    ("double a# = n / 3.0;", "MIX(a# * 1000);"),
    ("_Complex double a# = n;", "__imag__ a# = 2; MIX(__real__ (a# * a#) + 100);"),
    ("__auto_type a# = n + 1L;", "MIX(sizeof a# + a#);"),
    ("__typeof__(n + 1u) a# = -1;", "MIX(a# / 2);"),
    ("register int a# = n;", "MIX(a#);"),
    ("static int a# = 5;", "MIX(a#++);"),
    ("static int a# = 5;", "{ static int *p# = &a#; MIX(++*p#); }"),
    ("volatile int a# = n;", "MIX(a#);"),
    ("atomic_int a# = n;", "MIX(atomic_fetch_add(&a#, 2)); MIX(a#);"),
    ("void (*p#)(int *) = bump; int a# = 0;", "p#(&a#); MIX(a#);"),
    ("int *p# = __builtin_alloca(8); *p# = n;", "MIX(*p#);"),
    ("long *p# = malloc(8); *p# = n;", "MIX(*p#); free(p#);"),
    ("{ unsigned long *p# __attribute__((cleanup(add_to))) = &h;", "MIX(p# == &h); }"),
    ("int a# = 1, b# = n;", "SWAP(a#, b#); SWAP(b#, a#); SWAP(a#, b#); MIX(a# - b#);"),
    ("int a# = n;", "MIX(_Generic(a#, int: a#, default: 0) ?: 7);"),
    ("int a# = n;", "MIX(__builtin_choose_expr(sizeof a# == 4, a#, 0.5));"),
    ("int a# = n;", "MIX(({ int t = a#; t * t; }));"),
    ("int a# = n;", "assert(FIRST(a# == n, 0)); MIX(sizeof TEXT(a# + n));"),
    ("int outer# = n; { int n = outer# + 1;", "MIX(n); } MIX(n);"),
    ("SLIST_HEAD(, item) l# = {0}; struct item a# = {n, {0}}, *p#;\n"
     "SLIST_INSERT_HEAD(&l#, &a#, link);", "SLIST_FOREACH(p#, &l#, link) MIX(p#->value);"),
    ("for (int i# = 0; i# < 2; i#++) {", "MIX(i#); if (i#) continue; MIX(9); }"),
    ("TIMES(i#, 2) {", "MIX(i#); }"),
    ("int i# = 2; while (i#--) {", "if (h % 3 == 0) break; MIX(i#); }"),
    ("int i# = 0; do {", "MIX(i#); } while (++i# < 2);"),
    ("if (h % 2) { MIX(1); } else {", "}"),
    ("switch (h % 4) { case 0 ... 1: MIX(2); __attribute__((fallthrough)); default: {",
     "} break; case 3: MIX(3); }"),
    ("{ int i# = 0; again#: ;", "if (++i# < 2) goto again#; }"),
    ("{ if (h % 5 == 0) goto past#; {", "} past#: MIX(4); }"),
    ("{ __label__ out; void *p# = &&out;", "goto *p#; MIX(1); out: MIX(2); }"),
    ("\n#define M# 5\nMIX(M#);", "\n#undef M#\n#define M# 6\nMIX(M#);\n#undef M#\n"),
    ('\n#pragma push_macro("STEP")\n#undef STEP\n#define STEP 8\n',
     'MIX(STEP);\n#pragma pop_macro("STEP")\nMIX(STEP);'),
    ("\n#pragma pack(push, 2)\nstruct s# { char c; long l; };\n#pragma pack(pop)\n",
     "MIX(sizeof(struct s#));"),
    ("\n#if STEP > 2\nint a# = 1;\n#else\nchar a# = 2;\n#endif\n", "MIX(a# + sizeof a#);"),
    ("int a# = __LINE__; MIX(a# == __LINE__);", "MIX(a# <= __LINE__); MIX(__COUNTER__ > -1);"),
    ("int a# = n;", "errno = a#; MIX(errno);"),
]


def block(chance, pool, serials, depth):
    lines = [PLACE]
    for _ in range(chance.randint(1, 2) if depth else 0):
        serial = next(serials)
        before, after = (numbered(part, serial) for part in chance.choice(pool))
        has_jump = "break" in after or "continue" in after or "goto" in after
        inside = block(chance, pool, serials, depth - 1)
        use = [after] if has_jump or "}" in after or "\n#" in after else [OPEN, after, CLOSE]
        lines += ["{", before, OPEN, *inside, CLOSE, *use, "}", PLACE]
    return lines


def numbered(text, serial):
    return "".join(str(serial) if letter == "#" and text[at - 1] != "\n" else letter
                   for at, letter in enumerate(text))


def generate(chance):
    serials = iter(range(1, 10000))
    functions = []
    for number in range(3):
        # Few at a time, since one that keeps a body from proxy execution hides all the others.
        pool = chance.sample(CORNERS, chance.randint(2, 6))
        body = block(chance, pool, serials, chance.randint(2, 3))
        functions += [f"static unsigned long func_{number}(unsigned long h, int n)", "{", OPEN,
                      *body, "return h;", CLOSE, "}"]
    main = ["int main (int argc, char* argv[])", "{", "unsigned long h = argc + !argv;", PLACE,
            *(f"h = func_{i % 3}(h, {i});" for i in range(5)),
            'printf("%lu\\n", h);', "return 0;", "}"]
    return Plain(HEAD, functions + main, {"corners.h": HEADER}, has_leaves=True)
