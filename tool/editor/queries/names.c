#include "editor/queries/names.h"

#include "editor/format/lexemes.h"
#include "front/syntax.h"

uint32_t offset_in(const struct source *source, const json_t *parameters) {
    return (uint32_t)offset_of(source->text, source->length, value_at(parameters, "position"));
}

/* libclang never sees the prototype of a monitor's own function. */
static struct symbol *member_declared_by(const struct token *token) {
    const struct construct *around = token->enclosing ? token->enclosing->construct : NULL;
    if (!around || !around->monitor || !token_is(token + 1, "(")) return NULL;
    return table_get(&around->monitor->names, token->text);
}

struct symbol *symbol_named_by(const struct token *token) {
    if (token->kind != TOKEN_WORD || token->construct) return NULL;
    struct symbol *symbol = token->symbol ? token->symbol : member_declared_by(token);
    if (!symbol) return NULL;
    if (symbol->kind == SYMBOL_BARE_FIELD) return symbol->field;
    bool is_operation = symbol->kind == SYMBOL_FIELD && !symbol->token &&
                        condition_operation_named(symbol->name) &&
                        symbol->type->kind == TYPE_POINTER;
    if (is_operation) return NULL;
    return symbol->linked ? symbol->linked : symbol;
}

struct monitor *monitor_named_by(const struct symbol *symbol) {
    struct monitor *monitor = symbol->type->monitor;
    if (!monitor || symbol->owner || symbol->monitor || !same_word(symbol->name, monitor->name))
        return NULL;
    return symbol->kind == (monitor->is_type ? SYMBOL_TYPEDEF : SYMBOL_VARIABLE) ? monitor : NULL;
}

struct function *function_behind(const struct symbol *symbol) {
    bool is_alias = symbol->function && symbol->function->monitor && !symbol->monitor;
    return is_alias ? symbol->function : NULL;
}

enum operation operation_named_by(const struct analysis *analysis, const struct token *token) {
    if (!is_member_name(token) || !condition_operation_named(token->text)) return OPERATION_NONE;
    EACH (function, analysis->unit.functions) {
        if (!span_holds(function->span, token)) continue;
        EACH_NODE (node, function->body)
            if (node->kind == NODE_CONDITION && node->token == token) return node->operation;
    }
    return OPERATION_NONE;
}

struct place spelling_place(const struct token *token) {
    if (!token->is_from_macro_body) return token->place;
    EACH (macro, token->expansion->macros) {
        for (size_t i = 0; macro->defined_by && i < macro->body.count; i++) {
            const struct token *word = &macro->body.items[i];
            bool is_member = i && token_in(word - 1, ". ->");
            bool fits = !i || is_member == is_member_name(token);
            if (word->text == token->text && fits) return word->place;
        }
    }
    return (struct place){0};
}

static const struct token *lexeme_at(struct source *source, uint32_t offset) {
    struct span all = read_lexemes(&command_arena, source).all;
    for (const struct token *token = all.first; token < all.end; token++)
        if (token->kind == TOKEN_WORD && token->place.start <= offset && offset <= token->place.end)
            return token;
    return NULL;
}

struct word word_at(const struct analysis *analysis, const json_t *parameters) {
    const struct unit *unit = &analysis->unit;
    const struct token *lexeme = lexeme_at(unit->source, offset_in(analysis->text, parameters));
    if (!lexeme) return (struct word){0};
    struct word word = {lexeme->text, .place = lexeme->place};
    for (const struct token *token = unit->tokens.first; token < unit->tokens.end; token++) {
        if (!token_is(token, word.text) || token->is_system_macro) continue;
        struct place place = spelling_place(token);
        if (place.source != unit->source || place.start != word.place.start) continue;
        word.token = token;
        word.symbol = symbol_named_by(token);
        if (word.symbol) break;
    }
    if (!word.token) word.macro = table_get(&unit->macros, word.text);
    return word;
}
