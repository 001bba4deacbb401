#include "front/lexer.h"

#include "support/buffer.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { END = -1, LONGEST_RAW_DELIMITER = 16 };

const char *intern(struct spellings *spellings, const char *text, size_t length) {
    /* A table of numbers would fill the hash table, and numbers are never compared by address. */
    if (length && isdigit((unsigned char)*text)) return arena_copy(spellings->arena, text, length);
    char small[64];
    char *name = length < sizeof small ? small : arena_alloc(spellings->arena, length + 1);
    memcpy(name, text, length);
    name[length] = '\0';
    const char *known = table_get(&spellings->table, name);
    if (known) return known;
    known = arena_copy(spellings->arena, text, length);
    table_set(spellings->arena, &spellings->table, known, known);
    return known;
}

/* Like gcc, allows blanks between the backslash and the end of the line. */
static uint32_t past_splices(const struct source *source, uint32_t at) {
    while (source->text[at] == '\\') {
        uint32_t end = at + 1 + (uint32_t)strspn(source->text + at + 1, " \t");
        if (source->text[end] != '\n') break;
        at = end + 1;
    }
    return at;
}

static int peek(const struct lexer *lexer, unsigned ahead) {
    for (uint32_t at = lexer->at;; at++, ahead--) {
        at = past_splices(lexer->source, at);
        if (at >= lexer->source->length) return END;
        if (!ahead) return (unsigned char)lexer->source->text[at];
    }
}

static void advance(struct lexer *lexer, unsigned count) {
    for (; count; count--) {
        lexer->at = past_splices(lexer->source, lexer->at);
        lexer->at += lexer->at < lexer->source->length;
    }
}

static bool skip_comment(struct lexer *lexer) {
    if (peek(lexer, 0) != '/') return false;
    if (peek(lexer, 1) == '/') {
        while (peek(lexer, 0) != '\n' && peek(lexer, 0) != END) advance(lexer, 1);
        return true;
    }
    if (peek(lexer, 1) != '*') return false;
    advance(lexer, 2);
    for (int byte = peek(lexer, 0); byte != END; byte = peek(lexer, 0)) {
        if (byte == '*' && peek(lexer, 1) == '/') break;
        advance(lexer, 1);
    }
    advance(lexer, 2);
    return true;
}

static void skip_blanks(struct lexer *lexer, struct token *token) {
    for (;; token->has_space_before = true) {
        if (skip_comment(lexer)) continue;
        lexer->at = past_splices(lexer->source, lexer->at);
        int byte = peek(lexer, 0);
        if ((byte == '\n' || byte == END) && !token->starts_line) {
            token->starts_line = true;
            lexer->line_end = lexer->at;
        }
        if (byte == END || (byte && !isspace(byte))) return;
        advance(lexer, 1);
    }
}

/* The length of a no-break space, or of typographic or mathematical punctuation. */
static unsigned typographic_length(const struct lexer *lexer) {
    int first = peek(lexer, 0);
    if (first < 0x80) return 0;
    int second = peek(lexer, 1);
    if (first == 0xC2 && (second == 0xA0 || second == 0xAB || second == 0xBB)) return 2;
    if (first == 0xE2 && (second == 0x80 || (second >= 0x86 && second <= 0x89))) return 3;
    if (first == 0xEF && second == 0xBB && peek(lexer, 2) == 0xBF) return 3;
    bool follows_ascii = !lexer->at || (unsigned char)lexer->source->text[lexer->at - 1] < 0x80;
    return first < 0xC0 && follows_ascii;
}

static bool at_word_character(const struct lexer *lexer) {
    int byte = peek(lexer, 0);
    if (byte == '\\') return tolower(peek(lexer, 1)) == 'u';
    if (byte >= 0x80) return !typographic_length(lexer);
    return byte == '_' || byte == '$' || isalnum(byte);
}

static enum token_kind lex_quoted(struct lexer *lexer) {
    int quote = peek(lexer, 0);
    advance(lexer, 1);
    uint32_t after_quote = lexer->at;
    for (int byte = peek(lexer, 0); byte != quote; byte = peek(lexer, 0)) {
        if (byte == '\n' || byte == END) {
            lexer->at = after_quote;
            return TOKEN_STRAY;
        }
        advance(lexer, byte == '\\' ? 2 : 1);
    }
    advance(lexer, 1);
    return TOKEN_QUOTED;
}

