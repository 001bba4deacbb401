/* What a piece takes along from the function around it.
 *
 * Every word of the piece that names something declared in that function, outside the piece, is
 * captured. So is whatever the declarations of those things name in turn. A variable is reached
 * through its address; all else is declared again, in the user's own words and order. */
#include "plan/planner.h"

#include <assert.h>
#include <stdlib.h>

struct capturer {
    struct planner *planner;
    struct piece *piece;
    struct capture *declaring; /* whose declaration is being read; null for the piece itself */
    struct refusal *refusal;
};

static void refuse(struct capturer *capturer, struct refusal refusal) {
    if (!capturer->refusal->place) *capturer->refusal = refusal;
}

void report_refusal(struct planner *planner, struct refusal refusal) {
    if (!refusal.place) return;
    report_error(planner->unit, span_of(refusal.place), "%s", refusal.error);
    if (refusal.cause) report_note(planner->unit, span_of(refusal.cause), "%s", refusal.note);
}

static struct capture *add_capture(struct capturer *capturer, const void *subject,
                                   struct capture value) {
    struct arena *arena = capturer->planner->arena;
    struct capture *capture = NEW(arena, struct capture);
    *capture = value;
    PUSH(arena, capturer->piece->captures, capture);
    if (subject) table_set_at(arena, &capturer->piece->by_subject, subject, capture);
    return capture;
}

static size_t add_slot(struct capturer *capturer, const struct capture *capture,
                       const struct length *length) {
    struct slot *slot = NEW(capturer->planner->arena, struct slot);
    *slot = (struct slot){capture, length};
    PUSH(capturer->planner->arena, capturer->piece->slots, slot);
    return capturer->piece->slots.count - 1;
}

static bool is_visible(const struct capturer *capturer, const struct symbol *local) {
    const struct piece *piece = capturer->piece;
    return find_local(piece->function, local->name, piece->span.first) == local;
}

static void capture_symbol(struct capturer *capturer, struct symbol *symbol);

static void capture_self(struct capturer *capturer) {
    const struct monitor *monitor = capturer->piece->function->monitor;
    if (!monitor || !monitor->is_type) return;
    if (table_get_at(&capturer->piece->by_subject, monitor)) return;
    struct capture *self =
        add_capture(capturer, monitor, (struct capture){CAPTURE_SELF, .order = monitor->token});
    self->slot = add_slot(capturer, self, NULL);
}

static void capture_object(struct capturer *capturer, const struct construct *region) {
    const struct node *object = node_child(region->node, 0);
    if (span_holds(capturer->piece->span, region->keyword)) return;
    if (!plan_of_body(capturer->planner->plan, region->node)->has_pointer) {
        capture_symbol(capturer, object->symbol);
        return;
    }
    if (table_get_at(&capturer->piece->by_subject, region)) return;
    struct capture *pointer = add_capture(
        capturer, region, (struct capture){CAPTURE_OBJECT, .region = region, region->keyword});
    pointer->slot = add_slot(capturer, pointer, NULL);
}

/* A block-scope extern is one symbol for all functions, so its declaration here is searched. */
static const struct declarator *outer_extern(const struct piece *piece,
                                             const struct symbol *symbol) {
    assert(piece->function);
    for (struct token *word = piece->span.first - 1; word > piece->function->token; word--) {
        const struct declarator *declarator =
            word->symbol == symbol ? table_get_at(&piece->function->declarators, word) : NULL;
        if (declarator && word->enclosing->match > piece->span.first) return declarator;
    }
    return NULL;
}

static bool has_linkage(const struct symbol *symbol) {
    return symbol->kind == SYMBOL_FUNCTION || symbol->is_extern;
}

bool is_constexpr(const struct declarator *declarator) {
    return declarator && has_specifier(declarator->declaration, "constexpr");
}

static struct capture *new_capture(struct capturer *capturer, struct symbol *symbol) {
    struct capture capture = {CAPTURE_DEFINITION, symbol, .order = symbol->token};
    if (symbol->kind == SYMBOL_TAG) {
        if (symbol->definition.first) capture.definition = span_with_attributes(symbol->definition);
        if (symbol->definition.first) capture.order = symbol->definition.first;
    } else if (symbol->kind == SYMBOL_TYPEDEF && symbol->shared) {
        capture.definition = symbol->shared->span;
        capture.order = capture.definition.first;
    } else {
        const struct declarator *declarator =
            has_linkage(symbol) ? outer_extern(capturer->piece, symbol) : declarator_of(symbol);
        if (has_linkage(symbol) && !declarator) return NULL;
        bool is_repeated =
            has_linkage(symbol) || symbol->kind == SYMBOL_TYPEDEF || is_constexpr(declarator);
        capture.kind = is_repeated ? CAPTURE_DECLARATION : CAPTURE_TYPE_ONLY;
        capture.restatement = restate(capturer->planner, symbol, declarator);
        if (declarator) capture.order = declarator->name;
        if (is_repeated && declarator) {
            if (!capture.restatement->declarator) capture.restatement->lengths.count = 0;
            capture.restatement->declarator = declarator;
            capture.restatement->left_out.count = 0;
            capture.restatement->is_asserted = false;
        }
    }
    return add_capture(capturer, symbol, capture);
}

