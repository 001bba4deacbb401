/* --header: the entries of the file's monitors, for plain C and C++ (rules M6 and T2).
 *
 * An instance of a type is shown as bytes of the right size and alignment. Its members are
 * private, and need not be valid C++. */
#include "lower/lower.h"
#include "lower/names.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static const char probe_mark[] = "monc_layout";

struct header {
    const struct unit *unit;
    struct arena *arena;
    const struct plan *plan;
    struct table is_needed;
    struct table needed_sources;
    bool needs_system_headers;
    unsigned added_parameters;
    struct buffer types, functions;
};

static bool is_exported(const struct monitor *monitor) {
    return !monitor->is_static && !monitor->is_extern;
}

const char *layout_probe(const struct unit *unit) {
    struct buffer probe = {.arena = unit->arena};
    EACH (monitor, unit->monitors) {
        if (monitor->is_type && is_exported(monitor))
            buffer_format(
                &probe,
                "\nvoid monc_probe_%u(void) { __asm__ volatile(\".ascii \\\"%s %u: %%0 %%1\\\"\""
                " : : \"i\"(sizeof(%s)), \"i\"(__alignof__(%s))); }\n",
                monitor->number, probe_mark, monitor->number, monitor->name, monitor->name);
    }
    return buffer_text(&probe);
}

/* An assembler writes a constant as 48, $48 or #48. */
static unsigned long next_number(const char **text) {
    char *end = NULL;
    unsigned long number = strtoul(*text + strcspn(*text, "0123456789"), &end, 10);
    *text = end;
    return number;
}

static const char *find_measures(const struct unit *unit, const struct monitor *monitor,
                                 const char *assembly) {
    const char *mark = arena_format(unit->arena, "%s %u:", probe_mark, monitor->number);
    const char *found = strstr(assembly, mark);
    return found ? found + strlen(mark) : NULL;
}

const struct monitor *find_unmeasured(const struct unit *unit, const char *assembly) {
    EACH (monitor, unit->monitors) {
        if (monitor->is_type && is_exported(monitor) && !find_measures(unit, monitor, assembly))
            return monitor;
    }
    return NULL;
}

static void put_instance_type(struct header *header, const struct monitor *monitor,
                              const char *assembly) {
    const char *found = find_measures(header->unit, monitor, assembly);
    assert(found);
    unsigned long size = next_number(&found);
    buffer_format(&header->types,
                  "#ifndef MONC_DECLARED_%s\n#define MONC_DECLARED_%s\n"
                  "/* Zeroed memory is a valid instance. Never copy one. */\n"
                  "typedef struct %s {\n    unsigned char monc_private[%lu] "
                  "__attribute__((__aligned__(%lu)));\n} %s;\n#endif\n\n",
                  monitor->name, monitor->name, monitor->tag, size, next_number(&found),
                  monitor->name);
}

static void need(struct header *header, const struct symbol *symbol);

static const char *for_both_languages(struct header *header, const struct token *token) {
    const char *number = shifted_number(header->arena, token, header->added_parameters);
    if (number) return number;
    if (token_is(token, "_Bool")) return "bool";
    if (token_is(token, "restrict")) return "__restrict";
    if (token_in(token, "register static inline __inline__")) return "";
    bool is_keyword = token_in(
        token, "new delete this class template typename namespace private public protected "
               "operator friend virtual try catch throw using export explicit mutable");
    return is_keyword ? arena_format(header->arena, "%s_", token->text) : token->text;
}

static struct span value_of_constant(const struct symbol *constant) {
    struct token *first = constant->token + 2;
    return (struct span){first,
                         span_find((struct span){first, constant->monitor->span.end}, ", ;")};
}

