/* A monitor in the shadow. Members are declared at file scope under a prefix. Each function starts
 * with local aliases of the members that it mentions, so C's own scope rules give rule M2:
 *
 *     int __monc0_count;
 *     void __monc0_put(int x);
 *     struct __monc0_Buffer { __typeof__(__monc0_count) count; __typeof__(__monc0_put) *put; };
 *     struct __monc0_Buffer Buffer;
 *     void __monc0_put(int x) { static __typeof__(__monc0_count) count; { count++; } }
 */
#include "front/shadow.h"
#include "front/syntax.h"
#include "model/attribute.h"

struct writer {
    struct shadow *shadow;
    struct arena *arena;
    struct monitor *monitor;
    struct table member_of; /* constants to their members */
    struct table written;   /* members */
};

const char *shadow_member_name(const struct shadow *shadow, const struct monitor *monitor,
                               const char *name) {
    return arena_format(shadow->unit->arena, "__monc%u_%s", monitor->number, name);
}

static const char *prefixed(const struct writer *writer, const char *name) {
    return shadow_member_name(writer->shadow, writer->monitor, name);
}

static const char *struct_tag(const struct writer *writer) {
    return writer->monitor->is_type ? writer->monitor->tag
                                    : prefixed(writer, writer->monitor->name);
}

static void put_symbol(struct writer *writer, enum mark_kind kind, struct symbol *symbol,
                       const char *text) {
    shadow_put(writer->shadow, (struct mark){0, kind, symbol->token, .symbol = symbol}, text);
}

static bool opens_expression(const struct token *bracket) {
    return token_is(bracket, "[") || is_typeof(bracket[-1].text) ||
           token_in(bracket - 1, "sizeof _Static_assert static_assert");
}

/* Whether it is in an initialiser, a width or an enumerator's value, at its own depth. */
static bool follows_sign(const struct token *token, struct span span) {
    const struct token *before = token - 1;
    while (before >= span.first && before != token->enclosing && !token_in(before, ", ;")) {
        if (token_in(before, "= :")) return true;
        bool closes = before->match && before->match < before;
        before = (closes ? before->match : before) - 1;
    }
    return false;
}

static bool is_in_expression(const struct token *token, struct span span) {
    if (is_expression_in_attribute(token)) return true;
    for (const struct token *at = token; at && at > span.first; at = at->enclosing)
        if ((at < token && opens_expression(at)) || follows_sign(at, span)) return true;
    return false;
}

/* The member that a word in a declaration names, as N does in `int slot[N]`. */
static struct symbol *member_used_at(const struct writer *writer, const struct token *token,
                                     struct span span) {
    struct symbol *member =
        token->kind == TOKEN_WORD ? table_get(&writer->monitor->names, token->text) : NULL;
    if (!member || member->token == token || is_member_name(token)) return NULL;
    if (token_in(token - 1, "struct union enum")) return NULL;
    return is_in_expression(token, span) ? member : NULL;
}

static bool has_open_length(const struct declarator *declarator) {
    return declarator->name && token_is(declarator->name + 1, "[") &&
           token_is(declarator->name + 2, "]");
}

static bool is_flexible(const struct declarator *declarator) {
    return has_open_length(declarator) && !declarator->initialiser.first;
}

/* `int a[static 4]` keeps its word. */
static bool is_left_out(const struct token *token) {
    return token_in(token, "static inline __inline__ constexpr") && !token_is(token - 1, "[");
}

static void put_use(struct writer *writer, struct token *token, const struct symbol *member) {
    const char *name = prefixed(writer, token->text);
    /* An attribute takes a const variable only in this form, which GNU C folds to a constant. */
    if (member->kind == SYMBOL_CONSTANT && is_expression_in_attribute(token))
        name = arena_format(writer->arena, "(__builtin_constant_p(1) ? %s : 0)", name);
    shadow_put(writer->shadow, (struct mark){.kind = MARK_TOKEN, .token = token}, name);
}

