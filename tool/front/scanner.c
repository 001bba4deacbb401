#include "front/scanner.h"

#include "front/syntax.h"
#include "support/buffer.h"

#include <ctype.h>
#include <strings.h>

bool resembles(const struct token *token, const char *keyword) {
    return tolower((unsigned char)token->text[0]) == keyword[0] && !token->is_system_macro &&
           strcasecmp(token->text, keyword) == 0;
}

void take_keyword(struct scanner *scanner, struct token *token, const char *keyword) {
    if (token_is(token, keyword)) return;
    report_error(scanner->unit, span_of(token),
                 "keywords are written in lower case: '%s', not '%s'", keyword, token->text);
    suggest(scanner->unit->diagnostics, keyword);
}

struct typedef_scope {
    struct span span;
    const struct typedef_scope *namesake;
};

bool is_typedef_name(const struct scanner *scanner, const struct token *token) {
    const struct typedef_scope *scope = table_get(&scanner->typedefs, token->text);
    while (scope && !span_holds(scope->span, token)) scope = scope->namesake;
    return scope != NULL;
}

/* One in a monitor's body is visible outside it too. */
static void add_typedef(struct scanner *scanner, struct token *keyword, const char *name) {
    struct unit *unit = scanner->unit;
    const struct token *block = keyword->enclosing;
    bool is_local = block && (block->enclosing || block[-1].kind != TOKEN_WORD);
    struct typedef_scope *scope = NEW(unit->arena, struct typedef_scope);
    scope->span = is_local ? (struct span){keyword, block->match} : unit->tokens;
    scope->namesake = table_get(&scanner->typedefs, name);
    table_set(unit->arena, &scanner->typedefs, name, scope);
}

bool starts_type(struct token *token) {
    while (is_qualifier(token) || is_attribute(token)) {
        if (token_is(token, "_Atomic") && token_is(token + 1, "(")) return true;
        token = token_after(token + (token->kind == TOKEN_WORD && is_attribute(token)));
    }
    if (is_type_keyword(token) || token_is(token, "_Alignas")) return true;
    if (!is_identifier(token)) return false;
    if (token_is(token + 1, "("))
        return token->is_system_macro || token_is(token + 2, "*") ||
               token_in(token, "typeof alignas");
    return token_is(token + 1, "*") || (token[1].kind == TOKEN_WORD && !is_attribute(token + 1));
}

struct construct *add_construct(struct scanner *scanner, enum construct_kind kind,
                                struct token *keyword, struct span span) {
    struct construct *construct = NEW(scanner->unit->arena, struct construct);
    *construct = (struct construct){kind, keyword, .span = span};
    keyword->construct = construct;
    PUSH(scanner->unit->arena, scanner->unit->constructs, construct);
    PUSH(scanner->unit->arena, scanner->open, construct);
    return construct;
}

static bool is_open(const struct scanner *scanner, enum construct_kind kind) {
    EACH (construct, scanner->open) {
        if (construct->kind == kind) return true;
    }
    return false;
}

static bool is_at_member_level(const struct token *token) {
    return token->enclosing && token->enclosing->construct;
}

static bool is_in_tag_body(const struct token *token) {
    const struct token *brace = token->enclosing;
    return brace && token_is(brace, "{") &&
           (token_in(brace - 1, "struct union") ||
            (is_identifier(brace - 1) && token_in(brace - 2, "struct union")));
}

static bool is_entry_guard(const struct token *token) {
    return resembles(token, "when") && is_at_member_level(token) && token_is(token - 1, ")") &&
           token_is(token + 1, "(") && token_is(token[1].match + 1, "{");
}

/* After a type, or at file scope: where a call could not be. */
static bool looks_declared(const struct token *word) {
    if (!word->enclosing || is_at_member_level(word) || token_is(word - 1, "*")) return true;
    if (token_in(word + 1, "= , ;") && !is_member_name(word)) return true;
    return word[-1].kind == TOKEN_WORD && !token_in(word - 1, "return else do case sizeof");
}

static struct token *declaration_end(const struct scanner *scanner, struct token *first) {
    return span_find((struct span){first, block_end(first, scanner->unit->tokens.end)}, ";");
}

