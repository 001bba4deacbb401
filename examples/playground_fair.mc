/* The playground for two kinds, without starvation.
 *
 * A newcomer also waits if the other kind is waiting, so the kinds take turns in batches. The
 * test for coming in is not the test for being woken: changing `if` to `while`, as one would for
 * Mesa's discipline, deadlocks. */
#include <assert.h>
#include <stdio.h>

enum kind { CATS, DOGS };

monitor Playground {
    int playing[2], admitted;
    condition gate[2];
    invariant (playing[CATS] == 0 || playing[DOGS] == 0);

    /* Returns how many came in before this one. */
    entry int enter(enum kind kind) {
        if (playing[!kind] > 0 || !gate[!kind].empty()) gate[kind].wait();
        playing[kind]++;
        return admitted++;
    }

    entry void leave(enum kind kind) {
        if (--playing[kind] == 0) gate[!kind].signal_all();
    }

    /* Lets main stage the arrivals. */
    entry void until_one_waits(enum kind kind) when (!gate[kind].empty()) {
    }
}

static int play(enum kind kind) {
    int place = Playground.enter(kind);
    Playground.leave(kind);
    return place;
}

int main(void) {
    int dog, late_cat;
    Playground.enter(CATS);
    parbegin {
        dog = play(DOGS);
        {
            Playground.until_one_waits(DOGS);
            late_cat = play(CATS);
        }
        {
            Playground.until_one_waits(CATS);
            Playground.leave(CATS);
        }
    }
    assert(dog < late_cat);
    puts("the late cat waited for the dog");
}