static void put_declarative(struct writer *writer, struct span part, struct span whole) {
    for (struct token *token = part.first; token < part.end; token++) {
        struct symbol *used = member_used_at(writer, token, whole);
        struct symbol *declared =
            token->symbol && token->symbol->token == token ? token->symbol : NULL;
        if (declared && !writer->shadow->is_copying)
            put_symbol(writer, MARK_DEFINES, declared, prefixed(writer, token->text));
        else if (used)
            put_use(writer, token, used);
        else if (!is_left_out(token))
            shadow_token(writer->shadow, token);
    }
}

/* With length 0 it can stand anywhere, so a misplaced one is left to the checks. */
static void put_flexible(struct writer *writer, const struct declarator *declarator,
                         struct span whole) {
    struct token *name = declarator->name;
    put_declarative(writer, (struct span){declarator->span.first, name}, whole);
    put_symbol(writer, MARK_DEFINES_FLEXIBLE, declarator->symbol, prefixed(writer, name->text));
    shadow_generate(writer->shadow, name + 1, "[0");
    put_declarative(writer, (struct span){name + 2, declarator->span.end}, whole);
}

static void put_state(struct writer *writer, const struct member *member) {
    const struct declaration *declaration = member->declaration;
    struct span specifiers = declaration->specifiers;
    if (member->kind == MEMBER_CONDITION)
        shadow_generate(writer->shadow, specifiers.first++, "__monc_condition");
    if (span_find(specifiers, "constexpr") < specifiers.end)
        shadow_generate(writer->shadow, specifiers.first, "const");
    put_declarative(writer, specifiers, member->span);
    const char *separator = "";
    EACH (declarator, declaration->declarators) {
        if (!declarator->symbol) continue;
        shadow_generate(writer->shadow, declarator->span.first, "%s", separator);
        separator = ",";
        if (is_flexible(declarator)) {
            put_flexible(writer, declarator, member->span);
            continue;
        }
        put_declarative(writer, declarator->span, member->span);
        declarator->symbol->is_bit_field = declarator->width.first != NULL;
        bool is_constant = declarator->symbol->kind == SYMBOL_CONSTANT;
        if (!is_constant && !has_open_length(declarator)) continue;
        writer->shadow->is_copying = !is_constant;
        put_declarative(writer, (struct span){declarator->span.end, declarator->initialiser.end},
                        member->span);
        writer->shadow->is_copying = false;
    }
    shadow_token(writer->shadow, member->span.end - 1);
}

/* A constant may be used above its declaration, so it goes first. */
static void put_declaration(struct writer *writer, struct member *member) {
    if (table_get_at(&writer->written, member)) return;
    table_set_at(writer->arena, &writer->written, member, member);
    for (struct token *token = member->span.first; token < member->span.end; token++) {
        struct symbol *used = member_used_at(writer, token, member->span);
        struct member *home = used ? table_get_at(&writer->member_of, used) : NULL;
        if (home) put_declaration(writer, home);
        if (used) token->symbol = used;
    }
    PUSH(writer->arena, writer->monitor->declarations, member);
    if (member->kind == MEMBER_STATE || member->kind == MEMBER_CONDITION)
        put_state(writer, member);
    else
        put_declarative(writer, member->span, member->span);
}

static bool declares_own_function(const struct writer *writer, const struct member *member) {
    return member->kind == MEMBER_PROTOTYPE &&
           table_get(&writer->monitor->names,
                     member->declaration->declarators.items[0]->name->text);
}

static void put_declarations(struct writer *writer) {
    writer->monitor->declarations.count = 0;
    EACH (member, writer->monitor->members) {
        if (member->kind != MEMBER_STATE) continue;
        EACH (declarator, member->declaration->declarators) {
            if (declarator->symbol && declarator->symbol->kind == SYMBOL_CONSTANT)
                table_set_at(writer->arena, &writer->member_of, declarator->symbol, member);
        }
    }
    EACH (member, writer->monitor->members) {
        if (member->declaration && !declares_own_function(writer, member))
            put_declaration(writer, member);
    }
}

