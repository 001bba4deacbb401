#include "search/search.h"
#include "search/tree.h"

static struct tree tree;

/* Spinning threads are left out, or a program with a spin loop would have no last schedule. */
static int pick(const struct candidates *candidates) {
    thread_set wanted = candidates->enabled & ~candidates->spinning;
    const struct node *node = tree_follow(&tree, candidates->enabled);
    return (node ? node : tree_extend(&tree, candidates->enabled, wanted, set_first(wanted)))
        ->taken;
}

static int choose(enum choice kind, int count) {
    (void)kind;
    return tree_choose(&tree, count);
}

static enum progress advance(void) {
    if (tree_has_diverged(&tree)) return PROGRESS_DIVERGED;
    return tree_backtrack(&tree) ? PROGRESS_MORE : PROGRESS_COVERED;
}

const struct search *unreduced_search(void) {
    static const struct search search = {{.pick = pick, .choose = choose}, .advance = advance};
    return &search;
}
