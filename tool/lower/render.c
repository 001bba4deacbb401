/* Copying the user's tokens, comments and macro uses. */
#include "lower/directives.h"
#include "lower/names.h"
#include "lower/quoting.h"
#include "lower/surroundings.h"

#include <ctype.h>
#include <string.h>

static bool is_in_output(const struct lowering *lowering, const struct token *token) {
    return is_inlined(lowering->plan, written_place(token).source);
}

static bool starts_its_text(const struct token *token) {
    return !token->expansion || token == token->expansion->span.first;
}

/* Shifts the line that starts `rest`, and returns where its unwritten part starts. */
static uint32_t shift_line(struct lowering *lowering, struct place rest) {
    const char *text = rest.source->text;
    int shift = lowering->pen.shift;
    if (shift > 0 && text[rest.start] != '\n') put(lowering, "%*s", shift, "");
    for (; shift < 0 && rest.start < rest.end && strchr(" \t", text[rest.start]); rest.start++)
        shift += text[rest.start] == '\t' ? 8 : 1;
    return rest.start;
}

void render_text(struct lowering *lowering, struct place place) {
    const char *text = place.source->text;
    while (place.start < place.end) {
        const char *newline = memchr(text + place.start, '\n', place.end - place.start);
        uint32_t end = newline ? (uint32_t)(newline - text) + 1 : place.end;
        output_add(lowering->pen.out, text + place.start, end - place.start);
        place.start = end;
        bool is_continued = newline && newline > text && newline[-1] == '\\';
        if (newline && !is_continued) place.start = shift_line(lowering, place);
    }
}

uint32_t lead_start(const struct lowering *lowering, const void *owner, uint32_t whole) {
    const uint32_t *rest = table_get_at(&lowering->leads, owner);
    return rest ? *rest : whole;
}

void skip_lead(struct lowering *lowering, const void *owner, uint32_t to) {
    uint32_t *rest = NEW(lowering->arena, uint32_t);
    *rest = to;
    table_set_at(lowering->arena, &lowering->leads, owner, rest);
}

static bool is_word_byte(char byte) {
    return isalnum((unsigned char)byte) || byte == '_' || byte == '$' || !isascii(byte);
}

/* Tokens that a macro put side by side must not be read as one. */
static bool would_join(const struct token *left, const struct token *right) {
    char last = left->text[strlen(left->text) - 1];
    char first = right->text[0];
    if (starts_double_colon(left)) return false;
    if (left->kind == TOKEN_NUMBER) return !strchr("()[]{},;", first);
    if (is_word_byte(last)) return right->kind != TOKEN_PUNCTUATOR;
    if (right->kind != TOKEN_PUNCTUATOR) return last == '.' && right->kind == TOKEN_NUMBER;
    return !strchr("()[]{},;", last) && !strchr("()[]{},;", first);
}

static void start_pending_line(struct lowering *lowering, bool starts_anyway) {
    if (lowering->pen.next_indent && !starts_anyway)
        output_new_line(lowering->pen.out, lowering->pen.next_indent - 1);
    lowering->pen.next_indent = 0;
}

static void render_own_lead(struct lowering *lowering, struct token *token) {
    struct place lead = {written_place(token).source, lead_start(lowering, token, token->lead),
                         written_place(token).start};
    bool is_plain = starts_its_text(token) && !lowering->pen.out->is_flat;
    if (is_plain) render_text(lowering, lead);
    if (!is_plain &&
        (token->has_space_before || (token[-1].kind != TOKEN_END && would_join(token - 1, token))))
        output_put(lowering->pen.out, " ");
    start_pending_line(lowering, is_plain && output_line_is_blank(lowering->pen.out));
}

void render_lead(struct lowering *lowering, struct token *token) {
    render_directives(lowering, token);
    if (is_in_output(lowering, token)) render_own_lead(lowering, token);
}

