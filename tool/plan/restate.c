/* How a declaration can be written again somewhere else.
 *
 * A declarator is read as C does, from the name outwards, in step with the model's type:
 *
 *     static const int *table[n][4] __attribute__((unused))
 *     left out         ^     ^  ^   left out
 *                      3rd   1st: a variable length, which must be measured
 *
 * If the two do not agree, or the words do not tell the type, the model's type is spelt out and
 * the C compiler is asked to confirm it. */
#include "plan/planner.h"

const struct declarator *declarator_of(const struct symbol *local) {
    const struct declarator *declarator = table_get_at(&local->owner->declarators, local->token);
    return declarator && declarator->symbol == local ? declarator : NULL;
}

static struct length *add_length(struct planner *planner, struct restatement *restatement,
                                 struct length length) {
    struct length *kept = NEW(planner->arena, struct length);
    *kept = length;
    PUSH(planner->arena, restatement->lengths, kept);
    return kept;
}

struct restatement *restate_from_model(struct planner *planner, struct symbol *symbol,
                                       const struct type *type) {
    struct restatement *restatement = NEW(planner->arena, struct restatement);
    *restatement = (struct restatement){symbol, type, .is_asserted = !is_variably_modified(type)};
    unsigned depth = 0;
    for (; !type->name && (type->kind == TYPE_POINTER || type->kind == TYPE_ARRAY); depth++) {
        if (type->kind == TYPE_ARRAY && type->length == LENGTH_VARIABLE)
            add_length(planner, restatement, (struct length){LENGTH_FROM_SLOT, .depth = depth});
        type = type->target;
    }
    return restatement;
}

struct walk {
    struct planner *planner;
    struct restatement *restatement;
    struct token *left, *right; /* the next token on either side */
    const struct type *type;    /* of what has been read so far */
    unsigned depth;
    bool is_object; /* only arrays have been passed, so qualifiers here are the object's own */
};

static bool is_lone_string(struct span value) {
    bool has_macro = false;
    for (const struct token *token = value.first; token < value.end; token++) {
        if (token->kind != TOKEN_QUOTED && !token->is_system_macro && !token_is(token, "__FILE__"))
            return false;
        has_macro |= token->expansion || token->kind != TOKEN_QUOTED;
    }
    return has_macro;
}

static void plan_open_length(struct walk *walk) {
    const struct restatement *restatement = walk->restatement;
    const struct node *declaration = restatement->symbol->declaration;
    bool is_string =
        is_lone_string(restatement->declarator->initialiser) &&
        !(declaration && declaration->initialiser && declaration->initialiser->kind == NODE_LIST);
    add_length(walk->planner, walk->restatement,
               (struct length){is_string ? LENGTH_FROM_STRING : LENGTH_FROM_MODEL, walk->right,
                               .count = walk->type->length});
    walk->restatement->is_asserted = !is_string;
}

static bool pass_array(struct walk *walk) {
    struct restatement *restatement = walk->restatement;
    bool is_first = walk->depth == 0;
    if (is_first && restatement->symbol->kind == SYMBOL_PARAMETER) {
        restatement->decayed = walk->right;
        walk->is_object = false;
        struct token *constant = span_find(span_inside(walk->right), "const");
        if (constant < walk->right->match) restatement->constant = constant;
        return walk->type->kind == TYPE_POINTER;
    }
    if (walk->type->kind != TYPE_ARRAY) return false;
    if (walk->type->length == LENGTH_VARIABLE)
        add_length(walk->planner, restatement,
                   (struct length){LENGTH_FROM_SLOT, walk->right, .depth = walk->depth});
    else if (is_first && token_is(walk->right + 1, "]") && walk->type->length >= 0)
        plan_open_length(walk);
    return true;
}

