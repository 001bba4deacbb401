#include "lower/types.h"

#include "lower/pieces.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

const char *dereferenced(struct lowering *lowering, const char *name, unsigned count) {
    while (count--) name = FORMAT(lowering, "*%s", name);
    return name;
}

/* Where the tag stands, or would. */
static struct token *tag_place(struct span definition) {
    struct token *token = definition.first + 1;
    while (past_attribute_group(token) > token) token = past_attribute_group(token);
    return token;
}

static const char *tag_name(struct lowering *lowering, struct span definition) {
    const struct token *tag = tag_place(definition);
    if (tag->kind == TOKEN_WORD) return tag->text;
    return FORMAT(lowering, "monc_tag_%s_%td", lowering->item.name,
                  definition.first - lowering->item.span.first);
}

const char *tag_reference(struct lowering *lowering, struct span definition) {
    return FORMAT(lowering, "%s %s", definition.first->text, tag_name(lowering, definition));
}

void put_definition(struct lowering *lowering, struct span definition) {
    struct token *tag = tag_place(definition);
    if (tag->kind == TOKEN_WORD) {
        render(lowering, definition);
        return;
    }
    render(lowering, (struct span){definition.first, tag});
    put(lowering, " %s ", tag_name(lowering, definition));
    render(lowering, (struct span){tag, definition.end});
}

const char *length_text(struct lowering *lowering, const struct restatement *restatement,
                        const struct length *length) {
    if (length->source == LENGTH_FROM_SLOT)
        return FORMAT(lowering, "(monc_size)monc_variables[%zu]", length->slot);
    if (length->source == LENGTH_FROM_MODEL) return FORMAT(lowering, "%lld", length->count);
    assert(restatement->declarator);
    const char *string = render_flat(lowering, restatement->declarator->initialiser);
    return FORMAT(lowering, "sizeof(%s) / sizeof(%s)[0]", string, string);
}

/* ---- In the user's words ---- */

struct edit {
    struct span span;
    const char *text;
};

struct edits {
    LIST(struct edit) list;
};

static void edit(struct lowering *lowering, struct edits *edits, struct span span,
                 const char *text) {
    PUSH(lowering->arena, edits->list, (struct edit){span, text});
}

static int compare_edits(const void *left, const void *right) {
    const struct edit *a = left;
    const struct edit *b = right;
    return (a->span.first > b->span.first) - (a->span.first < b->span.first);
}

static void append_words(struct buffer *text, const char *words) {
    if (!*words) return;
    const char *last = text->length ? &text->bytes[text->length - 1] : "(";
    bool is_close =
        strchr("([*", *last) || strchr(")[],", *words) || (*last == ')' && *words == '(');
    if (!is_close) buffer_put(text, " ");
    buffer_put(text, words);
}

static void append_edited(struct lowering *lowering, struct buffer *text, struct span span,
                          const struct edits *edits) {
    for (size_t i = 0; i < edits->list.count; i++) {
        struct edit each = edits->list.items[i];
        if (!span_holds(span, each.span.first)) continue;
        append_words(text, render_flat(lowering, (struct span){span.first, each.span.first}));
        append_words(text, each.text);
        span.first = each.span.end;
    }
    append_words(text, render_flat(lowering, span));
}

static void edit_name(struct lowering *lowering, struct edits *edits,
                      const struct restatement *restatement, const char *name, enum declaring how) {
    struct token *next = restatement->declarator->name + 1;
    if (restatement->decayed) {
        edit(lowering, edits,
             (struct span){restatement->decayed, token_after(restatement->decayed)}, "");
        if (next == restatement->decayed) next = token_after(next);
    }
    if (restatement->decayed || restatement->is_function) {
        bool is_constant = restatement->constant && how != AS_ASSIGNABLE;
        name = FORMAT(lowering, "*%s%s", is_constant ? "const " : "", name);
    }
    while (past_attribute_group(next) > next) next = past_attribute_group(next);
    if (*name == '*' && token_in(next, "[ (")) name = FORMAT(lowering, "(%s)", name);
    edit(lowering, edits, span_of(restatement->declarator->name), name);
}

static void edit_alignment(struct lowering *lowering, struct edits *edits, struct span words) {
    for (struct token *word = words.first; word < words.end; word = token_after(word))
        if (token_in(word, "_Alignas alignas"))
            edit(lowering, edits, span_of(word), "MONC_ALIGNED_AS");
}