/* The function's head under another name; `receiver` is an extra first parameter. */
static void put_head(struct writer *writer, const struct function *function, struct mark name,
                     const char *text, const char *receiver) {
    struct shadow *shadow = writer->shadow;
    struct span head = function->head;
    struct token *list = function->parameter_list;
    bool has_parameters = writes_parameters(function);
    name.token = function->token;
    shadow->is_copying = name.kind != MARK_BODY && function->opening_brace;
    if (head.first)
        put_declarative(writer, (struct span){head.first, function->token}, head);
    else
        shadow_generate(shadow, function->token, "void");
    shadow_put(shadow, name, text);
    if (head.first) put_declarative(writer, (struct span){function->token + 1, list}, head);
    if (receiver)
        shadow_generate(shadow, function->token, has_parameters ? "(%s," : "(%s", receiver);
    else
        shadow_generate(shadow, function->token, has_parameters ? "(" : "(void");
    if (has_parameters)
        put_declarative(writer, span_inside(list), (struct span){list, list->match});
    shadow_generate(shadow, function->token, ")");
    if (head.first) put_declarative(writer, (struct span){list->match + 1, head.end}, head);
    shadow->is_copying = false;
}

static const char *function_name(const struct writer *writer, const struct function *function) {
    if (function->head.first) return prefixed(writer, function->name);
    return arena_format(writer->arena, "__monc%u%08zu_%s", writer->monitor->number + 1,
                        (size_t)(function->token - writer->monitor->token), function->name);
}

static void put_prototypes(struct writer *writer, struct function *function) {
    const struct monitor *monitor = writer->monitor;
    put_head(writer, function, (struct mark){.kind = MARK_DEFINES, .symbol = function->symbol},
             function_name(writer, function), NULL);
    shadow_generate(writer->shadow, function->token, ";");

    const char *public_name = arena_format(writer->arena, "%s_%s", monitor->name, function->name);
    if (!is_public_function(function) || !table_get(&writer->shadow->spellings->table, public_name))
        return;
    put_head(writer, function, (struct mark){.kind = MARK_PUBLIC, .function = function},
             public_name,
             monitor->is_type ? arena_format(writer->arena, "struct %s *", monitor->tag) : NULL);
    shadow_generate(writer->shadow, function->token, ";");
}

static void put_alias(struct writer *writer, struct symbol *member, const char *storage) {
    struct shadow *shadow = writer->shadow;
    if (member->kind == SYMBOL_CONSTANT && *storage) {
        shadow_generate(shadow, member->token, "enum {");
        put_symbol(writer, MARK_ALIAS, member, member->name);
        shadow_generate(shadow, member->token, "= %s };", prefixed(writer, member->name));
        return;
    }
    shadow_generate(shadow, member->token, "%s __typeof__(%s) %s", storage,
                    member->function ? function_name(writer, member->function)
                                     : prefixed(writer, member->name),
                    member->function ? "*" : "");
    put_symbol(writer, MARK_ALIAS, member, member->name);
    shadow_generate(shadow, member->token, ";");
}

static void put_struct(struct writer *writer) {
    struct monitor *monitor = writer->monitor;
    shadow_generate(writer->shadow, monitor->token, "struct");
    shadow_put(writer->shadow, (struct mark){0, MARK_STRUCT, monitor->token, .monitor = monitor},
               struct_tag(writer));
    shadow_generate(writer->shadow, monitor->token, "{ char __monc_lock;");
    EACH (member, monitor->declarations) {
        EACH (declarator, member->declaration->declarators) {
            if (declarator->symbol) put_alias(writer, declarator->symbol, "");
        }
    }
    EACH (function, monitor->functions) {
        bool is_life_cycle =
            function->symbol && monitor->is_type && !table_get(&monitor->names, function->name);
        if (function->head.first || is_life_cycle) put_alias(writer, function->symbol, "");
    }
    shadow_generate(writer->shadow, monitor->token, "};");
}

/* A name cannot be declared again with a fuller struct, so it becomes a macro for a new one. */
static void put_instance(struct writer *writer) {
    struct monitor *monitor = writer->monitor;
    if (monitor->earlier)
        shadow_generate(writer->shadow, monitor->token, "\n#undef %s\n#define %s %s\n",
                        monitor->name, monitor->name, prefixed(writer, monitor->name));
    shadow_generate(writer->shadow, monitor->token, "struct %s", struct_tag(writer));
    shadow_token(writer->shadow, monitor->token);
    shadow_generate(writer->shadow, monitor->token, ";");
}