static bool lex_raw_string(struct lexer *lexer) {
    const char *delimiter = lexer->source->text + lexer->at + 1;
    size_t length = strcspn(delimiter, "()\\\" \n");
    if (length > LONGEST_RAW_DELIMITER || delimiter[length] != '(') return false;
    for (const char *end = strchr(delimiter, ')'); end; end = strchr(end + 1, ')')) {
        if (strncmp(end + 1, delimiter, length) != 0 || end[length + 1] != '"') continue;
        lexer->at = (uint32_t)(end + length + 2 - lexer->source->text);
        return true;
    }
    return false;
}

static enum token_kind lex_word(struct lexer *lexer) {
    uint32_t start = lexer->at;
    while (at_word_character(lexer)) advance(lexer, 1);
    int next = peek(lexer, 0);
    char prefix[4] = {0};
    if ((next != '"' && next != '\'') || lexer->at - start >= sizeof prefix) return TOKEN_WORD;
    memcpy(prefix, lexer->source->text + start, lexer->at - start);
    if (is_one_of(prefix, "L u U u8")) return lex_quoted(lexer);
    bool is_raw = next == '"' && is_one_of(prefix, "R LR uR UR u8R") && lex_raw_string(lexer);
    return is_raw ? TOKEN_QUOTED : TOKEN_WORD;
}

static enum token_kind lex_number(struct lexer *lexer) {
    for (;;) {
        int byte = tolower(peek(lexer, 0));
        int next = peek(lexer, 1);
        if (((byte == 'e' || byte == 'p') && (next == '+' || next == '-')) ||
            (byte == '\'' && isxdigit(next)))
            advance(lexer, 2);
        else if (byte == '.' || at_word_character(lexer))
            advance(lexer, 1);
        else
            return TOKEN_NUMBER;
    }
}

static enum token_kind lex_punctuator(struct lexer *lexer) {
    int first = peek(lexer, 0);
    unsigned length = strchr("()[]{};,?~", first) ? 1 : 4;
    char text[5] = {0};
    for (unsigned i = 0; i < length && ispunct(peek(lexer, i)); i++) text[i] = (char)peek(lexer, i);
    for (; length > 1; text[--length] = '\0')
        if (text[length - 1] &&
            is_one_of(text, "... <<= >>= -> ++ -- << >> <= >= == != && || *= /= "
                            "%= += -= &= ^= |= ## <: :> <% %> %: %:%:"))
            break;
    advance(lexer, length);
    return ispunct(first) && !strchr("@`\\", first) ? TOKEN_PUNCTUATOR : TOKEN_STRAY;
}

static enum token_kind lex_kind(struct lexer *lexer) {
    int byte = peek(lexer, 0);
    if (byte == END) return TOKEN_END;
    if (isdigit(byte) || (byte == '.' && isdigit(peek(lexer, 1)))) return lex_number(lexer);
    if (at_word_character(lexer)) return lex_word(lexer);
    if (byte == '"' || byte == '\'') return lex_quoted(lexer);
    if (byte < 0x80) return lex_punctuator(lexer);
    advance(lexer, typographic_length(lexer));
    return TOKEN_STRAY;
}

static const struct {
    const char *written, *meant;
} digraphs[] = {{"<:", "["}, {":>", "]"}, {"<%", "{"}, {"%>", "}"}, {"%:", "#"}, {"%:%:", "##"}};

static void replace_digraph(struct token *token) {
    for (size_t i = 0; token->text[1] && i < COUNT_OF(digraphs); i++) {
        if (!token_is(token, digraphs[i].written)) continue;
        token->text = digraphs[i].meant;
        token->is_digraph = true;
    }
}

const char *as_written(const struct token *token) {
    for (size_t i = 0; token->is_digraph && i < COUNT_OF(digraphs); i++)
        if (token_is(token, digraphs[i].meant)) return digraphs[i].written;
    return token->text;
}

/* Joins continued lines. A zero byte in a literal becomes an escape, or it would end the text. */
static const char *spell(struct lexer *lexer, struct place place) {
    const char *text = place.source->text;
    size_t length = place.end - place.start;
    if (!memchr(text + place.start, '\n', length) && !memchr(text + place.start, '\0', length))
        return intern(lexer->spellings, text + place.start, length);
    struct buffer joined = {.arena = lexer->spellings->arena};
    for (uint32_t at = place.start; at < place.end; at = past_splices(place.source, at + 1))
        buffer_add(&joined, text[at] ? text + at : "\\000", text[at] ? 1 : 4);
    return intern(lexer->spellings, buffer_text(&joined), joined.length);
}

