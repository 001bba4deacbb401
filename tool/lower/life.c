/* The life of an instance: set-up, invariants, NAME_init and NAME_destroy (rules M3, M4, M7). */
#include "lower/effects.h"
#include "lower/monitor.h"
#include "lower/names.h"
#include "lower/outline.h"
#include "lower/textbook.h"

enum { LARGEST_ON_STACK = 4096 };

static const char *set_up_name(struct lowering *lowering, const struct monitor *monitor) {
    return FORMAT(lowering, "monc_set_up__%s", monitor->name);
}

void put_entering(struct lowering *lowering, const struct function *function, unsigned depth) {
    const struct monitor *monitor = function->monitor;
    const struct token *first = function->span.first;
    const char *lock = monitor_lock(lowering, monitor);
    const char *at = site(lowering, monitor->name, function->name);
    put_line(lowering, first, depth, "%s(%s, %s);", runtime(lowering, "monc_enter", NULL), lock,
             at);
    if (!monitor_facts(lowering, monitor)->needs_set_up || function->role == ROLE_INIT) return;
    put_line(lowering, first, depth, "if (!%s(%s)) ", runtime(lowering, "monc_is_set_up", NULL),
             lock);
    if (monitor->init && monitor->init->parameters.count)
        put(lowering,
            "monc_misuse(%s, \"this instance is used before its init(...) has been called\");", at);
    else
        put(lowering, "%s(%s);", set_up_name(lowering, monitor), self_argument(lowering, monitor));
}

static void put_check(struct lowering *lowering, const struct monitor *monitor) {
    const struct token *at = monitor->token;
    put(lowering, "#ifndef NDEBUG");
    put_line(lowering, at, 0, "static void monc_check__%s(void *monc_instance) {", monitor->name);
    if (monitor->is_type)
        put_line(lowering, at, 1, "%s = monc_instance;", self_parameter(lowering, monitor));
    put_line(lowering, at, 1, "(void)%s;",
             monitor->is_type ? monitor->self->name : "monc_instance");
    EACH (function, monitor->functions) {
        if (function->role != ROLE_INVARIANT) continue;
        struct token *test = function->token + 1;
        lowering->function = function;
        lowering->dedent = indentation_at(function->token);
        put_line(lowering, function->token, 1, "if (!%s)",
                 render_flat(lowering, (struct span){test, test->match + 1}));
        put_line(lowering, function->token, 2, "monc_invariant_failed(%s, %s);",
                 site(lowering, monitor->name, NULL),
                 quoted(lowering->arena, span_text(lowering->arena, span_inside(test))));
    }
    lowering->dedent = 0;
    put(lowering, "\n}\n#endif");
    lowering->out->position.path = NULL;
    output_paragraph(lowering->out);
}

static void report_short_lived(struct lowering *lowering, const struct function *initialiser) {
    EACH_NODE (node, initialiser->body) {
        if (node_is_exposed_literal(node))
            report_error(
                lowering->unit, node->span,
                "this literal would be gone once '%s' is set up; make it a member of its own",
                initialiser->monitor->name);
    }
}

/* What cannot be assigned is initialised elsewhere and copied. */
static void put_initialiser(struct lowering *lowering, const struct function *initialiser) {
    const struct type *type = initialiser->initialised->symbol->type;
    const char *member = state_name(lowering, initialiser->monitor, initialiser->name);
    struct span value = initialiser->span;
    bool is_assignable = type->kind != TYPE_ARRAY && type->kind != TYPE_RECORD && !type->is_const &&
                         !type->shared && !token_is(value.first, "{") &&
                         !value.first->is_system_macro;
    bool is_zero = token_is(value.first, "{") && token_in(value.first + 1, "0 }") &&
                   value.end - value.first <= 3;
    lowering->function = initialiser;
    lowering->dedent = indentation_at(initialiser->token);
    report_short_lived(lowering, initialiser);
    if (is_zero) return;
    const struct node *declaration = node_child(initialiser->body, 0);
    bool spares_stack =
        type->size > LARGEST_ON_STACK && is_constant_value(declaration->initialiser);
    if (is_assignable)
        put_line(lowering, initialiser->token, 1, "%s = ", member);
    else
        put_line(lowering, initialiser->token, 1,
                 "{ %s__typeof__(%s) monc_value = ", spares_stack ? "static " : "", member);
    render(lowering, value);
    put(lowering, ";");
    if (!is_assignable)
        put(lowering,
            " __builtin_memcpy((void *)&%s, (const void *)&monc_value, sizeof monc_value); }",
            member);
}

static void put_call_of_block(struct lowering *lowering, const struct function *block) {
    if (!block || !block->body) return;
    const char *self =
        uses_instance(lowering, block) ? self_argument(lowering, block->monitor) : "";
    lowering->dedent = indentation_at(block->token);
    put_line(lowering, block->token, 1, "%s(%s);",
             private_name(lowering, block->monitor, block->name),
             argument_list(lowering, block, self, ""));
}

