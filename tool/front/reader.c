#include "front/reader.h"

#include <string.h>

struct open_file {
    const struct listed_file *listed;
    size_t next_token, next_directive, next_include, next_kept_line;
};

static uint32_t line_of(struct place place) {
    return source_line_at(place.source, place.start);
}

static uint32_t last_line_of(struct place place) {
    return source_line_at(place.source, place.end);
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

static void open_file(struct reader *reader, const struct listed_file *listed) {
    struct open_file *file = NEW(reader->unit->arena, struct open_file);
    file->listed = listed;
    link_conditionals(reader->unit->arena, &listed->lexed);
    PUSH(reader->unit->arena, reader->files, file);
}

/* A branch is live if the compiler kept a line of it. One without any is as good as dead. */
static bool is_live(struct open_file *file, const struct directive *branch) {
    const struct listed_file *listed = file->listed;
    while (file->next_kept_line < listed->kept_lines.count &&
           listed->kept_lines.items[file->next_kept_line] <= last_line_of(branch->place))
        file->next_kept_line++;
    return file->next_kept_line < listed->kept_lines.count &&
           listed->kept_lines.items[file->next_kept_line] < line_of(branch->next_branch->place);
}

static void skip_branch(struct arena *arena, struct open_file *file, struct directive *branch) {
    const struct lexed_file *lexed = &file->listed->lexed;
    uint32_t end = branch->next_branch->place.start;
    while (file->next_token < lexed->tokens.count &&
           lexed->tokens.items[file->next_token].place.start < end)
        PUSH(arena, branch->skipped, lexed->tokens.items[file->next_token++]);
    while (lexed->directives.items[file->next_directive] != branch->next_branch)
        PUSH(arena, branch->skipped_directives, lexed->directives.items[file->next_directive++]);
}

static void take_include(struct reader *reader, struct directive *directive,
                         const struct listed_include *include) {
    directive->header = include->header;
    EACH (line, include->macro_lines) macros_take_line(&reader->macros, line, true);
    directive->is_system_include = include->is_system;
    if (!include->file) return;
    directive->included = include->file->lexed.source;
    directive->included->includer = directive->place.source;
    directive->included->included_at = directive->place.start;
    open_file(reader, include->file);
}

static void take_directive(struct reader *reader, struct open_file *file,
                           struct directive *directive) {
    directive->is_in_macro_call = reader->in_macro_call;
    PUSH(reader->unit->arena, reader->unit->directives, directive);
    macros_take_directive(&reader->macros, directive);
    if (directive->next_branch) {
        directive->is_live = is_live(file, directive);
        if (!directive->is_live) skip_branch(reader->unit->arena, file, directive);
    }
    if (directive->kind == DIRECTIVE_END_OF_FILE) reader->files.count--;
    if (directive->kind != DIRECTIVE_INCLUDE) return;
    while (file->next_include < file->listed->includes.count) {
        const struct listed_include *include = file->listed->includes.items[file->next_include];
        if (include->line > last_line_of(directive->place)) break;
        file->next_include++;
        if (include->line >= line_of(directive->place)) take_include(reader, directive, include);
    }
}

/* The files of -include and the main file, as if a file included them one after the other. */
static struct listed_file *command_line_file(struct spellings *spellings,
                                             const struct listing *listing) {
    struct arena *arena = spellings->arena;
    struct listed_file *file = NEW(arena, struct listed_file);
    struct buffer text = {.arena = arena};
    EACH (forced, listing->forced) {
        buffer_put(&text, "#include\n");
        forced->line = (uint32_t)file->includes.count + 1;
        PUSH(arena, file->includes, forced);
    }
    file->lexed = lex_file(
        spellings, source_from_bytes(arena, "<command line>", buffer_text(&text), text.length));
    return file;
}

void reader_open(struct reader *reader, struct unit *unit, struct spellings *spellings,
                 const struct listing *listing) {
    *reader = (struct reader){unit, .macros = {spellings, .ever = &unit->macros}};
    EACH (line, listing->built_in_macro_lines) macros_take_line(&reader->macros, line, true);
    EACH (line, listing->command_line_macro_lines) macros_take_line(&reader->macros, line, false);
    open_file(reader, listing->main);
    open_file(reader, command_line_file(spellings, listing));
}

static const struct token *token_ahead(const struct open_file *file) {
    const struct lexed_file *lexed = &file->listed->lexed;
    if (file->next_token == lexed->tokens.count) return NULL;
    const struct token *token = &lexed->tokens.items[file->next_token];
    return token->place.start < lexed->directives.items[file->next_directive]->place.start ? token
                                                                                           : NULL;
}

struct token reader_next(struct reader *reader) {
    while (reader->files.count) {
        struct open_file *file = LAST(reader->files);
        const struct token *token = token_ahead(file);
        if (token) {
            file->next_token++;
            return *token;
        }
        take_directive(reader, file, file->listed->lexed.directives.items[file->next_directive++]);
    }
    struct source *source = reader->unit->source;
    return (struct token){.text = "", .place = {source, source->length, source->length}};
}

bool reader_is_at_parenthesis(const struct reader *reader) {
    const struct token *token = reader->files.count ? token_ahead(LAST(reader->files)) : NULL;
    return token && token_is(token, "(");
}

static uint32_t claim(struct place place) {
    uint32_t lead = place.source->claimed < place.start ? place.source->claimed : place.start;
    if (place.end > place.source->claimed) place.source->claimed = place.end;
    return lead;
}

void reader_attach(struct reader *reader, struct token *token, struct place place) {
    struct directive **link = &token->directives;
    while (reader->directives_attached < reader->unit->directives.count) {
        struct directive *directive = reader->unit->directives.items[reader->directives_attached++];
        *link = directive;
        link = &directive->next;
        if (directive->is_in_macro_call) continue;
        struct place whole = directive->place;
        if (directive->next_branch && !directive->is_live)
            whole.end = directive->next_branch->place.start;
        directive->lead = claim(whole);
    }
    token->lead = claim(place);
}
