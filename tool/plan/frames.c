/* What a paused body keeps in its frame, and what cannot be kept there. */
#include "model/library.h"
#include "model/use.h"
#include "plan/planner.h"

enum { LARGEST_SAVED = 4096 };

static bool has_constant_part(const struct type *type) {
    if (type->kind == TYPE_ARRAY)
        return type->is_const || type->target->is_const || has_constant_part(type->target);
    if (type->kind != TYPE_RECORD) return false;
    EACH (field, type->tag->fields) {
        if (field->type->is_const || has_constant_part(field->type)) return true;
    }
    return false;
}

static bool is_constant_by_name(const struct type *type) {
    return type->name && type->name->kind == SYMBOL_TYPEDEF && type->name->type->is_const;
}

static bool can_be_assigned(const struct restatement *restatement) {
    const struct type *type = restatement->type;
    if (type->is_const && (!restatement->constant || is_constant_by_name(type))) return false;
    if (restatement->constant &&
        has_specifier(restatement->declarator->declaration, "typeof __typeof __typeof__"))
        return false;
    return !has_constant_part(type) && !type_find_lock(type);
}

static void check_meaning_at_file_scope(void *means_something, struct token *word) {
    const struct symbol *symbol = word->symbol;
    if (!symbol) return;
    bool is_protected = symbol->kind == SYMBOL_STATE || symbol->kind == SYMBOL_BARE_FIELD;
    bool is_member = symbol->monitor && (symbol == symbol->monitor->self || symbol->function);
    if (symbol->owner || is_protected || is_member) *(bool *)means_something = false;
}

/* Whether a field of a struct at file scope can be declared in its words, and hold a copy. */
static bool can_be_stored(const struct restatement *restatement) {
    const struct type *type = restatement->type;
    if (!restatement->declarator || restatement->is_asserted) return false;
    if (restatement->decays_by_name || restatement->declarator->declaration->tag_body) return false;
    if (type->kind == TYPE_OTHER || type->is_volatile || type->is_atomic) return false;
    if (is_variably_modified(type) || type->size > LARGEST_SAVED) return false;
    bool means_something = true;
    each_repeated_word(restatement, check_meaning_at_file_scope, &means_something);
    return means_something && can_be_assigned(restatement);
}

/* In a type, or where the compiler folds it into a constant. */
static bool const_matters(const struct node *name) {
    if (node_is_unevaluated(name) || is_in_static_initialiser(name)) return true;
    for (const struct node *node = name; !node_is_statement(node) && node->parent;
         node = node->parent) {
        const struct node *parent = node->parent;
        bool is_in_type = parent->kind == NODE_DECLARATION && node != parent->initialiser;
        bool is_index = parent->kind == NODE_DESIGNATED && node->sibling;
        if (parent->kind == NODE_CASE || parent->kind == NODE_GENERIC || is_in_type || is_index)
            return true;
    }
    return false;
}

/* Restoring a local assigns it, so its `const` goes. That must not show, or change another local.
 */
static bool can_be_restored(const struct proxy *proxy, const struct restatement *local) {
    if (!local->constant || local->symbol->kind == SYMBOL_PARAMETER) return true;
    EACH_NODE (node, proxy->body) {
        if (node->kind == NODE_NAME && node->symbol == local->symbol && const_matters(node))
            return false;
    }
    const struct declaration *declaration = local->declarator->declaration;
    return declaration->declarators.count == 1 ||
           !span_holds(declaration->specifiers, local->constant);
}

static struct restatement *field_for(struct planner *planner, struct symbol *local) {
    struct restatement *field = table_get_at(&planner->fields, local);
    if (field) return field;
    field = restate(planner, local, declarator_of(local));
    table_set_at(planner->arena, &planner->fields, local, field);
    return field;
}

static bool is_named_by_macro(const struct proxy *proxy, const struct symbol *local) {
    EACH_NODE (node, proxy->body) {
        if (node->kind == NODE_NAME && node->symbol == local && !token_is(node->token, local->name))
            return true;
    }
    return false;
}

/* It is declared as it was, and then copied into the frame, where all its uses go. */
static bool can_reside(const struct proxy *proxy, const struct restatement *field) {
    const struct symbol *local = field->symbol;
    if (!can_be_stored(field) || field->constant || field->has_layout) return false;
    if (is_named_by_macro(proxy, local)) return false;
    if (local->kind == SYMBOL_PARAMETER) return true;
    const struct node *statement = local->declaration->parent;
    struct span rest = {field->declarator->span.end, statement->span.end};
    return statement->parent->kind == NODE_BLOCK && !is_named_in(rest, local) &&
           !is_constexpr(field->declarator) && token_is(statement->span.end - 1, ";");
}

