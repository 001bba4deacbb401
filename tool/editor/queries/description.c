#include "editor/queries/description.h"

#include "editor/queries/comments.h"
#include "editor/queries/names.h"
#include "front/inquiry.h"
#include "front/syntax.h"

#include <ctype.h>
#include <string.h>

/* ---- Operations ---- */

static const struct {
    const char *declaration, *comment;
} operations[OPERATION_COUNT] = {
    [OPERATION_WAIT] = {"void wait(long long rank)",
                        "Gives up the monitor and joins the queue, lowest rank first. The rank may "
                        "be left out, and is then 0."},
    [OPERATION_WAIT_FOR] = {"bool wait_for(double ms, long long rank)",
                            "Waits for at most `ms` milliseconds; true if it was signalled. The "
                            "rank may be left out."},
    [OPERATION_SIGNAL] = {"void signal(void)",
                          "Wakes the first of the queue. If nobody waits, nothing is remembered."},
    [OPERATION_SIGNAL_ALL] = {"void signal_all(void)", "Wakes all who are in the queue now."},
    [OPERATION_EMPTY] = {"bool empty(void)", "Whether nobody waits."},
    [OPERATION_WAITING] = {"int waiting(void)", "How many wait."},
    [OPERATION_MIN_RANK] = {"long long min_rank(void)",
                            "The rank of the first in the queue, which must not be empty."},
    [OPERATION_AWAIT] = {"void await(bool guard)",
                         "Gives up the monitor or region until the guard is true. No signal is "
                         "needed."},
    [OPERATION_AWAIT_FOR] = {"bool await_for(bool guard, double ms)",
                             "Waits for the guard for at most `ms` milliseconds, and gives its "
                             "value."},
    [OPERATION_P] = {"void P(semaphore s)", "Takes a unit, and waits for one if there is none."},
    [OPERATION_V] = {"void V(semaphore s)", "Adds a unit, or hands it to the oldest waiter."},
    [OPERATION_TRY_P] = {"bool try_P(semaphore s)", "Takes a unit if there is one."},
    [OPERATION_P_FOR] = {"bool P_for(semaphore s, double ms)",
                         "Waits for a unit for at most `ms` milliseconds; true if it got one."},
};

struct description describe_operation(enum operation operation) {
    return (struct description){operations[operation].declaration, traits_of(operation)->name,
                                operations[operation].comment};
}

enum operation free_operation_named(const struct analysis *analysis, const char *name) {
    const struct macro *macro = table_get(&analysis->unit.macros, name);
    bool is_moncs = macro && macro->origin == ORIGIN_TOOLCHAIN;
    bool is_undeclared = !macro && !table_get(&analysis->unit.file_scope, name);
    for (enum operation each = OPERATION_NONE; each < OPERATION_COUNT; each++) {
        const struct operation_traits *traits = traits_of(each);
        if (!same_word(traits->name, name)) continue;
        if (traits->operand == OPERAND_GUARD && is_undeclared) return each;
        if (traits->operand == OPERAND_SEMAPHORE && is_moncs) return each;
    }
    return OPERATION_NONE;
}

/* ---- Declarations ---- */

static const char *type_text(const struct type *type) {
    const struct type *base = type;
    while (base->target && !base->name) base = base->target;
    struct buffer text = {.arena = &command_arena};
    buffer_put(&text, type->spelling);
    if (base->monitor) {
        const char *tagged = formatted("struct %s", base->monitor->name);
        return buffer_text(with_replaced(&text, tagged, base->monitor->name));
    }
    /* libclang calls an unnamed struct by its place in the shadow. */
    const char *unnamed = strstr(type->spelling, "(unnamed");
    const char *after = unnamed ? strchr(unnamed, ')') : NULL;
    if (!after) return type->spelling;
    return formatted("%.*s{...}%s", (int)(unnamed - type->spelling), type->spelling, after + 1);
}

static const char *declared_as(const struct type *type, const char *name) {
    const char *text = type_text(type);
    size_t before = strcspn(text, "[(");
    if (starts_with(text + before, "(*")) before += strspn(text + before, "(*");
    if (type->is_atomic_itself || strstr(text, "typeof")) before = strlen(text);
    bool is_joined = !*name || (before && strchr("* ", text[before - 1]));
    return formatted("%.*s%s%s%s", (int)before, text, is_joined ? "" : " ", name, text + before);
}

static const char *system_function(const struct analysis *analysis, const struct symbol *symbol) {
    struct system_declaration declaration = inquiry_declaration(&analysis->unit, symbol);
    const struct type *type = symbol->type;
    struct buffer head = {.arena = &command_arena};
    buffer_format(&head, "%s(", symbol->name);
    for (size_t i = 0; i < type->parameters.count; i++) {
        const char *name =
            i < declaration.parameter_names.count ? declaration.parameter_names.items[i] : "";
        buffer_format(&head, "%s%s", i ? ", " : "",
                      declared_as(type->parameters.items[i], name + strspn(name, "_")));
    }
    buffer_put(&head, type->is_variadic ? ", ...)" : type->parameters.count ? ")" : "void)");
    return declared_as(type->target, buffer_text(&head));
}