static bool pass_function(struct walk *walk) {
    walk->is_object = false;
    if (walk->depth == 0 && walk->restatement->symbol->kind == SYMBOL_PARAMETER) {
        walk->restatement->is_function = true;
        walk->type = walk->type->target;
    }
    return walk->type && walk->type->kind == TYPE_FUNCTION &&
           !is_variably_modified(walk->type->target);
}

/* Goes left over the qualifiers and attributes of a pointer. Returns its `const`, or null. */
static struct token *pass_qualifiers(struct walk *walk, const struct token *first) {
    struct token *constant = NULL;
    for (; walk->left >= first && !token_in(walk->left, "* ("); walk->left--) {
        if (token_in(walk->left, "const __const __const__")) constant = walk->left;
        if (walk->left->match) walk->left = walk->left->match;
    }
    return constant;
}

/* False if the declarator and the type do not agree. */
static bool pass_declarator(struct walk *walk, struct span span) {
    for (;;) {
        while (past_attribute_group(walk->right) > walk->right)
            walk->right = past_attribute_group(walk->right);
        if (walk->right < span.end && token_in(walk->right, "[ (")) {
            if (!(token_is(walk->right, "[") ? pass_array(walk) : pass_function(walk)))
                return false;
            walk->right = token_after(walk->right);
        } else {
            struct token *constant = pass_qualifiers(walk, span.first);
            if (walk->left < span.first) return true;
            if (token_is(walk->left--, "(")) {
                walk->right = walk->left[1].match + 1;
                continue;
            }
            if (walk->type->kind != TYPE_POINTER) return false;
            if (walk->is_object) walk->restatement->constant = constant;
            walk->is_object = false;
        }
        walk->type = walk->type->target;
        walk->depth++;
    }
}

static bool is_storage_word(const struct token *word) {
    return token_in(word, "static extern register auto _Thread_local thread_local __thread inline "
                          "__inline __inline__ _Noreturn __extension__ constexpr");
}

static void leave_out_words(struct planner *planner, struct restatement *restatement,
                            struct span words) {
    for (struct token *word = words.first; word < words.end; word = token_after(word)) {
        if (is_storage_word(word) || (word->is_system_macro && token_is(word, "noreturn")))
            PUSH(planner->arena, restatement->left_out, span_of(word));
        if (token_in(word, "asm __asm __asm__") && token_is(word + 1, "("))
            PUSH(planner->arena, restatement->left_out, (struct span){word, token_after(word + 1)});
        restatement->has_layout |= token_in(word, "_Alignas alignas");
    }
}

/* Returns whether one of them is `cleanup`. */
static bool leave_out_attributes(struct planner *planner, struct restatement *restatement,
                                 struct span words) {
    bool has_cleanup = false;
    bool is_result = restatement->symbol->kind == SYMBOL_FUNCTION;
    struct attributes attributes = attributes_in(planner->arena, words);
    EACH (attribute, attributes.list) {
        if (span_holds(tag_definition(restatement->declarator->declaration), attribute->name))
            continue;
        bool is_about_type =
            attribute->kind == ATTRIBUTE_TYPE && !(is_result && attribute_is(attribute, "aligned"));
        if (is_result ? !is_about_type : attribute->kind == ATTRIBUTE_DECLARATOR)
            PUSH(planner->arena, restatement->left_out, attribute->span);
        else
            restatement->has_layout = true;
        has_cleanup |= attribute_is(attribute, "cleanup");
    }
    return has_cleanup;
}

static bool tells_type(const struct declaration *declaration) {
    struct span words = declaration->specifiers;
    if (has_specifier(declaration, "__auto_type")) return false;
    for (struct token *word = words.first; word < words.end; word = token_after(word)) {
        bool is_qualifier = token_in(word, "const volatile __const __volatile__");
        if (!is_storage_word(word) && !is_qualifier) return true;
    }
    return false;
}