static const char *move_to_frame(struct planner *planner, const struct proxy *proxy,
                                 struct pause *pause, struct symbol *local) {
    bool is_written = local->kind == SYMBOL_PARAMETER || declarator_of(local);
    if (!is_written || !can_reside(proxy, field_for(planner, local)))
        return PHRASE(planner, "the address of '%s' is taken, and it cannot be moved", local->name);
    PUSH(planner->arena, pause->resident, field_for(planner, local));
    return NULL;
}

static const char *save(struct planner *planner, const struct proxy *proxy, struct pause *pause,
                        struct symbol *local) {
    bool is_in_loop_test = pause->kind != PAUSE_OWN_THREAD && node_is_loop(pause->statement);
    struct token *at = is_in_loop_test ? pause->operation->token : pause->statement->span.first;
    bool is_in_scope = span_holds(local->scope, at);
    if (!local->is_automatic) return NULL;
    /* After a jump back, a local is alive above its declaration. */
    if (local->may_be_aliased && (is_in_scope || proxy->jumps_backwards))
        return move_to_frame(planner, proxy, pause, local);
    if (!is_in_scope) return NULL;
    if (local->kind != SYMBOL_PARAMETER && !declarator_of(local))
        return PHRASE(planner, "a system header's macro declares '%s'", local->name);
    if (is_constexpr(declarator_of(local))) return NULL;
    struct span rest = {pause->reach, proxy->span.end};
    if (local->kind != SYMBOL_PARAMETER && !is_used_in(proxy->body, rest, local)) return NULL;
    if (find_local(proxy->function, local->name, at) != local)
        return PHRASE(planner, "'%s' is hidden by another local here", local->name);
    struct restatement *field = field_for(planner, local);
    if (!can_be_stored(field) || !can_be_restored(proxy, field))
        return PHRASE(planner, "'%s' cannot be set aside, because of its type", local->name);
    PUSH(planner->arena, pause->saved, field);
    return NULL;
}

const char *save_locals(struct planner *planner, const struct proxy *proxy, struct pause *pause) {
    const char *refusal = NULL;
    EACH (parameter, proxy->function->parameters) {
        if (!refusal && !is_region_proxy(proxy)) refusal = save(planner, proxy, pause, parameter);
    }
    EACH_NODE (node, proxy->body) {
        if (!refusal && node->kind == NODE_DECLARATION)
            refusal = save(planner, proxy, pause, node->symbol);
    }
    return refusal;
}

/* Saving reads a local, and restoring writes it. */
static void prepare_local(struct planner *planner, const struct restatement *field) {
    struct symbol *local = field->symbol;
    if (local->kind == SYMBOL_PARAMETER) return;
    if (field->constant) add_fitting(planner, FITTING_DROP, span_of(field->constant), NULL);
    if (local->declaration->initialiser || local->type->kind == TYPE_ARRAY) return;
    if (type_has_condition(local->type)) return; /* it is zeroed anyway */
    struct span rest = {field->declarator->span.first, local->declaration->parent->span.end};
    add_fitting(planner, FITTING_ZERO, span_of(span_find(rest, ", ;")), local);
}

static void store(struct planner *planner, struct proxy *proxy, struct restatement *field,
                  struct table *is_stored) {
    struct symbol *local = field->symbol;
    if (table_get_at(is_stored, field)) return;
    table_set_at(planner->arena, is_stored, field, field);
    PUSH(planner->arena, proxy->stored, field);
    if (!local->may_be_aliased) {
        prepare_local(planner, field);
        return;
    }
    PUSH(planner->arena, proxy->resident, field);
    table_set_at(planner->arena, &planner->plan->resident, local, field);
    if (local->kind == SYMBOL_PARAMETER) return;
    add_fitting(planner, FITTING_TO_FRAME, span_of(local->declaration->parent->span.end - 1),
                local);
    proxy->mixes_declarations = true;
}

