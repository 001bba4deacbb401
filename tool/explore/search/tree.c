#include "search/tree.h"

#include "support/system.h"

struct node *tree_follow(struct tree *tree, thread_set offered) {
    if (tree->depth == tree->size) return NULL;
    struct node *node = &tree->nodes[tree->depth++];
    if (node->offered != offered) {
        tree->depth--;
        run_end(ENDING_ABANDONED);
    }
    return node;
}

struct node *tree_extend(struct tree *tree, thread_set offered, thread_set wanted, int taken) {
    if (!tree->nodes) tree->nodes = reserve(MAX_NODES * sizeof *tree->nodes);
    tree->depth = ++tree->size;
    struct node *node = &tree->nodes[tree->size - 1];
    *node = (struct node){offered, wanted, set_of(taken), taken};
    return node;
}

int tree_choose(struct tree *tree, int count) {
    thread_set numbers = set_of(count) - 1;
    const struct node *node = tree_follow(tree, numbers);
    return (node ? node : tree_extend(tree, numbers, numbers, 0))->taken;
}

/* After an exit, a run may pass sooner than before, on noticing that the other threads spin. */
bool tree_has_diverged(const struct tree *tree) {
    return tree->depth < tree->size && !(run->has_exited && run->ending == ENDING_PASSED);
}

bool tree_backtrack(struct tree *tree) {
    tree->depth = 0;
    for (; tree->size > 0; tree->size--) {
        struct node *node = &tree->nodes[tree->size - 1];
        if (node->wanted & ~node->tried) {
            node->taken = set_first(node->wanted & ~node->tried);
            node->tried |= set_of(node->taken);
            tree->branch = tree->size - 1;
            return true;
        }
    }
    return false;
}
