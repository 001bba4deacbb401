/* What each directive among the statements does to the code after it. */
#include "plan/planner.h"

#include <string.h>

enum pragma_kind {
    PRAGMA_UNKNOWN,
    PRAGMA_HARMLESS,
    PRAGMA_MACRO,
    PRAGMA_PACK,
    PRAGMA_DIAGNOSTIC,
    PRAGMA_OF_BLOCK /* it starts a block, and holds to the end of that */
};

static const struct {
    const char *first, *second;
    enum pragma_kind kind;
} pragmas[] = {
    {"push_macro pop_macro", "(", PRAGMA_MACRO},
    {"pack", "(", PRAGMA_PACK},
    {"GCC clang", "diagnostic", PRAGMA_DIAGNOSTIC},
    {"GCC", "warning", PRAGMA_HARMLESS},
    {"message", "(", PRAGMA_HARMLESS},
    {"STDC", "FP_CONTRACT FENV_ACCESS FENV_ROUND CX_LIMITED_RANGE", PRAGMA_OF_BLOCK},
    {"clang", "fp", PRAGMA_OF_BLOCK},
    {"float_control", "(", PRAGMA_OF_BLOCK},
};

/* The words are `pragma`, then at least two more. */
static enum pragma_kind kind_of(const struct directive *pragma) {
    const struct token *words = pragma->words.items;
    for (size_t i = 0; pragma->words.count > 2 && i < COUNT_OF(pragmas); i++)
        if (token_in(&words[1], pragmas[i].first) && token_in(&words[2], pragmas[i].second))
            return pragmas[i].kind;
    return PRAGMA_UNKNOWN;
}

static bool has_pragma(const struct token *token, enum pragma_kind kind) {
    for (const struct directive *line = token->directives; line; line = line->next)
        if (line->kind == DIRECTIVE_PRAGMA && kind_of(line) == kind) return true;
    return false;
}

bool follows_unknown_pragma(const struct token *token) {
    return has_pragma(token, PRAGMA_UNKNOWN);
}

bool has_unknown_pragma(struct span span) {
    for (const struct token *token = span.first + 1; token < span.end; token++)
        if (follows_unknown_pragma(token) || token_is(token, "_Pragma")) return true;
    return false;
}

bool must_start_block(const struct token *token) {
    return token_in(token, "__label__ _Pragma") || has_pragma(token, PRAGMA_OF_BLOCK);
}

static void add_block_pragmas(struct planner *planner, struct piece *piece,
                              const struct token *bracket) {
    if (!bracket || bracket < piece->function->span.first) return;
    add_block_pragmas(planner, piece, bracket->enclosing);
    for (struct directive *line = bracket[1].directives; line; line = line->next)
        if (line->kind == DIRECTIVE_PRAGMA && kind_of(line) == PRAGMA_OF_BLOCK)
            PUSH(planner->arena, piece->pragmas, line);
}

void find_block_pragmas(struct planner *planner, struct piece *piece) {
    add_block_pragmas(planner, piece, piece->span.first->enclosing);
}

struct survey {
    struct planner *planner;
    struct surroundings *surroundings;
    struct table depths; /* aspects, to how many pushes are open */
};

static struct aspect *aspect_for(struct survey *survey, struct aspect wanted) {
    struct surroundings *surroundings = survey->surroundings;
    struct arena *arena = survey->planner->arena;
    const char *key = wanted.macro ? wanted.macro : wanted.kind == ASPECT_PACKING ? "#p" : "#w";
    struct aspect *aspect = table_get(&surroundings->macros, key);
    if (aspect) return aspect;
    aspect = NEW(arena, struct aspect);
    *aspect = wanted;
    PUSH(arena, surroundings->aspects, aspect);
    table_set(arena, &surroundings->macros, key, aspect);
    table_set_at(arena, &survey->depths, aspect, NEW(arena, int));
    return aspect;
}

static void add_change(struct survey *survey, const struct directive *directive,
                       struct aspect subject, int saves) {
    struct arena *arena = survey->planner->arena;
    const struct aspect *aspect = aspect_for(survey, subject);
    int *depth = table_get_at(&survey->depths, aspect);
    if (*depth + saves < 0) {
        /* Lowering could not save and restore around it. For warnings that does no harm. */
        if (aspect->kind != ASPECT_WARNINGS)
            report_error(survey->planner->unit, span_of(directive->before),
                         "the #pragma before this undoes one from outside its function or "
                         "monitor; move it outside too");
        return;
    }
    *depth += saves;
    struct change *change = NEW(arena, struct change);
    *change = (struct change){directive, aspect, saves};
    PUSH(arena, survey->surroundings->changes, change);
    table_set_at(arena, &survey->surroundings->by_directive, directive, change);
}

static int saves_of(const struct token *word) {
    return (int)token_in(word, "push push_macro") - (int)token_in(word, "pop pop_macro");
}

static void survey_pragma(struct survey *survey, const struct directive *pragma) {
    if (pragma->words.count < 4) return;
    const struct token *argument = &pragma->words.items[3];
    enum pragma_kind kind = kind_of(pragma);
    if (kind == PRAGMA_PACK || kind == PRAGMA_DIAGNOSTIC) {
        struct aspect aspect = {.kind = kind == PRAGMA_PACK ? ASPECT_PACKING : ASPECT_WARNINGS};
        add_change(survey, pragma, aspect, saves_of(argument));
    } else if (kind == PRAGMA_MACRO && argument->kind == TOKEN_QUOTED) {
        const char *name =
            arena_copy(survey->planner->arena, argument->text + 1, strlen(argument->text) - 2);
        add_change(survey, pragma, (struct aspect){ASPECT_MACRO, name},
                   saves_of(&pragma->words.items[1]));
    }
}

struct surroundings *survey_surroundings(struct planner *planner, struct span span) {
    struct survey survey = {planner, .surroundings = NEW(planner->arena, struct surroundings)};
    for (const struct token *token = span.first + 1; token < span.end; token++) {
        for (const struct directive *line = token->directives; line; line = line->next) {
            bool sets_macro = line->kind == DIRECTIVE_DEFINE || line->kind == DIRECTIVE_UNDEF;
            if (sets_macro && line->words.count > 1)
                add_change(&survey, line, (struct aspect){ASPECT_MACRO, line->words.items[1].text},
                           0);
            if (line->kind == DIRECTIVE_PRAGMA) survey_pragma(&survey, line);
        }
    }
    return survey.surroundings;
}
