#include "editor/queries/cursor.h"
#include "editor/queries/description.h"
#include "editor/queries/names.h"
#include "front/syntax.h"

#include <ctype.h>
#include <string.h>

/* An editor asks again as the word grows, if it is told that the list is incomplete. */
enum { MOST_ITEMS = 200, MOST_DESCRIBED = 30, FORMAT_SNIPPET = 2 };

enum item_kind {
    ITEM_METHOD = 2,
    ITEM_FUNCTION = 3,
    ITEM_FIELD = 5,
    ITEM_VARIABLE = 6,
    ITEM_CLASS = 7,
    ITEM_KEYWORD = 14,
    ITEM_SNIPPET = 15,
    ITEM_ENUMERATOR = 20,
    ITEM_CONSTANT = 21
};

enum snippet_place {
    AT_FILE_SCOPE = 1,
    AT_MEMBER = 2,
    AT_STATEMENT = 4,
    AT_HELD_STATEMENT = 8,
    AT_MONITOR_STATEMENT = 16
};

static const struct {
    const char *label;
    unsigned positions;
    const char *body;
} snippets[] = {
    {"monitor", AT_FILE_SCOPE, "monitor ${1:Name} {\n\t$0\n}"},
    {"monitor type", AT_FILE_SCOPE, "monitor type ${1:Name} {\n\t$0\n}"},
    {"shared", AT_FILE_SCOPE | AT_STATEMENT, "shared struct {\n\t$0\n} ${1:name};"},
    {"entry", AT_MEMBER, "entry ${1:void} ${2:name}(${3:void}) {\n\t$0\n}"},
    {"entry when", AT_MEMBER, "entry ${1:void} ${2:name}(${3:void}) when (${4:guard}) {\n\t$0\n}"},
    {"condition", AT_MEMBER | AT_MONITOR_STATEMENT, "condition ${1:name};"},
    {"invariant", AT_MEMBER, "invariant (${1:truth});"},
    {"init", AT_MEMBER, "init {\n\t$0\n}"},
    {"destroy", AT_MEMBER, "destroy {\n\t$0\n}"},
    {"discipline", AT_MEMBER, "discipline ${1|hoare,no_barging,mesa|};"},
    {"region", AT_STATEMENT, "region ${1:object} {\n\t$0\n}"},
    {"region when", AT_STATEMENT, "region ${1:object} when (${2:guard}) {\n\t$0\n}"},
    {"parbegin", AT_STATEMENT, "parbegin {\n\t$0\n}"},
    {"parfor", AT_STATEMENT, "parfor (int ${1:i} = 0; $1 < ${2:count}; $1++) {\n\t$0\n}"},
    {"outside", AT_HELD_STATEMENT, "outside {\n\t$0\n}"},
    {"await", AT_HELD_STATEMENT, "await (${1:guard});"},
};

static const char keywords[] =
    "break case char const continue default do double else enum extern float for goto if inline "
    "int long restrict return short signed sizeof static struct switch typedef union unsigned void "
    "volatile when while _Alignas _Alignof _Atomic _Bool _Generic _Static_assert _Thread_local";

struct offer {
    const struct cursor *cursor;
    json_t *items, *range;
    struct table taken;
    bool is_incomplete;
};

/* The first letter, and the others in order. */
static bool matches(const char *name, const char *prefix) {
    if (*prefix && tolower((unsigned char)*name) != tolower((unsigned char)*prefix)) return false;
    for (; *name && *prefix; name++)
        prefix += tolower((unsigned char)*name) == tolower((unsigned char)*prefix);
    return !*prefix;
}

/* Null if it is not offered. The order of the calls is the order of the list. */
static json_t *add(struct offer *offer, const char *label, enum item_kind kind) {
    if (!matches(label, offer->cursor->prefix) || table_get(&offer->taken, label)) return NULL;
    size_t count = json_array_size(offer->items);
    offer->is_incomplete |= count == MOST_ITEMS;
    if (offer->is_incomplete) return NULL;
    table_set(&command_arena, &offer->taken, label, label);
    json_t *text = text_value(label);
    json_t *item =
        json_pack("{s:o, s:i, s:s, s:{s:O, s:O}}", "label", text, "kind", kind, "sortText",
                  formatted("%d%03zu", !starts_with(label, offer->cursor->prefix), count),
                  "textEdit", "range", offer->range, "newText", text);
    json_array_append_new(offer->items, item);
    return item;
}

static void explain(json_t *item, struct description description) {
    json_object_set_new(item, "detail", text_value(description.declaration));
    if (description.comment)
        json_object_set_new(item, "documentation", text_value(description.comment));
}

static enum item_kind kind_of(const struct symbol *symbol) {
    switch (symbol->kind) {
    case SYMBOL_FUNCTION: return symbol->monitor ? ITEM_METHOD : ITEM_FUNCTION;
    case SYMBOL_TYPEDEF:
    case SYMBOL_TAG: return ITEM_CLASS;
    case SYMBOL_ENUMERATOR: return ITEM_ENUMERATOR;
    case SYMBOL_FIELD:
    case SYMBOL_STATE: return ITEM_FIELD;
    case SYMBOL_CONSTANT: return ITEM_CONSTANT;
    default: return ITEM_VARIABLE;
    }
}

static void add_symbols(struct offer *offer, struct symbols symbols) {
    EACH (symbol, symbols.list) {
        json_t *item = add(offer, symbol->name, kind_of(symbol));
        if (item) explain(item, describe_symbol(offer->cursor->analysis, symbol));
    }
}

/* ---- After `.` and `->` ---- */