/* The parameters of init could hide what the members' initialisers name, so those stand apart. */
static void put_initialisers(struct lowering *lowering, const struct monitor *monitor) {
    put_line(lowering, monitor->token, 0, "static void monc_initialise__%s(%s) {", monitor->name,
             monitor->is_type ? self_parameter(lowering, monitor) : "void");
    if (monitor->is_type) put(lowering, " (void)%s;", monitor->self->name);
    EACH (function, monitor->functions) {
        if (function->role == ROLE_INITIALISER) put_initialiser(lowering, function);
    }
    lowering->dedent = 0;
    put_line(lowering, monitor->token, 0, "}");
    output_paragraph(lowering->out);
}

static void put_end_of_set_up(struct lowering *lowering, const struct monitor *monitor,
                              const char *check) {
    put_line(lowering, monitor->token, 1, "%s(%s, %s, %s);",
             runtime(lowering, "monc_end_set_up", NULL), monitor_lock(lowering, monitor), check,
             site(lowering, monitor->name, NULL));
}

static void put_set_up(struct lowering *lowering, const struct monitor *monitor) {
    struct function head =
        monitor->init ? *monitor->init : (struct function){.token = monitor->token};
    bool has_initialisers = false;
    EACH (function, monitor->functions) has_initialisers |= function->role == ROLE_INITIALISER;
    if (has_initialisers) put_initialisers(lowering, monitor);

    declare_head_ahead(lowering, &head, "static MONC_UNUSED ", set_up_name(lowering, monitor),
                       self_parameter(lowering, monitor));
    put_line(lowering, monitor->token, 0, "%s", "");
    put_head(lowering, &head, "static ", set_up_name(lowering, monitor),
             self_parameter(lowering, monitor));
    put(lowering, " {");
    put_line(lowering, monitor->token, 1, "%s(%s, %s);",
             runtime(lowering, "monc_begin_set_up", NULL), monitor_lock(lowering, monitor),
             site(lowering, monitor->name, NULL));
    if (has_initialisers)
        put_line(lowering, monitor->token, 1, "monc_initialise__%s(%s);", monitor->name,
                 self_argument(lowering, monitor));
    put_call_of_block(lowering, monitor->init);
    lowering->dedent = 0;
    if (monitor_facts(lowering, monitor)->has_invariants) {
        put(lowering, "\n#ifndef NDEBUG");
        put_end_of_set_up(lowering, monitor, FORMAT(lowering, "monc_check__%s", monitor->name));
        put(lowering, "\n#else");
        put_end_of_set_up(lowering, monitor, "0");
        put(lowering, "\n#endif");
    } else {
        put_end_of_set_up(lowering, monitor, "0");
    }
    put_line(lowering, monitor->token, 0, "}");
    lowering->out->position.path = NULL;
}

static void start_public(struct lowering *lowering, const struct function *function) {
    lowering->function = function;
    lowering->dedent = indentation_at(function->span.first);
    output_paragraph(lowering->out);
    put_line(lowering, function->span.first, 0, "%s", "");
    put_public_head(lowering, function);
    put(lowering, " {");
}

static void put_init(struct lowering *lowering, const struct function *init) {
    const struct monitor *monitor = init->monitor;
    const struct token *at = init->span.first;
    const char *self = self_argument(lowering, monitor);
    start_public(lowering, init);
    put_line(lowering, at, 1, "__builtin_memset(%s, 0, sizeof *%s);", self, self);
    if (monitor_facts(lowering, monitor)->needs_set_up) {
        put_entering(lowering, init, 1);
        put_line(lowering, at, 1, "%s(%s);", set_up_name(lowering, monitor),
                 argument_list(lowering, init, self, ""));
        put_line(lowering, at, 1, "%s(%s, %s);", runtime(lowering, "monc_leave", NULL),
                 monitor_lock(lowering, monitor), site(lowering, monitor->name, "init"));
    }
    put_line(lowering, at, 0, "}");
}

static void put_destroy(struct lowering *lowering, const struct function *destroy) {
    const struct monitor *monitor = destroy->monitor;
    start_public(lowering, destroy);
    put_entering(lowering, destroy, 1);
    put_call_of_block(lowering, destroy);
    put_line(lowering, destroy->span.first, 1, "%s(%s, %s);",
             runtime(lowering, "monc_leave_destroyed", NULL), monitor_lock(lowering, monitor),
             site(lowering, monitor->name, "destroy"));
    put_line(lowering, destroy->span.first, 0, "}");
}

void put_life_functions(struct lowering *lowering, const struct monitor *monitor) {
    const struct monitor_facts *facts = monitor_facts(lowering, monitor);
    lowering->dedent = 0;
    if (facts->needs_set_up) {
        use_feature(lowering, "set_up");
        output_paragraph(lowering->out);
        if (facts->has_invariants) use_feature(lowering, "invariants");
        if (facts->has_invariants) put_check(lowering, monitor);
        put_set_up(lowering, monitor);
    }
    if (!monitor->is_type) return;
    use_feature(lowering, "destroy");
    put_init(lowering, monitor->init);
    put_destroy(lowering, monitor->destroy);
}
