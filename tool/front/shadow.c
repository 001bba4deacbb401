#include "front/shadow.h"

#include "front/syntax.h"
#include "model/attribute.h"

#include <string.h>

static const char prelude[] =
    "#if __STDC_VERSION__ > 201710L\n"
    "#define __monc_any ...\n"
    "#else\n"
    "#define __monc_any\n"
    "#endif\n"
    "typedef struct {\n"
    "  void (*wait)(__monc_any), (*signal)(__monc_any), (*signal_all)(__monc_any);\n"
    "  _Bool (*wait_for)(__monc_any), (*empty)(__monc_any);\n"
    "  int (*waiting)(__monc_any);\n"
    "  long long (*min_rank)(__monc_any);\n"
    "} __monc_condition;\n"
    "void __monc_await(_Bool guard);\n"
    "_Bool __monc_await_for(_Bool guard, double ms);\n";

bool mark_gives_symbol(const struct mark *mark) {
    return mark && (mark->kind == MARK_DEFINES || mark->kind == MARK_DEFINES_FLEXIBLE ||
                    mark->kind == MARK_ALIAS);
}

void shadow_put(struct shadow *shadow, struct mark mark, const char *text) {
    mark.offset = (uint32_t)shadow->text.length;
    PUSH_LONG(shadow->unit->arena, shadow->marks, mark);
    buffer_put(&shadow->text, text);
    if (*text == ':' && mark.token && starts_double_colon(mark.token)) return;
    buffer_put(&shadow->text, *text == ';' ? "\n" : " ");
}

void shadow_generate(struct shadow *shadow, struct token *at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    shadow_put(shadow, (struct mark){.kind = MARK_GENERATED, .token = at},
               arena_vformat(shadow->unit->arena, format, arguments));
    va_end(arguments);
}

static void put_as(struct shadow *shadow, struct token *token, const char *text) {
    enum mark_kind kind = shadow->is_copying ? MARK_COPY : MARK_TOKEN;
    shadow_put(shadow, (struct mark){.kind = kind, .token = token}, text);
}

bool is_typeof(const char *word) {
    return is_one_of(word, "typeof __typeof__ __typeof typeof_unqual __typeof_unqual__");
}

void shadow_token(struct shadow *shadow, struct token *token) {
    bool is_condition = token->construct && token->construct->kind == CONSTRUCT_CONDITION_TYPE;
    const char *text =
        token_is(token, "__LINE__") ? line_number_text(shadow->unit->arena, token) : token->text;
    put_as(shadow, token, is_condition ? "__monc_condition" : text);
}

/* The user's macros are expanded already, but system headers and their macros may use them. One
 * that names itself is left out, or libclang would expand it a second time. */
static bool matters_to_libclang(const struct directive *directive) {
    switch (directive->kind) {
    case DIRECTIVE_DEFINE: return directive->macro && !directive->macro->was_painted;
    case DIRECTIVE_UNDEF: return true;
    case DIRECTIVE_PRAGMA:
        return directive->words.count > 1 &&
               token_in(&directive->words.items[1], "pack push_macro pop_macro");
    default: return false;
    }
}

static const char *system_include(struct arena *arena, const char *header) {
    const char *name = arena_copy(arena, header + 1, strcspn(header + 1, "\">"));
    return arena_format(
        arena, "\n#if __has_include(<%s>)\n#include <%s>\n#else\n#include \"%s\"\n#endif\n", name,
        name, name);
}

static void put_directive(struct shadow *shadow, const struct directive *directive) {
    struct place place = directive->place;
    struct mark mark = {.kind = MARK_COPY, .token = directive->before};
    if (directive->is_system_include)
        shadow_put(shadow, mark, system_include(shadow->unit->arena, directive->header));
    else if (matters_to_libclang(directive))
        shadow_put(shadow, mark,
                   arena_format(shadow->unit->arena, "\n%.*s\n", (int)(place.end - place.start),
                                place.source->text + place.start));
}

static void put_directives_before(struct shadow *shadow, const struct token *token) {
    for (; shadow->next_directive < shadow->unit->directives.count; shadow->next_directive++) {
        const struct directive *directive = shadow->unit->directives.items[shadow->next_directive];
        if (directive->before > token) return;
        put_directive(shadow, directive);
    }
}

static void put_bare_field(struct shadow *shadow, struct construct *region,
                           struct bare_name *bare) {
    bare->symbol = NEW(shadow->unit->arena, struct symbol);
    *bare->symbol = (struct symbol){SYMBOL_BARE_FIELD, bare->name, .region = region};
    shadow_put(shadow, (struct mark){.kind = MARK_COPY, .token = region->keyword},
               arena_format(shadow->unit->arena, "__typeof__(%s__monc_object->%s)",
                            bare->is_bit_field ? "+" : "", bare->name));
    shadow_put(shadow, (struct mark){0, MARK_DEFINES, region->keyword, .symbol = bare->symbol},
               bare->name);
    shadow_generate(shadow, region->keyword, bare->is_flexible ? "= {};" : ";");
}