static void scan_fields(struct scanner *scanner, struct construct *shared, struct token *brace) {
    for (struct token *first = brace + 1; first < brace->match;) {
        struct token *end = declaration_end(scanner, first);
        PUSH(scanner->unit->arena, shared->fields,
             parse_declaration(scanner->unit->arena, (struct span){first, end}));
        first = end + 1;
    }
}

static bool is_shared_keyword(const struct scanner *scanner, struct token *word) {
    if (is_member_name(word) || token_in(word - 1, "struct union enum")) return false;
    bool may_be_attribute = word[1].is_system_macro && starts_with(word[1].text, "__");
    if (may_be_attribute && is_typedef_name(scanner, word)) return false;
    if (starts_type(word + 1)) return !is_attribute(word + 1) || !is_type_keyword(word - 1);
    return token_is(word, "shared") && !is_typedef_name(scanner, word) && is_identifier(word + 1) &&
           !is_attribute(word + 1) && !word[1].is_system_macro;
}

static const char *misplaced_shared(const struct token *first) {
    if (is_at_member_level(first))
        return "a monitor's state is protected already; it cannot be 'shared'";
    if (is_in_tag_body(first) || (first->enclosing && !token_is(first->enclosing, "{")))
        return "only a variable's own declaration can be 'shared'; elsewhere, use a type "
               "declared with 'typedef shared'";
    if (is_type_keyword(first - 1) || token_is(first - 1, "*"))
        return "'shared' comes before the type";
    return NULL;
}

static void check_shared_form(struct unit *unit, const struct construct *shared) {
    const struct declaration *declaration = shared->declaration;
    bool is_type = shared->kind == CONSTRUCT_SHARED_TYPE;
    if (!declaration->declarators.count)
        report_error(unit, shared->span, "expected a type and a name after 'shared'");
    else if (is_type && declaration->declarators.count > 1)
        report_error(unit, declaration->declarators.items[1]->span,
                     "'typedef shared' declares one name; give this one a typedef of its own");
    EACH (declarator, declaration->declarators) {
        if (!declarator->name)
            report_error(unit, declarator->span, "expected a name");
        else if (token_is(declarator->name + 1, "("))
            report_error(unit, span_of(declarator->name), "a function cannot be 'shared'");
    }
    EACH (field, shared->fields) {
        EACH (declarator, field->declarators) {
            if (is_type && declarator->initialiser.first)
                report_error(unit, declarator->initialiser,
                             "the fields of a shared type cannot have initial values, because "
                             "zeroed memory must be a valid object");
        }
    }
}

/* Goes back over qualifiers and attributes, as in `extern API shared int v`. */
static struct token *first_specifier(struct token *word) {
    for (;;) {
        struct token *opening = token_is(word - 1, ")") ? word[-1].match : NULL;
        if (is_qualifier(word - 1))
            word--;
        else if (opening && token_in(opening - 1, "__attribute__ __attribute"))
            word = opening - 1;
        else if (token_is(word - 1, "]") && is_attribute(word[-1].match))
            word = word[-1].match;
        else
            return word;
    }
}

/* [static | extern] shared DECLARATION;    typedef shared TYPE NAME; */
static void scan_shared(struct scanner *scanner, struct token *keyword) {
    struct unit *unit = scanner->unit;
    if (!is_shared_keyword(scanner, keyword)) return;
    take_keyword(scanner, keyword, "shared");
    struct token *first = first_specifier(keyword);
    const char *misplaced = misplaced_shared(first);
    if (misplaced) {
        report_error(unit, span_of(keyword), "%s", misplaced);
        return;
    }
    struct declaration *declaration =
        parse_declaration(unit->arena, (struct span){keyword + 1, declaration_end(scanner, first)});
    declaration->span.first = declaration->specifiers.first = first;
    bool is_type = span_find(declaration->specifiers, "typedef") < declaration->specifiers.end;
    struct construct *shared = add_construct(
        scanner, is_type ? CONSTRUCT_SHARED_TYPE : CONSTRUCT_SHARED, keyword, declaration->span);
    shared->declaration = declaration;
    if (declaration->tag_body && is_in_tag_body(declaration->tag_body + 1))
        scan_fields(scanner, shared, declaration->tag_body);
    struct token *missing_after = lacks_semicolon(declaration);
    if (missing_after)
        report_missing(unit, missing_after, ";", "expected ';' after the declaration");
    else
        check_shared_form(unit, shared);
}

