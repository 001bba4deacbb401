/* An item is a declaration or a function, at file scope or in a monitor. After an error its tokens
 * become `;`, and the file is read again. A function keeps its head if the error is in its body.
 * Otherwise the names that the item declared are lost, and what uses them is erased in turn, since
 * errors there would only be echoes. */
#include "front/recovery.h"

#include "front/punctuation.h"
#include "front/scanner.h"
#include "front/slips.h"
#include "front/syntax.h"

#include <assert.h>

enum { MOST_READINGS = 20, MOST_ERASED = 100 };

struct item {
    struct span span;
    struct token *body; /* the `{` of a function or a monitor, or null */
    bool is_monitor;
};

struct recovery {
    struct unit *unit;
    struct table lost; /* names */
    bool has_erased;
};

static bool starts_monitor(const struct token *first) {
    return resembles(first + token_in(first, "static extern"), "monitor");
}

static bool opens_function(const struct token *brace) {
    return token_is(brace, "{") && token_in(brace - 1, ") const init destroy");
}

/* ---- Finding items by their brackets ---- */

static struct item item_from(struct token *first, const struct token *end) {
    struct item item = {{first, first}, .is_monitor = !first->enclosing && starts_monitor(first)};
    bool has_value = false;
    while (item.span.end < end && !item.body) {
        struct token *token = item.span.end;
        item.span.end = token_after(token);
        if (token_is(token, ";")) break;
        bool opens_body = item.is_monitor ? token_is(token, "{") : opens_function(token);
        bool is_literal = !item.is_monitor && token_in(item.span.end, ", ; . [") && has_value;
        has_value |= token_is(token, "=");
        if (opens_body && !is_literal) item.body = token;
    }
    item.is_monitor &= item.body != NULL;
    return item;
}

static struct item item_among(struct span items, const struct token *token) {
    struct item item = item_from(items.first, items.end);
    while (item.span.end <= token && item.span.end < items.end)
        item = item_from(item.span.end, items.end);
    bool is_in_member = item.is_monitor && span_holds(span_inside(item.body), token);
    return is_in_member ? item_among(span_inside(item.body), token) : item;
}

/* ---- Finding them by their layout, when brackets do not match ---- */

static bool leads_line(const struct token *token) {
    bool is_label = token_is(token + 1, ":");
    bool is_written = !token->expansion || token == token->expansion->span.first;
    return token->starts_line && is_written && !is_label;
}

/* The start of the last line, up to that of `token`, that is indented less than `limit`. A brace
 * on a line of its own belongs to what is above. */
static struct token *line_above(struct token *token, size_t limit) {
    for (; token[-1].kind != TOKEN_END; token--)
        if (leads_line(token) && !token_in(token, "{ } )") && indentation(token) < limit) break;
    return token;
}

static struct token *head_by_layout(struct token *token) {
    struct token *inner = NULL;
    struct token *outer = line_above(token, SIZE_MAX);
    while (indentation(outer) > 0 && outer[-1].kind != TOKEN_END) {
        inner = outer;
        outer = line_above(outer, indentation(outer));
    }
    return inner && starts_monitor(outer) ? inner : outer;
}

static struct item item_by_layout(struct token *token) {
    struct token *first = head_by_layout(token);
    struct item item = {.span = {first, first + 1}};
    size_t depth = indentation(first);
    for (struct token *next = first + 1; next->kind != TOKEN_END; item.span.end = ++next) {
        bool is_outer = leads_line(next) && indentation(next) <= depth;
        if (is_outer && (indentation(next) < depth || !token_in(next, "{ } )"))) break;
        if (!item.body && token_is(next, "{")) item.body = next;
        if (is_outer && token_is(next, "}")) {
            item.span.end = next + 1;
            break;
        }
    }
    bool has_room = item.body && item.body + 1 < item.span.end;
    if (!has_room || !opens_function(item.body)) item.body = NULL;
    return item;
}

/* ---- Erasing ---- */

static void erase_token(struct recovery *recovery, struct token *token, const char *text) {
    recovery->has_erased |= !token->is_erased;
    token->text = text;
    token->kind = TOKEN_PUNCTUATOR;
    token->is_erased = true;
    token->is_system_macro = token->is_painted = false;
}

static bool is_monitor_word(const struct token *token) {
    return token_in(token, "monitor type entry condition invariant discipline shared region when");
}