/* region LVALUE when (G) BODY
 * { __auto_type object = &(LVALUE); __typeof__(object->f) f; __monc_await(G); BODY } */
static void put_region(struct shadow *shadow, struct construct *region) {
    put_as(shadow, region->keyword, "{");
    shadow_generate(shadow, region->object.first, "__auto_type __monc_object = &(");
    shadow_span(shadow, region->object);
    shadow_generate(shadow, region->object.end - 1, ");");
    for (size_t i = 0; i < region->bare_names.count; i++)
        put_bare_field(shadow, region, &region->bare_names.items[i]);
    if (region->when) {
        shadow_span(shadow, region->when->construct->span);
        shadow_generate(shadow, region->when->construct->span.end - 1, ";");
    }
    shadow_span(shadow, region->body);
    shadow_generate(shadow, region->span.end - 1, "}");
}

/* typedef shared struct { ... } NAME;
 * typedef struct TAG NAME; struct TAG { ... }; */
static struct token *put_shared_type(struct shadow *shadow, struct construct *shared) {
    const struct declaration *declaration = shared->declaration;
    const struct declarator *declarator = declaration->declarators.items[0];
    struct token *brace = declaration->tag_body;
    struct token *keyword = span_find(declaration->specifiers, "struct union");
    if (!brace || keyword != shared->keyword + 1 || declarator->span.first != declarator->name ||
        token_is(declarator->name + 1, "["))
        return shared->keyword + 1;
    bool has_tag = is_identifier(brace - 1);
    const char *tag = has_tag
                          ? brace[-1].text
                          : arena_format(shadow->unit->arena, "__monc_%s", declarator->name->text);
    shadow_generate(shadow, keyword, "%s %s", keyword->text, tag);
    shadow_token(shadow, declarator->name);
    shadow_generate(shadow, declarator->name, ";");
    shadow_span(shadow, (struct span){keyword, brace});
    if (!has_tag) shadow_generate(shadow, brace, "%s", tag);
    shadow_span(shadow, (struct span){brace, declarator->name});
    return declaration->span.end - 1;
}

/* Leaves out the initial values of fields, which are not C. */
static struct token *put_shared_variable(struct shadow *shadow, struct construct *shared) {
    struct token *next = shared->keyword + 1;
    EACH (field, shared->fields) {
        EACH (declarator, field->declarators) {
            if (!declarator->initialiser.first) continue;
            shadow_span(shadow, (struct span){next, declarator->initialiser.first - 1});
            next = declarator->initialiser.end;
        }
    }
    return next;
}

static const char *type_of_field(struct arena *arena, const struct construct *shared,
                                 const struct declarator *field) {
    const struct declarator *variable = shared->declaration->declarators.items[0];
    struct buffer element = {.arena = arena};
    buffer_put(&element, variable->name->text);
    for (struct token *token = variable->span.first; token < variable->span.end;
         token = token_after(token))
        if (token_in(token, "[ *")) buffer_put(&element, "[0]");
    return arena_format(arena, "__typeof__(%s%s.%s)", field->width.first ? "+" : "", element.bytes,
                        field->name->text);
}

/* After the declaration, each initial value is read as that of a variable of its field's type. */
static void put_field_values(struct shadow *shadow, const struct construct *shared) {
    EACH (field, shared->fields) {
        EACH (declarator, field->declarators) {
            if (!declarator->initialiser.first || !declarator->name) continue;
            shadow_put(shadow, (struct mark){.kind = MARK_SCAFFOLD, .token = declarator->name},
                       type_of_field(shadow->unit->arena, shared, declarator));
            shadow_generate(shadow, declarator->name, "__monc%zu_%s =", shadow->text.length,
                            declarator->name->text);
            shadow_span(shadow, declarator->initialiser);
            shadow_generate(shadow, declarator->initialiser.end - 1, ";");
        }
    }
}

