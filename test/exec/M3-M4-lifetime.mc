// Setting up, the places where an instance may live, and its end.
// RUN: %execute %s
// RUN: monc run -fsanitize=address %s
// RUN: monc run -fsanitize=address --textbook %s
#include "Inputs/harness.h"

static int noting(const char *event, int value) {
    note(event);
    return value;
}

monitor Lazy {
    int first = noting("first", 2), zero;
    init {
        note("init");
        zero += first * second;
    }
    int second = noting("second", first + 1);
    int table[3] = {1, [2] = 5};
    char word[8] = "word";
    struct { int x, y; } point = {.y = 4};

    entry int sum(void) {
        return zero + table[0] + table[1] + table[2] + word[0] + point.x + point.y;
    }
}

monitor type Tally {
    int count = 10;
    entry int next(void) {
        return count++;
    }
}

monitor type Sized {
    int *items, size;
    Tally inner;

    init (int wanted, int fill) {
        size = wanted;
        items = malloc((size_t)size * sizeof *items);
        for (int i = 0; i < size; i++) items[i] = fill;
    }

    destroy {
        note("destroyed");
        free(items);
    }

    entry int last(void) {
        return items[size - 1] + inner.next();
    }
}

monitor type Countdown {
    int left = 3;
    condition done;

    entry void arrive(void) {
        if (--left == 0) done.signal();
    }

    entry void finish(void) {
        if (left > 0) done.wait();
    }
}

static void sets_up_once_at_first_call(void) {
    note("main");
    parfor (int k = 0; k < 4; k++) assert(Lazy.sum() == 6 + 6 + 'w' + 4);
    EXPECT_NOTES("main first second init");
}

static Tally global;

static void lives_anywhere(void) {
    static Tally local_static;
    Tally *zeroed = calloc(2, sizeof *zeroed);
    assert(global.next() == 10 && local_static.next() == 10 && zeroed[1].next() == 10);
    free(zeroed);
    for (int length = 1; length <= 3; length++) {
        Tally automatic, array[2][2], variable[length];
        struct { int before; Tally member; } holder;
        assert(automatic.next() == 10 && array[1][1].next() == 10);
        assert(variable[length - 1].next() == 10 && holder.member.next() == 10);
        assert(automatic.next() == 11 && array[0][1].next() == 10);
    }
}

static void init_takes_any_memory(void) {
    Tally *tally = memset(malloc(sizeof *tally), 0xa5, sizeof *tally);
    tally->init();
    assert(tally->next() == 10);
    tally->destroy();
    Tally_init(tally);
    assert(tally->next() == 10);
    free(tally);

    Sized *sized = memset(malloc(sizeof *sized), 0xa5, sizeof *sized);
    sized->init(3, 100);
    assert(sized->last() == 110 && sized->last() == 111);
    sized->destroy();
    Sized_init(sized, 1, 200);
    assert(sized->last() == 210);
    Sized_destroy(sized);
    free(sized);
    EXPECT_NOTES("destroyed destroyed");
}

static void destroy_is_never_implicit(void) {
    Sized sized;
    sized.init(1, 0);
    sized.destroy();
    { Sized unused; (void)unused; }
    EXPECT_NOTES("destroyed");
}

/* The signal is a tail signal, so the signaller has left when the waiter frees the memory. */
static void last_user_frees(void) {
    for (int round = 0; round < 50; round++) {
        Countdown *countdown = calloc(1, sizeof *countdown);
        parbegin {
            parfor (int k = 0; k < 3; k++) countdown->arrive();
            {
                countdown->finish();
                free(countdown);
            }
        }
    }
}

int main(void) {
    sets_up_once_at_first_call();
    lives_anywhere();
    init_takes_any_memory();
    destroy_is_never_implicit();
    last_user_frees();
}
