/* Ask, then verify. The C compiler preprocesses the file (listing.c) and says which branches it
 * takes (probe.c). monc then reads those branches and expands the macros itself (reader.c,
 * expander.c), because it must know where each token came from, and compares the result with the
 * compiler's (verify.c). */
#include "front/preprocess.h"

#include "front/expander.h"
#include "front/probe.h"

#include <assert.h>
#include <stdlib.h>

enum { SENTINELS = 8, C17 = 201710 };

/* The tokens still move as they grow, so places among them are indexes. */
struct reading {
    struct reader *reader;
    struct arena *scratch;
    LIST(struct token) tokens;
    LIST(size_t) expansion_starts;
    LIST(struct directive *) pragmas; /* what _Pragma did to macros */
    LIST(size_t) pragma_ends;
};

static void take_pragma_operator(struct reading *reading) {
    const struct token *last = &LAST(reading->tokens);
    if (!token_is(last - 3, "_Pragma") || last[-1].kind != TOKEN_QUOTED) return;
    struct directive *pragma = macros_take_pragma_operator(&reading->reader->macros, last - 1);
    if (!pragma) return;
    PUSH(reading->scratch, reading->pragmas, pragma);
    PUSH(reading->scratch, reading->pragma_ends, reading->tokens.count);
}

static void take_token(struct reading *reading, struct token token) {
    while (reading->expansion_starts.count < reading->reader->unit->expansions.count)
        PUSH(reading->scratch, reading->expansion_starts, reading->tokens.count);
    const struct expansion *previous = LAST(reading->tokens).expansion;
    if (previous && previous != token.expansion)
        previous->place.source->claimed = previous->place.end;
    if (!previous || previous != token.expansion)
        reader_attach(reading->reader, &token, written_place(&token));
    PUSH_LONG(reading->reader->unit->arena, reading->tokens, token);
    take_pragma_operator(reading);
    reading->reader->macros.now++;
}

static void link_to_tokens(const struct reading *reading, struct unit *unit) {
    for (struct token *token = unit->tokens.first; token <= unit->tokens.end; token++) {
        for (struct directive *directive = token->directives; directive;
             directive = directive->next)
            directive->before = token;
        if (!token->expansion) continue;
        if (token[-1].expansion != token->expansion) token->expansion->span.first = token;
        token->expansion->span.end = token + 1;
    }
    assert(reading->expansion_starts.count == unit->expansions.count);
    for (size_t i = 0; i < reading->expansion_starts.count; i++) {
        struct expansion *use = unit->expansions.items[i];
        struct token *start = reading->tokens.items + reading->expansion_starts.items[i];
        if (!use->span.first) use->span = (struct span){start, start};
    }
    for (size_t i = 0; i < reading->pragma_ends.count; i++)
        reading->pragmas.items[i]->before = reading->tokens.items + reading->pragma_ends.items[i];
}

void read_all_tokens(struct reader *reader) {
    struct unit *unit = reader->unit;
    struct arena for_one_use = {0};
    struct arena for_reading = {0};
    struct expander expander = {reader, &reader->macros, .arena = &for_one_use};
    struct reading reading = {reader, .scratch = &for_reading};
    struct token sentinel = {.text = "", .place.source = unit->source};
    for (size_t i = 0; i < SENTINELS; i++) PUSH_LONG(unit->arena, reading.tokens, sentinel);
    do {
        struct token token = expander_next(&expander);
        take_token(&reading, expander.has_failed ? sentinel : token);
    } while (LAST(reading.tokens).kind != TOKEN_END);
    arena_free(&for_one_use);
    sentinel.place = LAST(reading.tokens).place;
    for (size_t i = 1; i < SENTINELS; i++) PUSH_LONG(unit->arena, reading.tokens, sentinel);
    struct token *all = reading.tokens.items;
    unit->tokens = (struct span){all + SENTINELS, all + reading.tokens.count - SENTINELS};
    link_to_tokens(&reading, unit);
    arena_free(&for_reading);
}

static bool is_c23(struct macros *macros) {
    const struct macro *version = macros_find(macros, "__STDC_VERSION__");
    return version && version->body.count && strtol(version->body.items[0].text, NULL, 10) > C17;
}

static bool read_listed(struct unit *unit, struct spellings *spellings, struct compiler *compiler,
                        struct source *text, struct disagreement *disagreement) {
    struct listing listing = {0};
    if (!text || !listing_parse(&listing, spellings, compiler, unit->source, text)) return false;
    if (!probe_directives(&listing, spellings, compiler)) return false;
    struct reader reader;
    reader_open(&reader, unit, spellings, &listing);
    compiler->is_c23 = is_c23(&reader.macros);
    read_all_tokens(&reader);
    if (unit->diagnostics->error_count) return false;
    *disagreement = verify_tokens(&reader, &listing);
    return true;
}

/* A very long line may be a macro that would keep the compiler busy for ever. monc has a limit for
 * that, so it makes a trial reading before it lets the compiler go on. */
static bool ask_and_verify(struct unit *unit, struct spellings *spellings,
                           struct compiler *compiler, struct disagreement *disagreement) {
    bool is_partial = false;
    struct arena *scratch = spellings->scratch;
    struct source *text = compiler_preprocess(compiler, scratch, unit->source, &is_partial);
    if (is_partial) {
        struct unit trial = *unit;
        trial.source = source_from_bytes(unit->arena, unit->source->path, unit->source->text,
                                         unit->source->length);
        if (!read_listed(&trial, spellings, compiler, text, disagreement)) return false;
        text = compiler_preprocess(compiler, scratch, unit->source, NULL);
    }
    return read_listed(unit, spellings, compiler, text, disagreement);
}

bool preprocess_unit(struct unit *unit, struct spellings *spellings, struct compiler *compiler,
                     struct disagreement *disagreement) {
    struct arena scratch = {0};
    spellings->scratch = &scratch;
    bool is_read = ask_and_verify(unit, spellings, compiler, disagreement);
    spellings->scratch = NULL;
    arena_free(&scratch);
    return is_read;
}
