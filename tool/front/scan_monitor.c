/* The syntax of a monitor and its members. */
#include "front/scanner.h"
#include "front/syntax.h"

#include <assert.h>
#include <string.h>

struct member_scan {
    struct scanner *scanner;
    struct unit *unit;
    struct monitor *monitor;
    struct token *end; /* the monitor's } */
    struct member *discipline;
    struct table addressed; /* the words that follow a unary & */
};

static struct member *add_member(struct member_scan *scan, enum member_kind kind,
                                 struct span span) {
    struct member *member = NEW(scan->unit->arena, struct member);
    *member = (struct member){kind, .span = span};
    PUSH(scan->unit->arena, scan->monitor->members, member);
    return member;
}

static struct symbol *new_symbol(struct member_scan *scan, enum symbol_kind kind, const char *name,
                                 struct token *token) {
    struct symbol *symbol = NEW(scan->unit->arena, struct symbol);
    *symbol = (struct symbol){kind, name, token, .monitor = scan->monitor};
    symbol->type = NEW(scan->unit->arena, struct type);
    symbol->type->spelling = "";
    return symbol;
}

static struct symbol *declare(struct member_scan *scan, enum symbol_kind kind, struct token *name) {
    struct monitor *monitor = scan->monitor;
    const struct symbol *earlier = table_get(&monitor->names, name->text);
    if (earlier) {
        report_error(scan->unit, span_of(name), "monitor '%s' already has a member '%s'",
                     monitor->name, name->text);
        report_note(scan->unit, span_of(earlier->token), "it is declared here");
    }
    name->symbol = new_symbol(scan, kind, name->text, name);
    name->symbol->index = (unsigned)monitor->names.count;
    name->is_resolved = true;
    table_set(scan->unit->arena, &monitor->names, name->text, name->symbol);
    return name->symbol;
}

static struct function *add_function(struct member_scan *scan, enum function_role role,
                                     struct token *name, struct span span) {
    struct function *function = NEW(scan->unit->arena, struct function);
    *function = (struct function){role, name->text, name, span, .monitor = scan->monitor};
    PUSH(scan->unit->arena, scan->monitor->functions, function);
    PUSH(scan->unit->arena, scan->unit->functions, function);
    return function;
}

static struct token *past_semicolon(struct member_scan *scan, struct token *token,
                                    const char *what) {
    if (token_is(token, ";")) return token + 1;
    report_missing(scan->unit, token - 1, ";", "expected ';' after %s", what);
    return token;
}

/* discipline NAME; */
static struct token *scan_discipline(struct member_scan *scan, struct token *keyword) {
    take_keyword(scan->scanner, keyword, "discipline");
    if (!discipline_from_name(keyword[1].text, &scan->monitor->discipline))
        report_error(scan->unit, span_of(keyword + 1),
                     "unknown discipline '%s'; there are hoare, no_barging and mesa",
                     keyword[1].text);
    if (scan->discipline) {
        report_error(scan->unit, span_of(keyword), "a monitor has only one discipline");
        report_note(scan->unit, scan->discipline->span, "it is stated here");
    }
    struct span span = {keyword, past_semicolon(scan, keyword + 2, "the discipline")};
    scan->discipline = add_member(scan, MEMBER_DISCIPLINE, span);
    return span.end;
}

/* invariant (EXPRESSION); */
static struct token *scan_invariant(struct member_scan *scan, struct token *keyword) {
    take_keyword(scan->scanner, keyword, "invariant");
    struct span span = {keyword, past_semicolon(scan, token_after(keyword + 1), "the invariant")};
    add_member(scan, MEMBER_FUNCTION, span)->function =
        add_function(scan, ROLE_INVARIANT, keyword, span);
    return span.end;
}

static bool has_parameters(const struct token *list) {
    return list && list->match > list + 1 + token_is(list + 1, "void");
}

static struct function *add_life_function(struct member_scan *scan, bool is_init,
                                          struct token *token, struct span span) {
    struct function *function = add_function(scan, is_init ? ROLE_INIT : ROLE_DESTROY, token, span);
    function->name = is_init ? "init" : "destroy";
    function->symbol = new_symbol(scan, SYMBOL_FUNCTION, function->name, token);
    function->symbol->function = function;
    *(is_init ? &scan->monitor->init : &scan->monitor->destroy) = function;
    return function;
}