static bool is_parameter_list(const struct scanner *scanner, struct token *parenthesis) {
    struct token *first = parenthesis + 1;
    return token_is(first, ")") || is_typedef_name(scanner, first) || starts_type(first);
}

static bool is_region_keyword(const struct scanner *scanner, struct token *word) {
    struct token *after = lvalue_end(word + 1);
    bool at_top = !word->enclosing || is_at_member_level(word);
    if (after == word + 1 || (at_top && after > word + 2)) return false;
    if (is_member_name(word) || token_in(word - 1, "struct union enum")) return false;
    bool is_nested_function = is_typedef_name(scanner, word) && token_is(after - 1, ")") &&
                              token_is(after, "{") && is_parameter_list(scanner, after[-1].match);
    if (token_in(after, "{ do") || resembles(after, "when")) return !is_nested_function;
    return token_is(word, "region") && starts_statement(word) && is_identifier(word + 1) &&
           !is_typedef_name(scanner, word);
}

static void scan_when(struct scanner *scanner, struct token *keyword) {
    take_keyword(scanner, keyword, "when");
    if (!token_is(keyword + 1, "(") || token_is(keyword + 2, ")")) {
        report_error(scanner->unit, span_of(keyword + 1),
                     "expected a guard in parentheses after 'when'");
        return;
    }
    struct span span = {keyword, token_after(keyword + 1)};
    add_construct(scanner, CONSTRUCT_AWAIT, keyword, span)->guard = span_inside(keyword + 1);
}

static struct span scan_body(struct scanner *scanner, struct token *first) {
    struct span body = {first, statement_end(first)};
    if (span_is_empty(body))
        report_error(scanner->unit, span_of(first), "expected a statement");
    else if (!token_in(body.end - 1, "; }"))
        report_missing(scanner->unit, body.end - 1, ";", "expected ';' after the statement");
    return body;
}

/* region LVALUE [when (GUARD)] ({ ... } | do STATEMENT) */
static void scan_region(struct scanner *scanner, struct token *keyword) {
    struct unit *unit = scanner->unit;
    if (!is_region_keyword(scanner, keyword)) return;
    take_keyword(scanner, keyword, "region");
    if (!keyword->enclosing || is_at_member_level(keyword))
        report_error(unit, span_of(keyword), "a region is a statement; it belongs in a function");
    struct token *next = lvalue_end(keyword + 1);
    struct construct *region = add_construct(scanner, CONSTRUCT_REGION, keyword, span_of(keyword));
    region->object = (struct span){keyword + 1, next};
    if (resembles(next, "when")) {
        region->when = next;
        scan_when(scanner, next);
        if (!next->construct) return;
        next = next->construct->span.end;
    }
    if (token_in(next, "{ do"))
        region->body = scan_body(scanner, next + token_is(next, "do"));
    else if (token_is(next, ","))
        report_error(unit, span_of(next),
                     "a region names one object; nest regions to hold several");
    else
        report_missing(unit, next - 1, " {", "expected '{' or 'do' to start the region's body");
    if (region->body.end) region->span.end = region->body.end;
}

static size_t count_arguments(struct token *parenthesis, const char *separator) {
    size_t count = 0;
    for (struct span rest = span_inside(parenthesis); !span_is_empty(rest); count++)
        rest.first = span_find(rest, separator) + 1;
    return count;
}

