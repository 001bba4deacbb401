/* Shared declarations: where the lock goes, and the initial values of fields. */
#include "plan/planner.h"

/* `[]`, and the `[0]` and `[1]` that older code writes for it. */
bool may_run_on(const struct type *type) {
    if (type->kind == TYPE_ARRAY) return type->length <= 1;
    if (type->kind != TYPE_RECORD || !type->tag->fields.count) return false;
    if (!type->tag->is_union) return may_run_on(LAST(type->tag->fields)->type);
    EACH (field, type->tag->fields) {
        if (may_run_on(field->type)) return true;
    }
    return false;
}

bool has_lock_first(const struct symbol *shared_type) {
    return may_run_on(shared_type->type);
}

static void plan_field_values(struct planner *planner, const struct construct *shared,
                              const struct declarator *declarator) {
    const struct type *type = declarator->symbol->type;
    if (type_element(type)->kind != TYPE_RECORD) return;
    bool has_initialiser = declarator->initialiser.first;
    if (!has_initialiser && !is_variably_modified(type)) {
        add_fitting(planner, FITTING_FIELD_VALUES, declarator->span, declarator->symbol);
        return;
    }
    report_error(planner->unit, span_of(declarator->name),
                 "'%s' cannot have %s and initial values for its fields", declarator->name->text,
                 has_initialiser ? "both an initialiser" : "a variable length");
    report_note(planner->unit, first_field_value(shared)->initialiser,
                "a field's initial value is here");
}

void plan_shared(struct planner *planner, const struct construct *shared) {
    plan_shared_agreement(planner, shared);
    if (!first_field_value(shared) || has_specifier(shared->declaration, "extern")) return;
    EACH (declarator, shared->declaration->declarators)
        plan_field_values(planner, shared, declarator);
}