static void add_members(struct offer *offer, struct token *sign) {
    const struct type *type = receiver_of(offer->cursor, sign).type;
    if (!type || type->is_semaphore) return;
    if (type->kind != TYPE_CONDITION) add_symbols(offer, members_after(offer->cursor, sign));
    for (enum operation each = 0; type->kind == TYPE_CONDITION && each < OPERATION_COUNT; each++) {
        if (traits_of(each)->operand != OPERAND_CONDITION) continue;
        json_t *item = add(offer, traits_of(each)->name, ITEM_METHOD);
        if (item) explain(item, describe_operation(each));
    }
}

/* ---- Elsewhere ---- */

static unsigned positions_of(const struct cursor *cursor) {
    const struct scope *scope = &cursor->scope;
    const struct token *before = cursor->word - 1;
    if (before->kind != TOKEN_END && !token_in(before, "; { } ) : else do static")) return 0;
    if (!scope->function) return scope->monitor ? AT_MEMBER : AT_FILE_SCOPE;
    if (scope->monitor) return AT_STATEMENT | AT_HELD_STATEMENT | AT_MONITOR_STATEMENT;
    return AT_STATEMENT | (scope->held.count ? AT_HELD_STATEMENT : 0);
}

static void add_constructs(struct offer *offer) {
    unsigned positions = positions_of(offer->cursor);
    bool takes_snippets = editor_supports("completion.completionItem.snippetSupport");
    for (size_t i = 0; i < COUNT_OF(snippets); i++) {
        if (!(snippets[i].positions & positions)) continue;
        if (!takes_snippets && strchr(snippets[i].label, ' ')) continue;
        json_t *item = add(offer, snippets[i].label, takes_snippets ? ITEM_SNIPPET : ITEM_KEYWORD);
        if (!item || !takes_snippets) continue;
        json_object_set_new(item, "insertTextFormat", json_integer(FORMAT_SNIPPET));
        json_object_set_new(value_at(item, "textEdit"), "newText", json_string(snippets[i].body));
    }
    const struct scope *scope = &offer->cursor->scope;
    if (scope->function && (scope->monitor || scope->held.count))
        add(offer, "await_for", ITEM_KEYWORD);
}

/* Not the runtime's, which only generated code uses; and reserved ones only on request. */
static bool is_for_users(const char *name, const char *prefix) {
    if (*name == '_' && *prefix != '_') return false;
    return !strcasestr(name, "monc_") || is_one_of(name, "monc_choose monc_assume monc_server");
}

static void add_macros(struct offer *offer, bool wants_own) {
    size_t at = 0;
    for (const struct macro *macro;
         (macro = table_next(&offer->cursor->analysis->unit.macros, &at));) {
        bool is_own = macro->origin == ORIGIN_USER;
        if (is_own != wants_own || !matches(macro->name, offer->cursor->prefix)) continue;
        if (!is_own && !is_for_users(macro->name, offer->cursor->prefix)) continue;
        json_t *item = add(offer, macro->name, ITEM_CONSTANT);
        if (item) explain(item, describe_macro(macro));
    }
}

/* Each description costs a search of libclang's tree, so a long list goes without. */
static void add_system_names(struct offer *offer) {
    const struct analysis *analysis = offer->cursor->analysis;
    const char *prefix = offer->cursor->prefix;
    struct symbols exact = {0}, loose = {0};
    size_t at = 0;
    for (struct symbol *symbol; (symbol = table_next(&analysis->unit.file_scope, &at));) {
        if (symbol->token || !matches(symbol->name, prefix) || !is_for_users(symbol->name, prefix))
            continue;
        struct symbols *fitting = starts_with(symbol->name, prefix) ? &exact : &loose;
        PUSH(&command_arena, fitting->list, symbol);
    }
    if (exact.list.count <= MOST_DESCRIBED) add_symbols(offer, exact);
    EACH (symbol, exact.list) add(offer, symbol->name, kind_of(symbol));
    add_macros(offer, false);
    EACH (symbol, loose.list) add(offer, symbol->name, kind_of(symbol));
}

static void add_tags(struct offer *offer) {
    EACH (symbol, offer->cursor->analysis->unit.symbols) {
        if (symbol->kind == SYMBOL_TAG && *symbol->name &&
            symbol->token < offer->cursor->scope.next)
            add(offer, symbol->name, ITEM_CLASS);
    }
}

static void add_words(struct offer *offer, const char *text) {
    struct words words = words_split(text);
    EACH (word, words) {
        if (is_for_users(word, offer->cursor->prefix)) add(offer, word, ITEM_KEYWORD);
    }
}

static void add_all(struct offer *offer) {
    struct token *before = offer->cursor->word - 1;
    if (token_in(before, ". ->")) {
        add_members(offer, before);
    } else if (token_in(before, "struct union enum")) {
        add_tags(offer);
    } else if (token_is(before, "discipline")) {
        add_words(offer, "hoare no_barging mesa");
    } else {
        add_constructs(offer);
        add_symbols(offer, scope_names(&offer->cursor->scope));
        add_macros(offer, true);
        add_words(offer, keywords);
        add_system_names(offer);
    }
}

json_t *query_completion(struct analysis *analysis, const json_t *parameters) {
    struct cursor cursor;
    struct offer offer = {&cursor, .items = json_array()};
    bool is_triggered = string_at(parameters, "context.triggerCharacter") != NULL;
    bool is_code = find_cursor(&cursor, analysis, parameters) && !cursor.is_in_literal;
    /* The editor asks after each `>`, not only after `->`. */
    if (is_code && (!is_triggered || is_member_name(cursor.word))) {
        offer.range = range_value(cursor.place);
        add_all(&offer);
        json_decref(offer.range);
    }
    return json_pack("{s:b, s:o}", "isIncomplete", offer.is_incomplete, "items", offer.items);
}
