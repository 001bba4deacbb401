/* monc-if-wait: under mesa, what a thread waited for may be false again when it runs. */
#include "check/checker.h"
#include "support/buffer.h"

enum { MOST_STATEMENTS_FOLLOWED = 64 };

enum outcome { OUTCOME_OPEN, OUTCOME_TESTED, OUTCOME_TRUSTED };

/* A wait, or a call of an internal function that waits without a test of its own. */
struct wait {
    const struct node *site, *test;
    bool is_timed;
};

static bool is_about_monitor(const struct node *test) {
    EACH_EVALUATED (node, test) {
        if (names_state(node) || (node->kind == NODE_MONITOR_CALL && !node->has_receiver))
            return true;
    }
    return false;
}

static bool leaves(const struct node *statement) {
    while (statement->kind == NODE_BLOCK && statement->children.count)
        statement = LAST(statement->children);
    return statement->kind == NODE_RETURN;
}

/* The test in `if (test) return; statement`. */
static const struct node *early_return_before(const struct node *statement) {
    const struct node *previous = node_child(statement->parent, 0);
    while (previous != statement && previous->sibling != statement) previous = previous->sibling;
    bool is_one =
        previous != statement && previous->kind == NODE_IF && leaves(node_child(previous, 1));
    return is_one ? node_child(previous, 0) : NULL;
}

/* The test that decides whether `node` runs, one level up. */
static const struct node *test_over(const struct node *node) {
    const struct node *parent = node->parent;
    if (parent->kind == NODE_BLOCK) return early_return_before(node);
    bool chooses = parent->kind == NODE_IF || parent->kind == NODE_CONDITIONAL ||
                   (parent->kind == NODE_BINARY && is_one_of(parent->text, "&& || ?:"));
    return chooses && !is_first_child(node) ? node_child(parent, 0) : NULL;
}

static const struct node *test_of(const struct node *site) {
    for (const struct node *node = site; node->parent && !node_is_loop(node); node = node->parent) {
        const struct node *test = test_over(node);
        if (test && is_about_monitor(test)) return test;
    }
    return NULL;
}

static const struct node *loop_around(const struct node *node) {
    while (node && !node_is_loop(node)) node = node->parent;
    return node;
}

static bool mentions(const struct node *root, const struct symbol *symbol) {
    EACH_EVALUATED (node, root) {
        if (node->symbol == symbol) return true;
    }
    return false;
}

static enum outcome outcome_of(const struct wait *wait, const struct node *statement) {
    if (statement->kind == NODE_GOTO || statement->kind == NODE_CONTINUE) return OUTCOME_TESTED;
    bool tests = statement->kind == NODE_IF || statement->kind == NODE_WHILE;
    if (tests && node_equals(node_child(statement, 0), wait->test)) return OUTCOME_TESTED;
    const struct function *function = node_function(statement);
    EACH_EVALUATED (node, statement) {
        if (callee_of(node) == function) return OUTCOME_TESTED;
        if (!names_state(node) || !mentions(wait->test, node->symbol)) continue;
        if (use_of(node_whole_lvalue(node)) == USE_WRITE) return OUTCOME_TRUSTED;
        if (wait->is_timed && (tests || statement->kind == NODE_RETURN)) return OUTCOME_TESTED;
    }
    return OUTCOME_OPEN;
}

/* Follows the statements after the wait, to the end of its loop or function. */
static enum outcome follow(const struct wait *wait) {
    int budget = MOST_STATEMENTS_FOLLOWED;
    for (const struct node *node = wait->site; node->parent; node = node->parent) {
        if (node_is_loop(node)) return OUTCOME_TESTED;
        if (node->kind == NODE_RETURN) return wait->is_timed ? OUTCOME_TESTED : OUTCOME_OPEN;
        if (node->parent->kind != NODE_BLOCK) continue;
        for (const struct node *next = node->sibling; next && budget;
             next = next->sibling, budget--) {
            enum outcome outcome = outcome_of(wait, next);
            if (outcome != OUTCOME_OPEN) return outcome;
        }
    }
    return OUTCOME_OPEN;
}