/* A system macro might define a struct, which would be another type each time. */
static bool may_define_type(struct span specifiers, const struct type *base) {
    bool has_macro = false;
    for (struct token *word = specifiers.first; word < specifiers.end; word = token_after(word))
        has_macro |= word->is_system_macro;
    const struct symbol *tag = base->tag;
    return has_macro && tag && tag->token && tag->token->is_system_macro &&
           span_holds(specifiers, tag->token);
}

/* `after_name` is where the type's own part of the declarator goes on. */
static bool restate_words(struct planner *planner, struct restatement *restatement,
                          struct token *after_name) {
    const struct declarator *declarator = restatement->declarator;
    const struct declaration *declaration = declarator->declaration;
    struct walk walk = {planner,    restatement,       declarator->name - 1,
                        after_name, restatement->type, .is_object = true};
    if (!tells_type(declaration) || !pass_declarator(&walk, declarator->span)) return false;

    bool is_typeof = has_specifier(declaration, "typeof __typeof __typeof__ typeof_unqual");
    if (is_typeof && is_variably_modified(walk.type)) return false;
    struct token *constant = span_find(declaration->specifiers, "const __const __const__");
    if (walk.is_object && constant < declaration->specifiers.end) restatement->constant = constant;
    bool is_whole_parameter = restatement->symbol->kind == SYMBOL_PARAMETER && !walk.depth;
    bool is_pointer_by_name = walk.type->name && walk.type->name->type->kind == TYPE_POINTER;
    restatement->decays_by_name =
        is_whole_parameter && walk.type->kind == TYPE_POINTER && !is_pointer_by_name;

    leave_out_words(planner, restatement, declaration->specifiers);
    leave_out_words(planner, restatement, declarator->span);
    bool shows_cleanup = leave_out_attributes(planner, restatement, declaration->specifiers);
    shows_cleanup |= leave_out_attributes(planner, restatement, declarator->span);
    bool hides_cleanup = restatement->symbol->has_cleanup && !shows_cleanup;
    return !hides_cleanup && !may_define_type(declaration->specifiers, walk.type);
}

struct restatement *restate(struct planner *planner, struct symbol *symbol,
                            const struct declarator *declarator) {
    struct restatement *restatement = NEW(planner->arena, struct restatement);
    *restatement = (struct restatement){symbol, symbol->type, .declarator = declarator};
    if (declarator && restate_words(planner, restatement, declarator->name + 1)) return restatement;
    return restate_from_model(planner, symbol, symbol->type);
}

struct restatement *restate_result(struct planner *planner, const struct function *function) {
    const struct declarator *declarator = table_get_at(&function->declarators, function->token);
    struct token *list = function->token + 1;
    struct restatement *restatement = NEW(planner->arena, struct restatement);
    *restatement =
        (struct restatement){function->symbol, result_type(function), .declarator = declarator};
    if (declarator && token_is(list, "(")) {
        PUSH(planner->arena, restatement->left_out, (struct span){list, token_after(list)});
        if (restate_words(planner, restatement, token_after(list))) return restatement;
    }
    return restate_from_model(planner, function->symbol, result_type(function));
}

static bool is_replaced(const struct restatement *restatement, const struct token *word) {
    for (size_t i = 0; i < restatement->left_out.count; i++)
        if (span_holds(restatement->left_out.items[i], word)) return true;
    EACH (length, restatement->lengths) {
        if (span_holds(span_inside(length->bracket), word)) return true;
    }
    if (restatement->decayed && span_holds(span_inside(restatement->decayed), word)) return true;
    return word == restatement->declarator->name;
}

void each_repeated_word(const struct restatement *restatement,
                        void (*visit)(void *context, struct token *word), void *context) {
    const struct declarator *declarator = restatement->declarator;
    struct span parts[] = {declarator->declaration->specifiers, declarator->span};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        for (struct token *word = parts[i].first; word < parts[i].end; word++)
            if (word->kind == TOKEN_WORD && !is_replaced(restatement, word)) visit(context, word);
}
