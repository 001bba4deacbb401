#include "lower/outline.h"

#include "lower/types.h"

#include <stdlib.h>
#include <string.h>

static bool is_variable(const struct symbol *symbol) {
    return symbol->kind == SYMBOL_VARIABLE || symbol->kind == SYMBOL_PARAMETER;
}

static bool is_outside(const struct lowering *lowering, const struct symbol *symbol) {
    const struct outline *outline = lowering->outline;
    if (!outline || span_holds(outline->span, symbol->token)) return false;
    return symbol->is_fixed_pointer || symbol->owner == lowering->function;
}

static size_t slot_index(struct lowering *lowering, struct slot wanted) {
    struct slots *slots = lowering->outline->slots;
    for (size_t i = 0; i < slots->list.count; i++) {
        const struct slot *slot = slots->list.items[i];
        if (slot->symbol == wanted.symbol && !slot->prefix && !wanted.prefix) return i;
    }
    struct slot *slot = NEW(lowering->arena, struct slot);
    *slot = wanted;
    PUSH(lowering->arena, slots->list, slot);
    return slots->list.count - 1;
}

static void need(struct lowering *lowering, struct symbol *symbol) {
    struct outline *outline = lowering->outline;
    if (symbol->kind == SYMBOL_ENUMERATOR) symbol = symbol->parent;
    if (table_get_at(&outline->is_needed, symbol)) return;
    table_set_at(lowering->arena, &outline->is_needed, symbol, symbol);
    PUSH(lowering->arena, outline->needed, symbol);
    if (is_variable(symbol)) slot_index(lowering, (struct slot){.symbol = symbol});
}

const char *variable_name(struct lowering *lowering, struct symbol *symbol) {
    if (!is_outside(lowering, symbol)) return symbol->name;
    need(lowering, symbol);
    return is_variable(symbol) && !symbol->is_fixed_pointer
               ? FORMAT(lowering, "(*%s)", symbol->name)
               : symbol->name;
}

const char *variable_address(struct lowering *lowering, struct symbol *symbol) {
    bool is_pointer = *variable_name(lowering, symbol) == '(' || symbol->is_fixed_pointer;
    return is_pointer ? symbol->name : FORMAT(lowering, "&%s", symbol->name);
}

const char *local_type_name(struct lowering *lowering, struct symbol *unnamed_tag) {
    if (!is_outside(lowering, unnamed_tag)) return NULL;
    need(lowering, unnamed_tag);
    return FORMAT(lowering, "monc_type_%zu",
                  (size_t)(unnamed_tag->token - lowering->function->span.first));
}

const char *outline_length(struct lowering *lowering, struct symbol *origin, const char *prefix,
                           const char *suffix) {
    return FORMAT(lowering, "(monc_size)monc_variables[%zu]",
                  slot_index(lowering, (struct slot){origin, prefix, suffix}));
}

const char *slot_value(struct lowering *lowering, const struct slot *slot) {
    struct symbol *symbol = slot->symbol;
    if (!slot->prefix) {
        const struct type *pointee =
            type_element(symbol->is_fixed_pointer ? symbol->type->target : symbol->type);
        bool is_qualified = pointee->is_const || pointee->is_volatile || pointee->is_atomic ||
                            (symbol->type->is_const && !symbol->is_fixed_pointer) ||
                            strstr(symbol->type->spelling, "restrict");
        return FORMAT(lowering, "%s%s", is_qualified ? "(void *)" : "",
                      variable_address(lowering, symbol));
    }
    const char *name = variable_name(lowering, symbol);
    if (symbol->kind == SYMBOL_TYPEDEF) name = FORMAT(lowering, "(*(%s *)0)", name);
    const char *array = FORMAT(lowering, "%s%s%s", slot->prefix, name, slot->suffix);
    return FORMAT(lowering, "(void *)(sizeof %s / sizeof %s[0])", array, array);
}

const char *slots_array(struct lowering *lowering, const struct slots *slots) {
    struct buffer list = {.arena = lowering->arena};
    EACH (slot, slots->list)
        buffer_format(&list, "%s%s", list.length ? ", " : "", slot_value(lowering, slot));
    return list.length ? FORMAT(lowering, "(void *[]){%s}", list.bytes) : "0";
}

struct outline *outline_begin(struct lowering *lowering, struct span span, struct slots *slots) {
    struct outline *outline = NEW(lowering->arena, struct outline);
    *outline = (struct outline){span, slots ? slots : NEW(lowering->arena, struct slots),
                                .body = new_output(lowering), .outer = *lowering};
    lowering->outline = outline;
    lowering->out = outline->body;
    lowering->proxy = NULL;
    lowering->next_indent = 0;
    lowering->dedent = indentation_at(span.first);
    return outline;
}

/* What the top of the outlined function says about one thing from outside. */
struct redeclaration {
    const struct symbol *symbol;
    const struct token *order;
    const char *text;
};

/* A type that is defined inside another is repeated with it. */
static struct symbol *outermost_tag(const struct lowering *lowering, struct symbol *tag) {
    EACH (other, lowering->outline->needed) {
        if (other != tag && other->kind == SYMBOL_TAG &&
            span_holds(other->definition, tag->token) &&
            other->definition.first < tag->definition.first)
            return other;
    }
    return tag;
}

static void report_packing(struct lowering *lowering, const struct symbol *tag) {
    for (struct token *token = lowering->item.first + 1; token < lowering->item.end; token++) {
        bool packs = token_is(token, "_Pragma") && starts_with(token[2].text, "\"pack");
        for (const struct directive *line = token->directives; line; line = line->next)
            packs |= is_pack_pragma(line);
        if (packs)
            report_error(lowering->unit, span_of(tag->token),
                         "another thread uses this type, so '#pragma pack' in this function cannot "
                         "apply to it; define it at file scope");
    }
}