void lay_out_frame(struct planner *planner, struct proxy *proxy) {
    struct table is_stored = {0};
    EACH (pause, proxy->pauses) {
        EACH (field, pause->saved) store(planner, proxy, field, &is_stored);
        EACH (field, pause->resident) store(planner, proxy, field, &is_stored);
        table_set_at(planner->arena, &planner->pause_places, pause->statement->span.first, pause);
        proxy->mixes_declarations |= pause->statement->kind == NODE_DECLARATIONS;
        if (pause->callee && !table_get_at(&is_stored, pause->callee)) {
            table_set_at(planner->arena, &is_stored, pause->callee, pause);
            PUSH(planner->arena, proxy->callees, pause->callee);
        }
        if (pause->kind != PAUSE_OPERATION || pause->operation->kind != NODE_AWAIT) continue;
        size_t slots = plan_of_guard(planner->plan, pause->operation)->piece->slots.count;
        if (slots > proxy->most_slots) proxy->most_slots = slots;
    }
    EACH_NODE (node, proxy->body) {
        proxy->may_block |= node->kind == NODE_OUTSIDE;
        bool is_local = node->kind == NODE_DECLARATION && node->symbol->is_automatic;
        const struct declarator *declarator = is_local ? declarator_of(node->symbol) : NULL;
        if (declarator && is_constexpr(declarator))
            add_fitting(planner, FITTING_STATIC,
                        span_of(span_find(declarator->declaration->specifiers, "constexpr")), NULL);
    }
}

static bool depends_on_frame(const struct symbol *callee) {
    if (is_known_portable(callee)) return false;
    return is_built_in(callee) ||
           is_one_of(callee->name, "alloca setjmp _setjmp __sigsetjmp sigsetjmp getcontext "
                                   "swapcontext vfork");
}

static const char *tie_of_declaration(const struct node *node) {
    if (is_variably_modified(node->symbol->type)) return "the body has a variable length array";
    if (node->symbol->has_cleanup) return "a variable has a cleanup function";
    bool is_constant = node->symbol->is_automatic && is_constexpr(declarator_of(node->symbol));
    if (is_constant && node->parent->parent->kind != NODE_BLOCK)
        return "a loop declares a constexpr";
    return NULL;
}

/* With a jump back and a jump forward, a local can be alive where it is out of scope. */
static const char *tie_of_jump_target(const struct proxy *proxy, const struct node *node) {
    bool may_skip_declaration = node->kind == NODE_SWITCH || proxy->function->labels.count > 1;
    return may_skip_declaration && proxy->jumps_backwards
               ? "the body jumps both backwards and forwards"
               : NULL;
}

static const char *tie_of_node(const struct proxy *proxy, const struct node *node) {
    if (node->kind == NODE_AWAIT && !gives_up(node, proxy)) return "the body waits in another lock";
    switch (node->kind) {
    case NODE_DECLARATION: return tie_of_declaration(node);
    case NODE_LABEL_ADDRESS:
    case NODE_COMPUTED_GOTO:
    case NODE_ASM: return "the body has assembly or takes a label's address";
    case NODE_REGION: return node == proxy->body ? NULL : "the body holds another region";
    case NODE_OUTSIDE:
        return is_region_proxy(proxy) && node_region(node) != proxy->body
                   ? "the body gives up an outer lock"
                   : NULL;
    case NODE_UNKNOWN:
        return is_region_proxy(proxy) && !is_atomic_operation(node)
                   ? "the body uses a built-in operation"
                   : NULL;
    case NODE_CALL:
        return node->symbol && depends_on_frame(node->symbol)
                   ? "the body depends on its stack frame"
                   : NULL;
    case NODE_COMPOUND_LITERAL:
        return node_is_exposed_literal(node) ? "the address of a compound literal is taken" : NULL;
    case NODE_FIELD:
        return node->type->kind == TYPE_ARRAY && !is_lvalue(node_object(node))
                   ? "it points into a temporary struct"
                   : NULL;
    case NODE_SWITCH:
    case NODE_LABEL: return tie_of_jump_target(proxy, node);
    default: return NULL;
    }
}

const char *tie_to_frame(const struct proxy *proxy) {
    if (proxy->function->has_gaps) return "its function has C that only the C compiler can read";
    if (has_unknown_pragma(proxy->span)) return "the body has a #pragma";
    EACH_NODE (node, proxy->body) {
        const char *tie = tie_of_node(proxy, node);
        if (tie) return tie;
    }
    return NULL;
}

const char *store_result(struct planner *planner, struct proxy *proxy) {
    if (returns_value(proxy->function)) proxy->result = restate_result(planner, proxy->function);
    return proxy->result && can_be_stored(proxy->result)
               ? NULL
               : "the result cannot be set aside, because of its type";
}