/* A name is the same whether its letters are written as such or by number. */
static const char *without_escapes(struct spellings *spellings, const char *word) {
    struct buffer plain = {.arena = spellings->arena};
    for (const char *at = word; *at; at++) {
        size_t digits = *at != '\\' ? 0 : at[1] == 'u' ? 4 : 8;
        bool is_escape = digits && strspn(at + 2, "0123456789abcdefABCDEF") >= digits;
        unsigned long code =
            is_escape ? strtoul(arena_copy(plain.arena, at + 2, digits), NULL, 16) : 0;
        if (code < 0xA0 || code > 0x10FFFF) {
            buffer_add(&plain, at, 1);
            continue;
        }
        buffer_add_utf8(&plain, (uint32_t)code);
        at += digits + 1;
    }
    return intern(spellings, buffer_text(&plain), plain.length);
}

struct token lex(struct lexer *lexer) {
    struct token token = {.starts_line = lexer->at == 0};
    skip_blanks(lexer, &token);
    token.place = (struct place){lexer->source, lexer->at, 0};
    token.kind = lex_kind(lexer);
    token.place.end = lexer->at;
    token.text = spell(lexer, token.place);
    if (token.kind == TOKEN_PUNCTUATOR) replace_digraph(&token);
    if (token.kind == TOKEN_WORD && strchr(token.text, '\\'))
        token.text = without_escapes(lexer->spellings, token.text);
    return token;
}

static enum directive_kind classify(const struct token *word) {
    if (token_in(word, "if ifdef ifndef")) return DIRECTIVE_IF;
    if (token_in(word, "elif elifdef elifndef else")) return DIRECTIVE_ELSE;
    if (token_is(word, "endif")) return DIRECTIVE_ENDIF;
    if (token_in(word, "include include_next import")) return DIRECTIVE_INCLUDE;
    if (token_is(word, "embed")) return DIRECTIVE_EMBED;
    if (token_is(word, "define")) return DIRECTIVE_DEFINE;
    if (token_is(word, "undef")) return DIRECTIVE_UNDEF;
    if (token_is(word, "pragma")) return DIRECTIVE_PRAGMA;
    return token_is(word, "line") || word->kind == TOKEN_NUMBER ? DIRECTIVE_LINE : DIRECTIVE_OTHER;
}

/* `*token` is the # on entry, and the first token of the next line on return. */
static struct directive *lex_directive(struct lexer *lexer, struct token *token) {
    struct arena *arena = lexer->spellings->arena;
    struct directive *directive = NEW(arena, struct directive);
    directive->place = token->place;
    for (*token = lex(lexer); !token->starts_line; *token = lex(lexer))
        PUSH(lexer->spellings->scratch, directive->words, *token);
    SEAL(arena, directive->words);
    directive->place.end = lexer->line_end;
    if (directive->words.count) directive->kind = classify(directive->words.items);
    return directive;
}

static void link_conditionals(struct arena *arena, const struct lexed_file *file) {
    LIST(struct directive *) open = {0};
    EACH (directive, file->directives) {
        if (directive->kind == DIRECTIVE_IF) {
            directive->opening = directive;
            PUSH(arena, open, directive);
        } else if (directive->kind == DIRECTIVE_ELSE || directive->kind == DIRECTIVE_ENDIF) {
            if (!open.count) continue;
            directive->opening = LAST(open)->opening;
            LAST(open)->next_branch = directive;
            LAST(open) = directive;
            open.count -= directive->kind == DIRECTIVE_ENDIF;
        }
    }
}

struct lexed_file lex_file(struct spellings *spellings, struct source *source) {
    struct lexer lexer = {.spellings = spellings, .source = source};
    struct lexed_file file = {.source = source};
    for (struct token token = lex(&lexer); token.kind != TOKEN_END;) {
        if (token.starts_line && token_is(&token, "#")) {
            PUSH(spellings->scratch, file.directives, lex_directive(&lexer, &token));
        } else {
            PUSH_LONG(spellings->scratch, file.tokens, token);
            token = lex(&lexer);
        }
    }
    struct directive *end = NEW(spellings->arena, struct directive);
    end->kind = DIRECTIVE_END_OF_FILE;
    end->place = (struct place){source, source->length, source->length};
    PUSH(spellings->scratch, file.directives, end);
    link_conditionals(spellings->scratch, &file);
    return file;
}

uint32_t skip_line(const struct source *source, uint32_t at) {
    struct lexer lexer = {.source = (struct source *)source, .at = at};
    for (;;) {
        lexer.at += (uint32_t)strcspn(source->text + lexer.at, "\n/\"'\\");
        int byte = peek(&lexer, 0);
        bool may_be_raw = byte == '"' && lexer.at && source->text[lexer.at - 1] == 'R';
        if (may_be_raw && lex_raw_string(&lexer)) continue;
        if (byte == '"' || byte == '\'')
            lex_quoted(&lexer);
        else if (!skip_comment(&lexer))
            advance(&lexer, 1);
        if (byte == '\n' || byte == END) return lexer.at;
    }
}