static void lose_names(struct recovery *recovery, struct span head) {
    unsigned parentheses = 0;
    for (struct token *token = head.first; token < head.end; token++) {
        parentheses += token_is(token, "(");
        parentheses -= parentheses && token_is(token, ")");
        bool is_last = token + 1 == head.end || token[1].starts_line;
        bool may_be_declared = is_identifier(token) && !is_monitor_word(token) &&
                               (is_last || token_in(token + 1, ", ; = [ ( ) { } :"));
        if (may_be_declared && (!parentheses || token_is(token - 2, "(")))
            table_set(recovery->unit->arena, &recovery->lost, token->text, token);
    }
}

static void erase(struct recovery *recovery, struct item item, const struct token *cause) {
    bool is_function = item.body && !item.is_monitor;
    bool keeps_head = is_function && cause > item.body;
    if (!keeps_head)
        lose_names(recovery, is_function ? (struct span){item.span.first, item.body} : item.span);
    for (struct token *token = keeps_head ? item.body + 1 : item.span.first; token < item.span.end;
         token++)
        erase_token(recovery, token, ";");
    if (keeps_head) erase_token(recovery, item.span.end - 1, "}");
}

static void erase_users_of_lost_names(struct recovery *recovery, struct span items) {
    while (!span_is_empty(items)) {
        struct item item = item_from(items.first, items.end);
        items.first = item.span.end;
        if (item.is_monitor) {
            erase_users_of_lost_names(recovery, span_inside(item.body));
            continue;
        }
        struct token *user = item.span.first;
        while (user < item.span.end && !table_get(&recovery->lost, user->text)) user++;
        if (user < item.span.end) erase(recovery, item, user);
    }
}

/* ---- Reading again ---- */

static void forget_syntax(struct unit *unit) {
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++) {
        token->match = token->enclosing = NULL;
        token->construct = NULL;
        token->symbol = NULL;
        token->is_resolved = false;
    }
    unit->constructs.count = unit->monitors.count = unit->functions.count = 0;
}

static struct token *token_of_error(const struct unit *unit, size_t index) {
    struct token *token = unit->tokens.first + order_of_message(unit->diagnostics, index);
    return token < unit->tokens.end ? token : unit->tokens.end - 1;
}

/* An error in what is erased already only shows that the head of that function has to go too. */
static bool is_echo(const struct unit *unit) {
    for (size_t i = 0; i < unit->diagnostics->messages.count; i++)
        if (token_of_error(unit, i)->is_erased) return true;
    return false;
}

static void erase_causes(struct recovery *recovery, bool has_brackets) {
    struct unit *unit = recovery->unit;
    size_t count = unit->diagnostics->messages.count;
    bool takes_heads = is_echo(unit);
    struct item *items = arena_alloc(unit->arena, count * sizeof *items);
    for (size_t i = 0; i < count; i++) {
        struct token *cause = token_of_error(unit, i);
        items[i] = has_brackets ? item_among(unit->tokens, cause) : item_by_layout(cause);
    }
    for (size_t i = 0; i < count; i++) {
        struct token *cause = token_of_error(unit, i);
        if (takes_heads && !cause->is_erased) continue;
        erase(recovery, items[i], takes_heads ? items[i].span.first : cause);
    }
}

enum reading { READ_WHOLE, READ_AGAIN, READ_NO_FURTHER };

/* The unit's diagnostics are empty at first. */
static enum reading read_once(struct recovery *recovery, enum discipline default_discipline,
                              struct diagnostics *all) {
    struct unit *unit = recovery->unit;
    const struct diagnostics *found = unit->diagnostics;
    recovery->has_erased = false;
    report_stray_characters(unit);
    bool has_brackets = !found->error_count && match_brackets(unit);
    if (has_brackets && recovery->lost.count) erase_users_of_lost_names(recovery, unit->tokens);
    if (recovery->has_erased) return READ_AGAIN;
    if (!found->error_count) report_slips(unit);
    if (!found->error_count) scan_unit(unit, default_discipline);
    if (!found->error_count) return READ_WHOLE;

    if (!is_echo(unit)) adopt_messages(all, found);
    if (found->error_count > MOST_ERASED) return READ_NO_FURTHER;
    erase_causes(recovery, has_brackets);
    return recovery->has_erased ? READ_AGAIN : READ_NO_FURTHER;
}

bool read_syntax(struct unit *unit, enum discipline default_discipline) {
    struct recovery recovery = {.unit = unit};
    struct diagnostics *all = unit->diagnostics;
    enum reading outcome = READ_AGAIN;
    for (unsigned i = 0; i < MOST_READINGS && outcome == READ_AGAIN; i++) {
        struct diagnostics found = {.arena = all->arena};
        if (i) forget_syntax(unit);
        unit->diagnostics = &found;
        outcome = read_once(&recovery, default_discipline, all);
        unit->diagnostics = all;
    }
    assert(outcome == READ_WHOLE || all->error_count);
    return outcome == READ_WHOLE;
}
