/* A declared object's locks start as zero, and the initialiser of a shared type sets its data. */
#include "plan/planner.h"

static bool is_aggregate(const struct type *type) {
    return type->kind == TYPE_ARRAY || type->kind == TYPE_RECORD;
}

/* The tokens of a list's element, parentheses included. */
static struct span written_span(const struct node *value) {
    struct span span = value->span;
    while (token_is(span.first - 1, "(") && span.first[-1].match == span.end)
        span = (struct span){span.first - 1, span.end + 1};
    return span;
}

static void report_elision(struct planner *planner, const struct node *value) {
    report_error(
        planner->unit, value->span,
        "an initialiser that reaches a shared type or a monitor needs its own braces around each "
        "struct and array");
}

static void fit_value(struct planner *planner, const struct type *type, struct node *value);

/* Returns the type that the designators lead to. `*index` becomes that of the first one's field. */
static const struct type *follow_designators(struct planner *planner, const struct type *type,
                                             const struct node *designated, size_t *index) {
    struct token *first = designated->span.first;
    for (struct token *token = first; type && token_in(token, ". [");
         token = token_after(token + token_is(token, "."))) {
        if (type->shared && token > first)
            add_fitting(planner, FITTING_DESIGNATOR, span_of(token), NULL);
        const struct symbol *field =
            token_is(token, ".") ? type_find_field(type, token[1].text) : NULL;
        if (field && token == first) *index = field->index;
        type = field ? field->type : type->target;
    }
    return token_in(first, ". [") ? type : NULL;
}

/* An unnamed bit-field takes no initialiser. */
static size_t past_padding(const struct type *type, size_t index) {
    while (type->kind == TYPE_RECORD && index < type->tag->fields.count &&
           type->tag->fields.items[index]->is_bit_field && !*type->tag->fields.items[index]->name)
        index++;
    return index;
}

static void fit_list(struct planner *planner, const struct type *type, const struct node *list) {
    size_t index = 0;
    bool is_position_known = true;
    EACH (child, list->children) {
        index = past_padding(type, index);
        const struct type *part = type->kind == TYPE_ARRAY ? type->target
                                  : index < type->tag->fields.count
                                      ? type->tag->fields.items[index]->type
                                      : NULL;
        struct node *value = child;
        if (child->kind == NODE_DESIGNATED) {
            part = follow_designators(planner, type, child, &index);
            value = LAST(child->children);
            is_position_known =
                token_is(token_after(child->span.first + token_is(child->span.first, ".")), "=");
        } else if (!is_position_known) {
            part = NULL;
        }
        if (!part ||
            (is_aggregate(part) && value->kind != NODE_LIST && !is_aggregate(value->type))) {
            report_elision(planner, child);
            return;
        }
        fit_value(planner, part, value);
        index++;
    }
}

static void fit_value(struct planner *planner, const struct type *type, struct node *value) {
    if (!type_find_lock(type) || type->monitor || (is_zero_list(value->span) && !type->shared))
        return;
    if (type->shared) {
        bool is_braced_scalar = value->kind == NODE_LIST && !is_aggregate(type);
        if (!is_braced_scalar)
            add_fitting(planner, FITTING_BRACES, written_span(value), NULL);
        else if (value->children.count)
            add_fitting(planner, FITTING_INSIDE, span_inside(value->span.first), NULL);
        fit_value(planner, type->shared->type, value);
    } else if (value->kind == NODE_LIST) {
        fit_list(planner, type, value);
    }
}

static void plan_zeroing(struct planner *planner, struct node *declaration) {
    struct node *statement = declaration->parent;
    struct symbol *symbol = declaration->symbol;
    if (symbol->type->size >= 0) {
        struct token *end =
            span_find((struct span){declaration->token + 1, statement->span.end}, ", ;");
        add_fitting(planner, FITTING_ZERO, span_of(end), symbol);
    } else if (statement->parent->kind == NODE_FOR || statement->parent->kind == NODE_PARFOR) {
        report_error(planner->unit, span_of(declaration->token),
                     "declare '%s' before the loop, so that its locks can be zeroed", symbol->name);
    } else {
        add_fitting(planner, FITTING_ZERO_LATER, span_of(statement->span.end - 1), symbol);
    }
}

static void report_jump(struct planner *planner, const struct node *jump,
                        const struct symbol *symbol) {
    report_error(planner->unit, span_of(jump->token),
                 "this jumps past the declaration of '%s', where its lock is set up", symbol->name);
    report_note(planner->unit, span_of(symbol->token), "declare it before the jump");
}

static void report_jumps_past(struct planner *planner, const struct node *declaration) {
    const struct symbol *symbol = declaration->symbol;
    const struct node *choice = declaration;
    while (choice && choice->kind != NODE_SWITCH) choice = choice->parent;
    const struct node *searched = symbol->owner->labels.count ? symbol->owner->body : choice;
    EACH_NODE (node, searched) {
        const struct node *label = node->kind == NODE_GOTO ? node_jump_target(node) : NULL;
        if (label && span_holds(symbol->scope, label->token) &&
            !span_holds(symbol->scope, node->token))
            report_jump(planner, node, symbol);
        if (node->kind != NODE_CASE || !span_holds(symbol->scope, node->token)) continue;
        const struct node *own = node;
        while (own && own->kind != NODE_SWITCH) own = own->parent;
        if (own && own == choice) report_jump(planner, node, symbol);
    }
}

static void plan_declaration(struct planner *planner, struct node *node) {
    const struct symbol *symbol = node->symbol;
    if (symbol->kind != SYMBOL_VARIABLE && symbol->kind != SYMBOL_STATE) return;
    bool gets_field_values = symbol->shared && first_field_value(symbol->shared) &&
                             type_element(symbol->type)->kind == TYPE_RECORD;
    bool has_local_lock =
        symbol->is_automatic && symbol->owner &&
        (symbol->shared || type_find_lock(symbol->type) || type_has_condition(symbol->type));
    if (has_local_lock) report_jumps_past(planner, node);
    if (node->initialiser)
        fit_value(planner, symbol->type, node->initialiser);
    else if (has_local_lock && !gets_field_values)
        plan_zeroing(planner, node);
}

void plan_initialisers(struct planner *planner, struct node *root) {
    EACH_NODE (node, root) {
        if (node->kind == NODE_COMPOUND_LITERAL)
            fit_value(planner, node->type, LAST(node->children));
        if (node->kind == NODE_DECLARATION) plan_declaration(planner, node);
    }
}