/* init [(PARAMETERS)] { ... }    destroy { ... } */
static struct token *scan_life_function(struct member_scan *scan, struct token *keyword) {
    struct monitor *monitor = scan->monitor;
    bool is_init = resembles(keyword, "init");
    take_keyword(scan->scanner, keyword, is_init ? "init" : "destroy");
    struct token *list = token_is(keyword + 1, "(") ? keyword + 1 : NULL;
    struct token *brace = list ? token_after(list) : keyword + 1;
    const struct function *earlier = is_init ? monitor->init : monitor->destroy;
    if (earlier) {
        report_error(scan->unit, span_of(keyword), "a monitor has only one '%s'", earlier->name);
        report_note(scan->unit, span_of(earlier->token), "the other is here");
    } else if (!is_init && has_parameters(list)) {
        report_error(scan->unit, span_inside(list), "'destroy' takes no parameters");
    } else if (!monitor->is_type && (!is_init || has_parameters(list))) {
        report_error(scan->unit, span_of(keyword), "only a monitor type can have %s",
                     is_init ? "an 'init' with parameters" : "'destroy'");
        report_note(scan->unit, span_of(monitor->token),
                    "'%s' is a single instance; write 'monitor type %s' for a type", monitor->name,
                    monitor->name);
    }
    struct span span = {keyword, token_after(brace)};
    struct function *function = add_life_function(scan, is_init, keyword, span);
    function->parameter_list = has_parameters(list) ? list : NULL;
    function->opening_brace = brace;
    add_member(scan, MEMBER_FUNCTION, span)->function = function;
    return span.end;
}

/* init [(PARAMETERS)];    destroy; */
static struct token *scan_life_prototype(struct member_scan *scan, struct token *keyword) {
    assert(keyword);
    bool is_init = token_is(keyword, "init");
    struct token *list = token_is(keyword + 1, "(") ? keyword + 1 : NULL;
    struct token *end = list ? token_after(list) : keyword + 1;
    if (is_init ? scan->monitor->init : scan->monitor->destroy)
        report_error(scan->unit, span_of(keyword), "a monitor has only one '%s'", keyword->text);
    if (!is_init && has_parameters(list))
        report_error(scan->unit, span_inside(list), "'destroy' takes no parameters");
    struct span span = {keyword, past_semicolon(scan, end, "the declaration")};
    struct function *function = add_life_function(scan, is_init, keyword, span);
    function->parameter_list = has_parameters(list) ? list : NULL;
    add_member(scan, MEMBER_FUNCTION, span)->function = function;
    return span.end;
}

static bool is_life_function(struct token *token) {
    if (!resembles(token, "init") && !resembles(token, "destroy")) return false;
    return token_is(token_is(token + 1, "(") ? token_after(token + 1) : token + 1, "{");
}

/* The `;` of a declaration or the `{` of a function, whichever comes first. */
static struct token *head_end(const struct member_scan *scan, struct token *first) {
    for (struct token *token = first;; token = token_after(token)) {
        token = span_find((struct span){token, scan->end}, "; = {");
        if (token_is(token, "=")) return span_find((struct span){token, scan->end}, ";");
        if (!token_is(token, "{")) return token;
        if (token_is(token - 1, "]") && !token_in(token[-1].match - 1, "struct union enum"))
            return token;
        bool follows_tag = token_in(token - 1, "struct union enum") ||
                           token_in(token - 2, "struct union enum :") ||
                           (token_is(token - 1, ")") && is_attribute(token[-1].match - 1) &&
                            token_in(token[-1].match - 2, "struct union enum"));
        if (token_is(token - 1, ")") ? !follows_tag
                                     : span_find((struct span){first, token}, "when") < token)
            return token;
    }
}

static struct token *parameter_list_of(const struct declarator *declarator) {
    if (!declarator->name) return NULL;
    struct token *token = declarator->name + 1;
    if (token_is(token, ")") && token->match == token - 2) token++;
    return token_is(token, "(") ? token : NULL;
}

