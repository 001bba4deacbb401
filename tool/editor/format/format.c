#include "editor/format/format.h"

#include "editor/format/clang_format.h"
#include "editor/format/unmask.h"

#include <string.h>

/* clang-format does not always leave its own result alone. */
enum { MOST_ROUNDS = 5 };

static const char byte_order_mark[] = "\xEF\xBB\xBF";

/* The project's style, less the options that change tokens. The second list names options that an
 * old clang-format does not know, so it is tried only when it is needed. */
#define KEEP_TOKENS                                                                                \
    "--style={BasedOnStyle: InheritParentConfig, BreakStringLiterals: false, SortIncludes: Never"
static const char *const styles[][3] = {
    {KEEP_TOKENS "}"},
    {KEEP_TOKENS ", QualifierAlignment: Leave, InsertBraces: false, RemoveBracesLLVM: false, "
                 "RemoveSemicolon: false, RemoveParentheses: Leave, "
                 "IntegerLiteralSeparator: {Binary: 0, Decimal: 0, Hex: 0}}",
     "--Wno-error=unknown"},
};

static struct formatting refusal(const char *problem) {
    return (struct formatting){.problem = problem};
}

static struct source *source_of(struct buffer text) {
    return source_from_bytes(text.arena, "", buffer_text(&text), text.length);
}

/* `text`, whose lines end in \n, with the byte-order mark and the line ends of `model`. */
static struct buffer encoded_like(struct buffer model, const char *text) {
    struct buffer result = {.arena = model.arena};
    const char *line_end = strchr(buffer_text(&model), '\n');
    bool has_returns = line_end && line_end > model.bytes && line_end[-1] == '\r';
    if (starts_with(buffer_text(&model), byte_order_mark)) buffer_put(&result, byte_order_mark);
    for (; *text; text++) {
        if (*text == '\n' && has_returns) buffer_put(&result, "\r");
        buffer_add(&result, text, 1);
    }
    return result;
}

/* The same tokens, and the same of them in each directive. */
static bool have_same_tokens(struct lexemes one, struct lexemes other) {
    if (one.all.end - one.all.first != other.all.end - other.all.first) return false;
    if (one.code.end - one.code.first != other.code.end - other.code.first) return false;
    for (; one.all.first < one.all.end; one.all.first++, other.all.first++)
        if (!token_is(one.all.first, other.all.first->text)) return false;
    return true;
}

static struct formatting format_disguised(const char *path, struct buffer text,
                                          const struct disguise *disguise) {
    struct buffer disguised = encoded_like(text, disguised_text(disguise));
    for (size_t i = 0; i < COUNT_OF(styles); i++) {
        struct formatting result = run_clang_format(path, disguised, styles[i]);
        if (result.problem) return result;
        const char *unmasked = unmask(disguise, source_of(result.text));
        if (!unmasked) continue;
        result.text = encoded_like(result.text, unmasked);
        if (have_same_tokens(*disguise->lexemes, read_lexemes(text.arena, source_of(result.text))))
            return result;
    }
    return refusal("clang-format would change more than the layout");
}

static bool is_same(struct buffer one, struct buffer other) {
    return strcmp(buffer_text(&one), buffer_text(&other)) == 0;
}

struct formatting format_text(const char *path, struct buffer text) {
    if (strlen(buffer_text(&text)) < text.length)
        return refusal("it holds zero bytes; if it is in UTF-16, save it as UTF-8");
    if (text.length > SOURCE_SIZE_LIMIT) return refusal("it is over the limit of 64 MiB");
    for (unsigned round = 0; round < MOST_ROUNDS; round++) {
        struct lexemes lexemes = read_lexemes(text.arena, source_of(text));
        struct disguise disguise = find_disguise(text.arena, &lexemes);
        if (!disguise.masks.count) return run_clang_format(path, text, (const char *[]){NULL});
        if (lexemes.unbalanced)
            return refusal(arena_format(
                text.arena, "the '%s' on line %u has no partner", lexemes.unbalanced->text,
                source_line_at(lexemes.source, lexemes.unbalanced->place.start)));
        struct formatting result = format_disguised(path, text, &disguise);
        if (result.problem || is_same(result.text, text)) return result;
        text = result.text;
    }
    return refusal("clang-format gives another layout each time");
}
