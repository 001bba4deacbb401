#include "model/attribute.h"

#include "support/buffer.h"

#include <string.h>

enum { LONGEST_NAME = 40 };

static const struct {
    enum attribute_kind kind;
    const char *names;
} kinds[] = {
    {ATTRIBUTE_TYPE, "aligned packed mode vector_size ext_vector_type may_alias address_space"},
    {ATTRIBUTE_CODE,
     "target target_clones optimize optnone flatten hot cold no_instrument_function "
     "no_profile_instrument_function no_sanitize no_sanitize_address "
     "no_sanitize_thread no_sanitize_memory no_sanitize_undefined "
     "no_sanitize_coverage no_address_safety_analysis no_builtin stack_protect "
     "no_stack_protector no_split_stack disable_sanitizer_instrumentation "
     "no_thread_safety_analysis zero_call_used_regs min_vector_width"},
    {ATTRIBUTE_CALL,
     "noreturn _Noreturn nonnull returns_nonnull format format_arg malloc alloc_size "
     "alloc_align assume_aligned access warn_unused_result nodiscard sentinel "
     "const pure nothrow leaf ms_abi sysv_abi"},
    {ATTRIBUTE_DECLARATOR,
     "cleanup unused maybe_unused used retain deprecated unavailable section weak visibility "
     "tls_model common nocommon nonstring uninitialized noinit persistent annotate constructor "
     "destructor noinline noclone noipa always_inline gnu_inline artificial externally_visible"},
};

static void plain_name(const struct token *name, char plain[LONGEST_NAME]) {
    size_t length = strlen(name->text);
    bool is_wrapped = length > 4 && starts_with(name->text, "__") && ends_with(name->text, "__");
    size_t margin = is_wrapped ? 2 : 0;
    length = length < LONGEST_NAME ? length - 2 * margin : 0;
    memcpy(plain, name->text + margin, length);
    plain[length] = '\0';
}

static enum attribute_kind kind_of(const struct token *name) {
    char plain[LONGEST_NAME];
    plain_name(name, plain);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (is_one_of(plain, kinds[i].names)) return kinds[i].kind;
    return ATTRIBUTE_UNKNOWN;
}

bool attribute_is(const struct attribute *attribute, const char *name) {
    char plain[LONGEST_NAME];
    plain_name(attribute->name, plain);
    return strcmp(plain, name) == 0;
}

struct token *past_attribute_group(struct token *token) {
    if (token_is(token, "[") && token_is(token + 1, "[")) return token_after(token);
    bool is_gnu = token_in(token, "__attribute__ __attribute") && token_is(token + 1, "(") &&
                  token_is(token + 2, "(");
    return is_gnu ? token_after(token + 1) : token;
}

static void add_group(struct arena *arena, struct attributes *all, struct token *group) {
    bool is_standard = token_is(group, "[");
    struct span rest = span_inside(group + (is_standard ? 1 : 2));
    while (!span_is_empty(rest)) {
        struct span span = {rest.first, span_find(rest, ",")};
        rest.first = span.end + 1;
        if (span_is_empty(span)) continue;
        struct attribute *attribute = NEW(arena, struct attribute);
        /* The name may have a prefix, as in gnu::cold. */
        struct token *name = span_find(span, "(") - 1;
        *attribute = (struct attribute){span, name, kind_of(name), is_standard};
        PUSH(arena, all->list, attribute);
    }
}

struct attributes attributes_in(struct arena *arena, struct span declaration) {
    struct attributes all = {0};
    for (struct token *token = declaration.first; token < declaration.end;) {
        struct token *end = past_attribute_group(token);
        if (end > token) add_group(arena, &all, token);
        token = end > token ? end : token_after(token);
    }
    return all;
}

/* The name of the attribute that has `token` among its arguments, or null. */
static const struct token *attribute_around(const struct token *token) {
    for (const struct token *list = token->enclosing; list; list = list->enclosing) {
        if (token_is(list, "{")) return NULL;
        if (token_in(list - 1, "_Alignas alignas")) return list - 1;
        const struct token *group = list->enclosing ? list->enclosing->enclosing : NULL;
        if (!group || group + 1 != list->enclosing) continue;
        bool is_standard = token_is(group, "[") && token_is(group + 1, "[");
        if (is_standard || token_in(group - 1, "__attribute__ __attribute")) return list - 1;
    }
    return NULL;
}

bool is_expression_in_attribute(const struct token *token) {
    const struct token *attribute = attribute_around(token);
    if (!attribute) return false;
    return token != attribute + 2 ||
           !token_in(attribute, "format __format__ mode __mode__ access __access__");
}

bool names_cleanup(const struct token *token) {
    return token->enclosing == token - 1 && token_in(token - 2, "cleanup __cleanup__") &&
           attribute_around(token) == token - 2;
}
