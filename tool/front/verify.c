/* The closed system macros among monc's tokens are expanded with the definitions of their time.
 * What results must be the user's part of the listing, token for token. Pragmas are left out on
 * both sides. */
#include "front/verify.h"

#include "front/expander.h"
#include "front/system_macros.h"

#include <string.h>

struct comparison {
    struct unit *unit;
    const struct listing *listing;
    struct lexer lexer; /* in the listing */
    size_t next_part;
    uint32_t part_end;
    bool skips_operand; /* of _Pragma, or of a query that the compiler has answered */
    unsigned skipped_depth;
    struct disagreement disagreement;
};

/* Moves to the compiler's next token. False if there is none. */
static bool find_theirs(struct comparison *comparison) {
    struct lexer *lexer = &comparison->lexer;
    for (;;) {
        while (lexer->at < comparison->part_end && strchr(" \t\n", lexer->source->text[lexer->at]))
            lexer->at++;
        if (lexer->at < comparison->part_end) return true;
        if (comparison->next_part == comparison->listing->users_text.count) return false;
        struct place part = comparison->listing->users_text.items[comparison->next_part++];
        lexer->at = part.start;
        comparison->part_end = part.end;
    }
}

static struct token next_theirs(struct comparison *comparison) {
    return find_theirs(comparison) ? lex(&comparison->lexer) : (struct token){.text = ""};
}

static const char *described(struct arena *arena, const struct token *token) {
    return token->kind == TOKEN_END ? "nothing more" : arena_format(arena, "'%.40s'", token->text);
}

static void disagree(struct comparison *comparison, const struct token *ours,
                     const struct token *theirs) {
    struct arena *arena = comparison->unit->arena;
    comparison->disagreement = (struct disagreement){
        ours->place, arena_format(arena,
                                  "cannot translate this: the C compiler's preprocessor gives %s "
                                  "here, and monc's gives %s",
                                  described(arena, theirs), described(arena, ours))};
}

static bool is_skipped(struct comparison *comparison, const struct token *ours) {
    if (!comparison->skips_operand) {
        comparison->skips_operand = token_is(ours, "_Pragma");
        return comparison->skips_operand;
    }
    comparison->skipped_depth += token_is(ours, "(");
    comparison->skipped_depth -= token_is(ours, ")");
    comparison->skips_operand = comparison->skipped_depth > 0;
    return true;
}

/* While tokens are compared, a provisional one's `match` is the one in the unit that it is a copy
 * of. */
static void compare(struct comparison *comparison, const struct token *ours) {
    if (comparison->disagreement.text || is_skipped(comparison, ours)) return;
    struct token theirs = next_theirs(comparison);
    if (token_is(&theirs, ours->text)) return;
    if (ours->is_provisional && ours->kind == theirs.kind) {
        if (ours->match) ours->match->text = theirs.text;
    } else if (built_in_of(ours) == BUILT_IN_QUERY) {
        comparison->skips_operand = true;
    } else {
        disagree(comparison, ours, &theirs);
    }
}

static void compare_all(struct comparison *comparison, struct macros *macros) {
    struct span all = comparison->unit->tokens;
    struct arena arena = {0};
    macros_rewind(macros);
    for (struct span rest = all; !span_is_empty(rest) && !comparison->disagreement.text;) {
        if (!rest.first->is_system_macro && !built_in_of(rest.first)) {
            compare(comparison, rest.first++);
            continue;
        }
        macros_replay_to(macros, (size_t)(rest.first - all.first));
        struct span use = expand_first_fully(macros, &arena, &rest);
        for (; !span_is_empty(use); use.first++) compare(comparison, use.first);
        arena_clear(&arena);
    }
    arena_free(&arena);
    compare(comparison, all.end);
}

struct disagreement verify_tokens(struct reader *reader, const struct listing *listing) {
    struct unit *unit = reader->unit;
    struct comparison comparison = {unit, listing,
                                    .lexer = {reader->macros.spellings, .source = listing->text}};
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++)
        if (token->is_provisional) token->match = token;
    compare_all(&comparison, &reader->macros);
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++)
        token->match = NULL;
    if (!reader->out_of_step) return comparison.disagreement;
    return (struct disagreement){reader->out_of_step->place,
                                 "cannot translate this: up to here, the C compiler's preprocessor "
                                 "reads other headers than monc's"};
}