/* Returns where to go on. */
static struct token *put_construct(struct shadow *shadow, struct construct *construct) {
    struct token *keyword = construct->keyword;
    switch (construct->kind) {
    case CONSTRUCT_MONITOR: shadow_monitor(shadow, construct->monitor); return construct->span.end;
    case CONSTRUCT_REGION: put_region(shadow, construct); return construct->span.end;
    case CONSTRUCT_SHARED_TYPE: return put_shared_type(shadow, construct);
    case CONSTRUCT_SHARED:
        shadow_span(shadow,
                    (struct span){put_shared_variable(shadow, construct), construct->span.end});
        put_field_values(shadow, construct);
        return construct->span.end;
    case CONSTRUCT_AWAIT:
        put_as(shadow, keyword, construct->time_limit.first ? "__monc_await_for" : "__monc_await");
        break;
    case CONSTRUCT_PARFOR: put_as(shadow, keyword, "for"); break;
    case CONSTRUCT_CONDITION_TYPE: shadow_token(shadow, keyword); break;
    case CONSTRUCT_OUTSIDE:
    case CONSTRUCT_PARBEGIN: break;
    }
    return keyword + 1;
}

/* Writes each operand of a typeof, and each array length, in `type` as `sizeof(OPERAND),`. */
static void repeat_operands(struct shadow *shadow, struct span type, struct mark glue) {
    for (struct token *token = type.first; token < type.end; token++) {
        bool is_operand = token_is(token, "(") && is_typeof(token[-1].text);
        bool is_length = token_is(token, "[") && token->match > token + 1;
        if (!is_operand && !is_length) continue;
        shadow_put(shadow, glue, "sizeof(__typeof__(");
        for (struct token *copied = token + 1; copied < token->match; copied++)
            shadow_token(shadow, copied);
        shadow_put(shadow, glue, ")*),");
        token = token->match;
    }
}

/* libclang does not show the types in a _Generic, so their expressions are repeated:
 *
 *     _Generic(x, typeof(y): 1)        _Generic((sizeof(typeof(y) *), x), typeof(y): 1)
 */
static struct token *put_selector(struct shadow *shadow, struct token *keyword) {
    struct span rest = span_inside(keyword + 1);
    struct span selector = {rest.first, span_find(rest, ",")};
    struct mark glue = {.kind = MARK_COPY, .token = selector.first};
    shadow_token(shadow, keyword);
    shadow_token(shadow, keyword + 1);
    shadow_put(shadow, glue, "(");
    bool was_copying = shadow->is_copying;
    shadow->is_copying = true;
    for (rest.first = selector.end; rest.first < rest.end; rest.first = span_find(rest, ",")) {
        rest.first++;
        repeat_operands(shadow, (struct span){rest.first, span_find(rest, ":")}, glue);
    }
    shadow->is_copying = was_copying;
    shadow_span(shadow, selector);
    shadow_generate(shadow, selector.end - 1, ")");
    return selector.end;
}

/* It must name a function, and the alias of a monitor's function is a pointer. */
static void put_cleanup(struct shadow *shadow, struct token *name) {
    const struct symbol *member = table_get(&shadow->monitor->names, name->text);
    if (member && member->function)
        put_as(shadow, name, shadow_member_name(shadow, shadow->monitor, name->text));
    else
        shadow_token(shadow, name);
}

void shadow_span(struct shadow *shadow, struct span span) {
    for (struct token *token = span.first; token < span.end;) {
        if (token->directives) put_directives_before(shadow, token);
        struct construct *construct = token->construct;
        if (token[1].construct && token[1].construct->monitor && token_in(token, "static extern"))
            token++;
        else if (construct)
            token = put_construct(shadow, construct);
        else if (token_is(token, "_Generic") && token_is(token + 1, "("))
            token = put_selector(shadow, token);
        else if (shadow->monitor && names_cleanup(token))
            put_cleanup(shadow, token++);
        else
            shadow_token(shadow, token++);
    }
}

void shadow_write(struct shadow *shadow) {
    shadow->text = (struct buffer){.arena = shadow->unit->arena};
    shadow->marks.items = NULL;
    shadow->marks.count = 0;
    shadow->next_directive = 0;
    struct mark start = {.kind = MARK_COPY, .token = shadow->unit->tokens.first};
    shadow_put(shadow, start, prelude);
    shadow_span(shadow, shadow->unit->tokens);
    put_directives_before(shadow, shadow->unit->tokens.end);
}

const struct mark *shadow_mark_at(const struct shadow *shadow, uint32_t offset) {
    size_t low = 0;
    size_t high = shadow->marks.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(shadow->marks.items[middle].offset <= offset ? &low : &high) = middle;
    }
    return &shadow->marks.items[low];
}

const char *in_users_words(struct arena *arena, const char *text) {
    struct buffer plain = {.arena = arena};
    for (const char *prefix; (prefix = strstr(text, "__monc"));) {
        buffer_add(&plain, text, (size_t)(prefix - text));
        text = prefix + strlen("__monc");
        text += strspn(text, "0123456789");
        text += *text == '_';
    }
    if (!plain.bytes) return arena_copy(arena, text, strlen(text));
    buffer_put(&plain, text);
    return plain.bytes;
}
