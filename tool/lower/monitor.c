/* A monitor becomes its constants and types, a struct for its state, and its functions. */
#include "lower/monitor.h"

#include "lower/effects.h"
#include "lower/names.h"
#include "lower/outline.h"
#include "lower/region.h"
#include "lower/types.h"

#include <string.h>

static void start_member(struct lowering *lowering, const struct member *member, unsigned depth) {
    struct token *first = member->span.first;
    size_t own = indentation_at(first);
    lowering->dedent = depth && own > indentation_at(first->enclosing) ? 0 : own;
    break_line(lowering, first, depth && lowering->dedent == own);
    render_lead(lowering, first);
}

static const char *line_comment(const struct lowering *lowering, const struct member *member) {
    return table_get_at(&lowering->companions, member);
}

static bool is_int_throughout(const struct node *value) {
    EACH_NODE (node, value) {
        if (node->type->kind == TYPE_FLOATING) return false;
    }
    return value->type->kind == TYPE_INTEGER && is_one_of("int", value->type->spelling) &&
           !strstr(value->type->spelling, "unsigned");
}

static const char *value_text(struct lowering *lowering, long long value) {
    bool is_small = value >= -INT32_MAX && value <= INT32_MAX;
    return is_small ? FORMAT(lowering, "%lld", value)
                    : FORMAT(lowering, "0x%llXULL", (unsigned long long)value);
}

/* Only an int can be an enumerator. Any other is a macro, and holds the value, not the user's
 * expression, whose names might mean something else where the macro is used. */
static void put_constant(struct lowering *lowering, const struct declarator *declarator) {
    struct symbol *constant = declarator->symbol;
    const char *name = private_name(lowering, constant->monitor, constant->name);
    const char *type = declare_assignable(lowering, constant->type, "", constant);
    const char *value = value_text(lowering, constant->value);
    if (strcmp(type, "int") != 0) {
        put_line(lowering, declarator->name, 0, "#define %s ((%s)%s)", name, type, value);
        return;
    }
    if (constant->value == INT32_MIN) value = "-2147483647 - 1";
    if (is_int_throughout(constant->declaration->initialiser))
        value = render_flat(lowering, declarator->initialiser);
    put_line(lowering, declarator->name, 0, "enum { %s = %s };", name, value);
}

static size_t count_declarators(const struct member *member, enum symbol_kind kind) {
    size_t count = 0;
    if (member->kind != MEMBER_STATE && member->kind != MEMBER_CONDITION) return 0;
    EACH (declarator, member->declaration->declarators)
        count += (declarator->symbol ? declarator->symbol->kind : SYMBOL_STATE) == kind;
    return count;
}

static bool goes_ahead(const struct member *member) {
    return !count_declarators(member, SYMBOL_STATE) || count_declarators(member, SYMBOL_CONSTANT);
}

/* A type that is defined along with state may be needed by what goes ahead of the struct. */
static void hoist_tag(struct lowering *lowering, const struct member *member) {
    struct token *brace = member->declaration->tag_body;
    if (!brace || !count_declarators(member, SYMBOL_STATE)) return;
    struct span definition = {span_find(member->declaration->specifiers, "struct union enum"),
                              brace->match + 1};
    definition = span_with_attributes(definition);
    const char *tag = brace[-1].text;
    if (brace[-1].kind != TOKEN_WORD || brace - 1 == definition.first) {
        tag = FORMAT(lowering, "monc_tag_%u", ++lowering->outlined);
        wrap_span(lowering, span_of(brace),
                  FORMAT(lowering, "%s%s ", brace->has_space_before ? "" : " ", tag), "");
    }
    lowering->dedent = indentation_at(definition.first);
    put_line(lowering, definition.first, 0, "%s", "");
    render(lowering, definition);
    put(lowering, ";");
    override_span(lowering, definition, FORMAT(lowering, "%s %s", definition.first->text, tag));
}

static void put_ahead_of_struct(struct lowering *lowering, const struct member *member) {
    start_member(lowering, member, 0);
    if (member->kind == MEMBER_TYPES || member->kind == MEMBER_PROTOTYPE)
        render(lowering, member->span);
    EACH (declarator, member->declaration->declarators) {
        if (declarator->symbol && declarator->symbol->kind == SYMBOL_CONSTANT)
            put_constant(lowering, declarator);
    }
    put(lowering, "%s", line_comment(lowering, member));
    lowering->out->needs_line_end = true;
}

static void put_field_declarator(struct lowering *lowering, const struct declarator *declarator) {
    struct span span = {declarator->span.first,
                        declarator->width.first ? declarator->width.end : declarator->span.end};
    const struct type *type = declarator->symbol ? declarator->symbol->type : NULL;
    struct token *bracket = declarator->name ? declarator->name + 1 : NULL;
    if (type && type->length > 0 && token_is(bracket, "[") && token_is(bracket + 1, "]"))
        wrap_span(lowering, span_of(bracket), "", FORMAT(lowering, "%lld", type->length));
    render_with_lead(lowering, span);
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
    put(lowering, ";%s", line_comment(lowering, member));
    lowering->out->needs_line_end = true;
}

