#include "search/tree.h"

#include "support/system.h"

Node *tree_follow(Tree *tree, ThreadSet offered) {
    if (tree->depth == tree->size) return NULL;
    Node *node = &tree->nodes[tree->depth++];
    if (node->offered != offered) {
        tree->depth--;
        run_end(ENDING_ABANDONED);
    }
    return node;
}

Node *tree_extend(Tree *tree, ThreadSet offered, ThreadSet wanted, int taken) {
    if (!tree->nodes) tree->nodes = reserve(MAX_NODES * sizeof *tree->nodes);
    tree->depth = ++tree->size;
    Node *node = &tree->nodes[tree->size - 1];
    *node = (Node){offered, wanted, set_of(taken), taken};
    return node;
}

int tree_choose(Tree *tree, int count) {
    ThreadSet numbers = set_of(count) - 1;
    const Node *node = tree_follow(tree, numbers);
    return (node ? node : tree_extend(tree, numbers, numbers, 0))->taken;
}

/* After an exit, a run may pass sooner than before, on noticing that the other threads spin. */
bool tree_has_diverged(const Tree *tree) {
    return tree->depth < tree->size && !(run.has_exited && run.ending == ENDING_PASSED);
}

bool tree_backtrack(Tree *tree, void (*on_pop)(int depth)) {
    tree->depth = 0;
    for (; tree->size > 0; tree->size--) {
        Node *node = &tree->nodes[tree->size - 1];
        if (node->wanted & ~node->tried) {
            node->taken = set_first(node->wanted & ~node->tried);
            node->tried |= set_of(node->taken);
            tree->branch = tree->size - 1;
            return true;
        }
        if (on_pop) on_pop(tree->size - 1);
    }
    return false;
}