static const char *redeclare_tag(struct lowering *lowering, struct symbol *tag) {
    if (!tag->is_enumeration) report_packing(lowering, tag);
    if (!tag->definition.first)
        return FORMAT(lowering, "%s %s;", tag->is_union ? "union" : "struct", tag->name);
    struct span definition = span_with_attributes(tag->definition);
    const char *text = render_flat(lowering, definition);
    if (*tag->name) return FORMAT(lowering, "%s;", text);
    return FORMAT(lowering, "typedef %s %s MONC_UNUSED;", text, local_type_name(lowering, tag));
}

static const char *redeclare_variable(struct lowering *lowering, struct symbol *variable) {
    size_t index = slot_index(lowering, (struct slot){.symbol = variable});
    const char *declaration =
        variable->is_fixed_pointer
            ? declare(lowering, variable->type, variable->name, variable)
            : declare(lowering, variable->type,
                      FORMAT(lowering,
                             variable->type->kind == TYPE_ARRAY && !variable->type->name ? "(*%s)"
                                                                                         : "*%s",
                             variable->name),
                      variable);
    const struct type *element = type_element(variable->type);
    bool is_qualified_array =
        variable->type->kind == TYPE_ARRAY && (element->is_const || variable->type->is_const);
    return FORMAT(lowering, "%s%s = monc_variables[%zu];",
                  is_qualified_array ? "__extension__ " : "", declaration, index);
}

static struct redeclaration redeclare(struct lowering *lowering, struct symbol *symbol) {
    struct redeclaration result = {symbol, .order = symbol->token};
    if (symbol->kind == SYMBOL_TAG) {
        result.text = redeclare_tag(lowering, symbol);
        if (symbol->definition.first) result.order = symbol->definition.end - 1;
    } else if (symbol->kind == SYMBOL_TYPEDEF && symbol->shared) {
        result.text = render_flat(lowering, symbol->shared->span);
    } else if (is_variable(symbol)) {
        result.text = redeclare_variable(lowering, symbol);
    } else {
        result.text =
            FORMAT(lowering, "%s %s;", symbol->kind == SYMBOL_TYPEDEF ? "typedef" : "extern",
                   declare(lowering, symbol->type, symbol->name, symbol));
    }
    return result;
}

static int compare_redeclarations(const void *left, const void *right) {
    const struct redeclaration *a = left;
    const struct redeclaration *b = right;
    if (a->order != b->order) return a->order < b->order ? -1 : 1;
    return strcmp(a->text, b->text);
}

static bool is_repeated_elsewhere(const struct lowering *lowering, struct symbol *symbol) {
    if (symbol->kind != SYMBOL_TAG || !symbol->definition.first) return false;
    EACH (other, lowering->outline->needed) {
        if (other->kind == SYMBOL_TYPEDEF && other->shared &&
            span_holds(other->shared->span, symbol->definition.first))
            return true;
    }
    return outermost_tag(lowering, symbol) != symbol;
}

/* Returns how many blocks it opened, to let a name hide an earlier one as it did in the source. */
static unsigned put_redeclarations(struct lowering *lowering, const struct token *at) {
    LIST(struct redeclaration) all = {0};
    EACH (symbol, lowering->outline->needed) {
        struct redeclaration one = redeclare(lowering, symbol);
        PUSH(lowering->arena, all, one);
    }
    if (all.count) qsort(all.items, all.count, sizeof *all.items, compare_redeclarations);
    struct table names = {0};
    unsigned blocks = 0;
    for (size_t i = 0; i < all.count; i++) {
        const struct symbol *symbol = all.items[i].symbol;
        if (is_repeated_elsewhere(lowering, (struct symbol *)symbol)) continue;
        const char *name =
            symbol->kind == SYMBOL_TAG ? FORMAT(lowering, "struct %s", symbol->name) : symbol->name;
        bool hides = *symbol->name && table_get(&names, name);
        table_set(lowering->arena, &names, name, name);
        blocks += hides;
        put_line(lowering, at, 1, "%s%s", hides ? "{ " : "", all.items[i].text);
    }
    return blocks;
}

void outline_end(struct lowering *lowering, const struct token *at, const char *head,
                 const char *start) {
    struct outline *outline = lowering->outline;
    lowering->out = lowering->after;
    lowering->dedent = indentation_at(at);
    output_paragraph(lowering->out);
    put_line(lowering, at, 0, "%s {", head);
    if (start) put_line(lowering, at, 1, "%s", start);
    unsigned blocks = put_redeclarations(lowering, at);
    bool reads_variables = false;
    EACH (symbol, outline->needed) reads_variables |= is_variable(symbol);
    if (!reads_variables) put_line(lowering, at, 1, "(void)monc_variables;");
    output_splice(lowering->out, outline->body);
    for (unsigned i = 0; i <= blocks; i++) put_line(lowering, at, 0, "}");

    lowering->out = outline->outer.out;
    lowering->outline = outline->outer.outline;
    lowering->proxy = outline->outer.proxy;
    lowering->dedent = outline->outer.dedent;
    lowering->next_indent = outline->outer.next_indent;
}

void declare_ahead(struct lowering *lowering, const struct token *at, const char *text) {
    output_new_line(lowering->before, 0);
    if (!lowering->before->position.path)
        output_move_to(lowering->before, source_position(at->place.source, at->place.start));
    output_put(lowering->before, text);
}
