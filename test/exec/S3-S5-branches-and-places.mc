// The C compiler's branches count, and places are those of this file.
// RUN: %execute %s
// RUN: monc translate %s -o %t.c
// RUN: not cc -DOTHER_BRANCH $(monc config --cflags) -fsyntax-only %t.c 2>&1 | FileCheck --check-prefix=OTHER %s
// OTHER: #error
#include <assert.h>
#include <string.h>

#define ASSERT_PLACE(line)                                                                         \
    assert(__LINE__ == (line) && strstr(__FILE__, "S3-S5-branches-and-places.mc"))

shared int value;

monitor Place {
    int calls;
    condition never;
    invariant (calls >= 0);

    entry void where_am_i(void) when (calls >= 0) {
        ASSERT_PLACE(20);
        assert(strstr(__func__, "where_am_i"));
        never.signal();
        ASSERT_PLACE(23);
    }
}

int main(void) {
#if __GNUC__ >= 5 || defined __clang__
    region value { value += 1; }
#endif
#ifdef OTHER_BRANCH
    region value { value += 10; }
#else
    region value { value += 100; }
#endif
    Place.where_am_i();
    parbegin {
        ASSERT_PLACE(38);
        region value when (value > 0) {
            ASSERT_PLACE(40);
            assert(value == 101);
        }
    }
    ASSERT_PLACE(44);
#line 200 "grammar.y"
    region value { assert(__LINE__ == 200 && strcmp(__FILE__, "grammar.y") == 0); }
    assert(__LINE__ == 201);
}