static const char *member_function(const struct function *function) {
    if (!function->token || !token_is(function->token, function->name))
        return formatted("%s()", function->name);
    struct span head = {function->span.first, span_find(function->span, "; {")};
    if (function->opening_brace) head.end = function->opening_brace;
    return span_text(&command_arena, head);
}

static const char *keyword_of(const struct symbol *tag) {
    if (tag->is_enumeration) return "enum";
    return tag->is_union ? "union" : "struct";
}

static const char *declaration_of(const struct analysis *analysis, const struct symbol *symbol) {
    const struct monitor *monitor = monitor_named_by(symbol);
    if (monitor) return formatted("monitor %s%s", monitor->is_type ? "type " : "", monitor->name);
    if (symbol->monitor && symbol == symbol->monitor->self)
        return formatted("%s *const self", symbol->monitor->name);
    if (symbol->monitor && symbol->function) return member_function(symbol->function);
    if (symbol->heads.count) return span_text(&command_arena, LAST(symbol->heads));
    const char *shared = symbol->shared ? "shared " : "";
    switch (symbol->kind) {
    case SYMBOL_TAG: return formatted("%s %s", keyword_of(symbol), symbol->name);
    case SYMBOL_TYPEDEF:
        if (symbol->type->tag && !*symbol->type->tag->name)
            return formatted("typedef %s%s {...} %s", shared, keyword_of(symbol->type->tag),
                             symbol->name);
        return formatted("typedef %s%s", shared, declared_as(symbol->type, symbol->name));
    case SYMBOL_CONSTANT:
        return formatted("%s = %lld", declared_as(symbol->type, symbol->name), symbol->value);
    default: break;
    }
    if (symbol->type->kind == TYPE_FUNCTION && !symbol->token)
        return system_function(analysis, symbol);
    return formatted("%s%s", shared, declared_as(symbol->type, symbol->name));
}

struct description describe_symbol(const struct analysis *analysis, struct symbol *symbol) {
    inquiry_complete(&analysis->unit, symbol);
    struct description description = {declaration_of(analysis, symbol), .name = symbol->name};
    if (symbol->token && token_is(symbol->token, symbol->name))
        description.comment = comment_on(symbol, symbol->token);
    const struct function *function = symbol->function;
    if (!description.comment && function && function->token && function->body)
        description.comment = comment_on(symbol, function->token);
    /* The header that declares an entry may be where it is explained. */
    const struct monitor *earlier = symbol->monitor ? symbol->monitor->earlier : NULL;
    struct symbol *declared = earlier ? table_get(&earlier->names, symbol->name) : NULL;
    if (!description.comment && declared)
        description.comment = describe_symbol(analysis, declared).comment;
    return description;
}

/* The text after #define. */
static const char *definition_of(const struct macro *macro) {
    const struct directive *line = macro->defined_by;
    if (!line) return macro->definition ? macro->definition : macro->name;
    return span_text(&command_arena,
                     (struct span){line->words.items + 1, line->words.items + line->words.count});
}

struct description describe_macro(const struct macro *macro) {
    struct description description = {.name = macro->name};
    const char *text = definition_of(macro);
    size_t length = strlen(text);
    /* The body of one of monc's own macros is full of generated names. */
    if (!macro->defined_by && strcasestr(text + strlen(macro->name), "monc_"))
        length = text[strlen(macro->name)] == '(' ? strcspn(text, ")") + 1 : strlen(macro->name);
    while (length && isspace((unsigned char)text[length - 1])) length--;
    description.declaration = formatted("#define %.*s", (int)length, text);
    description.comment = comment_on_macro(macro);
    return description;
}

/* ---- Protection ---- */

struct protector protector_of(const struct analysis *analysis, const struct symbol *symbol,
                              const struct token *token) {
    if (symbol->kind == SYMBOL_STATE) return (struct protector){.monitor = symbol->monitor};
    if (symbol->kind != SYMBOL_FIELD) {
        bool is_shared = symbol->kind != SYMBOL_TYPEDEF &&
                         (symbol->shared || type_element(symbol->type)->shared);
        return (struct protector){.shared = is_shared ? symbol->name : NULL};
    }
    EACH (construct, analysis->unit.constructs) {
        if (construct->declaration && symbol->token && span_holds(construct->span, symbol->token))
            return (struct protector){.shared =
                                          construct->declaration->declarators.items[0]->name->text};
    }
    /* Other objects may have the same type, and no lock. */
    struct scope scope = scope_before(&analysis->unit, token);
    const struct node *object = scope_holder_of(&scope, symbol);
    const char *name = object ? span_text(&command_arena, object->span) : NULL;
    bool is_through_object = !is_member_name(token) || (name && token_is(token - 2, name));
    return (struct protector){.shared = is_through_object ? name : NULL};
}
