/* R2 to R4: shared objects are reached only through a region that names them. */
#include "check/checker.h"

static bool is_shared_variable(const struct node *node) {
    return node->kind == NODE_NAME && node->symbol->shared;
}

/* Macros such as those of <sys/queue.h> write (&v)->field. */
static const struct node *without_round_trip(const struct node *node) {
    while (node_is(node, NODE_UNARY, "*") && node_is(node_child(node, 0), NODE_UNARY, "&"))
        node = node_child(node_child(node, 0), 0);
    return node;
}

static bool has_lock(const struct node *node) {
    return is_shared_variable(node) || node->kind == NODE_LOCKED ||
           (node->type->shared && is_lvalue(node));
}

static bool has_side_effects(const struct node *node) {
    return find_kind(node, NODE_ASSIGN) || find_kind(node, NODE_CALL) ||
           find_kind(node, NODE_MONITOR_CALL);
}

static void note_shared(struct checker *checker, const struct node *object) {
    const struct symbol *symbol =
        is_shared_variable(object) ? object->symbol : object->type->shared;
    if (symbol && symbol->token)
        report_note(checker->unit, span_of(symbol->token), "'%s' is declared shared here",
                    symbol->name);
}

/* ---- Access ---- */

/* A region that fails to name its object would otherwise give an error for each use in it. */
static bool is_in_faulty_region(const struct node *node) {
    const struct node *whole = node_whole_lvalue(node);
    if (use_of(whole) == USE_LOCK && whole->parent->kind == NODE_REGION && !has_lock(whole))
        return true;
    for (const struct node *region = node_region(node); region; region = node_region(region))
        if (!has_lock(node_child(region, 0))) return true;
    return false;
}

static bool repeats_on_line(struct checker *checker, const struct node *object) {
    const struct node *previous = checker->unlocked;
    checker->unlocked = object;
    if (!previous) return false;
    struct place now = object->token->place, before = previous->token->place;
    if (now.source != before.source) return false;
    if (source_line_at(now.source, now.start) != source_line_at(now.source, before.start))
        return false;
    return node_equals(object, previous) ||
           (object->parent == previous->parent && object->parent->kind == NODE_ASSIGN);
}

static void note_near_miss(struct checker *checker, const struct node *object) {
    for (const struct node *region = node_region(object); region; region = node_region(region)) {
        const struct node *held = node_child(region, 0);
        if (!held->type->shared || held->type->shared != object->type->shared) continue;
        report_note(checker->unit, head_of(region),
                    has_side_effects(held)
                        ? "'%s' has calls or side effects, so only bare field names reach it"
                        : "this region locks '%s', and only that same expression reaches it",
                    text_of(checker, held));
        return;
    }
    note_shared(checker, object);
}

static const char *access_verb(const struct node *object) {
    const struct node *whole = outermost_lvalue(object);
    enum use use = use_of(whole);
    if (use == USE_WRITE) return "written";
    if (use == USE_ADDRESS || whole->type->kind == TYPE_ARRAY) return "pointed into";
    if (use != USE_VALUE) return "used";
    return whole == object && object->type->kind == TYPE_RECORD ? "copied" : "read";
}

/* A sizeof of variable length evaluates its operand, but does not read the object that it names. */
static bool is_measured_only(const struct node *node) {
    return node_is_unevaluated(node) || use_of(outermost_lvalue(node)) == USE_SIZE;
}

static void report_measured_data(struct checker *checker, const struct node *object) {
    const char *text = text_of(checker, object);
    report_error(checker->unit, object->span,
                 "outside 'region %s', only the size or type of all of '%s' can be taken", text,
                 text);
    note_shared(checker, object);
}

static void check_access(struct checker *checker, const struct node *object) {
    enum use use = use_of(object);
    if (use == USE_LOCK && object->parent->kind == NODE_REGION) return;
    if (use == USE_ADDRESS && !is_shared_variable(object)) return;
    if (is_in_faulty_region(object)) return;
    if (is_measured_only(object)) {
        if (use != USE_SIZE && !is_shared_variable(object)) report_measured_data(checker, object);
        return;
    }
    if (repeats_on_line(checker, object)) return;
    const char *text = text_of(checker, object);
    if (use == USE_ADDRESS)
        report_error(checker->unit, object->span,
                     "the address of shared '%s' can be taken only inside 'region %s'; to pass a "
                     "lock around, use a 'typedef shared' type",
                     text, text);
    else
        report_error(checker->unit, object->span, "shared '%s' is %s outside 'region %s'", text,
                     access_verb(object), text);
    note_near_miss(checker, object);
}

