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
    EACH (declarator, shared->declaration->declarators) put_lock(lowering, shared, declarator);
}

void put_alignment_check(struct lowering *lowering, const struct token *at, const char *type) {
    if (!lowering->packs) return;
    put_line(lowering, at, 0,
             "__extension__ _Static_assert(__alignof__(%s) >= __alignof__(monc_monitor), \"a lock "
             "cannot be under #pragma pack\");",
             type);
}

static void write_type(struct lowering *lowering, const struct hook *hook) {
    const struct construct *shared = hook->subject;
    const char *name = shared->declaration->declarators.items[0]->name->text;
    put(lowering, "typedef struct monc_shared_%s %s;", name, name);
    put_line(lowering, shared->keyword, 0, "struct monc_shared_%s { ", name);
    render(lowering, shared->span);
    put(lowering, " monc_monitor monc_lock; };");
    put_alignment_check(lowering, shared->keyword, name);
}

static const char *field_values(struct lowering *lowering, const struct construct *shared) {
    struct buffer values = {.arena = lowering->arena};
    EACH (field, shared->fields) {
        EACH (declarator, field->declarators) {
            if (!declarator->name || !declarator->initialiser.first) continue;
            const struct symbol *symbol = declarator->name->symbol;
            buffer_format(&values,
                          symbol && symbol->type->shared ? "%s.%s = {.monc_data = %s}"
                                                         : "%s.%s = %s",
                          values.length ? ", " : "", declarator->name->text,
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

struct declarator *first_field_value(const struct construct *shared) {
    EACH (field, shared->fields) {
        EACH (declarator, field->declarators) {
            if (declarator->initialiser.first) return declarator;
        }
    }
    return NULL;
}

static void hook_field_values(struct lowering *lowering, const struct construct *shared) {
    bool has_array = false;
    EACH (field, shared->fields) {
        EACH (declarator, field->declarators) {
            if (!declarator->initialiser.first) continue;
            struct token *equals = declarator->initialiser.first - 1;
            replace_span(lowering, (struct span){equals, declarator->initialiser.end}, "");
            if (!equals->expansion && !equals->directives) equals->lead = equals->place.start;
        }
    }
    EACH (declarator, shared->declaration->declarators) {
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
