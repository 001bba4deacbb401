/* shared int v = 1;                    typedef shared struct { ... } T;
 *
 *     int v = 1;                           typedef struct monc_shared_T T;
 *     monc_monitor monc_lock_v;            struct monc_shared_T {
 *                                              struct { ... } monc_data;
 *                                              monc_monitor monc_lock;
 *                                          };
 */
#include "lower/agreement.h"
#include "lower/names.h"
#include "lower/region.h"
#include "lower/textbook.h"
#include "lower/types.h"

static void put_lock(struct lowering *lowering, const struct construct *shared,
                     const struct declarator *declarator) {
    const struct symbol *variable = declarator->symbol;
    bool is_static = has_specifier(shared->declaration, "static");
    bool is_extern = has_specifier(shared->declaration, "extern") && !declarator->initialiser.first;
    start_line(lowering, shared->keyword, 0);
    if (is_static || is_extern) put(lowering, is_static ? "static " : "extern ");
    if (variable->is_thread_local) put(lowering, "__thread ");
    put(lowering, "monc_monitor %s", lock_name(lowering, variable));
    if (is_static || shared->keyword->enclosing) put(lowering, " MONC_UNUSED");
    const char *visibility = written_visibility(shared->span);
    if (visibility) put(lowering, " %s", visibility_text(lowering, visibility));
    put(lowering, variable->is_automatic ? " = {0};" : ";");
    put_agreement(lowering, declarator, shared->keyword);
}

static void write_variables(struct lowering *lowering, const struct hook *hook) {
    const struct construct *shared = hook->subject;
    render(lowering, shared->span);
    put(lowering, "%s", take_line_comment(lowering, shared->span.end));
    EACH (declarator, shared->declaration->declarators) put_lock(lowering, shared, declarator);
}

void put_alignment_check(struct lowering *lowering, const struct token *at, const char *type) {
    if (!lowering->plan->packs) return;
    put_line(lowering, at, 0,
             "__extension__ _Static_assert(__alignof__(%s) >= __alignof__(monc_monitor), \"a lock "
             "cannot be under #pragma pack\");",
             type);
}

static void write_type(struct lowering *lowering, const struct hook *hook) {
    const struct construct *shared = hook->subject;
    const struct symbol *type = shared->declaration->declarators.items[0]->symbol;
    const char *name = type->name;
    bool is_lock_first = has_lock_first(type);
    put(lowering, "typedef struct monc_shared_%s %s;", name, name);
    put_line(lowering, shared->keyword, 0, "struct monc_shared_%s { ", name);
    if (is_lock_first) put(lowering, "monc_monitor monc_lock; __extension__ ");
    render(lowering, shared->span);
    put(lowering, is_lock_first ? " };" : " monc_monitor monc_lock; };");
    put_alignment_check(lowering, shared->keyword, name);
    put_agreement(lowering, shared->declaration->declarators.items[0], shared->keyword);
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
                                    const char *array, const char *value) {
    if (type->kind != TYPE_ARRAY) return value;
    const char *element = dereferenced(lowering, array, 1);
    return FORMAT(lowering, "{[0 ... sizeof %s / sizeof %s - 1] = %s}", array, element,
                  for_each_element(lowering, type->target, element, value));
}

static void write_with_field_values(struct lowering *lowering, const struct hook *hook) {
    const struct symbol *variable = hook->subject;
    render(lowering, hook->span);
    put(lowering, " = %s",
        for_each_element(lowering, variable->type, variable->name,
                         field_values(lowering, variable->shared)));
}

void hook_field_values(struct lowering *lowering, struct span declarator,
                       const struct symbol *variable) {
    hook_span(lowering, declarator, write_with_field_values, variable);
}

static void remove_field_values(struct lowering *lowering, const struct construct *shared) {
    EACH (field, shared->fields) {
        EACH (declarator, field->declarators) {
            if (!declarator->initialiser.first) continue;
            struct token *equals = declarator->initialiser.first - 1;
            replace_span(lowering, (struct span){equals, declarator->initialiser.end}, "");
            if (!equals->expansion && !equals->directives)
                skip_lead(lowering, equals, equals->place.start);
        }
    }
    /* A range of elements is GNU C. */
    EACH (declarator, shared->declaration->declarators) {
        if (declarator->symbol->type->kind == TYPE_ARRAY)
            wrap_span(lowering, span_of(shared->span.first), "__extension__ ", "");
    }
}

void hook_shared_declaration(struct lowering *lowering, const struct construct *shared) {
    const struct declaration *declaration = shared->declaration;
    const struct declarator *first = declaration->declarators.items[0];
    bool is_type = shared->kind == CONSTRUCT_SHARED_TYPE;
    hook_span(lowering, shared->span, is_type ? write_type : write_variables, shared);
    if (first_field_value(shared)) remove_field_values(lowering, shared);
    drop_span(lowering, span_of(shared->keyword));
    if (is_type) {
        drop_span(lowering, span_of(span_find(declaration->specifiers, "typedef")));
        replace_span(lowering, span_of(first->name), "monc_data");
    }
    /* Another file may wait on a guard in it, and this file must then pass it on. */
    bool is_private = has_specifier(declaration, "static") ||
                      (shared->keyword->enclosing && !has_specifier(declaration, "extern"));
    if (is_private) return;
    use_feature(lowering, "guards");
    use_feature(lowering, "own_guards");
}