/* The user's macros are expanded, since the header does not define them. */
static const char *text_of(struct header *header, struct span span) {
    struct buffer text = {.arena = header->arena};
    for (struct token *token = span.first; token < span.end; token++) {
        const struct symbol *symbol = token->symbol;
        if (symbol && !span_holds(span, symbol->token)) need(header, symbol);
        header->needs_system_headers |= token->is_system_macro && !token_in(token, "bool");
        if (text.length && (token->has_space_before || token[-1].expansion != token->expansion))
            buffer_put(&text, " ");
        if (symbol && symbol->kind == SYMBOL_CONSTANT)
            buffer_format(&text, "(%s)", text_of(header, value_of_constant(symbol)));
        else
            buffer_put(&text, for_both_languages(header, token));
    }
    return buffer_text(&text);
}

static struct span declaration_around(struct token *token) {
    struct span span = span_of(token);
    while (span.first->enclosing && !span.first->enclosing->construct)
        span.first = span.first->enclosing;
    while (span.first[-1].kind != TOKEN_END && !token_is(span.first, "typedef") &&
           !token_in(span.first - 1, "; {"))
        span.first = span.first[-1].match ? span.first[-1].match : span.first - 1;
    for (span.end = span.first; span.end->kind != TOKEN_END && !token_is(span.end, ";");)
        span.end = token_after(span.end);
    return span;
}

static void put_once(struct header *header, const char *name, const char *text) {
    buffer_format(&header->types,
                  "#ifndef MONC_DECLARED_%s\n#define MONC_DECLARED_%s\n%s\n#endif\n\n", name, name,
                  text);
}

/* Repeats the file's `#pragma pack` lines so far, since the layout depends on them. */
static const char *with_packing(struct header *header, const struct token *at, const char *text) {
    struct buffer lines = {.arena = header->arena};
    size_t pushes = 1;
    EACH (line, header->unit->directives) {
        const struct token *words = line->words.items;
        if (line->before > at || !is_pack_pragma(line)) continue;
        buffer_format(&lines, "%.*s\n", (int)(line->place.end - line->place.start),
                      line->place.source->text + line->place.start);
        pushes += token_is(&words[3], "push");
        pushes -= token_is(&words[3], "pop") && pushes > 1;
    }
    if (!lines.length) return arena_format(header->arena, "%s;", text);
    buffer_format(&lines, "%s;", text);
    while (pushes--) buffer_put(&lines, "\n#pragma pack(pop)");
    return arena_format(header->arena, "#pragma pack(push)\n%s", lines.bytes);
}

static void put_tag(struct header *header, const struct symbol *tag) {
    struct type whole = {tag->is_enumeration ? TYPE_INTEGER : TYPE_RECORD,
                         .tag = (struct symbol *)tag};
    if (!tag->definition.first || type_find_lock(&whole)) {
        buffer_format(&header->types, "%s %s;\n\n", tag->is_union ? "union" : "struct", tag->name);
        return;
    }
    struct span definition = span_with_attributes(tag->definition);
    const char *text = with_packing(header, definition.first, text_of(header, definition));
    put_once(header,
             arena_format(header->arena, "tag_%s",
                          *tag->name ? tag->name : tag->definition.first[2].text),
             text);
}

static bool is_defined_in(struct span span, const struct symbol *symbol) {
    if (!symbol) return false;
    return span_holds(span, symbol->kind == SYMBOL_TAG ? symbol->definition.first : symbol->token);
}

static void put_typedef(struct header *header, const struct symbol *name) {
    struct span span = declaration_around(name->token);
    for (struct token *token = span.first; token < span.end; token++)
        if (is_defined_in(span, token->symbol))
            table_set_at(header->arena, &header->is_needed, token->symbol, token->symbol);
    if (name->shared)
        put_once(header, name->name,
                 arena_format(header->arena, "typedef struct monc_shared_%s %s;", name->name,
                              name->name));
    else
        put_once(header, name->name, with_packing(header, span.first, text_of(header, span)));
    /* After `typedef struct node node;` comes the struct, which may use that name. */
    for (struct token *token = span.first; token < span.end && !name->shared; token++)
        if (token->symbol && token->symbol->kind == SYMBOL_TAG) need(header, token->symbol);
}

static bool is_in_basic_headers(const char *name) {
    bool is_fixed_width =
        (starts_with(name, "int") || starts_with(name, "uint")) && ends_with(name, "_t");
    return is_fixed_width || is_one_of(name, "size_t ptrdiff_t wchar_t");
}

