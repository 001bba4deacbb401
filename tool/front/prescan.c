#include "front/prescan.h"

#include "front/lexer.h"
#include "support/buffer.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

struct prescan {
    struct spellings spellings;
    struct table seen;
    const char *const *include_dirs;
    size_t count;
};

static bool file_needs_translation(struct prescan *scan, const char *path);

static bool is_word(const struct token *token, const char *word) {
    return tolower((unsigned char)token->text[0]) == word[0] && strcasecmp(token->text, word) == 0;
}

/* At the end of a line or of a macro's argument, anything may come to follow the word. */
static bool may_start_construct(const struct token *token, bool is_open_ended) {
    if (token->kind != TOKEN_WORD) return false;
    if (is_word(token, "parbegin") || is_word(token, "parfor") || is_word(token, "cobegin"))
        return true;
    if (is_word(token, "monitor") || is_word(token, "shared") || is_word(token, "semaphore") ||
        is_word(token, "binary_semaphore"))
        return is_open_ended || token[1].kind == TOKEN_WORD;
    if (is_word(token, "region"))
        return is_open_ended || token[1].kind == TOKEN_WORD || token_in(token + 1, "* (");
    return false;
}

static bool holds_suspect(const struct token *tokens, size_t count, bool in_directive) {
    for (size_t i = 0; i < count; i++) {
        bool is_open_ended = i + 1 == count || (token_in(&tokens[i + 1], ", )") &&
                                                (!i || token_in(&tokens[i - 1], "( ,")));
        if (may_start_construct(&tokens[i], is_open_ended)) return true;
        if (tokens[i].kind == TOKEN_STRAY && !in_directive && !isascii(tokens[i].text[0]))
            return true;
    }
    return false;
}

static bool is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static bool include_needs_translation(struct prescan *scan, const struct directive *include) {
    struct arena *arena = scan->spellings.arena;
    if (include->words.count < 2) return false;
    const struct source *source = include->place.source;
    const char *opening = source->text + include->words.items[1].place.start;
    if (*opening != '"' && *opening != '<') return true;
    const char *name = arena_copy(arena, opening + 1, strcspn(opening + 1, "\">\n"));
    if (ends_with(name, ".mh") || starts_with(name, "monc/")) return true;
    if (*name == '/') return is_file(name) && file_needs_translation(scan, name);

    const char *beside = arena_format(arena, "%s%s", directory_of(arena, source->path), name);
    if (*opening == '"' && is_file(beside) && file_needs_translation(scan, beside)) return true;
    for (size_t i = 0; i < scan->count; i++) {
        const char *path = arena_format(arena, "%s/%s", scan->include_dirs[i], name);
        if (is_file(path) && file_needs_translation(scan, path)) return true;
    }
    return false;
}

static bool line_needs_translation(struct prescan *scan, const char *path, const char *text,
                                   size_t length) {
    struct source *line = source_from_bytes(scan->spellings.arena, path, text, length);
    struct lexed_file file = lex_file(&scan->spellings, line);
    const struct directive *directive = file.directives.items[0];
    if (directive->kind == DIRECTIVE_INCLUDE) return include_needs_translation(scan, directive);
    if (directive->kind == DIRECTIVE_DEFINE)
        return holds_suspect(directive->words.items, directive->words.count, true);
    return holds_suspect(file.tokens.items, file.tokens.count, false);
}

static bool has_prefix(const char *text, const char *prefix) {
    return (text[1] | 0x20) == prefix[1] && strncasecmp(text, prefix, strlen(prefix)) == 0;
}

/* Most lines need not even be split into tokens. A backslash may be joining a word's halves. */
static bool deserves_a_look(const char *at, const char *end) {
    for (; at < end; at++) {
        bool is_suspect = false;
        switch (*at | 0x20) {
        case 'c': is_suspect = has_prefix(at, "cobegin"); break;
        case 'i': is_suspect = has_prefix(at, "include") || has_prefix(at, "import"); break;
        case 'm': is_suspect = has_prefix(at, "monitor"); break;
        case 'p': is_suspect = has_prefix(at, "parbegin") || has_prefix(at, "parfor"); break;
        case 'r': is_suspect = has_prefix(at, "region"); break;
        case 's': is_suspect = has_prefix(at, "shared") || has_prefix(at, "semaphore"); break;
        default: is_suspect = !isascii(*at) || (*at == '\\' && at[1] == '\n');
        }
        if (is_suspect) return true;
    }
    return false;
}

static bool is_first_visit(struct prescan *scan, const struct stat *status) {
    const char *identity = arena_format(scan->spellings.arena, "%ju:%ju", (uintmax_t)status->st_dev,
                                        (uintmax_t)status->st_ino);
    if (table_get(&scan->seen, identity)) return false;
    table_set(scan->spellings.arena, &scan->seen, identity, identity);
    return true;
}

static bool file_needs_translation(struct prescan *scan, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) return true;
    if (!is_first_visit(scan, &status)) return false;
    const char *problem = NULL;
    struct source *source = source_load(scan->spellings.arena, path, &problem);
    if (!source || source->was_utf16) return true;

    for (uint32_t at = 0, end = 0; at < source->length; at = end) {
        end = skip_line(source, at);
        if (deserves_a_look(source->text + at, source->text + end) &&
            line_needs_translation(scan, source->path, source->text + at, end - at))
            return true;
    }
    return false;
}

bool prescan_needs_translation(const char *path, const char *const *include_dirs, size_t count) {
    struct arena arena = {0};
    struct prescan scan = {.spellings = {.arena = &arena, .scratch = &arena},
                           .include_dirs = include_dirs,
                           .count = count};
    bool needed = file_needs_translation(&scan, path);
    arena_free(&arena);
    return needed;
}
