// Sizes are the compiler's own, and code that moves keeps what was around it.
// RUN: %execute %s
// RUN: monc cc -fsanitize=address %s -o %t && %t
// RUN: env MONC_CC=clang monc cc -Wall -Wextra -Werror -fsyntax-only %s
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef shared struct { int length; char text[]; } Message;
typedef shared struct { long balance; } Account;

monitor type Bytes {
    int used;
    entry int fill(int count) {
        memset(bytes, 0xff, (size_t)(used = count));
        return used;
    }
    entry int left(void) { return used; }
    unsigned char bytes[];
}

static void flexible_arrays_leave_the_lock_alone(void) {
    Message *message = calloc(1, sizeof(Message) + 64);
    for (int round = 0; round < 2; round++) region *message { memset(text, 0xff, (size_t)(length = 64)); }
    Bytes *bytes = calloc(1, sizeof(Bytes) + 64);
    assert(bytes->fill(64) == 64 && bytes->left() == 64);
    free(message);
    free(bytes);
}

static void branches_see_the_same_types(void) {
    char copy[sizeof(Account)];
    _Alignas(64) char aligned = 0;
    static int kept = 5;
    size_t size = 0;
    parbegin {
        size = sizeof copy;
        assert(__alignof__(aligned) == 64 && (uintptr_t)&aligned % 64 == 0);
        { static int *const to_kept = &kept; ++*to_kept; }
    }
#define size this would break the branch
    assert(kept == 6);
#undef size
    assert(size == sizeof(Account) && size > sizeof(long));
}

static void branches_keep_their_macros(void) {
    int first = 0, second = 0;
#define STEP 1
    parbegin {
        first = STEP;
#undef STEP
#define STEP 2
        second = STEP;
    }
    assert(first == 1 && second == 2 && STEP == 2);
}

monitor Visits {
    int open;
    void close_one(int *how_many) { open -= *how_many; }
    entry int visit(void) {
        int one __attribute__((cleanup(close_one))) = 1;
        return open += one;
    }
}

shared struct stat status;

inline long modified(void) {
    long when = -1;
    parbegin { region status { when = st_mtime; } }
    return when;
}

int main(void) {
    flexible_arrays_leave_the_lock_alone();
    branches_see_the_same_types();
    branches_keep_their_macros();
    assert(Visits.visit() == 1 && Visits.visit() == 1);
    return (int)modified();
}