static void check_size(struct checker *checker, const struct node *locked) {
    if (!locked->type->shared || use_of(locked) != USE_SIZE) return;
    const struct node *around = locked->parent->parent;
    if (around && around->kind == NODE_GENERIC) return;
    report_error(checker->unit, locked->span,
                 "inside its region, the size or type of '%s' could be with or without its lock; "
                 "name the type that you mean",
                 text_of(checker, locked));
    note_shared(checker, locked);
}

/* ---- The object of a region ---- */

static void report_not_shared(struct checker *checker, const struct node *object) {
    struct unit *unit = checker->unit;
    const char *text = text_of(checker, object);
    const struct node *whole = node_object(object);
    const struct type *type = object->type;
    if (type->kind == TYPE_POINTER && type->target->shared) {
        report_error(unit, object->span,
                     "'%s' is a pointer; a region names the shared object itself", text);
        suggest(unit->diagnostics, arena_format(checker->arena, "*%s", text));
    } else if (type_element(type)->shared && type->kind == TYPE_ARRAY) {
        report_error(unit, object->span,
                     "each element of '%s' has its own lock; a region names one of them", text);
    } else if (has_lock(whole)) {
        report_error(unit, object->span, "'%s' has no lock of its own: one lock covers all of '%s'",
                     text, text_of(checker, whole));
        suggest(unit->diagnostics, text_of(checker, whole));
        note_shared(checker, whole);
    } else if (type->monitor) {
        report_error(unit, object->span, "'%s' is a monitor, which only its entries can lock",
                     text);
    } else {
        report_error(unit, object->span, "'%s' is not shared, so a region cannot lock it", text);
        if (whole->kind == NODE_NAME) note_declaration(checker, whole->symbol);
    }
}

static void check_nesting(struct checker *checker, const struct node *region) {
    const struct node *object = without_round_trip(node_child(region, 0));
    for (const struct node *outer = node_region(region); outer; outer = node_region(outer)) {
        bool is_same = object->kind == NODE_LOCKED ? object->construct == outer->construct
                                                   : node_equals(object, node_child(outer, 0));
        if (!is_same) continue;
        report_error(checker->unit, head_of(region),
                     "'%s' is already locked here, so this region would wait for itself",
                     text_of(checker, object));
        report_note(checker->unit, head_of(outer), "the outer region starts here");
        return;
    }
}

static size_t path_length(const struct node *lvalue) {
    size_t length = 0;
    for (const struct node *object = node_object(lvalue); lvalue != object; length++)
        lvalue = node_child(lvalue, 0);
    return length;
}

static bool select_different_parts(const struct node *a, const struct node *b) {
    if (a->kind == NODE_FIELD && b->kind == NODE_FIELD)
        return a->symbol != b->symbol && !(a->symbol->parent && a->symbol->parent->is_union);
    if (a->kind != NODE_INDEX || b->kind != NODE_INDEX) return false;
    a = node_child(a, 1);
    b = node_child(b, 1);
    return a->kind == NODE_CONSTANT && b->kind == NODE_CONSTANT && !node_equals(a, b);
}

static bool overlap(const struct node *a, const struct node *b) {
    if (!node_equals(node_object(a), node_object(b))) return false;
    size_t length_a = path_length(a), length_b = path_length(b);
    for (; length_a > length_b; length_a--) a = node_child(a, 0);
    for (; length_b > length_a; length_b--) b = node_child(b, 0);
    for (; length_a; length_a--, a = node_child(a, 0), b = node_child(b, 0))
        if (select_different_parts(a, b)) return false;
    return true;
}

static bool depends_on(const struct node *object, const struct node *target) {
    EACH_EVALUATED (node, object) {
        if (!is_lvalue(node) || node->type->kind == TYPE_ARRAY) continue;
        if ((is_read(node) || is_changed(node)) && overlap(node, target)) return true;
    }
    return false;
}

static void check_change(struct checker *checker, const struct node *target) {
    for (const struct node *region = target; (region = node_enclosing_region(region));) {
        const struct node *object = node_child(region, 0);
        if (!has_lock(object) || !depends_on(object, target) || node_is_unevaluated(target))
            continue;
        report_error(
            checker->unit, user_of(target)->span,
            "'%s' cannot change inside this region: '%s' must go on naming the locked object",
            text_of(checker, target), text_of(checker, object));
        report_note(checker->unit, head_of(region), "the region starts here");
        return;
    }
}

void check_shared_use(struct checker *checker, const struct node *node) {
    if (is_changed(node)) check_change(checker, node);
    if (node->kind == NODE_REGION) {
        if (has_lock(node_child(node, 0)))
            check_nesting(checker, node);
        else
            report_not_shared(checker, node_child(node, 0));
    } else if (node->kind == NODE_LOCKED) {
        check_size(checker, node);
    } else if (has_lock(node) && node->kind != NODE_COMPOUND_LITERAL &&
               without_round_trip(node)->kind != NODE_LOCKED) {
        check_access(checker, node);
    }
}