static void pass_address(struct capturer *capturer, struct capture *capture) {
    if (capture->kind != CAPTURE_TYPE_ONLY) return;
    capture->kind = CAPTURE_VARIABLE;
    capture->slot = add_slot(capturer, capture, NULL);
}

static void capture_symbol(struct capturer *capturer, struct symbol *symbol) {
    const struct piece *piece = capturer->piece;
    if (symbol->kind == SYMBOL_ENUMERATOR) symbol = symbol->parent;
    if (symbol->kind == SYMBOL_BARE_FIELD) {
        capture_object(capturer, symbol->region);
        return;
    }
    if (symbol->monitor) {
        bool is_state = symbol->kind == SYMBOL_STATE || symbol == symbol->monitor->self;
        bool takes_self =
            symbol->function && uses_instance(capturer->planner->plan, symbol->function);
        if (symbol->monitor == piece->function->monitor && (is_state || takes_self))
            capture_self(capturer);
        return;
    }
    bool is_local = symbol->owner == piece->function || (symbol->owner && has_linkage(symbol));
    bool is_own = span_holds(piece->span, symbol->token) && !has_linkage(symbol);
    if (!is_local || is_own || is_lifted(capturer->planner->plan, symbol)) return;
    struct capture *capture = table_get_at(&piece->by_subject, symbol);
    if (!capture) capture = new_capture(capturer, symbol);
    if (capture && !capturer->declaring) pass_address(capturer, capture);
}

static void capture_word(void *capturer, struct token *word) {
    if (word->symbol) capture_symbol(capturer, word->symbol);
}

static void capture_words(struct capturer *capturer, struct span span) {
    for (struct token *word = span.first; word < span.end; word++) capture_word(capturer, word);
}

static void capture_lock(struct capturer *capturer, const struct node *region) {
    const struct node *object = node_child(region, 0);
    if (object->type->shared) {
        capture_symbol(capturer, object->type->shared);
        return;
    }
    struct capture *variable = table_get_at(&capturer->piece->by_subject, object->symbol);
    if (!variable || variable->lock) return;
    variable->lock = add_capture(
        capturer, NULL, (struct capture){CAPTURE_LOCK, object->symbol, .order = variable->order});
    variable->lock->slot = add_slot(capturer, variable->lock, NULL);
}

/* The macro's own text would get the pointer that stands for the variable. */
static void check_named_by_macro(struct capturer *capturer, const struct node *name) {
    struct symbol *symbol = name->symbol;
    if (token_is(name->token, symbol->name)) return;
    capture_symbol(capturer, symbol);
    const struct capture *capture = table_get_at(&capturer->piece->by_subject, symbol);
    if (capture && capture->kind == CAPTURE_VARIABLE)
        refuse(capturer,
               (struct refusal){name->token,
                                .error = PHRASE(capturer->planner,
                                                "a system header's macro names '%s', which another "
                                                "thread must reach; pass it as an argument instead",
                                                symbol->name)});
}

/* libclang skips a GNU nested function, and takes a call of it for a call of something else. */
static void check_nested_function(struct capturer *capturer, const struct node *name) {
    const struct piece *piece = capturer->piece;
    if (!piece->function->has_gaps) return;
    for (struct token *word = piece->function->body->span.first; word < piece->span.first; word++) {
        bool is_definition = token_is(word, name->symbol->name) && token_is(word + 1, "(") &&
                             token_is(word[1].match + 1, "{");
        if (is_definition)
            refuse(capturer, (struct refusal){name->token,
                                              PHRASE(capturer->planner,
                                                     "nested function '%s' cannot be used in a "
                                                     "branch or a guard",
                                                     word->text),
                                              word, "move it to file scope"});
    }
}

/* Macros can hide it from the directives that are made again for the piece. */
static void check_hidden_packing(struct capturer *capturer, const struct capture *capture) {
    struct span span = capturer->piece->function->span;
    for (struct token *word = span.first; word < span.end; word++) {
        if (token_is(word, "_Pragma") && starts_with(word[2].text, "\"pack"))
            refuse(capturer, (struct refusal){capture->definition.first,
                                              .error = "another thread uses this type, so "
                                                       "_Pragma(\"pack\") in this function cannot "
                                                       "apply to it; define it at file scope"});
    }
}

