#include "front/reader.h"

#include "front/expander.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

struct open_file {
    const struct listed_file *listed;
    size_t next_token, next_directive, next_include;
};

static struct arena *scratch_of(const struct reader *reader) {
    return reader->macros.spellings->scratch;
}

static void open_file(struct reader *reader, const struct listed_file *listed) {
    struct open_file *file = NEW(scratch_of(reader), struct open_file);
    file->listed = listed;
    PUSH(scratch_of(reader), reader->files, file);
}

static void skip_branch(struct arena *arena, struct open_file *file, struct directive *branch) {
    const struct lexed_file *lexed = &file->listed->lexed;
    size_t first = file->next_token;
    while (file->next_token < lexed->tokens.count &&
           lexed->tokens.items[file->next_token].place.start < branch->next_branch->place.start)
        file->next_token++;
    branch->skipped.count = file->next_token - first;
    if (branch->skipped.count) branch->skipped.items = &lexed->tokens.items[first];
    SEAL(arena, branch->skipped);
    while (lexed->directives.items[file->next_directive] != branch->next_branch)
        PUSH(arena, branch->skipped_directives, lexed->directives.items[file->next_directive++]);
}

static void lose_step(struct reader *reader, const struct directive *directive) {
    if (!reader->out_of_step) reader->out_of_step = directive;
}

/* The live #include lines of a file are those that the compiler carried out, one for one. */
static void take_include(struct reader *reader, struct open_file *file,
                         struct directive *directive) {
    if (file->next_include == file->listed->includes.count) {
        lose_step(reader, directive);
        return;
    }
    const struct listed_include *include = file->listed->includes.items[file->next_include++];
    directive->header = include->header;
    directive->system_path = include->system_path;
    directive->is_system_include = include->system_path != NULL;
    EACH (change, include->macros) macros_take_listed(&reader->macros, change);
    if (!include->file) return;
    directive->included = include->file->lexed.source;
    directive->included->includer = directive->place.source;
    directive->included->included_at = directive->place.start;
    open_file(reader, include->file);
}

/* #line NUMBER ["PATH"], whose words may be macros; or # NUMBER "PATH" FLAGS */
static void take_line_directive(struct reader *reader, const struct directive *directive) {
    struct span rest = {directive->words.items, directive->words.items + directive->words.count};
    LIST(struct token) operands = {0};
    rest.first += token_is(rest.first, "line");
    while (!span_is_empty(rest)) {
        struct span part = expand_first_fully(&reader->macros, scratch_of(reader), &rest);
        for (; !span_is_empty(part); part.first++) PUSH(scratch_of(reader), operands, *part.first);
    }
    if (!operands.count) return;
    struct source *source = directive->place.source;
    struct renumbering renumbering = {source_line_at(source, directive->place.end) + 1,
                                      (uint32_t)strtoul(operands.items[0].text, NULL, 10),
                                      source_position(source, directive->place.start).path};
    const char *literal = operands.count > 1 ? operands.items[1].text : "";
    if (*literal == '"') renumbering.path = unquoted(reader->unit->arena, &literal);
    PUSH(reader->unit->arena, source->renumberings, renumbering);
}

static bool is_evaluated(const struct directive *branch) {
    for (const struct directive *before = branch->opening; before != branch;
         before = before->next_branch)
        if (before->is_live) return false;
    return true;
}

static void take_branch(struct reader *reader, struct open_file *file, struct directive *branch) {
    for (size_t i = 0; i < branch->words.count; i++)
        if (takes_counter_value(branch, i) && is_evaluated(branch)) reader->macros.counter++;
    if (!branch->is_live) skip_branch(reader->unit->arena, file, branch);
}

static void close_file(struct reader *reader, const struct open_file *file,
                       const struct directive *end) {
    assert(file == LAST(reader->files));
    if (file->next_include < file->listed->includes.count) lose_step(reader, end);
    reader->files.count--;
}

static void take_directive(struct reader *reader, struct open_file *file,
                           struct directive *directive) {
    directive->is_in_macro_call = reader->in_macro_call;
    PUSH(reader->unit->arena, reader->unit->directives, directive);
    if (directive->next_branch) take_branch(reader, file, directive);
    if (directive->kind == DIRECTIVE_INCLUDE) take_include(reader, file, directive);
    if (directive->kind == DIRECTIVE_LINE) take_line_directive(reader, directive);
    if (directive->kind == DIRECTIVE_END_OF_FILE) close_file(reader, file, directive);
}

void reader_open(struct reader *reader, struct unit *unit, struct spellings *spellings,
                 const struct listing *listing) {
    *reader = (struct reader){unit, .macros = {spellings, .ever = &unit->macros}};
    EACH (change, listing->predefined) macros_take_listed(&reader->macros, change);
    open_file(reader, listing->main);
    open_file(reader, listing->forced);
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
        struct directive *directive = file->listed->lexed.directives.items[file->next_directive++];
        macros_take_directive(&reader->macros, directive);
        if (directive->kind == DIRECTIVE_EMBED && directive->macro)
            return (struct token){directive->macro->name, directive->place, .kind = TOKEN_WORD};
        take_directive(reader, file, directive);
    }
    struct source *source = reader->unit->source;
    return (struct token){.text = "", .place = {source, source->length, source->length}};
}

bool reader_is_at_parenthesis(const struct reader *reader) {
    const struct token *token = reader->files.count ? token_ahead(LAST(reader->files)) : NULL;
    return token && token_is(token, "(");
}

struct span reader_rest_of_file(const struct reader *reader) {
    if (!reader->files.count) return (struct span){0};
    const struct open_file *file = LAST(reader->files);
    const struct lexed_file *lexed = &file->listed->lexed;
    if (!lexed->tokens.count) return (struct span){0};
    return (struct span){lexed->tokens.items + file->next_token,
                         lexed->tokens.items + lexed->tokens.count};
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