void put_state(struct lowering *lowering, const struct monitor *monitor) {
    const struct token *at = monitor->span.first;
    const char *comment = take_line_comment(lowering, monitor->opening_brace + 1);
    EACH (member, monitor->members)
        table_set_at(lowering->arena, &lowering->companions, member,
                     take_line_comment(lowering, member->span.end));
    if (monitor->is_extern) return;
    if (monitor->is_type)
        put_line(lowering, at, 0, "typedef struct %s %s;", monitor->tag, monitor->name);
    size_t ahead = monitor->declarations.count;
    while (ahead && !goes_ahead(monitor->declarations.items[ahead - 1])) ahead--;
    for (size_t i = 0; i < ahead; i++) {
        hoist_tag(lowering, monitor->declarations.items[i]);
        if (goes_ahead(monitor->declarations.items[i]))
            put_ahead_of_struct(lowering, monitor->declarations.items[i]);
    }
    lowering->dedent = 0;
    put_line(lowering, at, 0, "%s%s {%s", monitor->is_type ? "struct " : "static struct",
             monitor->is_type ? monitor->tag : "", comment);
    output_new_line(lowering->out, indentation_at(at) + 4);
    put(lowering, "monc_monitor monc_lock;");
    EACH (member, monitor->members) put_fields(lowering, member);
    lowering->dedent = 0;
    put_line(lowering, at, 0, "}");
    bool has_entries = false;
    EACH (function, monitor->functions) has_entries |= function->role == ROLE_ENTRY;
    if (!monitor->is_type)
        put(lowering, " %s%s", instance_name(lowering, monitor), has_entries ? "" : " MONC_UNUSED");
    put(lowering, ";");
    put_alignment_check(lowering, at,
                        monitor->is_type
                            ? monitor->name
                            : FORMAT(lowering, "__typeof__(%s)", instance_name(lowering, monitor)));
}

static void put_internal(struct lowering *lowering, const struct function *function) {
    const struct monitor *monitor = function->monitor;
    const char *name = private_name(lowering, monitor, function->name);
    const char *self = uses_instance(lowering, function) ? self_parameter(lowering, monitor) : "";
    if (function->role == ROLE_INTERNAL)
        declare_head_ahead(lowering, function, "static MONC_UNUSED ", name, self);
    put_head(lowering, function, "static ", name, self);
    render_with_lead(lowering, (struct span){function->opening_brace, function->span.end});
}

static void put_function(struct lowering *lowering, const struct member *member) {
    const struct function *function = member->function;
    lowering->function = function;
    bool follows_blank_line =
        member->span.first->place.source->text[member->span.first->lead + 1] == '\n';
    if (!follows_blank_line && !function->monitor->is_extern && lowering->out->text.length)
        put(lowering, "\n");
    start_member(lowering, member, 0);
    put_line(lowering, member->span.first, 0, "%s", "");
    if (function->monitor->is_extern) {
        put_public_head(lowering, function);
        put(lowering, ";");
    } else if (function->role == ROLE_ENTRY) {
        put_entry(lowering, function);
    } else {
        put_internal(lowering, function);
    }
    put(lowering, "%s", line_comment(lowering, member));
    lowering->out->needs_line_end = true;
}

void put_functions(struct lowering *lowering, const struct monitor *monitor) {
    EACH (function, monitor->functions) {
        if (is_public_function(function) && !monitor->is_extern)
            declare_head_ahead(lowering, function, monitor->is_static ? "static " : "",
                               public_name(lowering, function), self_parameter(lowering, monitor));
    }
    EACH (member, monitor->members) {
        if (member->function && member->function->role != ROLE_INVARIANT)
            put_function(lowering, member);
    }
    lowering->function = NULL;
    render_lead(lowering, monitor->opening_brace->match);
    if (!monitor->is_extern) put_life_functions(lowering, monitor);
}

static void hook_member(struct lowering *lowering, const struct member *member) {
    struct span words = member->function      ? member->function->head
                        : member->declaration ? member->declaration->specifiers
                                              : (struct span){0};
    if (member->kind == MEMBER_TYPES || member->kind == MEMBER_PROTOTYPE) words.end = words.first;
    for (struct token *word = words.first; word < words.end; word = token_after(word))
        if (token_in(word, "static inline __inline__")) drop_token(lowering, word);
    if (member->kind == MEMBER_CONDITION)
        replace_span(lowering, span_of(words.first), "monc_condition");

    struct span declarative = member->function ? member->function->head : member->span;
    for (struct token *token = declarative.first; token < declarative.end; token++) {
        const struct symbol *used = token->symbol;
        if (token_is(token, "=") && member->kind == MEMBER_STATE && token->enclosing->construct)
            token = span_find((struct span){token, declarative.end}, ", ;");
        else if (used && used->kind == SYMBOL_STATE && used->token != token &&
                 !token_in(token - 1, ". ->"))
            report_error(lowering->unit, span_of(token),
                         "a member's type cannot depend on '%s', which is not a constant",
                         used->name);
    }
}

void hook_monitor(struct lowering *lowering, struct monitor *monitor) {
    EACH (member, monitor->members) hook_member(lowering, member);
    if (!monitor->is_type) return;
    struct type *instance = NEW(lowering->arena, struct type);
    *instance = (struct type){TYPE_OTHER, .spelling = FORMAT(lowering, "struct %s", monitor->tag)};
    monitor->self->type = pointer_to(lowering, instance);
    monitor->self->is_fixed_pointer = true;
    if (monitor_facts(lowering, monitor)->is_name_hidden) monitor->self->name = "monc_self";
}
