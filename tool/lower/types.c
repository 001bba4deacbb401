#include "lower/types.h"

#include "lower/outline.h"

#include <string.h>

/* An expression of the type being spelt: `prefix`, the origin, `suffix`. */
struct witness {
    struct symbol *origin;
    const char *prefix, *suffix;
};

static const char *spell(struct lowering *lowering, const struct type *type, const char *declarator,
                         struct witness witness);

static const char *qualifiers(const struct type *type) {
    static const char *const texts[] = {"", "const ", "volatile ", "const volatile "};
    return texts[type->is_const + 2 * type->is_volatile];
}

static const char *join(struct lowering *lowering, const char *base, const char *declarator) {
    return *declarator ? FORMAT(lowering, "%s %s", base, declarator) : base;
}

/* A file-scope type without a name can be had only from a variable that has it. */
static const char *type_of_some_global(struct lowering *lowering, const struct symbol *tag) {
    EACH (global, lowering->unit->globals) {
        const char *stars = "";
        const struct type *type = global->type;
        for (; type->target && type->kind != TYPE_FUNCTION; type = type->target)
            stars = FORMAT(lowering, "*%s", stars);
        if (type->tag == tag)
            return FORMAT(lowering, "__typeof__(%s%s)", stars, global->symbol->name);
    }
    return NULL;
}

static const char *spell_unnamed(struct lowering *lowering, const struct type *type,
                                 struct symbol *origin) {
    const char *name = type->tag->owner ? local_type_name(lowering, type->tag)
                                        : type_of_some_global(lowering, type->tag);
    if (name) return FORMAT(lowering, "%s%s", qualifiers(type), name);
    report_error(
        lowering->unit, span_of(origin->token),
        "the type of '%s' needs a name, because it is used on another thread; give it a tag",
        origin->name);
    return "int";
}

/* As in `node *node = head; return node->next;` */
static const char *spell_hidden(struct lowering *lowering, const struct type *type,
                                const struct token *at) {
    const char *alias = FORMAT(lowering, "monc_alias_%u", ++lowering->outlined);
    declare_ahead(lowering, at, FORMAT(lowering, "typedef %s %s;", type->name->name, alias));
    return FORMAT(lowering, "%s%s", type->name->type->is_const ? "" : qualifiers(type), alias);
}

static bool may_be_hidden(const struct lowering *lowering, const struct symbol *name) {
    return name && name->kind == SYMBOL_TYPEDEF && !name->owner && lowering->function &&
           table_get(&lowering->function->locals, name->name);
}

static const char *spell_base(struct lowering *lowering, const struct type *type,
                              struct symbol *origin) {
    if (may_be_hidden(lowering, type->name) && !type->is_atomic_itself)
        return spell_hidden(lowering, type, origin->token);
    if (type->kind == TYPE_CONDITION && !(type->name && type->name->token))
        return FORMAT(lowering, "%smonc_condition", qualifiers(type));
    if (type->name && !*type->name->name) return spell_unnamed(lowering, type, origin);
    if (type->name) variable_name(lowering, type->name);
    return strpbrk(type->spelling, "([") ? FORMAT(lowering, "__typeof__(%s)", type->spelling)
                                         : type->spelling;
}

static const char *spell_pointer(struct lowering *lowering, const struct type *type,
                                 const char *declarator, struct witness witness) {
    const struct type *target = type->target;
    bool binds_loosely =
        !target->name && (target->kind == TYPE_ARRAY || target->kind == TYPE_FUNCTION);
    witness.prefix = FORMAT(lowering, "(*%s", witness.prefix);
    witness.suffix = FORMAT(lowering, "%s)", witness.suffix);
    return spell(
        lowering, target,
        FORMAT(lowering, binds_loosely ? "(*%s%s)" : "*%s%s", qualifiers(type), declarator),
        witness);
}

