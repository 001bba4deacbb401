#include "front/system_macros.h"

#include <ctype.h>
#include <string.h>

/* What a macro's body holds, itself or through the macros that it uses. */
struct macro_traits {
    bool hides_code;     /* statements, lone brackets, pragmas or __COUNTER__ */
    bool hides_names;    /* words that the user's declarations could give a meaning to */
    bool reads_spelling; /* # or ## */
};

static const struct {
    const char *names;
    enum built_in kind;
} built_ins[] = {
    {"__COUNTER__", BUILT_IN_COUNTER},
    {"__LINE__", BUILT_IN_LINE},
    {"__FILE__", BUILT_IN_FILE},
    {"__INCLUDE_LEVEL__", BUILT_IN_NUMBER},
    {"__DATE__ __TIME__ __TIMESTAMP__ __BASE_FILE__ __FILE_NAME__", BUILT_IN_STRING},
    {"__has_attribute __has_c_attribute __has_cpp_attribute __has_builtin __has_feature "
     "__has_extension __has_warning __has_declspec_attribute __is_identifier",
     BUILT_IN_QUERY},
};

static bool is_reserved(const struct token *word) {
    return word->text[0] == '_' && (word->text[1] == '_' || isupper((unsigned char)word->text[1]));
}

enum built_in built_in_of(const struct token *word) {
    if (!is_reserved(word)) return BUILT_IN_NONE;
    for (size_t i = 0; i < COUNT_OF(built_ins); i++)
        if (token_in(word, built_ins[i].names)) return built_ins[i].kind;
    return BUILT_IN_NONE;
}

static bool is_parameter(const struct macro *macro, const struct token *word) {
    EACH (parameter, macro->parameters) {
        if (token_is(word, parameter)) return true;
    }
    return false;
}

static bool could_be_users_name(const struct macro *macro, size_t at) {
    const struct token *word = &macro->body.items[at];
    if (!is_identifier(word) || is_reserved(word)) return false;
    if (!at) return true;
    bool is_number_suffix = token_is(word - 1, "##") && !word->text[strspn(word->text, "uUlLfF")];
    return !is_number_suffix && !token_in(word - 1, ". -> struct union enum");
}

static bool steers_control(const struct token *word) {
    return token_in(word, "for while do switch case return break continue goto");
}

/* `#define sa_handler __sigaction_handler.sa_handler` stands for a field, which may be bare. */
static bool is_path_to_field(const struct macro *macro) {
    return !macro->is_function && macro->body.count > 2 && is_identifier(macro->body.items) &&
           token_is(&macro->body.items[1], ".");
}

static bool has_lone_bracket(const struct macro *macro) {
    int depth = 0;
    for (size_t i = 0; i < macro->body.count && depth >= 0; i++)
        depth +=
            token_in(&macro->body.items[i], "( [ {") - token_in(&macro->body.items[i], ") ] }");
    return depth != 0;
}

static struct macro_traits traits_of(struct macros *macros, struct macro *macro);

static void add_traits_of_word(struct macros *macros, const struct macro *macro, size_t at,
                               struct macro_traits *traits) {
    const struct token *word = &macro->body.items[at];
    struct macro *inner = macros_find(macros, word->text);
    if (!inner) {
        traits->hides_code |= steers_control(word) || token_in(word, "if else _Pragma __COUNTER__");
        traits->hides_names |= could_be_users_name(macro, at);
        return;
    }
    struct macro_traits more = traits_of(macros, inner);
    traits->hides_code |= more.hides_code;
    traits->hides_names |= more.hides_names;
    traits->reads_spelling |= more.reads_spelling;
}

static struct macro_traits find_traits(struct macros *macros, const struct macro *macro) {
    struct macro_traits traits = {.hides_code = has_lone_bracket(macro)};
    bool names_itself = false;
    bool steers = false;
    for (size_t i = 0; i < macro->body.count; i++) {
        const struct token *token = &macro->body.items[i];
        traits.hides_code |= token_is(token, ";");
        traits.reads_spelling |= token_in(token, "# ##");
        steers |= steers_control(token);
        if (token_is(token, macro->name))
            names_itself = true;
        else if (token->kind == TOKEN_WORD && !is_parameter(macro, token))
            add_traits_of_word(macros, macro, i, &traits);
    }
    /* Such a macro is a faster form of the function of its name, as `tolower` is. */
    if (names_itself && macro->is_function && !steers)
        traits.hides_code = traits.hides_names = false;
    traits.hides_names |= is_path_to_field(macro);
    return traits;
}

static struct macro_traits traits_of(struct macros *macros, struct macro *macro) {
    if (macro->origin == ORIGIN_USER) return (struct macro_traits){.hides_names = true};
    if (macro->origin == ORIGIN_TOOLCHAIN) return (struct macro_traits){0};
    if (!macro->traits) {
        /* Set first, for macros that use one another. */
        struct macro_traits *traits = NEW(macros->spellings->arena, struct macro_traits);
        macro->traits = traits;
        *traits = find_traits(macros, macro);
    }
    return *macro->traits;
}

bool monc_expands(struct macros *macros, struct macro *macro) {
    struct macro_traits traits = traits_of(macros, macro);
    return traits.hides_code || traits.hides_names;
}

bool holds_expanded_macro(struct macros *macros, struct span tokens) {
    for (const struct token *token = tokens.first; token < tokens.end; token++) {
        bool may_be_macro = token->kind == TOKEN_WORD && !token->is_painted;
        struct macro *macro = may_be_macro ? macros_find(macros, token->text) : NULL;
        if (macro && monc_expands(macros, macro)) return true;
    }
    return false;
}

/* -1 if the call's parentheses are not a pair. */
static long count_commas(struct span call) {
    long commas = 0;
    long depth = 0;
    for (const struct token *token = call.first; token < call.end; token++) {
        depth += token_is(token, "(") - token_is(token, ")");
        commas += depth == 1 && token_is(token, ",");
        if ((depth == 0) != (token + 1 == call.end)) return -1;
    }
    return commas;
}

bool needs_arguments_as_written(struct macros *macros, struct macro *macro, struct span written,
                                struct span expanded) {
    if (count_commas(written) != count_commas(expanded)) return true;
    if (macro->origin == ORIGIN_TOOLCHAIN) return false;
    bool may_call_argument = holds_expanded_macro(macros, expanded);
    return may_call_argument || traits_of(macros, macro).reads_spelling;
}
