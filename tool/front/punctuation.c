#include "front/punctuation.h"

#include <ctype.h>
#include <string.h>

static const struct {
    const char *character, *name, *meant;
} lookalikes[] = {
    {"\xC2\xA0", "a no-break space (U+00A0)", " "},
    {"\xA0", "a no-break space (byte 0xA0)", " "},
    {"\xE2\x80\xAF", "a narrow no-break space (U+202F)", " "},
    {"\xE2\x80\x89", "a thin space (U+2009)", " "},
    {"\xE2\x80\x8B", "a zero-width space (U+200B)", ""},
    {"\xEF\xBB\xBF", "a byte-order mark (U+FEFF)", ""},
    {"\xE2\x80\x9C", "a curly quote (U+201C)", "\""},
    {"\xE2\x80\x9D", "a curly quote (U+201D)", "\""},
    {"\xE2\x80\x98", "a curly quote (U+2018)", "'"},
    {"\xE2\x80\x99", "a curly quote (U+2019)", "'"},
    {"\x93", "a curly quote (byte 0x93)", "\""},
    {"\x94", "a curly quote (byte 0x94)", "\""},
    {"\x91", "a curly quote (byte 0x91)", "'"},
    {"\x92", "a curly quote (byte 0x92)", "'"},
    {"\xC2\xAB", "an angle quote (U+00AB)", "\""},
    {"\xC2\xBB", "an angle quote (U+00BB)", "\""},
    {"\xE2\x80\x93", "an en dash (U+2013)", "-"},
    {"\xE2\x80\x94", "an em dash (U+2014)", "--"},
    {"\xE2\x80\xA6", "an ellipsis (U+2026)", "..."},
    {"\xE2\x86\x92", "an arrow (U+2192)", "->"},
    {"\xE2\x88\x92", "a minus sign (U+2212)", "-"},
    {"\xE2\x89\xA0", "a not-equal sign (U+2260)", "!="},
    {"\xE2\x89\xA4", "a less-or-equal sign (U+2264)", "<="},
    {"\xE2\x89\xA5", "a greater-or-equal sign (U+2265)", ">="},
};

static void report_stray(struct unit *unit, struct token *token) {
    for (size_t i = 0; i < COUNT_OF(lookalikes); i++) {
        if (!token_is(token, lookalikes[i].character)) continue;
        const char *meant = lookalikes[i].meant;
        const char *advice = *meant == ' ' ? "type a plain space"
                             : *meant      ? arena_format(unit->arena, "type %s", meant)
                                           : "delete it";
        report_error(unit, span_of(token), "this is %s, as pasted from slides or a PDF; %s",
                     lookalikes[i].name, advice);
        return;
    }
    char last = token->text[strlen(token->text) - 1];
    if (last == '"' || last == '\'')
        report_error(unit, span_of(token), "missing terminating %c character", last);
    else if (last == '\x1A')
        report_error(unit, span_of(token), "this is DOS's end-of-file mark (Ctrl-Z); delete it");
    else if (last == '\x1B')
        report_error(unit, span_of(token),
                     "this is a terminal's colour code (byte 0x1B); delete it");
    else if (isgraph((unsigned char)last) || token->text[1])
        report_error(unit, span_of(token), "stray '%s' in program", token->text);
    else
        report_error(unit, span_of(token), "stray byte 0x%02X in program",
                     (unsigned char)token->text[0]);
}

static bool is_utf8(const char *text) {
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        unsigned lead = *at++;
        if (lead >= 0x80 && lead < 0xC2) return false;
        for (int more = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0); more; more--)
            if ((*at++ & 0xC0) != 0x80) return false;
    }
    return true;
}

/* A system macro may turn anything into a string. */
static struct token *past_macro_arguments(struct token *token) {
    unsigned depth = 0;
    do {
        token++;
        depth += token_is(token, "(");
        depth -= token_is(token, ")");
    } while (depth && token[1].kind != TOKEN_END);
    return token;
}

void report_stray_characters(struct unit *unit) {
    const struct token *excused_until = unit->tokens.first - 1;
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++) {
        if (token > excused_until && token->is_system_macro && token_is(token + 1, "("))
            excused_until = past_macro_arguments(token);
        bool is_excused = token <= excused_until && token_in(token, "@ ` \\");
        if (token->kind == TOKEN_STRAY && !is_excused) report_stray(unit, token);
        if (token->kind == TOKEN_WORD && !is_utf8(token->text))
            report_error(unit, span_of(token),
                         "this name is not UTF-8; save the file as UTF-8, or write the name "
                         "without accents");
    }
}

size_t indentation(const struct token *token) {
    struct place line = source_line_around(token->place.source, token->place.start);
    size_t width = 0;
    for (const char *at = line.source->text + line.start; *at == ' ' || *at == '\t'; at++)
        width += *at == '\t' ? 8 - width % 8 : 1;
    return width;
}

