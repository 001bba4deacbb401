/* A libFuzzer target for all that the translator does before libclang. */
#include "front/preprocess.h"
#include "front/recovery.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static const char predefined[] = "# 0 \"<built-in>\"\n"
                                 "#define NULL ((void *)0)\n"
                                 "#define assert(e) ((e) ? 0 : fail(#e, __LINE__))\n"
                                 "#define errno (*errno_location())\n"
                                 "#define LIST_FOREACH(v, h) for (v = h; v; v = v->next)\n"
                                 "# 1 \"input.mc\"\n";

/* Stands in for the C compiler. It names no file but the input. */
static struct source *listing_of(struct arena *arena, struct source *source) {
    struct buffer text = {.arena = arena};
    buffer_put(&text, predefined);
    for (size_t i = 0; i < source->line_starts.count; i++) {
        const char *start = source->text + source->line_starts.items[i];
        buffer_put(&text, starts_with(start, "#include") ? "#include <header.h>\n" : "kept\n");
    }
    return source_from_bytes(arena, "", text.bytes, text.length);
}

/* The first branch of even length is live, so that the fuzzer decides. */
static void choose_branches(const struct listing *listing) {
    EACH (opening, listing->main->lexed.directives) {
        if (opening->kind != DIRECTIVE_IF) continue;
        struct directive *branch = opening;
        while (branch->next_branch && (branch->place.end - branch->place.start) % 2)
            branch = branch->next_branch;
        branch->is_live = branch->next_branch != NULL;
    }
}

static void require(bool holds) {
    if (!holds) abort();
}

static void require_within(const struct unit *unit, struct span span) {
    require(!span.first || (unit->tokens.first <= span.first && span.first <= span.end &&
                            span.end <= unit->tokens.end));
}

/* What the later stages rely on when they are run. */
static void check_model(const struct unit *unit) {
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++) {
        require(token->place.start <= token->place.end &&
                token->place.end <= token->place.source->length);
        require(*token->text && (!token->match || token->match->match == token));
    }
    EACH (construct, unit->constructs) {
        require(span_holds(construct->span, construct->keyword));
        require_within(unit, construct->span);
        require_within(unit, construct->object);
        require_within(unit, construct->body);
        require_within(unit, construct->guard);
        require_within(unit, construct->time_limit);
        struct token *block = construct->keyword->enclosing;
        require(!block || construct->span.end <= block->match);
    }
    EACH (monitor, unit->monitors) {
        EACH (member, monitor->members) {
            require_within(unit, member->span);
            require(member->span.end <= monitor->opening_brace->match);
        }
    }
}

static void read_constructs(struct unit *unit) {
    struct spellings spellings = {.arena = unit->arena, .scratch = unit->arena};
    struct compiler compiler = {unit->arena, .include_dir = "include"};
    struct listing listing = {0};
    struct reader reader;
    require(listing_parse(&listing, &spellings, &compiler, unit->source,
                          listing_of(unit->arena, unit->source)));
    choose_branches(&listing);
    reader_open(&reader, unit, &spellings, &listing);
    read_all_tokens(&reader);
    if (unit->diagnostics->error_count) return;
    verify_tokens(&reader, &listing);
    if (read_syntax(unit, DISCIPLINE_HOARE)) check_model(unit);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    static FILE *nowhere;
    if (!nowhere) nowhere = fopen("/dev/null", "w");
    struct arena arena = {0};
    struct diagnostics diagnostics = {.arena = &arena};
    struct unit unit = {&arena, &diagnostics,
                        .source =
                            source_from_bytes(&arena, "input.mc", (const char *)bytes, length)};
    read_constructs(&unit);
    diagnostics_print(&diagnostics, nowhere);
    arena_free(&arena);
    return 0;
}