const char *take_line_comment(struct lowering *lowering, const struct token *token) {
    const struct directive *directive = token->directives;
    if (!starts_its_text(token) || (directive && directive->is_in_macro_call)) return "";
    const void *owner = directive ? (const void *)directive : token;
    uint32_t lead = lead_start(lowering, owner, directive ? directive->lead : token->lead);
    struct place next = directive ? directive->place : written_place(token);
    const char *text = next.source->text + lead;
    size_t length = strcspn(text, "\n");
    if (lead + length > next.start) return "";
    const char *comment = arena_copy(lowering->arena, text, length);
    const char *start = comment + strspn(comment, " \t");
    bool is_whole = starts_with(start, "//") ? !ends_with(start, "\\")
                                             : starts_with(start, "/*") && ends_with(start, "*/");
    if (!is_whole) return "";
    skip_lead(lowering, owner, lead + (uint32_t)length);
    return comment;
}

/* A directive among a macro's arguments is not portable, so there only newlines can catch up. */
static void move_to(struct lowering *lowering, const struct token *token) {
    struct output *out = lowering->pen.out;
    if (out->no_lines || out->is_flat) return;
    struct place place = written_place(token);
    struct position position = source_position(place.source, place.start);
    if (out->position.path == position.path && out->position.line == position.line) return;
    if (token_is(token, "}") && out->position.path && token->enclosing &&
        !token->enclosing->construct)
        return;
    if (!out->position.path || !is_in_system_macro(token) || output_line_is_blank(out))
        output_move_to(out, position);
}

static struct hook *hook_at(const struct lowering *lowering, const struct token *token,
                            const struct token *end) {
    struct hook *hook = lowering->hooks[token - lowering->unit->tokens.first];
    while (hook && (hook->is_active || hook->span.end > end)) hook = hook->next;
    return hook;
}

/* Flat text is used on a line that may have other macros than its own had. */
static bool is_unstable(const struct lowering *lowering, const struct expansion *use) {
    if (must_expand(lowering->plan, use)) return true;
    EACH (macro, use->macros) {
        if (lowering->pen.out->is_flat && is_changed_in_item(lowering, macro->name)) return true;
    }
    return false;
}

/* A word of an argument, and how it is spelt in the output. */
struct respelling {
    struct place place;
    const char *text;
};

struct respellings {
    LIST(struct respelling) list; /* by place */
};

static bool add_respelling(struct lowering *lowering, struct respellings *all,
                           struct respelling one) {
    size_t at = all->list.count;
    while (at && all->list.items[at - 1].place.start > one.place.start) at--;
    if (at && all->list.items[at - 1].place.start == one.place.start)
        return strcmp(all->list.items[at - 1].text, one.text) == 0;
    PUSH(lowering->arena, all->list, one);
    memmove(all->list.items + at + 1, all->list.items + at,
            (all->list.count - 1 - at) * sizeof one);
    all->list.items[at] = one;
    return true;
}

/* A macro's use stays if all that changes is words of its arguments, each in one way, and if the
 * macro does not look at their spelling. */
static bool can_stay(struct lowering *lowering, const struct expansion *use,
                     struct respellings *all) {
    bool changes = false;
    bool is_consistent = true;
    for (struct token *token = use->span.first; token < use->span.end; token++) {
        if (hook_at(lowering, token,
                    token > use->span.first ? lowering->unit->tokens.end : use->span.end))
            return false;
        const char *text = respell(lowering, token);
        if (text && (token->is_from_macro_body || use->quotes_arguments)) return false;
        changes |= text != NULL;
        if (token->kind == TOKEN_WORD && !token->is_from_macro_body)
            is_consistent &= add_respelling(
                lowering, all, (struct respelling){token->place, text ? text : token->text});
    }
    if (!changes) all->list.count = 0;
    return (!changes || is_consistent) && !is_unstable(lowering, use);
}