static void check_function_form(struct member_scan *scan, const struct function *function) {
    struct unit *unit = scan->unit;
    struct token *when = function->when;
    bool is_entry = function->role == ROLE_ENTRY;
    if (when && !is_entry)
        report_error(unit, span_of(when),
                     "only an entry can have 'when'; in an internal function, use 'await'");
    else if (when && (!token_is(when + 1, "(") || token_after(when + 1) != function->opening_brace))
        report_error(unit, span_of(when),
                     "write the guard in parentheses, before the entry's body");
    else if (scan->monitor->is_extern && function->opening_brace)
        report_error(
            unit, span_of(function->opening_brace),
            "an 'extern monitor' only declares its entries; the body goes in its definition");
    else if (!scan->monitor->is_extern && !function->opening_brace)
        report_error(unit, span_of(function->token), "entry '%s' has no body", function->name);
    else if (scan->monitor->is_type && token_in(function->token, "init destroy"))
        report_error(unit, span_of(function->token),
                     "'%s' is a monitor type's own operation; write it without a result type, as "
                     "'%s { ... }'",
                     function->name, function->name);
}

/* [entry] HEAD [when (GUARD)] ({ ... } | ;) */
static struct token *scan_function(struct member_scan *scan, struct token *first, bool is_entry) {
    struct token *stop = head_end(scan, first);
    struct span span = {first, stop == scan->end ? stop : token_after(stop)};
    struct span head = {first + is_entry, stop};
    for (struct token *token = head.first; token < head.end; token = token_after(token))
        if (resembles(token, "when") && token_is(token - 1, ")")) head.end = token;

    const struct declaration *declaration = parse_declaration(scan->unit->arena, head);
    struct token *list = declaration->declarators.count
                             ? parameter_list_of(declaration->declarators.items[0])
                             : NULL;
    if (!list) {
        bool lacks_type = is_identifier(head.first) && token_is(head.first + 1, "(");
        report_error(scan->unit, head, "%s",
                     lacks_type ? "this function needs a result type, such as 'void'"
                                : "expected a function: result type, name and parameters");
        return span.end;
    }
    struct token *name = declaration->declarators.items[0]->name;
    struct function *function =
        add_function(scan, is_entry ? ROLE_ENTRY : ROLE_INTERNAL, name, span);
    function->head = head;
    function->parameter_list = list;
    function->when = head.end < stop ? head.end : NULL;
    function->opening_brace = token_is(stop, "{") ? stop : NULL;
    function->symbol = declare(scan, SYMBOL_FUNCTION, name);
    function->symbol->function = function;
    add_member(scan, MEMBER_FUNCTION, span)->function = function;
    if (stop == scan->end) past_semicolon(scan, stop, "the entry");
    check_function_form(scan, function);
    return span.end;
}

/* A first guess, which libclang's view of the type and the value may overturn. */
static bool looks_constant(const struct declaration *declaration,
                           const struct declarator *declarator) {
    struct span specifiers = declaration->specifiers;
    return span_find(specifiers, "const constexpr") < specifiers.end &&
           span_find(specifiers, "float double struct union volatile") == specifiers.end &&
           declarator->span.first + 1 == declarator->span.end && !declarator->width.first &&
           declarator->initialiser.first && !token_is(declarator->initialiser.first, "{");
}

static void declare_state(struct member_scan *scan, struct member *member,
                          struct declarator *declarator) {
    if (!declarator->name) {
        if (!declarator->width.first) report_error(scan->unit, declarator->span, "expected a name");
        return;
    }
    bool is_constant = looks_constant(member->declaration, declarator) &&
                       !table_get(&scan->addressed, declarator->name->text);
    declarator->symbol =
        declare(scan, is_constant ? SYMBOL_CONSTANT : SYMBOL_STATE, declarator->name);
    if (parameter_list_of(declarator))
        report_error(scan->unit, declarator->span, "declare this function apart from the state");
    if (!declarator->initialiser.first) return;
    if (member->kind == MEMBER_CONDITION && !token_is(declarator->span.first, "*"))
        report_error(scan->unit, declarator->initialiser,
                     "a condition has no value to set: it is only a queue, and starts empty");
    add_function(scan, ROLE_INITIALISER, declarator->name, declarator->initialiser)->initialised =
        declarator;
}

static enum member_kind classify(struct member_scan *scan, const struct declaration *declaration) {
    struct span specifiers = declaration->specifiers;
    if (!declaration->declarators.count || span_find(specifiers, "typedef") < specifiers.end)
        return MEMBER_TYPES;
    if (parameter_list_of(declaration->declarators.items[0])) return MEMBER_PROTOTYPE;
    struct token *word = specifiers.first;
    if (!resembles(word, "condition") || is_typedef_name(scan->scanner, word)) return MEMBER_STATE;
    take_keyword(scan->scanner, word, "condition");
    return MEMBER_CONDITION;
}