static bool is_in_testing_loop(const struct node *site) {
    const struct node *loop = loop_around(site);
    return loop && is_about_monitor(node_child(loop, loop->kind == NODE_WHILE ? 0 : 1));
}

static bool is_called_only_in_loops(struct checker *checker, const struct function *function) {
    if (function->role != ROLE_INTERNAL) return false;
    const struct nodes *calls = nodes_at(&checker->callers, function);
    EACH (call, calls->list) {
        if (!loop_around(call)) return false;
    }
    return true;
}

static bool is_signal(struct checker *checker, const struct node *node) {
    (void)checker;
    return node_is_signal(node);
}

static bool runs_with_signal(struct checker *checker, const struct table *signallers,
                             const struct function *function) {
    if (table_get_at(signallers, function)) return true;
    const struct nodes *calls = nodes_at(&checker->callers, function);
    return function->role == ROLE_INTERNAL && calls->list.count;
}

/* The state that may change along with a signal. Nobody waits for any other, such as a mode. */
static struct table find_signalled_state(struct checker *checker) {
    struct table signallers = {0}, signalled = {0};
    find_facts(checker, &signallers, is_signal);
    EACH (node, checker->evaluated) {
        if (!names_state(node) || !node_function(node)) continue;
        bool is_number = node->type->kind == TYPE_INTEGER || node->type->kind == TYPE_BOOL;
        bool leads_elsewhere = node->symbol->is_address_taken || !is_number;
        bool is_written = use_of(outermost_lvalue(node)) == USE_WRITE;
        if (leads_elsewhere ||
            (is_written && runs_with_signal(checker, &signallers, node_function(node))))
            table_set_at(checker->arena, &signalled, node->symbol, node);
    }
    return signalled;
}

static bool is_waited_for(const struct table *signalled, const struct node *test) {
    EACH_EVALUATED (node, test) {
        if (node->kind == NODE_MONITOR_CALL) return true;
        if (names_state(node) && table_get_at(signalled, node->symbol)) return true;
    }
    return false;
}

static void check_wait(struct checker *checker, const struct wait *wait) {
    /* A test that counts the waiter in, like `--free < 0`, is not meant to be repeated. */
    if (find_kind(wait->test, NODE_ASSIGN) || is_in_testing_loop(wait->site)) return;
    enum outcome outcome = follow(wait);
    if (outcome == OUTCOME_TESTED) return;
    if (outcome == OUTCOME_OPEN && is_called_only_in_loops(checker, node_function(wait->site)))
        return;
    report_warning(checker->unit, WARNING_IF_WAIT, wait->site->span,
                   "'%s' is not tested again after this wait; under 'mesa' another thread may "
                   "change it before this one runs",
                   text_of(checker, wait->test));
    const struct node *choice = wait->test->parent;
    if (choice->kind != NODE_IF || !node_is_within(wait->site, choice)) return;
    report_note(checker->unit, span_of(choice->span.first), "repeat the test in a loop");
    if (choice->children.count == 2) suggest(checker->unit->diagnostics, "while");
}

struct search {
    struct table signalled; /* see find_signalled_state */
    struct table helpers;   /* functions whose calls have been taken as waits */
};

static void check_site(struct checker *checker, struct search *search, const struct node *site,
                       bool is_timed) {
    struct wait wait = {site, test_of(site), is_timed};
    const struct function *function = node_function(site);
    if (wait.test && is_waited_for(&search->signalled, wait.test)) check_wait(checker, &wait);
    if (wait.test || loop_around(site) || table_get_at(&search->helpers, function)) return;
    table_set_at(checker->arena, &search->helpers, function, site);
    const struct nodes *calls = nodes_at(&checker->callers, function);
    EACH (call, calls->list) {
        if (!enters_monitor(call)) check_site(checker, search, call, is_timed);
    }
}

void warn_if_wait(struct checker *checker) {
    struct search search = {.signalled = find_signalled_state(checker)};
    EACH (node, checker->evaluated) {
        if (is_condition_wait(node) && monitor_around(node)->discipline == DISCIPLINE_MESA)
            check_site(checker, &search, node, node->operation == OPERATION_WAIT_FOR);
    }
}