static void check_clauses(struct capturer *capturer, const struct directive *pragma) {
    const struct token *words = pragma->words.items;
    if (pragma->kind != DIRECTIVE_PRAGMA || pragma->words.count < 2) return;
    const char *macro = token_is(&words[1], "omp")   ? "_OPENMP"
                        : token_is(&words[1], "acc") ? "_OPENACC"
                                                     : NULL;
    if (!macro || !table_get(&capturer->planner->unit->macros, macro)) return;
    for (size_t i = 2; i < pragma->words.count; i++) {
        const struct symbol *local =
            find_local(capturer->piece->function, words[i].text, pragma->before);
        bool is_clause = i + 1 < pragma->words.count && token_is(&words[i + 1], "(");
        if (!local || is_clause || span_holds(capturer->piece->span, local->token)) continue;
        refuse(capturer,
               (struct refusal){pragma->before,
                                .error =
                                    PHRASE(capturer->planner,
                                           "the #pragma before this names '%s', which this branch "
                                           "shares with others; use a copy declared in the branch",
                                           local->name)});
    }
}

/* A clause such as private(x) would be about the pointer that stands for the variable. */
static void check_pragmas(struct capturer *capturer) {
    struct span span = capturer->piece->span;
    for (const struct token *token = span.first; token < span.end; token++)
        for (const struct directive *line = token->directives; line; line = line->next)
            check_clauses(capturer, line);
}

static void capture_nodes(struct capturer *capturer, const struct node *root) {
    EACH_NODE (node, root) {
        if (!span_holds(capturer->piece->span, node->token)) continue;
        if (node->kind == NODE_REGION) capture_lock(capturer, node);
        if (node->kind == NODE_LOCKED) capture_object(capturer, node->construct);
        if (node->kind != NODE_NAME) continue;
        check_named_by_macro(capturer, node);
        if (node->symbol->kind == SYMBOL_FUNCTION) check_nested_function(capturer, node);
    }
}

/* The words of `accounts[i]` stand for the region's pointer, and are not written. */
static void capture_written_words(struct capturer *capturer, const struct node *root) {
    struct span rest = capturer->piece->span;
    EACH_NODE (node, root) {
        bool is_replaced = node->kind == NODE_LOCKED && node->type->shared && !node->is_implicit;
        if (node->kind == NODE_LOCKED && node->is_implicit)
            is_replaced = node->type->shared && node->parent->token != node->token;
        if (!is_replaced || !span_holds(rest, node->span.first)) continue;
        capture_words(capturer, (struct span){rest.first, node->span.first});
        rest.first = node->span.end;
    }
    capture_words(capturer, rest);
}

static const struct type *base_of(const struct type *type) {
    while (!type->name && type->target && type->kind != TYPE_FUNCTION) type = type->target;
    return type;
}

static bool is_witness(const struct symbol *variable, const struct symbol *tag) {
    if (variable->kind != SYMBOL_VARIABLE || base_of(variable->type)->name != tag) return false;
    const struct declarator *declarator = variable->owner ? declarator_of(variable) : NULL;
    return !variable->owner ||
           (declarator && span_holds(declarator->declaration->span, tag->token) &&
            declarator->declaration->tag_body);
}

/* A type without a name can be had only from a variable that has it. */
static void find_witness(struct capturer *capturer, struct restatement *restatement,
                         const struct symbol *tag) {
    assert(tag);
    EACH (symbol, capturer->planner->unit->symbols) {
        if (restatement->witness || !is_witness(symbol, tag)) continue;
        restatement->witness = symbol;
        capture_symbol(capturer, symbol);
    }
}

static void capture_type(struct capturer *capturer, struct restatement *restatement,
                         const struct type *type) {
    bool is_unnamed = type->name && !*type->name->name;
    if (is_unnamed && type == base_of(restatement->type))
        find_witness(capturer, restatement, type->name);
    if (is_unnamed && !(restatement->witness && type == base_of(restatement->type)))
        refuse(capturer,
               (struct refusal){restatement->symbol->token,
                                .error = PHRASE(capturer->planner,
                                                "the type of '%s' needs a name, because it is used "
                                                "on another thread; give it a tag",
                                                restatement->symbol->name)});
    if (type->name && !is_unnamed) capture_symbol(capturer, type->name);
    if (type->name) return;
    EACH (parameter, type->parameters) capture_type(capturer, restatement, parameter);
    if (type->target) capture_type(capturer, restatement, type->target);
}

