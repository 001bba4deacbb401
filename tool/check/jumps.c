/* R5, P1: no jump enters a region, and none enters or leaves a branch or a guard. */
#include "check/checker.h"

struct labels {
    struct table by_name;            /* to a NODE_LABEL, or to the body if the name is repeated */
    LIST(struct node *) addressable; /* targets of computed gotos: two suffice if zones differ */
};

/* A zone is a subtree that control may enter only at its top. */
static bool is_zone(const struct node *node) {
    switch (node->parent ? node->parent->kind : NODE_BLOCK) {
    case NODE_OUTSIDE:
    case NODE_PARBEGIN:
    case NODE_PARFOR: return true;
    case NODE_REGION: return !node->sibling;
    case NODE_AWAIT: return is_first_child(node);
    default: return false;
    }
}

static const struct node *zone_of(const struct node *node) {
    while (node && !is_zone(node)) node = node->parent;
    return node;
}

/* The innermost zone that has no way out but its end. */
static const struct node *sealed_zone_of(const struct node *node) {
    const struct node *zone = zone_of(node);
    while (zone && (zone->parent->kind == NODE_REGION || zone->parent->kind == NODE_OUTSIDE))
        zone = zone_of(zone->parent);
    return zone;
}

static const char *zone_name(const struct node *zone) {
    switch (zone->parent->kind) {
    case NODE_PARBEGIN: return "a 'parbegin' branch";
    case NODE_PARFOR: return "a 'parfor'";
    case NODE_REGION: return "a region";
    case NODE_OUTSIDE: return "an 'outside' block";
    default: return "a guard";
    }
}

static void note_zone(struct checker *checker, const struct node *zone) {
    const struct node *construct = zone->parent;
    const char *why = "each branch runs on a thread of its own";
    if (construct->kind == NODE_REGION) why = "the lock is taken here and released at the end";
    if (construct->kind == NODE_OUTSIDE) why = "the lock is released here and taken at the end";
    if (construct->kind == NODE_AWAIT) why = "a guard may be evaluated by another thread";
    if (construct->kind == NODE_PARFOR)
        why = "each iteration runs on a thread of its own; 'continue' ends one";
    report_note(checker->unit, head_of(construct), "%s", why);
}

static void report_crossing(struct checker *checker, const struct node *jump, const char *direction,
                            const struct node *zone) {
    const char *word = jump->kind == NODE_ASM ? "asm goto" : jump->token->text;
    if (jump->kind == NODE_COMPUTED_GOTO) word = "goto *";
    if (jump->kind == NODE_CASE) word = "switch";
    report_error(checker->unit, span_of(jump->token), "'%s' cannot jump %s %s", word, direction,
                 zone_name(zone));
    note_zone(checker, zone);
}

/* A null target is outside the function. Some jumps have no way to release a region. */
static void check_jump(struct checker *checker, const struct node *jump,
                       const struct node *target) {
    bool can_release = jump->kind != NODE_COMPUTED_GOTO && jump->kind != NODE_ASM;
    const struct node *left = can_release ? sealed_zone_of(jump) : zone_of(jump);
    const struct node *entered = zone_of(target);
    if (left && !node_is_within(target, left))
        report_crossing(checker, jump, "out of", left);
    else if (entered && !node_is_within(jump, entered))
        report_crossing(checker, jump, "into", entered);
}

static void check_loop_jump(struct checker *checker, const struct node *jump) {
    const struct node *loop = node_jump_target(jump);
    if (!loop) return;
    bool ends_iteration = jump->kind == NODE_CONTINUE && loop->kind == NODE_PARFOR;
    check_jump(checker, jump, ends_iteration ? LAST(loop->children) : loop);
}

static void check_case(struct checker *checker, const struct node *label) {
    const struct node *node = label;
    while (node && node->kind != NODE_SWITCH && !is_zone(node)) node = node->parent;
    if (node && node->kind != NODE_SWITCH) report_crossing(checker, label, "into", node);
}

static void check_goto(struct checker *checker, const struct labels *labels,
                       const struct node *jump, const char *name) {
    const struct node *label = table_get(&labels->by_name, name);
    if (label && label->kind != NODE_LABEL) label = node_jump_target(jump);
    if (label) check_jump(checker, jump, label);
}

/* asm goto (template : outputs : inputs : clobbers : labels) */
static void check_asm(struct checker *checker, const struct labels *labels,
                      const struct node *statement) {
    struct token *opening = span_find(statement->span, "(");
    if (opening == statement->span.end || span_find(statement->span, "goto") > opening) return;
    for (const struct token *token = opening->match - 1; token->kind == TOKEN_WORD; token -= 2) {
        check_goto(checker, labels, statement, token->text);
        if (!token_is(token - 1, ",")) break;
    }
}

static bool sets_jump_buffer(const struct node *root) {
    EACH_NODE (node, root) {
        if (calls_one_of(node, "setjmp _setjmp sigsetjmp __sigsetjmp __builtin_setjmp"))
            return true;
    }
    return false;
}

static void check_longjmp(struct checker *checker, const struct node *call) {
    const struct node *region = node_enclosing_region(call);
    const struct node *zone = sealed_zone_of(call);
    if (region || monitor_around(call)) {
        report_error(checker->unit, call->span,
                     "'%s' cannot be used in a %s: it would not release the lock",
                     call->token->text, region ? "region" : "monitor");
    } else if (zone && !sets_jump_buffer(zone)) {
        report_crossing(checker, call, "out of", zone);
    }
}

static void add_addressable(struct checker *checker, struct labels *labels,
                            const struct node *address) {
    struct node *label = table_get(&labels->by_name, address->text);
    if (label && label->kind != NODE_LABEL) label = node_jump_target(address);
    size_t count = labels->addressable.count;
    if (!label || count == 2) return;
    if (!count || zone_of(label) != zone_of(LAST(labels->addressable)))
        PUSH(checker->arena, labels->addressable, label);
}

static struct labels find_labels(struct checker *checker, const struct node *body) {
    struct labels labels = {0};
    EACH_NODE (node, body) {
        if (node->kind != NODE_LABEL) continue;
        bool is_repeated = table_get(&labels.by_name, node->text);
        table_set(checker->arena, &labels.by_name, node->text, is_repeated ? body : node);
    }
    EACH_NODE (node, body) {
        if (node->kind == NODE_LABEL_ADDRESS) add_addressable(checker, &labels, node);
    }
    return labels;
}

void check_jumps(struct checker *checker, const struct function *function) {
    struct labels labels = find_labels(checker, function->body);
    EACH_NODE (node, function->body) {
        switch (node->kind) {
        case NODE_RETURN: check_jump(checker, node, NULL); break;
        case NODE_BREAK:
        case NODE_CONTINUE: check_loop_jump(checker, node); break;
        case NODE_CASE: check_case(checker, node); break;
        case NODE_GOTO: check_goto(checker, &labels, node, node->text); break;
        case NODE_ASM: check_asm(checker, &labels, node); break;
        case NODE_COMPUTED_GOTO:
            EACH (label, labels.addressable) check_jump(checker, node, label);
            break;
        default:
            if (calls_one_of(node, "longjmp _longjmp siglongjmp __builtin_longjmp"))
                check_longjmp(checker, node);
        }
    }
}
