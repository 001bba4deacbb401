/* The heads of a monitor's functions, under their C names. */
#include "lower/monitor.h"
#include "lower/names.h"
#include "lower/outline.h"

#include <string.h>

const char *with_comma(struct lowering *lowering, const char *first, const char *second) {
    return FORMAT(lowering, "%s%s%s", first, *first && *second ? ", " : "", second);
}

struct type *result_type(const struct function *function) {
    return function->symbol->type->target;
}

bool returns_value(const struct function *function) {
    return result_type(function)->kind != TYPE_VOID;
}

const char *self_argument(struct lowering *lowering, const struct monitor *monitor) {
    return monitor->is_type ? instance_name(lowering, monitor) : "";
}

const char *self_parameter(struct lowering *lowering, const struct monitor *monitor) {
    return monitor->is_type ? FORMAT(lowering, "%s *%s", monitor->name, monitor->self->name) : "";
}

const char *argument_list(struct lowering *lowering, const struct function *function,
                          const char *extra, const char *qualifier) {
    EACH (parameter, function->parameters)
        extra = with_comma(lowering, extra, FORMAT(lowering, "%s%s", qualifier, parameter->name));
    return extra;
}

static const char *public_prefix(const struct lowering *lowering, const struct monitor *monitor) {
    if (monitor->is_static) return "static MONC_UNUSED ";
    return monitor->is_type && monitor->token->place.source != lowering->unit->source
               ? "MONC_ONE_COPY "
               : "";
}

void put_head(struct lowering *lowering, const struct function *function, const char *prefix,
              const char *name, const char *extra) {
    struct span head = function->head;
    struct token *list = function->parameter_list;
    bool has_parameters = writes_parameters(function);
    lowering->added_parameters = !!*extra + (strchr(extra, ',') != NULL);
    put(lowering, "%s", prefix);
    if (head.first) {
        render(lowering, (struct span){head.first, function->token});
        render_lead(lowering, function->token);
    }
    put(lowering, "%s%s", head.first ? "" : "void ", name);
    if (head.first) render(lowering, (struct span){function->token + 1, list});
    put(lowering, "(%s%s", *extra || has_parameters ? extra : "void",
        *extra && has_parameters ? ", " : "");
    if (has_parameters) render(lowering, span_inside(list));
    put(lowering, ")");
    if (head.first) render_with_lead(lowering, (struct span){list->match + 1, head.end});
    lowering->added_parameters = 0;
}

void put_public_head(struct lowering *lowering, const struct function *function) {
    const struct monitor *monitor = function->monitor;
    put_head(lowering, function, public_prefix(lowering, monitor), public_name(lowering, function),
             self_parameter(lowering, monitor));
}

void declare_head_ahead(struct lowering *lowering, const struct function *function,
                        const char *prefix, const char *name, const char *extra) {
    struct output *outer = lowering->out;
    struct output *line = lowering->out = new_output(lowering);
    line->is_flat = true;
    put_head(lowering, function, prefix, name, extra);
    put(lowering, ";");
    lowering->out = outer;
    declare_ahead(lowering, function->token, line->text.bytes);
}
