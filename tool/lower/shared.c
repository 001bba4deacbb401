/* shared int v = 1;                    typedef shared struct { ... } T;
 *
 *     int v = 1;                           typedef struct monc_shared_T T;
 *     monc_monitor monc_lock_v;            struct monc_shared_T {
 *                                              struct { ... } monc_data;
 *                                              monc_monitor monc_lock;
 *                                          };
 */
#include "lower/region.h"
#include "lower/textbook.h"

#include <string.h>

struct symbol *lock_of_variable(struct lowering *lowering, const struct symbol *variable) {
    struct symbol *lock = table_get_at(&lowering->companions, variable);
    if (lock) return lock;
    lock = NEW(lowering->arena, struct symbol);
    *lock = (struct symbol){SYMBOL_VARIABLE, FORMAT(lowering, "monc_lock_%s", variable->name),
                            variable->token, NEW(lowering->arena, struct type),
                            .owner = variable->owner};
    lock->type->spelling = "monc_monitor";
    table_set_at(lowering->arena, &lowering->companions, variable, lock);
    return lock;
}

static bool has_specifier(const struct declaration *declaration, const char *words) {
    return span_find(declaration->specifiers, words) < declaration->specifiers.end;
}

static void put_lock(struct lowering *lowering, const struct construct *shared,
                     const struct declarator *declarator) {
    const struct symbol *variable = declarator->symbol;
    bool is_static = has_specifier(shared->declaration, "static");
    bool is_extern = has_specifier(shared->declaration, "extern") && !declarator->initialiser.first;
    put_line(lowering, shared->keyword, 0, "%s%smonc_monitor %s%s%s;",
             is_static   ? "static "
             : is_extern ? "extern "
                         : "",
             variable->is_thread_local ? "__thread " : "",
             lock_of_variable(lowering, variable)->name,
             is_static || shared->keyword->enclosing ? " MONC_UNUSED" : "",
             variable->is_automatic ? " = {0}" : "");
}

static void write_variables(struct lowering *lowering, const struct hook *hook) {
    const struct construct *shared = hook->subject;
    render(lowering, shared->span);
    put(lowering, "%s", take_line_comment(lowering, shared->span.end));
    EACH(declarator, shared->declaration->declarators) put_lock(lowering, shared, declarator);
}

static void write_type(struct lowering *lowering, const struct hook *hook) {
    const struct construct *shared = hook->subject;
    const char *name = shared->declaration->declarators.items[0]->name->text;
    put(lowering, "typedef struct monc_shared_%s %s;", name, name);
    put_line(lowering, shared->keyword, 0, "struct monc_shared_%s { ", name);
    render(lowering, shared->span);
    put(lowering, " monc_monitor monc_lock; };");
}

static const char *field_values(struct lowering *lowering, const struct construct *shared) {
    struct buffer values = {.arena = lowering->arena};
    EACH(field, shared->fields) {
        EACH(declarator, field->declarators) {
            if (declarator->initialiser.first)
                buffer_format(&values, "%s.%s = %s", values.length ? ", " : "",
                              declarator->name->text,
                              render_flat(lowering, declarator->initialiser));
        }
    }
    return FORMAT(lowering, "{%s}", buffer_text(&values));
}

static const char *for_each_element(struct lowering *lowering, const struct type *type,
                                    const char *value) {
    if (type->kind != TYPE_ARRAY) return value;
    return FORMAT(lowering, "{[0 ... %lld] = %s}", type->length - 1,
                  for_each_element(lowering, type->target, value));
}

static void write_with_field_values(struct lowering *lowering, const struct hook *hook) {
    const struct declarator *declarator = hook->subject;
    render(lowering, hook->span);
    put(lowering, " = %s",
        for_each_element(lowering, declarator->symbol->type,
                         field_values(lowering, declarator->symbol->shared)));
}

