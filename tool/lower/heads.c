/* The heads of a monitor's functions, under their C names. */
#include "lower/monitor.h"
#include "lower/names.h"

#include <string.h>

const char *self_argument(struct lowering *lowering, const struct monitor *monitor) {
    return monitor->is_type ? instance_name(lowering, monitor) : "";
}

const char *self_parameter(struct lowering *lowering, const struct monitor *monitor) {
    if (!monitor->is_type) return "";
    return FORMAT(lowering, "%s *%s", monitor->name, instance_name(lowering, monitor));
}

const char *argument_list(struct lowering *lowering, const struct function *function,
                          const char *extra, const char *qualifier) {
    EACH (parameter, function->parameters)
        extra = with_comma(lowering, extra, FORMAT(lowering, "%s%s", qualifier, parameter->name));
    return extra;
}

static const char *public_prefix(const struct lowering *lowering, const struct monitor *monitor) {
    if (monitor->is_static) return "static MONC_UNUSED ";
    bool is_in_header = monitor->token->place.source != lowering->unit->source;
    return monitor->is_type && is_in_header && !monitor->is_extern ? "MONC_ONE_COPY " : "";
}

/* The end of the public function's own words that start at `token`, or null. */
static struct token *interface_end(const struct lowering *lowering, struct head head,
                                   const struct token *token) {
    const struct function_plan *plan = plan_of_function(lowering->plan, head.function);
    for (size_t i = 0; i < plan->interface.count; i++)
        if (plan->interface.items[i].first == token) return plan->interface.items[i].end;
    return NULL;
}

static void put_words(struct lowering *lowering, struct head head, struct span words) {
    for (struct token *token = words.first; head.is_inner && token < words.end; token++) {
        struct token *end = interface_end(lowering, head, token);
        if (!end) continue;
        render(lowering, (struct span){words.first, token});
        if (token > words.first && token->has_space_before) put(lowering, " ");
        words.first = end;
    }
    render(lowering, words);
}

static void put_parameters(struct lowering *lowering, struct head head) {
    bool has_own = writes_parameters(head.function);
    put(lowering, "(%s%s", *head.extra || has_own ? head.extra : "void",
        *head.extra && has_own ? ", " : "");
    if (has_own) render(lowering, span_inside(head.function->parameter_list));
    put(lowering, ")");
}

void put_head(struct lowering *lowering, struct head head) {
    const struct function *function = head.function;
    struct token *list = function->parameter_list;
    lowering->added_parameters = !!*head.extra;
    for (const char *at = head.extra; (at = strchr(at, ',')); at++) lowering->added_parameters++;
    put(lowering, "%s", head.prefix);
    if (function->head.first) {
        struct span rest = {list->match + 1, function->head.end};
        put_words(lowering, head, (struct span){function->head.first, function->token});
        render_lead(lowering, function->token);
        put(lowering, "%s", head.name);
        render(lowering, (struct span){function->token + 1, list});
        put_parameters(lowering, head);
        if (!span_is_empty(rest)) render_lead(lowering, rest.first);
        put_words(lowering, head, rest);
    } else {
        put(lowering, "void %s", head.name);
        put_parameters(lowering, head);
    }
    lowering->added_parameters = 0;
}

void put_public_head(struct lowering *lowering, const struct function *function) {
    const struct monitor *monitor = function->monitor;
    put_head(lowering, (struct head){function, public_prefix(lowering, monitor),
                                     public_name(lowering, function),
                                     .extra = self_parameter(lowering, monitor)});
}

void declare_head_ahead(struct lowering *lowering, struct head head) {
    struct output *outer = lowering->pen.out;
    struct output *line = lowering->pen.out = new_output(lowering);
    line->is_flat = true;
    put_head(lowering, head);
    put(lowering, ";");
    lowering->pen.out = outer;
    declare_ahead(lowering, head.function->token, line->text.bytes);
}