/* await (GUARD);    await_for (GUARD, MS) */
static void scan_await(struct scanner *scanner, struct token *keyword, bool is_timed) {
    struct unit *unit = scanner->unit;
    bool is_inside = is_open(scanner, CONSTRUCT_MONITOR) || is_open(scanner, CONSTRUCT_REGION);
    bool is_declared = table_get(&scanner->declared_awaits, keyword->text);
    bool is_call = token_is(keyword + 1, "(");
    if (is_member_name(keyword) || token_is(keyword + 1, ":")) return;
    if (is_declared ? !is_inside || looks_declared(keyword) : !is_inside && !is_call) return;

    bool has_arguments = is_call && count_arguments(keyword + 1, ",") == 1U + is_timed;
    struct token *end = token_after(keyword + 1);
    bool is_placed = is_timed || (starts_statement(keyword) && token_is(end, ";"));
    if (is_declared && (!has_arguments || !is_placed || !token_in(keyword, "await await_for")))
        return;
    if (!is_call && (is_timed || !starts_statement(keyword))) return;
    take_keyword(scanner, keyword, is_timed ? "await_for" : "await");
    if (!has_arguments)
        report_error(unit, span_of(keyword), "%s",
                     is_timed ? "write a guard and a time limit: await_for (GUARD, ms)"
                              : "write one guard, in parentheses: await (GUARD);");
    else if (!is_timed && !starts_statement(keyword))
        report_error(unit, span_of(keyword), "'await' is a statement, and has no value");
    else if (!is_placed)
        report_missing(unit, end - 1, ";", "expected ';' after 'await (...)'");
    if (!has_arguments || !is_placed) return;

    struct construct *await =
        add_construct(scanner, CONSTRUCT_AWAIT, keyword, (struct span){keyword, end});
    await->guard = (struct span){keyword + 2, span_find(span_inside(keyword + 1), ",")};
    if (is_timed) await->time_limit = (struct span){await->guard.end + 1, end - 1};
}

/* parbegin { STATEMENT... } */
static void scan_parbegin(struct scanner *scanner, struct token *keyword) {
    if (!token_is(keyword + 1, "{") || token_in(keyword - 1, "struct union enum monitor type"))
        return;
    if (!token_is(keyword, "parbegin") && !starts_statement(keyword)) return;
    take_keyword(scanner, keyword, "parbegin");
    if (!keyword->enclosing || is_at_member_level(keyword))
        report_error(scanner->unit, span_of(keyword),
                     "'parbegin' is a statement; it belongs in a function");
    add_construct(scanner, CONSTRUCT_PARBEGIN, keyword,
                  (struct span){keyword, token_after(keyword + 1)});
}

/* parfor (INIT; TEST; STEP) STATEMENT */
static void scan_parfor(struct scanner *scanner, struct token *keyword) {
    if (!token_is(keyword + 1, "(")) return;
    struct span head = span_inside(keyword + 1);
    if (span_find(head, ";") == head.end) return;
    take_keyword(scanner, keyword, "parfor");
    if (!keyword->enclosing || is_at_member_level(keyword))
        report_error(scanner->unit, span_of(keyword),
                     "'parfor' is a statement; it belongs in a function");
    struct span body = scan_body(scanner, head.end + 1);
    add_construct(scanner, CONSTRUCT_PARFOR, keyword, (struct span){keyword, body.end})->body =
        body;
}

/* outside { ... } */
static void scan_outside(struct scanner *scanner, struct token *keyword) {
    if (!token_is(keyword + 1, "{") || !starts_statement(keyword) || is_at_member_level(keyword))
        return;
    /* struct __attribute__((packed)) outside { */
    if (token_is(keyword - 1, ")") && is_attribute(keyword[-1].match - 1)) return;
    take_keyword(scanner, keyword, "outside");
    struct span body = {keyword + 1, token_after(keyword + 1)};
    add_construct(scanner, CONSTRUCT_OUTSIDE, keyword, (struct span){keyword, body.end})->body =
        body;
}

/* `condition NAME` in a monitor, as a local or as a field. */
static bool declares_own_condition(const struct scanner *scanner, const struct token *word) {
    if (!is_open(scanner, CONSTRUCT_MONITOR) || is_at_member_level(word)) return false;
    return is_identifier(word + 1) && token_in(word - 1, "; { } static");
}

