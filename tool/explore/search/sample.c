/* Searches that try schedules at random, and never finish. */
#include "search/search.h"

enum { MAX_CHANGES = 4, FIRST_LENGTH = 16, LONGEST_STAY = 1024 };

static int below(uint64_t *sequence, int bound) {
    return (int)(hash_random(sequence) % (uint64_t)bound);
}

/* A run has one spurious wake-up to spend, so the usual choice has to be the likelier. */
static int choose_with(uint64_t *sequence, enum choice kind, int count) {
    return choice_is_luck(kind) && below(sequence, 2) ? 0 : below(sequence, count);
}

/* ---- A uniform choice at each step ---- */

static uint64_t random_sequence;

static int random_pick(const struct candidates *candidates) {
    thread_set useful = candidates->enabled & ~candidates->spinning;
    for (int skipped = below(&random_sequence, set_size(useful)); skipped > 0; skipped--)
        useful = set_rest(useful);
    return set_first(useful);
}

static int random_choose(enum choice kind, int count) {
    return choose_with(&random_sequence, kind, count);
}

static enum progress random_advance(void) {
    return PROGRESS_MORE;
}

const struct search *random_search(uint64_t seed) {
    static const struct search search = {{.pick = random_pick, .choose = random_choose},
                                         .advance = random_advance};
    random_sequence = seed;
    return &search;
}

/* ---- PCT, probabilistic concurrency testing ----
 *
 * Threads get random priorities and the highest runs, except that at a few random steps it drops
 * to the bottom. A bug that needs few orderings is then likely to show, however long the run. */

static struct {
    uint64_t sequence, salt;
    int changes[MAX_CHANGES];
    int contested_steps, last_pick, stay;
    int demotions, demoted_at[MAX_THREADS]; /* 0 if it has kept its first priority */
} pct;

static int64_t priority(int thread) {
    if (pct.demoted_at[thread]) return -pct.demoted_at[thread];
    return (int64_t)(hash_mix(hash_mix(pct.salt, (uint64_t)thread), 0) >> 1);
}

static int highest(thread_set set) {
    int best = set_first(set);
    while ((set = set_rest(set)))
        if (priority(set_first(set)) > priority(best)) best = set_first(set);
    return best;
}

/* Besides the planned changes, a thread that may be waiting in a loop has to let others run. */
static bool should_demote(int thread, const struct candidates *candidates) {
    for (int i = 0; i < MAX_CHANGES; i++)
        if (pct.changes[i] == pct.contested_steps) return true;
    if (set_has(candidates->giving_way, thread) && below(&pct.sequence, 2)) return true;
    return thread == pct.last_pick && pct.stay >= LONGEST_STAY;
}

static int pct_pick(const struct candidates *candidates) {
    thread_set useful = candidates->enabled & ~candidates->spinning;
    int pick = highest(useful);
    if (!set_rest(useful)) return pick;
    pct.contested_steps++;
    if (should_demote(pick, candidates)) {
        pct.demoted_at[pick] = ++pct.demotions;
        pick = highest(useful);
    }
    pct.stay = pick == pct.last_pick ? pct.stay + 1 : 0;
    return pct.last_pick = pick;
}

static int pct_choose(enum choice kind, int count) {
    return choose_with(&pct.sequence, kind, count);
}

static enum progress pct_advance(void) {
    int length = pct.contested_steps ? pct.contested_steps + 1 : FIRST_LENGTH;
    int change_count = 1 + below(&pct.sequence, MAX_CHANGES);
    for (int i = 0; i < MAX_CHANGES; i++)
        pct.changes[i] = i < change_count ? 1 + below(&pct.sequence, length) : 0;
    pct.salt = hash_random(&pct.sequence);
    pct.contested_steps = pct.stay = pct.demotions = 0;
    memset(pct.demoted_at, 0, sizeof pct.demoted_at);
    return PROGRESS_MORE;
}

const struct search *pct_search(uint64_t seed) {
    static const struct search search = {{.pick = pct_pick, .choose = pct_choose},
                                         .advance = pct_advance};
    pct.sequence = seed;
    pct_advance();
    return &search;
}