static void need(struct header *header, const struct symbol *symbol) {
    if (symbol->kind == SYMBOL_ENUMERATOR) symbol = symbol->parent;
    if ((symbol->kind != SYMBOL_TAG && symbol->kind != SYMBOL_TYPEDEF) ||
        table_get_at(&header->is_needed, symbol))
        return;
    table_set_at(header->arena, &header->is_needed, symbol, symbol);
    struct source *source = symbol->token ? symbol->token->place.source : NULL;
    if (!source) {
        header->needs_system_headers |= !is_in_basic_headers(symbol->name);
    } else if (!is_inlined(header->plan, source)) {
        for (; source; source = source->includer)
            table_set_at(header->arena, &header->needed_sources, source, source);
    } else if (symbol->kind == SYMBOL_TAG) {
        struct span around =
            declaration_around(symbol->definition.first ? symbol->definition.first : symbol->token);
        if (symbol->definition.first && token_is(around.first, "typedef") &&
            around.end[-1].symbol && around.end[-1].symbol != symbol &&
            !table_get_at(&header->is_needed, around.end[-1].symbol))
            need(header, around.end[-1].symbol);
        else
            put_tag(header, symbol);
    } else if (!symbol->type->monitor || symbol->type->monitor->token != symbol->token) {
        put_typedef(header, symbol);
    }
}

static void put_prototype(struct header *header, const struct function *function) {
    const struct monitor *monitor = function->monitor;
    struct span head = function->head;
    struct token *list = function->parameter_list;
    bool has_parameters = writes_parameters(function);
    header->added_parameters = monitor->is_type;
    const char *result =
        head.first ? text_of(header, (struct span){head.first, function->token}) : "void";
    const char *parameters = has_parameters ? text_of(header, span_inside(list)) : "";
    const char *self = monitor->is_type ? arena_format(header->arena, "%s *%s", monitor->name,
                                                       has_parameters ? ", " : "")
                                        : "";
    buffer_format(&header->functions, "%s%s%s_%s(%s%s)%s;\n", result,
                  ends_with(result, "*") ? "" : " ", monitor->name, function->name, self,
                  *self || has_parameters ? parameters : "void",
                  head.first ? text_of(header, (struct span){list->match + 1, head.end}) : "");
}

static void put_includes(const struct header *header, struct buffer *text) {
    buffer_put(text, "#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\n");
    EACH (include, header->unit->directives) {
        if (!include->header || !is_inlined(header->plan, include->place.source)) continue;
        const struct source *included = plan_of_directive(header->plan, include)->included;
        bool is_needed =
            included ? !is_inlined(header->plan, included) &&
                           table_get_at(&header->needed_sources, included)
                     : header->needs_system_headers && include->header[0] == '<' &&
                           !starts_with(include->header, "<monc/") &&
                           !is_one_of(include->header, "<stdatomic.h> <stdnoreturn.h> <tgmath.h>");
        if (is_needed && !strstr(text->bytes, include->header))
            buffer_format(text, "#include %s\n", include->header);
    }
}

struct buffer lower_header(const struct plan *plan, const char *assembly) {
    const struct unit *unit = plan->unit;
    struct header header = {unit, unit->arena, .plan = plan, .types.arena = unit->arena,
                            .functions.arena = unit->arena};
    EACH (monitor, unit->monitors) {
        if (!is_exported(monitor)) continue;
        if (monitor->is_type) put_instance_type(&header, monitor, assembly);
        EACH (function, monitor->functions) {
            if (is_public_function(function)) put_prototype(&header, function);
        }
        buffer_put(&header.functions, "\n");
    }
    struct buffer text = {.arena = unit->arena};
    buffer_put(&text, "/* Generated by monc. Edit the .mc file, not this one. */\n");
    put_includes(&header, &text);
    buffer_format(
        &text,
        "\n%s#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n%s#ifdef __cplusplus\n}\n#endif\n",
        buffer_text(&header.types), buffer_text(&header.functions));
    return text;
}
