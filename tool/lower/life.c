/* The life of an instance: set-up, invariants, NAME_init and NAME_destroy (rules M3, M4, M7). */
#include "lower/monitor.h"
#include "lower/names.h"
#include "lower/surroundings.h"
#include "lower/textbook.h"

static const char *set_up_name(struct lowering *lowering, const struct monitor *monitor) {
    return FORMAT(lowering, "monc_set_up__%s", monitor->name);
}

static const char *use_check_name(struct lowering *lowering, const struct monitor *monitor) {
    return FORMAT(lowering, "monc_use_check__%s", monitor->name);
}

void put_entering_monitor(struct lowering *lowering, const struct function *function,
                          const struct body_plan *body) {
    const struct monitor *monitor = function->monitor;
    const struct token *first = function->span.first;
    const char *lock = monitor_lock(lowering, monitor);
    const char *at = site(lowering, monitor->name, function->name);
    const struct monitor_plan *plan = plan_of_monitor(lowering->plan, monitor);
    if (plan->has_invariants && !(body && body->shape == SHAPE_IN_PLACE))
        put_entering_until_unwound(lowering, first, body, lock, at);
    else
        put_entering(lowering, first, body, lock, at);
    if (!plan->needs_set_up || function->role == ROLE_INIT) return;
    put_line(lowering, first, 1, "if (!%s(%s)) ", runtime(lowering, "monc_is_set_up"), lock);
    if (monitor->init && monitor->init->parameters.count)
        put(lowering,
            "monc_misuse(%s, \"this instance is used before its init(...) has been called\");", at);
    else
        put(lowering, "%s(%s);", set_up_name(lowering, monitor), self_argument(lowering, monitor));
    if (plan->brings_check)
        put_line(lowering, first, 1, "%s(%s);", use_check_name(lowering, monitor),
                 self_argument(lowering, monitor));
}

static void put_check(struct lowering *lowering, const struct monitor *monitor) {
    const struct token *at = monitor->token;
    surround_as_at(lowering, at);
    put(lowering, "#ifndef NDEBUG");
    put_line(lowering, at, 0, "static void monc_check__%s(void *monc_instance) {", monitor->name);
    if (monitor->is_type)
        put_line(lowering, at, 1, "%s MONC_UNUSED = (%s *)monc_instance;",
                 self_parameter(lowering, monitor), monitor->name);
    else
        put_line(lowering, at, 1, "(void)monc_instance;");
    EACH (function, monitor->functions) {
        if (function->role != ROLE_INVARIANT) continue;
        struct token *test = function->token + 1;
        lowering->function = function;
        lowering->pen.shift = -indentation_at(function->token);
        put_line(lowering, function->token, 1, "if (!%s)",
                 render_flat(lowering, (struct span){test, test->match + 1}));
        put_line(lowering, function->token, 2, "monc_invariant_failed(%s, %s);",
                 site(lowering, monitor->name, NULL),
                 quoted(lowering->arena, span_text(lowering->arena, span_inside(test))));
    }
    lowering->pen.shift = 0;
    surround_as_at(lowering, at); /* the same whether or not this is compiled */
    put(lowering, "\n}\n#endif");
    lowering->pen.out->position.path = NULL;
    output_paragraph(lowering->pen.out);
}

static void put_use_check(struct lowering *lowering, const struct monitor *monitor) {
    const struct token *at = monitor->token;
    const char *head = FORMAT(lowering, "static void %s(%s)", use_check_name(lowering, monitor),
                              self_parameter(lowering, monitor));
    const char *use = runtime(lowering, "monc_use_check"), *lock = monitor_lock(lowering, monitor);
    declare_ahead(lowering, at, FORMAT(lowering, "%s;", head));
    put_line(lowering, at, 0, "%s {\n#ifndef NDEBUG", head);
    put_line(lowering, at, 1, "%s(%s, monc_check__%s);\n#else", use, lock, monitor->name);
    put_line(lowering, at, 1, "%s(%s, 0);\n#endif", use, lock);
    put_line(lowering, at, 0, "}");
    lowering->pen.out->position.path = NULL;
    output_paragraph(lowering->pen.out);
}