static const char *in_own_words(struct lowering *lowering, const struct restatement *restatement,
                                const char *name, enum declaring how) {
    const struct declaration *declaration = restatement->declarator->declaration;
    struct edits edits = {0};
    edit_name(lowering, &edits, restatement, name, how);
    for (size_t i = 0; i < restatement->left_out.count; i++)
        edit(lowering, &edits, restatement->left_out.items[i], "");
    EACH (length, restatement->lengths)
        edit(lowering, &edits, (struct span){length->bracket, token_after(length->bracket)},
             FORMAT(lowering, "[%s]", length_text(lowering, restatement, length)));
    if (how == AS_ASSIGNABLE && restatement->constant)
        edit(lowering, &edits, span_of(restatement->constant), "");
    if (how == AS_TYPEDEF) edit_alignment(lowering, &edits, declaration->specifiers);
    struct span definition = tag_definition(declaration);
    if (definition.first) edit(lowering, &edits, definition, tag_reference(lowering, definition));
    qsort(edits.list.items, edits.list.count, sizeof(struct edit), compare_edits);

    struct buffer text = {.arena = lowering->arena};
    append_edited(lowering, &text, declaration->specifiers, &edits);
    append_edited(lowering, &text, restatement->declarator->span, &edits);
    return buffer_text(&text);
}

/* ---- From the model ---- */

static const char *qualifiers(const struct type *type) {
    static const char *const texts[] = {"", "const ", "volatile ", "const volatile "};
    return texts[type->is_const + 2 * type->is_volatile];
}

static const char *spell_base(struct lowering *lowering, const struct restatement *restatement,
                              const struct type *type) {
    if (type->kind == TYPE_CONDITION && !(type->name && type->name->token))
        return FORMAT(lowering, "%smonc_condition", qualifiers(type));
    if (type->name && !*type->name->name) {
        assert(restatement->witness);
        unsigned depth = 0;
        for (const struct type *part = restatement->witness->type; !part->name; part = part->target)
            depth++;
        return FORMAT(lowering, "%s__typeof__(%s)", qualifiers(type),
                      dereferenced(lowering, variable_name(lowering, restatement->witness), depth));
    }
    return strpbrk(type->spelling, "([") ? FORMAT(lowering, "__typeof__(%s)", type->spelling)
                                         : type->spelling;
}

static const char *spell(struct lowering *lowering, const struct restatement *restatement,
                         const struct type *type, const char *declarator, unsigned depth);

static const char *spell_array(struct lowering *lowering, const struct restatement *restatement,
                               const struct type *type, const char *declarator, unsigned depth) {
    const char *count = type->length >= 0 ? FORMAT(lowering, "%lld", type->length) : "";
    EACH (length, restatement->lengths) {
        if (length->depth == depth) count = length_text(lowering, restatement, length);
    }
    struct type element = *type->target;
    if (type->is_const && !element.is_const) {
        element.is_const = true;
        element.spelling = FORMAT(lowering, "const %s", element.spelling);
    }
    return spell(lowering, restatement, &element, FORMAT(lowering, "%s[%s]", declarator, count),
                 depth + 1);
}

static const char *spell_parameters(struct lowering *lowering,
                                    const struct restatement *restatement, const struct type *type,
                                    unsigned depth) {
    const char *list = "";
    EACH (parameter, type->parameters)
        list = with_comma(lowering, list, spell(lowering, restatement, parameter, "", depth + 1));
    if (type->is_variadic) list = with_comma(lowering, list, "...");
    return *list || strstr(type->spelling, "()") ? list : "void";
}

static const char *spell(struct lowering *lowering, const struct restatement *restatement,
                         const struct type *type, const char *declarator, unsigned depth) {
    bool is_derived = !type->name && !type->is_atomic_itself;
    if (is_derived && type->kind == TYPE_POINTER)
        return spell(lowering, restatement, type->target,
                     FORMAT(lowering, "*%s%s", qualifiers(type), declarator), depth + 1);
    if (!is_derived || (type->kind != TYPE_ARRAY && type->kind != TYPE_FUNCTION))
        return FORMAT(lowering, "%s%s%s", spell_base(lowering, restatement, type),
                      *declarator ? " " : "", declarator);
    if (*declarator == '*') declarator = FORMAT(lowering, "(%s)", declarator);
    if (type->kind == TYPE_ARRAY)
        return spell_array(lowering, restatement, type, declarator, depth);
    return spell(lowering, restatement, type->target,
                 FORMAT(lowering, "%s(%s)", declarator,
                        spell_parameters(lowering, restatement, type, depth)),
                 depth + 1);
}

const char *declare(struct lowering *lowering, const struct restatement *restatement,
                    const char *name, enum declaring how) {
    if (!restatement->declarator) return spell(lowering, restatement, restatement->type, name, 0);
    if (!restatement->decays_by_name) return in_own_words(lowering, restatement, name, how);
    return FORMAT(lowering, "MONC_DECAYED(%s) %s", in_own_words(lowering, restatement, "", how),
                  name);
}