static const char *spell_array(struct lowering *lowering, const struct type *type,
                               const char *declarator, struct witness witness) {
    const char *length = type->length >= 0 ? FORMAT(lowering, "%lld", type->length) : "";
    if (type->length == LENGTH_VARIABLE && lowering->outline)
        length = outline_length(lowering, witness.origin, witness.prefix, witness.suffix);
    witness.suffix = FORMAT(lowering, "%s[0]", witness.suffix);
    struct type element = *type->target;
    if (type->is_const && !element.is_const) {
        element.is_const = true;
        element.spelling = FORMAT(lowering, "const %s", element.spelling);
    }
    return spell(lowering, &element, FORMAT(lowering, "%s[%s]", declarator, length), witness);
}

static const char *spell_function(struct lowering *lowering, const struct type *type,
                                  const char *declarator, struct witness witness) {
    struct buffer list = {.arena = lowering->arena};
    EACH (parameter, type->parameters)
        buffer_format(&list, "%s%s", list.length ? ", " : "",
                      spell(lowering, parameter, "", witness));
    if (type->is_variadic) buffer_put(&list, list.length ? ", ..." : "...");
    if (!list.length && !strstr(type->spelling, "()")) buffer_put(&list, "void");
    return spell(lowering, type->target, FORMAT(lowering, "%s(%s)", declarator, buffer_text(&list)),
                 witness);
}

static const char *spell(struct lowering *lowering, const struct type *type, const char *declarator,
                         struct witness witness) {
    if (!type->name && !type->is_atomic_itself) {
        if (type->kind == TYPE_POINTER) return spell_pointer(lowering, type, declarator, witness);
        if (type->kind == TYPE_ARRAY) return spell_array(lowering, type, declarator, witness);
        if (type->kind == TYPE_FUNCTION) return spell_function(lowering, type, declarator, witness);
    }
    return join(lowering, spell_base(lowering, type, witness.origin), declarator);
}

const char *declare(struct lowering *lowering, const struct type *type, const char *declarator,
                    struct symbol *origin) {
    return spell(lowering, type, declarator, (struct witness){origin, "", ""});
}

static bool is_const_by_name(const struct type *type) {
    return type->name && type->name->kind == SYMBOL_TYPEDEF && type->name->type->is_const;
}

const char *declare_assignable(struct lowering *lowering, const struct type *type,
                               const char *declarator, struct symbol *origin) {
    while (is_const_by_name(type)) type = type->name->type;
    struct type plain = *type;
    plain.is_const = false;
    if (type->is_const && starts_with(plain.spelling, "const ")) plain.spelling += strlen("const ");
    return declare(lowering, &plain, declarator, origin);
}

static bool is_spelt_at_file_scope(const struct type *type) {
    if (type->name) return !type->name->owner && *type->name->name;
    if (type->kind == TYPE_ARRAY && type->length < 0) return false;
    EACH (parameter, type->parameters) {
        if (!is_spelt_at_file_scope(parameter)) return false;
    }
    return type->target ? is_spelt_at_file_scope(type->target) : type->kind != TYPE_OTHER;
}

static bool has_const_part(const struct type *type) {
    if (type->kind == TYPE_ARRAY)
        return type->is_const || type->target->is_const || has_const_part(type->target);
    if (type->kind != TYPE_RECORD) return false;
    EACH (field, type->tag->fields) {
        if (field->type->is_const || has_const_part(field->type)) return true;
    }
    return false;
}

bool can_be_stored(const struct type *type) {
    return is_spelt_at_file_scope(type) && !has_const_part(type) && !type->is_volatile &&
           !type->is_atomic && !type_find_lock(type) && !strstr(type->spelling, "va_list");
}

bool is_variably_modified(const struct type *type) {
    for (; type && type->kind != TYPE_FUNCTION; type = type->target)
        if (type->kind == TYPE_ARRAY && type->length == LENGTH_VARIABLE) return true;
    return false;
}

struct type *pointer_to(struct lowering *lowering, struct type *target) {
    struct type *pointer = NEW(lowering->arena, struct type);
    *pointer = (struct type){TYPE_POINTER, "", .target = target, .is_const = true};
    return pointer;
}