/* What cannot be assigned is initialised elsewhere and copied. */
static void put_copied_value(struct lowering *lowering, const struct member_plan *plan,
                             const char *member) {
    bool is_counted = plan->type->is_asserted && plan->type->lengths.count;
    put(lowering, "{ %s__typeof__(%s%s) monc_value%s = ",
        plan->setting == SETTING_FROM_STATIC ? "static " : "", member, is_counted ? "[0]" : "",
        is_counted ? "[]" : "");
    render(lowering, plan->value);
    put(lowering, "; ");
    if (is_counted)
        put(lowering, "MONC_CONFIRM(sizeof monc_value == sizeof %s, %s); ", member,
            quoted(lowering->arena, plan->type->symbol->name));
    put(lowering,
        "__builtin_memcpy(MONC_ADDRESS(&%s), MONC_ADDRESS(&monc_value), sizeof monc_value); }",
        member);
}

static void put_initialiser(struct lowering *lowering, const struct function *initialiser) {
    const struct member_plan *plan =
        plan_of_member(lowering->plan, initialiser->initialised->symbol);
    const char *member = state_name(lowering, initialiser->monitor, initialiser->name);
    if (plan->setting == SETTING_NONE) return;
    lowering->function = initialiser;
    lowering->pen.shift = -indentation_at(initialiser->token);
    start_line(lowering, initialiser->token, 1);
    if (plan->setting != SETTING_ASSIGNED) {
        put_copied_value(lowering, plan, member);
        return;
    }
    put(lowering, "%s = ", member);
    render(lowering, plan->value);
    put(lowering, ";");
}

static void put_call_of_block(struct lowering *lowering, const struct function *block) {
    if (!block || !block->body) return;
    const char *self =
        uses_instance(lowering->plan, block) ? self_argument(lowering, block->monitor) : "";
    lowering->pen.shift = -indentation_at(block->token);
    put_line(lowering, block->token, 1, "%s(%s);",
             private_name(lowering, block->monitor, block->name),
             argument_list(lowering, block, self, ""));
}

/* The parameters of init could hide what the members' initialisers name, so those stand apart. */
static void put_initialisers(struct lowering *lowering, const struct monitor *monitor) {
    put_line(lowering, monitor->token, 0, "static void monc_initialise__%s(%s) {", monitor->name,
             monitor->is_type ? self_parameter(lowering, monitor) : "void");
    if (monitor->is_type) put(lowering, " (void)%s;", instance_name(lowering, monitor));
    EACH (function, monitor->functions) {
        if (function->role == ROLE_INITIALISER) put_initialiser(lowering, function);
    }
    lowering->pen.shift = 0;
    put_line(lowering, monitor->token, 0, "}");
    output_paragraph(lowering->pen.out);
}

static void put_end_of_set_up(struct lowering *lowering, const struct monitor *monitor,
                              const char *check) {
    put_line(lowering, monitor->token, 1, "%s(%s, %s, %s);", runtime(lowering, "monc_end_set_up"),
             monitor_lock(lowering, monitor), check, site(lowering, monitor->name, NULL));
}