static void check_storage(struct member_scan *scan, const struct member *member) {
    struct span specifiers = member->declaration->specifiers;
    struct token *word =
        span_find(specifiers, "extern register auto _Thread_local thread_local __thread");
    if (word < specifiers.end)
        report_error(scan->unit, span_of(word),
                     "a monitor's state cannot be '%s'; declare this outside the monitor",
                     word->text);
    word = span_find(specifiers, "static");
    const struct symbol *first = member->declaration->declarators.items[0]->symbol;
    if (word < specifiers.end && scan->monitor->is_type && first && first->kind != SYMBOL_CONSTANT)
        report_error(scan->unit, span_of(word),
                     "the state of a monitor type cannot be 'static', since each instance has its "
                     "own lock; use a shared variable");
}

static struct token *scan_declaration(struct member_scan *scan, struct span span) {
    struct declaration *declaration = parse_declaration(scan->unit->arena, span);
    struct member *member = add_member(scan, classify(scan, declaration), declaration->span);
    member->declaration = declaration;
    if (member->kind == MEMBER_TYPES && declaration->tag_body &&
        token_in(declaration->tag_body - 1, "struct union") && !declaration->declarators.count)
        report_error(scan->unit, span_of(span.first), "this member needs a name");
    if (member->kind == MEMBER_TYPES || member->kind == MEMBER_PROTOTYPE) return member->span.end;
    EACH (declarator, declaration->declarators) declare_state(scan, member, declarator);
    check_storage(scan, member);
    return member->span.end;
}

static bool is_entry_keyword(const struct member_scan *scan, struct token *token) {
    if (!resembles(token, "entry")) return false;
    return starts_type(token + 1) ||
           (token_is(token, "entry") && !is_typedef_name(scan->scanner, token));
}

static struct token *scan_member(struct member_scan *scan, struct token *first) {
    bool is_type_name = is_typedef_name(scan->scanner, first);
    if (token_is(first, ";")) return first + 1;
    if (is_entry_keyword(scan, first)) {
        take_keyword(scan->scanner, first, "entry");
        return scan_function(scan, first, true);
    }
    if (scan->monitor->is_extern && scan->monitor->is_type && token_in(first, "init destroy"))
        return scan_life_prototype(scan, first);
    if (scan->monitor->is_extern) {
        report_error(scan->unit, span_of(first), "an 'extern monitor' lists only its entries");
        return token_after(head_end(scan, first));
    }
    if (resembles(first, "discipline") && first[1].kind == TOKEN_WORD && !is_type_name)
        return scan_discipline(scan, first);
    if (resembles(first, "invariant") && token_is(first + 1, "(") && !is_type_name)
        return scan_invariant(scan, first);
    if (is_life_function(first)) return scan_life_function(scan, first);

    struct span span = {first, head_end(scan, first)};
    if (token_is(first, "invariant") && !is_type_name) {
        report_error(scan->unit, span_of(first),
                     "write the expression in parentheses: invariant (...);");
        return token_after(span.end);
    }
    struct token *missing_after = lacks_semicolon(parse_declaration(scan->unit->arena, span));
    if (token_is(span.end, "{") && missing_after == span.end - 1)
        return scan_function(scan, first, false);
    if (!missing_after) return scan_declaration(scan, span);
    report_missing(scan->unit, missing_after, ";", "expected ';' after the declaration");
    return missing_after + 1;
}

static void link_to_earlier(struct scanner *scanner, struct monitor *monitor) {
    monitor->earlier = table_get(&scanner->monitors, monitor->name);
    table_set(scanner->unit->arena, &scanner->monitors, monitor->name, monitor);
    for (const struct monitor *other = monitor->earlier; other; other = other->earlier) {
        bool one_declares = monitor->is_extern || other->is_extern;
        if (one_declares && monitor->is_type == other->is_type && !monitor->is_static &&
            !other->is_static)
            continue;
        report_error(scanner->unit, span_of(monitor->token),
                     one_declares ? "monitor '%s' is declared 'extern', so it cannot be static, or "
                                    "a type only here or only there"
                                  : "monitor '%s' is defined twice",
                     monitor->name);
        report_note(scanner->unit, span_of(other->token), "the other is here");
        return;
    }
}

