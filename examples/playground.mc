/* A playground, or a one-lane bridge, for two kinds that must not meet.
 *
 * Anyone may join their own kind, and the last to leave lets in all of the other kind. While cats
 * keep coming the dogs starve; playground_fair.mc mends that. */
#include <assert.h>
#include <stdio.h>

enum kind { CATS, DOGS };

monitor Playground {
    int playing[2], admitted;
    condition gate[2];
    invariant (playing[CATS] == 0 || playing[DOGS] == 0);

    /* Returns how many came in before this one. */
    entry int enter(enum kind kind) {
        if (playing[!kind] > 0) gate[kind].wait();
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
            Playground.leave(CATS);
        }
    }
    assert(late_cat < dog);
    puts("the late cat overtook the waiting dog");
}
