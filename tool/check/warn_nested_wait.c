/* monc-nested-wait: a wait gives up one lock and keeps the outer ones, which may shut out the
 * very thread that would end it. */
#include "check/checker.h"

static bool may_block(struct checker *checker, const struct node *node) {
    (void)checker;
    if (node->operation == OPERATION_P) return true;
    if (!node_is_wait(node)) return false;
    const struct node *limit = traits_of(node->operation)->is_timed ? node_child(node, 1) : NULL;
    return !limit || !is_literal(limit, "0 0.0");
}

static const char *name_given_up(struct checker *checker, const struct node *wait) {
    const struct node *region = wait->kind == NODE_AWAIT ? node_region(wait) : NULL;
    return region ? text_of(checker, node_child(region, 0)) : monitor_around(wait)->name;
}

struct held {
    const char *name; /* null if nothing is */
    struct span span;
};

/* The innermost lock that stays held while `site`, a wait or a call, blocks. */
static struct held held_at(struct checker *checker, const struct node *site) {
    const struct node *region = node_region(site);
    bool gives_up_monitor = site->kind == NODE_CONDITION || (site->kind == NODE_AWAIT && !region) ||
                            (site->kind == NODE_MONITOR_CALL && !site->has_receiver);
    if (region && site->kind == NODE_AWAIT) region = node_region(region);
    if (region) return (struct held){text_of(checker, node_child(region, 0)), head_of(region)};
    const struct function *function = node_function(site);
    if (!function || !held_monitor(site) || gives_up_monitor) return (struct held){0};
    return (struct held){function->monitor->name, span_of(function->token)};
}

static void check_site(struct checker *checker, const struct node *site, const struct fact *fact) {
    struct unit *unit = checker->unit;
    struct held held = held_at(checker, site);
    const struct node *cause = fact ? fact->cause : site;
    if (!held.name) return;
    if (cause->operation == OPERATION_P) {
        report_warning(unit, WARNING_NESTED_WAIT, site->span,
                       "'%s' may wait while '%s' stays locked", fact ? callee_of(site)->name : "P",
                       held.name);
        if (fact) note_calls(checker, fact);
        report_note(unit, cause->span,
                    "'P' gives up no lock; to wait inside, use a condition or 'await'");
    } else if (fact) {
        report_warning(unit, WARNING_NESTED_WAIT, site->span,
                       "'%s' may wait while '%s' stays locked", callee_of(site)->name, held.name);
        note_calls(checker, fact);
        report_note(unit, fact->cause->span, "this wait gives up only '%s'",
                    name_given_up(checker, fact->cause));
    } else {
        report_warning(unit, WARNING_NESTED_WAIT, site->span,
                       "this wait gives up only '%s', while '%s' stays locked",
                       name_given_up(checker, site), held.name);
    }
    report_note(unit, held.span, "'%s' is locked here", held.name);
}

void warn_nested_wait(struct checker *checker) {
    struct table waits = {0};
    find_facts(checker, &waits, may_block);
    EACH (node, checker->evaluated) {
        const struct fact *fact = fact_behind(&waits, node);
        if (fact || may_block(checker, node)) check_site(checker, node, fact);
    }
}
