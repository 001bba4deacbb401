/* Attributes. libclang names few of them, and shows none of their arguments. */
#include "front/clang.h"
#include "front/syntax.h"
#include "model/attribute.h"

#include <string.h>

static size_t word_length(const char *text) {
    return strspn(text, "_abcdefghijklmnopqrstuvwxyz");
}

static bool clang_attribute_is(struct clang *clang, CXCursor cursor, const char *names) {
    if (!clang_isAttribute(cursor.kind)) return false;
    size_t offset = 0;
    const char *text = clang_spelt_at(clang, cursor, &offset);
    /* One that comes from the command line cannot be read, so it may be any. */
    if (!text) return cursor.kind == CXCursor_UnexposedAttr;
    text += offset;
    const char *after = text + word_length(text);
    after += strspn(after, " ");
    if (*after == ':') text = after + strspn(after, ": ");
    return is_one_of(arena_copy(clang->arena, text, word_length(text)), names);
}

static bool has_attribute(struct clang *clang, CXCursor declaration, const char *names) {
    if (!clang_Cursor_hasAttrs(declaration)) return false;
    struct cursors children = clang_children(clang, declaration);
    for (size_t i = 0; i < children.list.count; i++)
        if (clang_attribute_is(clang, children.list.items[i], names)) return true;
    return false;
}

bool has_cleanup_attribute(struct clang *clang, CXCursor variable) {
    return has_attribute(clang, variable, "cleanup __cleanup__");
}

static bool builds_shared_library(const struct unit *unit) {
    return table_get(&unit->macros, "__PIC__") && !table_get(&unit->macros, "__PIE__");
}

bool may_be_replaced(struct clang *clang, CXCursor function) {
    if (clang_getCursorLinkage(function) != CXLinkage_External) return false;
    if (has_attribute(clang, function, "weak __weak__")) return true;
    if (!clang_isCursorDefinition(function)) return false;
    /* A call of an inline function may go to an external definition instead. */
    if (clang_Cursor_isFunctionInlined(function))
        return !has_attribute(clang, function, "always_inline __always_inline__");
    return builds_shared_library(clang->unit) &&
           clang_getCursorVisibility(function) == CXVisibility_Default;
}

static void note_weak(const struct unit *unit, const char *name) {
    struct symbol *function = table_get(&unit->file_scope, name);
    if (function) function->is_weak = true;
}

void note_weak_pragmas(const struct unit *unit) {
    EACH (directive, unit->directives) {
        const struct token *words = directive->words.items;
        bool has_operand = directive->kind == DIRECTIVE_PRAGMA && directive->words.count > 2;
        if (has_operand && token_is(&words[1], "weak")) note_weak(unit, words[2].text);
    }
    static const char pragma[] = "\"weak ";
    for (const struct token *token = unit->tokens.first; token < unit->tokens.end; token++) {
        if (token->kind != TOKEN_QUOTED || !token_is(token - 2, "_Pragma")) continue;
        if (!starts_with(token->text, pragma)) continue;
        const char *name = token->text + strlen(pragma);
        name += strspn(name, " ");
        note_weak(unit, arena_copy(unit->arena, name, strcspn(name, " =\"")));
    }
}

static struct symbol *bare_field_at(const struct unit *unit, const struct token *word) {
    struct symbol *innermost = NULL;
    EACH (region, unit->constructs) {
        if (region->keyword > word) break;
        if (region->kind != CONSTRUCT_REGION || !span_holds(region->span, word)) continue;
        for (size_t i = 0; i < region->bare_names.count && word >= region->object.end; i++)
            if (region->bare_names.items[i].name == word->text)
                innermost = region->bare_names.items[i].symbol;
    }
    return innermost;
}

static struct symbol *look_up(const struct unit *unit, const struct function *function,
                              const struct token *word) {
    struct symbol *local = find_local(function, word->text, word);
    struct symbol *field = bare_field_at(unit, word);
    if (field && !(local && local->token > field->region->keyword)) return field;
    if (local) return local;
    const struct monitor *monitor = function->monitor;
    struct symbol *member = monitor ? table_get(&monitor->names, word->text) : NULL;
    if (member) return member;
    if (monitor && monitor->self && token_is(word, "self")) return monitor->self;
    return table_get(&unit->file_scope, word->text);
}

static void resolve_argument(const struct unit *unit, const struct function *function,
                             struct token *word) {
    if (word->is_resolved || word->symbol || word->kind != TOKEN_WORD) return;
    if (is_member_name(word) || token_in(word - 1, "struct union enum")) return;
    if (!is_expression_in_attribute(word)) return;
    word->symbol = look_up(unit, function, word);
    word->is_resolved = word->symbol != NULL;
}

void resolve_attribute_arguments(const struct unit *unit, const struct function *function) {
    struct span body = function->body->span;
    for (struct token *token = body.first; token < body.end; token++)
        resolve_argument(unit, function, token);
}

/* A cleanup among the specifiers is for each declarator; any other is for the one that has it. */
struct token *cleanup_name(const struct node *declaration) {
    struct token *found = NULL;
    for (struct token *token = declaration_start(declaration->parent->span.first);
         token < declaration->parent->span.end; token++) {
        bool is_past = token > declaration->token && token_in(token, ", ; =") &&
                       token->enclosing == declaration->parent->span.end[-1].enclosing;
        if (is_past) break;
        if (names_cleanup(token)) found = token;
    }
    return found;
}
