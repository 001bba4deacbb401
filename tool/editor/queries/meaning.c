/* The type of a half-typed expression, read backwards from its end. */
#include "editor/queries/cursor.h"
#include "front/inquiry.h"
#include "front/syntax.h"

static const struct meaning unknown;

static struct meaning pointer_to(struct meaning object) {
    if (!object.type) return unknown;
    struct type *pointer = NEW(&command_arena, struct type);
    *pointer = (struct type){TYPE_POINTER, "", .target = (struct type *)object.type};
    return (struct meaning){.type = pointer};
}

/* `self` has a type in the model only if some function mentions it. */
static struct meaning of_self(struct monitor *monitor) {
    struct type *instance = NEW(&command_arena, struct type);
    *instance = (struct type){TYPE_RECORD, "", .monitor = monitor};
    return pointer_to((struct meaning){.type = instance});
}

static struct meaning of_symbol(const struct cursor *cursor, struct symbol *symbol) {
    if (!symbol) return unknown;
    if (symbol->monitor && symbol == symbol->monitor->self) return of_self(symbol->monitor);
    inquiry_complete(&cursor->analysis->unit, symbol);
    return (struct meaning){symbol->type, symbol, .is_shared = symbol->shared != NULL};
}

static struct meaning target_of(struct meaning whole) {
    bool has_target =
        whole.type && (whole.type->kind == TYPE_POINTER || whole.type->kind == TYPE_ARRAY);
    if (!has_target) return unknown;
    return (struct meaning){whole.type->target,
                            .is_shared = whole.is_shared && whole.type->kind == TYPE_ARRAY};
}

struct meaning receiver_of(const struct cursor *cursor, struct token *sign) {
    struct meaning left = meaning_before(cursor, sign);
    return token_is(sign, "->") ? target_of(left) : left;
}

struct symbols members_after(const struct cursor *cursor, struct token *sign) {
    struct meaning object = receiver_of(cursor, sign);
    if (!object.type) return (struct symbols){0};
    const struct monitor *own = cursor->scope.monitor;
    bool is_own = own && object.type->monitor == own && !is_member_name(sign - 1) &&
                  token_is(sign - 1, own->is_type ? "self" : own->name);
    if (!is_own) return scope_members(&cursor->scope, object.type, object.is_shared);
    struct symbols members = {0};
    size_t at = 0;
    for (struct symbol *member; (member = table_next(&own->names, &at));)
        PUSH(&command_arena, members.list, member);
    return members;
}

static struct meaning of_member(const struct cursor *cursor, struct token *name) {
    const struct type *object = receiver_of(cursor, name - 1).type;
    if (object && object->kind == TYPE_CONDITION)
        return (struct meaning){.operation = condition_operation_named(name->text)};
    struct symbols members = members_after(cursor, name - 1);
    EACH (member, members.list) {
        if (token_is(name, member->name)) return of_symbol(cursor, member);
    }
    return unknown;
}

static struct meaning of_type_name(const struct cursor *cursor, struct span words) {
    if (token_is(words.end - 1, "*")) {
        words.end--;
        return pointer_to(of_type_name(cursor, words));
    }
    if (token_in(words.end - 1, "const volatile")) words.end--;
    const struct token *name = words.end - 1;
    if (!token_in(name - 1, "struct union")) {
        struct symbol *symbol = scope_find(&cursor->scope, name->text);
        return symbol && symbol->kind == SYMBOL_TYPEDEF ? of_symbol(cursor, symbol) : unknown;
    }
    EACH (symbol, cursor->analysis->unit.symbols) {
        if (symbol->kind != SYMBOL_TAG || !token_is(name, symbol->name)) continue;
        struct type *record = NEW(&command_arena, struct type);
        *record = (struct type){TYPE_RECORD, "", .tag = symbol};
        return (struct meaning){.type = record};
    }
    return unknown;
}

static struct meaning of_expression(const struct cursor *cursor, struct span expression) {
    struct token *first = expression.first;
    struct span rest = {first + 1, expression.end};
    if (span_is_empty(expression)) return unknown;
    if (token_is(first, "*")) return target_of(of_expression(cursor, rest));
    if (token_is(first, "&")) return pointer_to(of_expression(cursor, rest));
    bool is_cast = token_is(first, "(") && first->match && token_is(first->match - 1, "*");
    if (is_cast) return of_type_name(cursor, span_inside(first));
    return meaning_before(cursor, span_find(expression, "+ -"));
}

struct meaning meaning_before(const struct cursor *cursor, struct token *end) {
    struct token *last = end - 1;
    if (token_in(last, "++ --")) return meaning_before(cursor, last);
    if (is_identifier(last))
        return is_member_name(last) ? of_member(cursor, last)
                                    : of_symbol(cursor, scope_find(&cursor->scope, last->text));
    if (!last->match || token_opens(last)) return unknown;
    if (token_is(last, "]")) return target_of(meaning_before(cursor, last->match));
    if (!token_is(last, ")")) return unknown;
    const struct type *callee = meaning_before(cursor, last->match).type;
    if (callee && callee->kind == TYPE_POINTER) callee = callee->target;
    if (callee && callee->kind == TYPE_FUNCTION) return (struct meaning){.type = callee->target};
    return of_expression(cursor, span_inside(last->match));
}