static void put_aliases(struct writer *writer, const struct function *function) {
    struct table taken = {0};
    struct span rest =
        function->parameter_list ? span_inside(function->parameter_list) : (struct span){0};
    while (!span_is_empty(rest)) {
        struct span parameter = {rest.first, span_find(rest, ",")};
        const struct declaration *declaration = parse_declaration(writer->arena, parameter);
        EACH (declarator, declaration->declarators) {
            if (declarator->name)
                table_set(writer->arena, &taken, declarator->name->text, declarator);
        }
        rest.first = parameter.end + 1;
    }
    for (struct token *token = function->span.first; token < function->span.end; token++) {
        if (token->kind != TOKEN_WORD || is_member_name(token) || table_get(&taken, token->text))
            continue;
        table_set(writer->arena, &taken, token->text, token);
        struct symbol *member = table_get(&writer->monitor->names, token->text);
        if (member) {
            put_alias(writer, member, "static");
        } else if (writer->monitor->self && token_is(token, "self")) {
            shadow_generate(writer->shadow, token, "struct %s *const", struct_tag(writer));
            put_symbol(writer, MARK_DEFINES, writer->monitor->self, "self");
            shadow_generate(writer->shadow, token, "= 0;");
        }
    }
}

static void put_statements(struct writer *writer, const struct function *function) {
    struct shadow *shadow = writer->shadow;
    struct token *last = function->span.end - 1;
    if (function->when) {
        shadow_span(shadow, function->when->construct->span);
        shadow_generate(shadow, function->opening_brace - 1, ";");
    }
    if (function->opening_brace) {
        shadow_span(shadow, (struct span){function->opening_brace, function->span.end});
    } else if (function->role == ROLE_INVARIANT) {
        shadow_generate(shadow, function->token + 1, "{");
        shadow_span(shadow, (struct span){function->token + 1, function->span.end});
        shadow_generate(shadow, last, "}");
    } else {
        const char *name = prefixed(writer, function->name);
        shadow_generate(shadow, function->token, "{ __typeof__(%s)", name);
        put_symbol(writer, MARK_ALIAS, function->initialised->symbol, name);
        shadow_generate(shadow, function->span.first - 1, "=");
        shadow_span(shadow, function->span);
        shadow_generate(shadow, last, "; }");
    }
}

static bool has_body(const struct function *function) {
    if (function->initialised) return function->initialised->symbol->kind == SYMBOL_STATE;
    return function->opening_brace || function->role == ROLE_INVARIANT;
}

static void put_function(struct writer *writer, struct function *function) {
    put_head(writer, function, (struct mark){.kind = MARK_BODY, .function = function},
             function_name(writer, function), NULL);
    shadow_generate(writer->shadow, function->token, "{");
    put_aliases(writer, function);
    put_statements(writer, function);
    shadow_generate(writer->shadow, function->span.end - 1, "}");
}

static bool is_defined_earlier(const struct monitor *monitor) {
    while ((monitor = monitor->earlier))
        if (!monitor->is_extern) return true;
    return false;
}

/* A struct can be defined only once, so an opaque type leaves that to its last description. */
static bool is_completed_later(const struct unit *unit, const struct monitor *monitor) {
    if (!monitor->is_type || !monitor->is_extern) return false;
    EACH (later, unit->monitors) {
        if (later->earlier == monitor) return true;
    }
    return false;
}

void shadow_monitor(struct shadow *shadow, struct monitor *monitor) {
    struct writer writer = {shadow, shadow->unit->arena, .monitor = monitor};
    if (monitor->is_type) {
        shadow_generate(shadow, monitor->token, "typedef struct %s", monitor->tag);
        shadow_token(shadow, monitor->token);
        shadow_generate(shadow, monitor->token, ";");
    }
    put_declarations(&writer);
    EACH (function, monitor->functions) {
        if (function->symbol) put_prototypes(&writer, function);
    }
    if (is_defined_earlier(monitor) || is_completed_later(shadow->unit, monitor)) return;
    put_struct(&writer);
    if (!monitor->is_type) put_instance(&writer);
    shadow->monitor = monitor;
    EACH (function, monitor->functions) {
        if (has_body(function)) put_function(&writer, function);
    }
    shadow->monitor = NULL;
}
