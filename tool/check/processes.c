/* P1: where parbegin and parfor may stand, and what they may hold. Jumps are in jumps.c. */
#include "check/checker.h"

static void check_place(struct checker *checker, const struct node *node) {
    const struct node *region = node_enclosing_region(node);
    if (!region && !monitor_around(node)) return;
    report_error(checker->unit, head_of(node),
                 "'%s' cannot be used inside a %s, where only one thread may run",
                 node->construct->keyword->text, region ? "region" : "monitor");
    if (region) report_note(checker->unit, head_of(region), "the region starts here");
}

static void check_branches(struct checker *checker, const struct node *parbegin) {
    EACH (branch, parbegin->children) {
        if (branch->kind != NODE_DECLARATIONS) continue;
        report_error(checker->unit, branch->span,
                     "a declaration cannot be a branch; move it before 'parbegin', or put braces "
                     "around it and the statements that use it");
    }
}

static void check_step(struct checker *checker, const struct node *parfor) {
    const struct node *init = node_child(parfor, 0);
    const struct node *step = node_child(parfor, 2);
    EACH_EVALUATED (node, step) {
        if (!is_changed(node)) continue;
        const struct node *object = node_object(node);
        const struct symbol *variable = object->kind == NODE_NAME ? object->symbol : NULL;
        const struct node *declaration = variable ? variable->declaration : NULL;
        if (node_is_within(declaration, init) || node_is_within(declaration, step)) continue;
        report_error(checker->unit, user_of(node)->span,
                     "the step of a 'parfor' can change only variables declared in its first "
                     "clause; all iterations would share '%s'",
                     text_of(checker, object));
        note_declaration(checker, variable);
    }
}

void check_process(struct checker *checker, const struct node *node) {
    if (node->kind != NODE_PARBEGIN && node->kind != NODE_PARFOR) return;
    check_place(checker, node);
    (node->kind == NODE_PARBEGIN ? check_branches : check_step)(checker, node);
}