static struct declarator *first_field_value(const struct construct *shared) {
    EACH(field, shared->fields) {
        EACH(declarator, field->declarators) {
            if (declarator->initialiser.first) return declarator;
        }
    }
    return NULL;
}

static void hook_field_values(struct lowering *lowering, const struct construct *shared) {
    bool has_array = false;
    EACH(field, shared->fields) {
        EACH(declarator, field->declarators) {
            if (!declarator->initialiser.first) continue;
            struct token *equals = declarator->initialiser.first - 1;
            replace_span(lowering, (struct span){equals, declarator->initialiser.end}, "");
            if (!equals->expansion && !equals->directives) equals->lead = equals->place.start;
        }
    }
    EACH(declarator, shared->declaration->declarators) {
        const struct type *type = declarator->symbol->type;
        has_array |= type->kind == TYPE_ARRAY;
        if (type_element(type)->kind != TYPE_RECORD || has_specifier(shared->declaration, "extern"))
            continue;
        if (declarator->initialiser.first || (type->kind == TYPE_ARRAY && type->length < 0)) {
            report_error(
                lowering->unit, span_of(declarator->name),
                "'%s' cannot have %s and initial values for its fields", declarator->name->text,
                declarator->initialiser.first ? "both an initialiser" : "a variable length");
            report_note(lowering->unit, first_field_value(shared)->initialiser,
                        "a field's initial value is here");
        }
        hook_span(lowering, declarator->span, write_with_field_values, declarator);
    }
    /* A range of elements is GNU C. */
    if (has_array) wrap_span(lowering, span_of(shared->span.first), "__extension__ ", "");
}

void hook_shared_declaration(struct lowering *lowering, struct construct *shared) {
    const struct declaration *declaration = shared->declaration;
    const struct declarator *first = declaration->declarators.items[0];
    bool is_type = shared->kind == CONSTRUCT_SHARED_TYPE;
    hook_span(lowering, shared->span, is_type ? write_type : write_variables, shared);
    if (first_field_value(shared)) hook_field_values(lowering, shared);
    drop_token(lowering, shared->keyword);
    if (is_type) {
        drop_token(lowering, span_find(declaration->specifiers, "typedef"));
        replace_span(lowering, span_of(first->name), "monc_data");
    }
    /* Another file may wait on a guard in it, and this file must then pass it on. */
    bool is_private = has_specifier(declaration, "static") ||
                      (shared->keyword->enclosing && !has_specifier(declaration, "extern"));
    if (is_private) return;
    use_feature(lowering, "guards");
    use_feature(lowering, "own_guards");
}

static bool holds_shared_type(const struct type *type) {
    type = type_element(type);
    if (type->shared) return true;
    if (type->kind != TYPE_RECORD || type->monitor) return false;
    EACH(field, type->tag->fields) {
        if (holds_shared_type(field->type)) return true;
    }
    return false;
}

static bool is_aggregate(const struct type *type) {
    return type->kind == TYPE_ARRAY || type->kind == TYPE_RECORD;
}

static bool is_all_zero(const struct node *value) {
    return value->kind == NODE_LIST &&
           (!value->children.count ||
            (value->children.count == 1 && token_is(value->span.first + 1, "0") &&
             value->span.end - value->span.first <= 4));
}

/* The tokens of a list's element, parentheses included. */
static struct span written_span(const struct node *value) {
    struct span span = value->span;
    while (token_is(span.first - 1, "(") && span.first[-1].match == span.end)
        span = (struct span){span.first - 1, span.end + 1};
    return span;
}

static void report_elision(struct lowering *lowering, const struct node *value) {
    report_error(lowering->unit, value->span,
                 "an initialiser that reaches a shared type needs its own braces around each "
                 "struct and array");
}

static void fit_value(struct lowering *lowering, const struct type *type, struct node *value);