static bool render_macro_use(struct lowering *lowering, const struct expansion *use) {
    struct respellings respellings = {0};
    struct place rest = use->place;
    if (lowering->pen.out->is_flat &&
        memchr(rest.source->text + rest.start, '\n', rest.end - rest.start))
        return false;
    if (!can_stay(lowering, use, &respellings)) return false;
    for (size_t i = 0; i < respellings.list.count; i++) {
        struct respelling word = respellings.list.items[i];
        output_add(lowering->pen.out, rest.source->text + rest.start,
                   word.place.start - rest.start);
        output_put(lowering->pen.out, word.text);
        rest.start = word.place.end;
    }
    output_add(lowering->pen.out, rest.source->text + rest.start, rest.end - rest.start);
    return true;
}

/* A macro that names itself has been expanded once, and must not be again. */
static void render_painted(struct lowering *lowering, const struct token *token) {
    const struct macro *macro = table_get(&lowering->unit->macros, token->text);
    if (macro->is_function && !token_in(token - 1, ". ->")) {
        put(lowering, "(%s)", token->text);
        return;
    }
    output_new_line(lowering->pen.out, 0);
    put(lowering, "#pragma push_macro(\"%s\")\n#undef %s\n%s\n#pragma pop_macro(\"%s\")\n",
        token->text, token->text, token->text, token->text);
}

static void render_token(struct lowering *lowering, struct token *token) {
    const char *text = respell(lowering, token);
    struct place place = token->place;
    lowering->expands_macros |= token->is_from_macro_body;
    if (text)
        output_put(lowering->pen.out, text);
    else if (token->is_painted)
        render_painted(lowering, token);
    else if (token->expansion || lowering->pen.out->is_flat)
        output_put(lowering->pen.out, token->text);
    else
        output_add(lowering->pen.out, place.source->text + place.start, place.end - place.start);
}

static struct token *run_hook(struct lowering *lowering, struct hook *hook) {
    hook->is_active = true;
    hook->write(lowering, hook);
    hook->is_active = false;
    return hook->span.end;
}

/* Returns the token after those that it wrote. */
static struct token *render_next(struct lowering *lowering, struct span rest) {
    struct token *token = rest.first;
    struct hook *hook = hook_at(lowering, token, rest.end);
    const struct expansion *use = token->expansion;
    if (!is_in_output(lowering, token)) return token + 1;
    if (!hook || !hook->takes_lead) {
        surround_as_at(lowering, token);
        move_to(lowering, token);
    }
    if (hook) return run_hook(lowering, hook);
    if (use && token == use->span.first && use->span.end <= rest.end &&
        render_macro_use(lowering, use))
        return use->span.end;
    if (render_quoting_macro(lowering, rest)) return token[1].match + 1;
    render_token(lowering, token);
    return token + 1;
}

static void render_from(struct lowering *lowering, struct span span, bool with_lead) {
    for (; !span_is_empty(span); with_lead = true) {
        const struct hook *hook = hook_at(lowering, span.first, span.end);
        if (with_lead && hook && hook->takes_lead)
            render_directives(lowering, span.first);
        else if (with_lead)
            render_lead(lowering, span.first);
        else
            start_pending_line(lowering, false);
        span.first = render_next(lowering, span);
    }
}

void render(struct lowering *lowering, struct span span) {
    render_from(lowering, span, false);
}

void render_with_lead(struct lowering *lowering, struct span span) {
    render_from(lowering, span, true);
}

const char *render_flat(struct lowering *lowering, struct span span) {
    struct output *outer = lowering->pen.out;
    size_t next_indent = lowering->pen.next_indent;
    lowering->pen.next_indent = 0;
    lowering->pen.out = new_output(lowering);
    lowering->pen.out->is_flat = true;
    render(lowering, span);
    const char *text = buffer_text(&lowering->pen.out->text);
    lowering->pen.out = outer;
    lowering->pen.next_indent = next_indent;
    return text;
}
