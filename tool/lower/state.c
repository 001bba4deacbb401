/* A monitor's constants and types, and the struct of its state. */
#include "lower/agreement.h"
#include "lower/monitor.h"
#include "lower/names.h"
#include "lower/region.h"
#include "lower/types.h"

void start_member(struct lowering *lowering, const struct member *member, unsigned depth) {
    struct token *first = member->span.first;
    int own = indentation_at(first);
    bool stays_indented = depth && own > indentation_at(first->enclosing);
    lowering->pen.shift = stays_indented ? 0 : -own;
    break_line(lowering, first, depth && !stays_indented);
    render_lead(lowering, first);
}

void end_member(struct lowering *lowering, const struct member *member) {
    put(lowering, "%s", (const char *)table_get_at(&lowering->line_comments, member));
    lowering->pen.out->needs_line_end = true;
}

/* The C compiler works the value out, once and here, where its names mean what they should. */
static void put_constant(struct lowering *lowering, const struct declarator *declarator) {
    const struct symbol *constant = declarator->symbol;
    const struct member_plan *plan = plan_of_member(lowering->plan, constant);
    const struct token *at = declarator->name;
    const char *name = private_name(lowering, constant->monitor, constant->name);
    const char *type = declare(lowering, plan->type, "", AS_ASSIGNABLE);
    const char *value = span_is_empty(plan->value) ? "0" : render_flat(lowering, plan->value);
    switch (plan->form) {
    case CONSTANT_ENUMERATOR:
        put_line(lowering, at, 0, "enum { %s = (int)(%s) };", name, value);
        return;
    case CONSTANT_WIDE:
        put_line(lowering, at, 0, "#define %s ((%s)(%s))", name, type, value);
        return;
    case CONSTANT_TYPED:
        put_line(lowering, at, 0, "MONC_CONSTANT(%s, %s, (%s));", name, type, value);
        break;
    case CONSTANT_FROM_MODEL:
        put_line(lowering, at, 0, "MONC_FOLDED_CONSTANT(%s, %s, 0x%llXULL, (%s), %s);", name, type,
                 (unsigned long long)constant->value, value,
                 quoted(lowering->arena, constant->name));
        break;
    }
    put_line(lowering, at, 0, "#define %s MONC_VALUE_OF(%s)", name, name);
}

/* A type that is defined along with state or a constant may be needed ahead of the struct. */
static void hoist_definition(struct lowering *lowering, const struct member *member) {
    struct span definition = tag_definition(member->declaration);
    if (!definition.first || member->kind != MEMBER_STATE) return;
    if (!member->declaration->declarators.count) return;
    lowering->pen.shift = -indentation_at(definition.first);
    start_line(lowering, definition.first, 0);
    put_definition(lowering, definition);
    put(lowering, ";");
    override_span(lowering, definition, tag_reference(lowering, definition));
}

static void put_ahead_of_struct(struct lowering *lowering, const struct member *member) {
    hoist_definition(lowering, member);
    if (is_only_state(member)) return;
    start_member(lowering, member, 0);
    if (member->kind == MEMBER_TYPES || member->kind == MEMBER_PROTOTYPE)
        render(lowering, member->span);
    EACH (declarator, member->declaration->declarators) {
        if (declarator->symbol && declarator->symbol->kind == SYMBOL_CONSTANT)
            put_constant(lowering, declarator);
    }
    end_member(lowering, member);
}

static void put_field_declarator(struct lowering *lowering, const struct declarator *declarator) {
    if (declarator->symbol) {
        const struct restatement *type = plan_of_member(lowering->plan, declarator->symbol)->type;
        EACH (length, type->lengths)
            wrap_span(lowering, span_of(length->bracket), "", length_text(lowering, type, length));
    }
    struct token *end = declarator->width.first ? declarator->width.end : declarator->span.end;
    render_with_lead(lowering, (struct span){declarator->span.first, end});
}

static void put_fields(struct lowering *lowering, const struct member *member) {
    if (!count_declarators(member, SYMBOL_STATE)) return;
    start_member(lowering, member, 1);
    render(lowering, member->declaration->specifiers);
    const char *separator = "";
    EACH (declarator, member->declaration->declarators) {
        if (declarator->symbol && declarator->symbol->kind != SYMBOL_STATE) continue;
        put(lowering, "%s", separator);
        put_field_declarator(lowering, declarator);
        separator = ",";
    }
    put(lowering, ";");
    end_member(lowering, member);
}

static void put_struct(struct lowering *lowering, const struct monitor *monitor,
                       const char *comment) {
    const struct monitor_plan *plan = plan_of_monitor(lowering->plan, monitor);
    const struct token *at = monitor->span.first;
    lowering->pen.shift = 0;
    put_line(lowering, at, 0, "%s%s {%s", monitor->is_type ? "struct " : "static struct",
             monitor->is_type ? monitor->tag : "", comment);
    output_new_line(lowering->pen.out, (size_t)indentation_at(at) + INDENT);
    put(lowering, "monc_monitor monc_lock;%s", plan->counts_absent ? " unsigned monc_absent;" : "");
    EACH (member, monitor->members) {
        if (member != plan->last) put_fields(lowering, member);
    }
    if (plan->last) put_fields(lowering, plan->last);
    lowering->pen.shift = 0;
    put_line(lowering, at, 0, "}");
    if (monitor->is_type) {
        put(lowering, ";");
        put_alignment_check(lowering, at, monitor->name);
        put_agreement(lowering, monitor, at);
        return;
    }
    const char *instance = instance_name(lowering, monitor);
    put(lowering, " %s%s;", instance, plan->has_entries ? "" : " MONC_UNUSED");
    put_alignment_check(lowering, at, FORMAT(lowering, "__typeof__(%s)", instance));
}

void put_state(struct lowering *lowering, const struct monitor *monitor) {
    const struct monitor_plan *plan = plan_of_monitor(lowering->plan, monitor);
    const char *comment = take_line_comment(lowering, monitor->opening_brace + 1);
    EACH (member, monitor->members)
        table_set_at(lowering->arena, &lowering->line_comments, member,
                     take_line_comment(lowering, member->span.end));
    if (monitor->is_type && !plan->is_declared)
        put_line(lowering, monitor->span.first, 0, "typedef struct %s %s;", monitor->tag,
                 monitor->name);
    if (monitor->is_extern) return;
    for (size_t i = 0; i < plan->declarations_ahead; i++)
        put_ahead_of_struct(lowering, monitor->declarations.items[i]);
    put_struct(lowering, monitor, comment);
}

void hook_monitor(struct lowering *lowering, const struct monitor *monitor) {
    EACH (member, monitor->members) {
        if (member->kind == MEMBER_CONDITION)
            replace_span(lowering, span_of(member->declaration->specifiers.first),
                         "monc_condition");
    }
}