/* A const member whose address is taken has to be an object, not only a value. */
static void collect_addressed(struct member_scan *scan) {
    for (struct token *token = scan->monitor->opening_brace; token < scan->end; token++) {
        if (!token_is(token, "&") || token_in(token + 2, ". -> [")) continue;
        bool follows_cast = token_is(token - 1, ")") && token_is(token - 2, "*");
        bool follows_operator =
            token[-1].kind == TOKEN_PUNCTUATOR && !token_in(token - 1, ") ] } ++ --");
        if (follows_cast || follows_operator || token_is(token - 1, "return"))
            table_set(scan->unit->arena, &scan->addressed, token[1].text, token);
    }
}

/* Members are regrouped in the output, so it would reach others than those that were meant. */
static void refuse_packing(struct member_scan *scan) {
    for (struct token *token = scan->monitor->opening_brace + 1; token <= scan->end;
         token = token_after(token)) {
        for (const struct directive *line = token->directives; line; line = line->next) {
            if (line->kind != DIRECTIVE_PRAGMA || line->words.count < 2 ||
                !token_is(&line->words.items[1], "pack"))
                continue;
            diagnose(scan->unit->diagnostics, SEVERITY_ERROR, line->place,
                     (size_t)(token - scan->unit->tokens.first),
                     "'#pragma pack' cannot stand among a monitor's members; declare the packed "
                     "type before the monitor");
            return;
        }
    }
}

static void scan_members(struct scanner *scanner, struct monitor *monitor) {
    struct member_scan scan = {scanner, scanner->unit, monitor,
                               .end = monitor->opening_brace->match};
    collect_addressed(&scan);
    refuse_packing(&scan);
    for (struct token *token = monitor->opening_brace + 1; token < scan.end;)
        token = scan_member(&scan, token);
    if (!monitor->is_type) return;
    struct span nothing = {monitor->token, monitor->token};
    /* An opaque type's init may have parameters that are not told. */
    if (!monitor->init && !monitor->is_extern)
        add_life_function(&scan, true, monitor->token, nothing);
    if (!monitor->destroy) add_life_function(&scan, false, monitor->token, nothing);
    monitor->self = new_symbol(&scan, SYMBOL_VARIABLE, "self", monitor->token);
}

/* [static | extern] monitor [type] NAME { MEMBER... } [;] */
void scan_monitor(struct scanner *scanner, struct token *keyword) {
    struct unit *unit = scanner->unit;
    bool is_type = resembles(keyword + 1, "type") && is_identifier(keyword + 2);
    struct token *name = keyword + 1 + is_type;
    if (!is_identifier(name) || token_in(keyword - 1, "struct union enum")) return;
    if (!token_is(name + 1, "{")) {
        bool is_surely_meant = token_is(keyword, "monitor") && !is_typedef_name(scanner, keyword) &&
                               !keyword->enclosing && token_in(keyword - 1, "; } static extern");
        if (is_surely_meant && !is_attribute(name))
            report_missing(unit, name, " {", "expected '{' and the monitor's members");
        return;
    }
    take_keyword(scanner, keyword, "monitor");
    if (is_type) take_keyword(scanner, keyword + 1, "type");
    if (keyword->enclosing)
        report_error(unit, span_of(keyword), "a monitor is defined at file scope");

    struct monitor *monitor = NEW(unit->arena, struct monitor);
    struct token *end = token_after(name + 1);
    *monitor = (struct monitor){name->text, name, .opening_brace = name + 1, .is_type = is_type};
    monitor->is_static = token_is(keyword - 1, "static");
    monitor->is_extern = token_is(keyword - 1, "extern");
    monitor->span.first = keyword - (monitor->is_static || monitor->is_extern);
    monitor->span.end = end + token_is(end, ";");
    monitor->number = (unsigned)unit->monitors.count;
    monitor->discipline = scanner->default_discipline;
    monitor->tag = table_get(&scanner->defined_tags, name->text)
                       ? arena_format(unit->arena, "monc_%s", name->text)
                       : name->text;
    struct token *before = monitor->span.first - 1;
    if (before->kind != TOKEN_END && !token_in(before, "; } ) {") && !before->is_system_macro)
        report_missing(unit, before, ";", "expected ';' before the monitor");
    PUSH(unit->arena, unit->monitors, monitor);
    name[1].construct = add_construct(scanner, CONSTRUCT_MONITOR, keyword, monitor->span);
    keyword->construct->monitor = monitor;
    link_to_earlier(scanner, monitor);
    if (monitor->earlier) monitor->tag = monitor->earlier->tag;
    scan_members(scanner, monitor);
}