/* Returns the type that the designators lead to. `*index` becomes that of the first one's field. */
static const struct type *follow_designators(struct lowering *lowering, const struct type *type,
                                             const struct node *designated, size_t *index) {
    struct token *first = designated->span.first;
    for (struct token *token = first; type && token_in(token, ". [");
         token = token_after(token + token_is(token, "."))) {
        if (type->shared && token > first) wrap_span(lowering, span_of(token), ".monc_data", "");
        const struct symbol *field =
            token_is(token, ".") ? type_find_field(type, token[1].text) : NULL;
        if (field && token == first) *index = field->index;
        type = field ? field->type : type->target;
    }
    return token_in(first, ". [") ? type : NULL;
}

static void fit_list(struct lowering *lowering, const struct type *type, const struct node *list) {
    size_t index = 0;
    bool is_position_known = true;
    EACH(child, list->children) {
        const struct type *part = type->kind == TYPE_ARRAY ? type->target
                                  : index < type->tag->fields.count
                                      ? type->tag->fields.items[index]->type
                                      : NULL;
        struct node *value = child;
        if (child->kind == NODE_DESIGNATED) {
            part = follow_designators(lowering, type, child, &index);
            value = LAST(child->children);
            is_position_known =
                token_is(token_after(child->span.first + token_is(child->span.first, ".")), "=");
        } else if (!is_position_known) {
            part = NULL;
        }
        if (!part ||
            (is_aggregate(part) && value->kind != NODE_LIST && !is_aggregate(value->type))) {
            report_elision(lowering, child);
            return;
        }
        fit_value(lowering, part, value);
        index++;
    }
}

static void fit_value(struct lowering *lowering, const struct type *type, struct node *value) {
    if (!holds_shared_type(type) || (is_all_zero(value) && !type->shared)) return;
    if (type->shared) {
        wrap_span(lowering, written_span(value), "{.monc_data = ", "}");
        fit_value(lowering, type->shared->type, value);
    } else if (value->kind == NODE_LIST) {
        fit_list(lowering, type, value);
    }
}

static void write_then_zeroed(struct lowering *lowering, const struct hook *hook) {
    const struct node *statement = hook->subject;
    render(lowering, hook->span);
    EACH(declaration, statement->children) {
        const struct symbol *symbol = declaration->symbol;
        if (symbol->is_automatic && symbol->type->size < 0 &&
            (symbol->shared || type_find_lock(symbol->type)))
            put(lowering, " __builtin_memset(%s, 0, sizeof %s);", symbol->name, symbol->name);
    }
}

static void hook_zeroing(struct lowering *lowering, struct node *declaration) {
    struct node *statement = declaration->parent;
    const struct symbol *symbol = declaration->symbol;
    if (symbol->type->size >= 0) {
        struct token *end =
            span_find((struct span){declaration->token + 1, statement->span.end}, ", ;");
        wrap_span(lowering, span_of(end), " = {0}", "");
    } else if (statement->parent->kind == NODE_FOR || statement->parent->kind == NODE_PARFOR) {
        report_error(lowering->unit, span_of(declaration->token),
                     "declare '%s' before the loop, so that its locks can be zeroed", symbol->name);
    } else {
        hook_span(lowering, span_of(statement->span.end - 1), write_then_zeroed, statement);
    }
}

void hook_initialiser(struct lowering *lowering, struct node *node) {
    if (node->kind == NODE_COMPOUND_LITERAL) {
        fit_value(lowering, node->type, LAST(node->children));
        return;
    }
    const struct symbol *symbol = node->symbol;
    if (symbol->kind != SYMBOL_VARIABLE && symbol->kind != SYMBOL_STATE) return;
    bool gets_field_values = symbol->shared && first_field_value(symbol->shared) &&
                             type_element(symbol->type)->kind == TYPE_RECORD;
    if (node->initialiser)
        fit_value(lowering, symbol->type, node->initialiser);
    else if (symbol->is_automatic && !gets_field_values &&
             (symbol->shared || type_find_lock(symbol->type)))
        hook_zeroing(lowering, node);
}
