#include "front/header_search.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum search_kind { SEARCH_NONE, SEARCH_INCLUDE, SEARCH_NEXT, SEARCH_EMBED };

/* `first` to `last` is OPERATOR ( NAME ), or for an embedded file its name alone. */
struct search {
    enum search_kind kind;
    const struct token *first, *last;
    const char *name; /* null if a macro gives it */
    bool is_quoted;
};

static enum search_kind kind_at(const struct directive *directive, size_t at) {
    const struct token *word = &directive->words.items[at];
    if (at + 1 >= directive->words.count) return SEARCH_NONE;
    if (directive->kind == DIRECTIVE_EMBED && !at) return SEARCH_EMBED;
    if (at + 2 >= directive->words.count || !token_is(word + 1, "(")) return SEARCH_NONE;
    if (token_is(word, "__has_include")) return SEARCH_INCLUDE;
    if (token_is(word, "__has_include_next")) return SEARCH_NEXT;
    return token_is(word, "__has_embed") ? SEARCH_EMBED : SEARCH_NONE;
}

static const struct token *operand_at(const struct directive *directive, size_t at) {
    const struct token *word = &directive->words.items[at];
    return token_is(word + 1, "(") && at + 2 < directive->words.count ? word + 2 : word + 1;
}

static struct search search_at(struct arena *arena, const struct directive *directive, size_t at) {
    struct search search = {.kind = kind_at(directive, at)};
    if (!search.kind) return search;
    const struct token *operand = operand_at(directive, at);
    const struct token *end = directive->words.items + directive->words.count;
    search.first = search.last = operand;
    search.is_quoted = operand->text[0] == '"';
    if (!search.is_quoted && !token_is(operand, "<")) return search;
    const char *name = operand->place.source->text + operand->place.start + 1;
    size_t length = strcspn(name, search.is_quoted ? "\"\n" : ">\n");
    if (search.kind != SEARCH_EMBED) {
        search.first = &directive->words.items[at];
        while (search.last < end && !token_is(search.last, ")")) search.last++;
    }
    if (search.last < end) search.name = arena_copy(arena, name, length);
    return search;
}

static bool is_file_in(struct arena *arena, const char *directory, const char *name) {
    struct stat status;
    const char *path = *name == '/' ? name : arena_format(arena, "%s/%s", directory, name);
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

/* One past the search directory that `path` was found in; 0 if it was found otherwise. */
static size_t past_own_directory(const struct compiler *compiler, const char *path) {
    size_t past = 0;
    size_t longest = 0;
    for (size_t i = 0; i < compiler->search_dirs.count; i++) {
        const char *directory = compiler->search_dirs.items[i];
        size_t length = strlen(directory);
        if (length <= longest || !starts_with(path, directory)) continue;
        if (path[length] != '/' && directory[length - 1] != '/') continue;
        past = i + 1;
        longest = length;
    }
    return past;
}

static bool has_next(const struct compiler *compiler, const char *path, const char *name) {
    for (size_t i = past_own_directory(compiler, path); i < compiler->search_dirs.count; i++)
        if (is_file_in(compiler->arena, compiler->search_dirs.items[i], name)) return true;
    return false;
}

/* Null if the search goes the same way from anywhere. */
static const char *answer(const struct compiler *compiler, const struct source *source,
                          struct search search) {
    struct arena *arena = compiler->arena;
    if (!search.name) return NULL;
    if (search.kind == SEARCH_NEXT)
        return has_next(compiler, source->path, search.name) ? " 1 " : " 0 ";
    const char *directory = arena_format(arena, "%s.", directory_of(arena, source->path));
    if (!search.is_quoted || *search.name == '/' || !is_file_in(arena, directory, search.name))
        return NULL;
    if (search.kind == SEARCH_INCLUDE) return " 1 ";
    char *absolute = realpath(directory, NULL);
    const char *name = absolute ? arena_format(arena, "\"%s/%s\"", absolute, search.name) : NULL;
    free(absolute);
    return name;
}

const char *without_local_searches(const struct compiler *compiler,
                                   const struct directive *directive) {
    if (!directive->next_branch && directive->kind != DIRECTIVE_EMBED) return NULL;
    struct buffer text = {.arena = compiler->arena};
    struct place rest = directive->place;
    for (size_t i = 0; i < directive->words.count; i++) {
        struct search search = search_at(compiler->arena, directive, i);
        const char *value = answer(compiler, rest.source, search);
        if (!value || search.first->place.start < rest.start) continue;
        buffer_add(&text, rest.source->text + rest.start, search.first->place.start - rest.start);
        buffer_put(&text, value);
        rest.start = search.last->place.end;
    }
    if (text.length) buffer_add(&text, rest.source->text + rest.start, rest.end - rest.start);
    return text.bytes;
}

bool searches_through_macro(const struct directive *directive) {
    for (size_t i = 0; i < directive->words.count; i++) {
        if (!kind_at(directive, i)) continue;
        if (directive->kind == DIRECTIVE_DEFINE || operand_at(directive, i)->kind == TOKEN_WORD)
            return true;
    }
    return false;
}