/* `condition *`, where a product could not stand. */
static void scan_condition_type(struct scanner *scanner, struct token *word) {
    if (is_typedef_name(scanner, word) || word->construct) return;
    if (declares_own_condition(scanner, word))
        add_construct(scanner, CONSTRUCT_CONDITION_TYPE, word, span_of(word));
    if (!token_is(word + 1, "*")) return;
    if (!is_open(scanner, CONSTRUCT_MONITOR) && word->enclosing && word->enclosing->enclosing)
        return;
    bool in_parentheses = word->enclosing && token_is(word->enclosing, "(");
    bool in_head = in_parentheses && token_in(word - 1, "( ,") &&
                   (word->enclosing->enclosing ? is_at_member_level(word->enclosing)
                                               : word->enclosing[-1].kind == TOKEN_WORD &&
                                                     token_is(word->enclosing->match + 1, "{"));
    bool starts_declaration = is_open(scanner, CONSTRUCT_MONITOR) &&
                              (token_in(word - 1, "; { } entry") || is_qualifier(word - 1) ||
                               (token_is(word - 1, "(") && token_is(word - 2, "for")));
    if (in_head || starts_declaration || token_is(word + 2, ")"))
        add_construct(scanner, CONSTRUCT_CONDITION_TYPE, word, span_of(word));
}

static void scan_word(struct scanner *scanner, struct token *word) {
    if (resembles(word, "monitor")) scan_monitor(scanner, word);
    if (resembles(word, "shared")) scan_shared(scanner, word);
    if (resembles(word, "region")) scan_region(scanner, word);
    if (resembles(word, "await")) scan_await(scanner, word, false);
    if (resembles(word, "await_for")) scan_await(scanner, word, true);
    if (resembles(word, "parbegin")) scan_parbegin(scanner, word);
    if (resembles(word, "parfor")) scan_parfor(scanner, word);
    if (resembles(word, "outside")) scan_outside(scanner, word);
    if (token_is(word, "condition")) scan_condition_type(scanner, word);
}

static void collect_declared_words(struct scanner *scanner) {
    struct unit *unit = scanner->unit;
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++) {
        if ((resembles(token, "await") || resembles(token, "await_for")) && looks_declared(token))
            table_set(unit->arena, &scanner->declared_awaits, token->text, token);
        if (token_is(token, "{") && token_in(token - 2, "struct union enum"))
            table_set(unit->arena, &scanner->defined_tags, token[-1].text, token);
        if (!token_is(token, "typedef")) continue;
        bool follows_type = token[-1].kind == TOKEN_WORD;
        struct span span = {token - follows_type, declaration_end(scanner, token)};
        const struct declaration *declaration = parse_declaration(unit->arena, span);
        EACH (declarator, declaration->declarators) {
            if (declarator->name) add_typedef(scanner, token, declarator->name->text);
        }
    }
}

static bool is_too_deep(const struct scanner *scanner) {
    size_t depth = 0;
    EACH (construct, scanner->open) depth += construct->kind != CONSTRUCT_AWAIT;
    return depth > NESTING_LIMIT;
}

/* Without any other construct, an undeclared `await` is a C function. */
static void forget_lone_awaits(struct unit *unit) {
    EACH (construct, unit->constructs) {
        if (construct->kind != CONSTRUCT_AWAIT && construct->kind != CONSTRUCT_CONDITION_TYPE)
            return;
    }
    EACH (construct, unit->constructs) construct->keyword->construct = NULL;
    unit->constructs.count = 0;
}

static bool may_hold_constructs(const struct unit *unit) {
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++)
        if (resembles(token, "monitor") || resembles(token, "shared") ||
            resembles(token, "region") || resembles(token, "parbegin") ||
            resembles(token, "parfor"))
            return true;
    return false;
}

void scan_unit(struct unit *unit, enum discipline default_discipline) {
    struct scanner scanner = {unit, .default_discipline = default_discipline};
    if (!may_hold_constructs(unit)) return;
    collect_declared_words(&scanner);
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++) {
        while (scanner.open.count && LAST(scanner.open)->span.end <= token) scanner.open.count--;
        if (token->kind != TOKEN_WORD || token->construct) continue;
        if (is_entry_guard(token))
            scan_when(&scanner, token);
        else
            scan_word(&scanner, token);
        if (token->construct && is_too_deep(&scanner)) {
            report_error(unit, span_of(token), "constructs are nested deeper than the limit of %d",
                         NESTING_LIMIT);
            return;
        }
    }
    forget_lone_awaits(unit);
}