static void measure_lengths(struct capturer *capturer, struct capture *capture) {
    EACH (length, capture->restatement->lengths) {
        if (length->source != LENGTH_FROM_SLOT) continue;
        if (!is_visible(capturer, capture->symbol))
            refuse(capturer,
                   (struct refusal){capturer->piece->span.first,
                                    PHRASE(capturer->planner,
                                           "the variable length in the type of '%s' is needed "
                                           "here, where another name hides it",
                                           capture->symbol->name),
                                    capture->symbol->token, "rename this one"});
        pass_address(capturer, capture);
        length->slot = add_slot(capturer, capture, length);
    }
}

/* The definition is written once, and each declarator refers to it. */
static void capture_definition(struct capturer *capturer, struct span definition) {
    if (!definition.first || table_get_at(&capturer->piece->by_subject, definition.first)) return;
    add_capture(
        capturer, definition.first,
        (struct capture){CAPTURE_DEFINITION, .order = definition.first, .definition = definition});
}

static void capture_declaration(struct capturer *capturer, struct capture *capture) {
    struct restatement *restatement = capture->restatement;
    capturer->declaring = capture;
    if (capture->kind == CAPTURE_OBJECT) {
        const struct node *object = node_child(capture->region->node, 0);
        capture_symbol(capturer, object->type->shared ? object->type->shared : object->symbol);
    }
    capture_words(capturer, capture->definition);
    if (capture->definition.first) check_hidden_packing(capturer, capture);
    if (!restatement) return;
    if (restatement->declarator) {
        capture_definition(capturer, tag_definition(restatement->declarator->declaration));
        each_repeated_word(restatement, capture_word, capturer);
    } else {
        capture_type(capturer, restatement, restatement->type);
    }
    if (is_constexpr(restatement->declarator))
        capture_words(capturer, restatement->declarator->initialiser);
    if (restatement->is_asserted && is_visible(capturer, capture->symbol))
        pass_address(capturer, capture);
    measure_lengths(capturer, capture);
}

static int compare_captures(const void *left, const void *right) {
    const struct capture *a = *(struct capture *const *)left;
    const struct capture *b = *(struct capture *const *)right;
    if (a->order != b->order) return a->order < b->order ? -1 : 1;
    if (a->kind != b->kind) return a->kind < b->kind ? -1 : 1;
    return (int)(b->symbol != NULL) - (int)(a->symbol != NULL);
}

static bool is_left_behind(const struct capturer *capturer, const struct capture *capture) {
    const struct symbol *symbol = capture->symbol;
    if (!symbol || symbol->kind == SYMBOL_FUNCTION) return false;
    if (capture->kind != CAPTURE_DECLARATION && symbol->kind != SYMBOL_TYPEDEF) return false;
    const struct piece *piece = capturer->piece;
    const struct symbol *meant = find_local(piece->function, symbol->name, piece->span.first);
    return meant == symbol || (!meant && has_linkage(symbol));
}

bool hides_capture(const struct node *block, const struct piece *piece) {
    struct table declared = {0};
    struct arena scratch = {0};
    EACH (statement, block->children) {
        for (size_t i = 0; statement->kind == NODE_DECLARATIONS && i < statement->children.count;
             i++)
            table_set(&scratch, &declared, statement->children.items[i]->symbol->name, statement);
    }
    bool hides = false;
    EACH (capture, piece->captures)
        hides |= capture->symbol && table_get(&declared, capture->symbol->name);
    arena_free(&scratch);
    return hides;
}

struct piece *plan_piece(struct planner *planner, const struct node *root, struct span span,
                         const struct node *first, struct refusal *refusal) {
    struct piece *piece = NEW(planner->arena, struct piece);
    *piece = (struct piece){span, .function = node_function(root)};
    assert(piece->function && span_holds(piece->function->span, span.first));
    struct capturer capturer = {planner, piece, .refusal = refusal};
    for (size_t i = 0; first && first->kind == NODE_DECLARATIONS && i < first->children.count;
         i++) {
        struct symbol *variable = first->children.items[i]->symbol;
        if (variable->is_automatic && is_named_in(span, variable))
            capture_symbol(&capturer, variable);
    }
    capture_written_words(&capturer, root);
    capture_nodes(&capturer, root);
    check_pragmas(&capturer);
    EACH (capture, piece->captures) capture_declaration(&capturer, capture);
    if (piece->captures.count)
        qsort((void *)piece->captures.items, piece->captures.count, sizeof(struct capture *),
              compare_captures);
    EACH (capture, piece->captures) {
        if (is_left_behind(&capturer, capture))
            PUSH(planner->arena, piece->left_behind, capture->symbol);
    }
    find_block_pragmas(planner, piece);
    return piece;
}