static void put_set_up(struct lowering *lowering, const struct monitor *monitor) {
    struct function no_init = {.token = monitor->token};
    struct head head = {monitor->init ? monitor->init : &no_init, "static MONC_UNUSED ",
                        set_up_name(lowering, monitor), .extra = self_parameter(lowering, monitor)};
    bool has_initialisers = plan_of_monitor(lowering->plan, monitor)->has_initialisers;
    if (has_initialisers) put_initialisers(lowering, monitor);

    declare_head_ahead(lowering, head);
    start_line(lowering, monitor->token, 0);
    head.prefix = "static ";
    put_head(lowering, head);
    put(lowering, " {");
    put_line(lowering, monitor->token, 1, "%s(%s, %s);", runtime(lowering, "monc_begin_set_up"),
             monitor_lock(lowering, monitor), site(lowering, monitor->name, NULL));
    if (has_initialisers)
        put_line(lowering, monitor->token, 1, "monc_initialise__%s(%s);", monitor->name,
                 self_argument(lowering, monitor));
    put_call_of_block(lowering, monitor->init);
    lowering->pen.shift = 0;
    surround_as_at(lowering, monitor->token);
    if (plan_of_monitor(lowering->plan, monitor)->has_invariants) {
        put(lowering, "\n#ifndef NDEBUG");
        put_end_of_set_up(lowering, monitor, FORMAT(lowering, "monc_check__%s", monitor->name));
        put(lowering, "\n#else");
        put_end_of_set_up(lowering, monitor, "0");
        put(lowering, "\n#endif");
    } else {
        put_end_of_set_up(lowering, monitor, "0");
    }
    put_line(lowering, monitor->token, 0, "}");
    lowering->pen.out->position.path = NULL;
}

static void start_public(struct lowering *lowering, const struct function *function) {
    lowering->function = function;
    lowering->pen.shift = -indentation_at(function->span.first);
    open_public(lowering, function);
}

static void put_init(struct lowering *lowering, const struct function *init) {
    const struct monitor *monitor = init->monitor;
    const struct token *at = init->span.first;
    const char *self = self_argument(lowering, monitor);
    start_public(lowering, init);
    put_line(lowering, at, 1, "__builtin_memset(%s, 0, sizeof *%s);", self, self);
    if (plan_of_monitor(lowering->plan, monitor)->needs_set_up) {
        put_line(lowering, at, 1, "{");
        lowering->pen.shift += INDENT;
        put_entering_monitor(lowering, init, NULL);
        put_line(lowering, at, 1, "%s(%s);", set_up_name(lowering, monitor),
                 argument_list(lowering, init, self, ""));
        if (plan_of_monitor(lowering->plan, monitor)->has_invariants) put_leaving(lowering, at, 1);
        lowering->pen.shift -= INDENT;
        put_line(lowering, at, 1, "}");
    }
    put_line(lowering, at, 0, "}");
}

static void put_destroy(struct lowering *lowering, const struct function *destroy) {
    const struct monitor *monitor = destroy->monitor;
    start_public(lowering, destroy);
    put_entering_monitor(lowering, destroy, NULL);
    if (plan_of_monitor(lowering->plan, monitor)->counts_absent)
        put_line(lowering, destroy->span.first, 1,
                 "if (%s) monc_misuse(%s, \"it is destroyed while a thread is in 'outside'\");",
                 state_name(lowering, monitor, "monc_absent"),
                 site(lowering, monitor->name, "destroy"));
    put_call_of_block(lowering, destroy);
    put_line(lowering, destroy->span.first, 1, "%s(%s, %s);",
             runtime(lowering, "monc_leave_destroyed"), ending_stay(lowering, NULL),
             site(lowering, monitor->name, "destroy"));
    put_line(lowering, destroy->span.first, 0, "}");
}

void put_life_functions(struct lowering *lowering, const struct monitor *monitor) {
    const struct monitor_plan *plan = plan_of_monitor(lowering->plan, monitor);
    lowering->pen.shift = 0;
    if (plan->needs_set_up) {
        use_feature(lowering, "set_up");
        output_paragraph(lowering->pen.out);
        if (plan->has_invariants) use_feature(lowering, "invariants");
        if (plan->has_invariants) put_check(lowering, monitor);
        if (plan->brings_check) put_use_check(lowering, monitor);
        put_set_up(lowering, monitor);
    }
    if (!monitor->is_type) return;
    use_feature(lowering, "destroy");
    put_init(lowering, monitor->init);
    put_destroy(lowering, monitor->destroy);
}