static const char *closer_of(const struct token *opening) {
    return token_is(opening, "{") ? "}" : token_is(opening, "(") ? ")" : "]";
}

/* The line that a block's indentation is measured from: that of `if`, not of its last operand. */
static size_t block_indentation(const struct token *brace) {
    return indentation(!brace->starts_line && token_is(brace - 1, ")") ? brace[-1].match : brace);
}

/* Too few `}` show only at the end of the file, but the layout tells where one was meant: before
 * the first line that is indented no deeper than the block that it is in. */
static bool report_by_layout(struct unit *unit, const struct token *stop) {
    for (struct token *token = unit->tokens.first; token < stop; token++) {
        struct token *brace = token_is(token, "}") ? token->match : token->enclosing;
        if (!token->starts_line || token->expansion || !brace || !token_is(brace, "{")) continue;
        if (token_in(token, "case default") || token_is(token + 1, ":")) continue;
        size_t outer = block_indentation(brace);
        if (indentation(token) + token_is(token, "}") > outer) continue;
        bool is_flush = brace[1].starts_line && indentation(brace + 1) <= outer;
        if (is_flush && (!token_is(token, "}") || indentation(token) >= outer)) continue;
        report_missing(unit, is_flush ? brace : token - 1, "}", "expected '}'");
        report_note(unit, span_of(brace), "to match this '{'");
        return true;
    }
    return false;
}

/* The next line is not indented, although the file does indent its blocks. */
static bool has_nothing_indented(const struct token *brace, const struct token *stop) {
    size_t outer = block_indentation(brace);
    if (!brace[1].starts_line || indentation(brace + 1) > outer) return false;
    for (const struct token *token = brace + 1; token < stop; token++)
        if (token->starts_line && indentation(token) > outer) return true;
    return false;
}

static void report_unclosed(struct unit *unit, struct token *opening, struct token *stop) {
    if (token_is(opening, "{") && report_by_layout(unit, stop)) return;
    struct token *end = stop;
    if (token_is(opening, "{") && has_nothing_indented(opening, stop)) end = opening + 1;
    if (!token_is(opening, "{"))
        end =
            span_find((struct span){opening + 1, stop}, token_is(opening - 1, "for") ? "{" : "; {");
    report_missing(unit, end - 1, closer_of(opening), "expected '%s'", closer_of(opening));
    report_note(unit, span_of(opening), "to match this '%s'", opening->text);
}

/* Whether the lines from `first` on are laid out as a block, and end with its `}`. */
static bool is_block_without_brace(const struct token *first) {
    const struct token *last = first - 1;
    if (!first->starts_line || token_is(first, "{")) return false;
    if (last->kind != TOKEN_WORD && !token_is(last, ")")) return false;
    size_t outer = indentation(last->match ? last->match : last);
    const struct token *token = first;
    while (token->kind != TOKEN_END && (!token->starts_line || indentation(token) > outer)) token++;
    return token > first && token_is(token, "}") && indentation(token) == outer;
}

static bool report_missing_brace(struct unit *unit, const struct token *closing) {
    for (struct token *token = unit->tokens.first + 1; token < closing; token++) {
        if (token->enclosing && !token_is(token->enclosing, "{")) continue;
        if (!is_block_without_brace(token)) continue;
        report_missing(unit, token - 1, " {", "expected '{'");
        return true;
    }
    return false;
}

static void report_unopened(struct unit *unit, struct token *closing) {
    if (token_is(closing, "}") && report_missing_brace(unit, closing)) return;
    for (struct token *token = unit->tokens.first; token < closing; token++) {
        if (!token_is(closing, "}") || !token_is(token, "}") || !token->starts_line) continue;
        if (indentation(token) <= block_indentation(token->match)) continue;
        report_error(unit, span_of(token),
                     "this '}' has no '{' at its indentation; is one missing?");
        report_note(unit, span_of(token->match), "it closes this '{'");
        return;
    }
    report_error(unit, span_of(closing), "this '%s' closes nothing", closing->text);
}

bool match_brackets(struct unit *unit) {
    struct token *open = NULL;
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++) {
        token->enclosing = open;
        if (token->kind != TOKEN_PUNCTUATOR) continue;
        if (strchr("([{", token->text[0])) open = token;
        if (!strchr(")]}", token->text[0])) continue;
        if (!open || (token_is(open, "{") && !token_is(token, "}"))) {
            report_unopened(unit, token);
            return false;
        }
        if (!token_is(token, closer_of(open))) {
            report_unclosed(unit, open, token);
            return false;
        }
        open->match = token;
        token->match = open;
        token->enclosing = open = open->enclosing;
    }
    if (open) report_unclosed(unit, open, unit->tokens.end);
    return !open;
}
