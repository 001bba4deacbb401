/* A monitor's functions, in the order of the source. */
#include "lower/monitor.h"

#include "lower/names.h"
#include "lower/proxy.h"

static void put_internal(struct lowering *lowering, const struct function *function) {
    const struct monitor *monitor = function->monitor;
    bool takes_self = uses_instance(lowering->plan, function);
    struct head head = {function, "static MONC_UNUSED ",
                        private_name(lowering, monitor, function->name),
                        .extra = takes_self ? self_parameter(lowering, monitor) : ""};
    if (function->role == ROLE_INTERNAL) declare_head_ahead(lowering, head);
    head.prefix = "static ";
    put_head(lowering, head);
    render_with_lead(lowering, (struct span){function->opening_brace, function->span.end});
}

static bool follows_blank_line(const struct lowering *lowering, const struct token *token) {
    return written_place(token).source->text[lead_start(lowering, token, token->lead) + 1] == '\n';
}

static void put_function(struct lowering *lowering, const struct member *member) {
    const struct function *function = member->function;
    bool is_extern = function->monitor->is_extern;
    lowering->function = function;
    bool is_first = !lowering->pen.out->text.length;
    if (!is_first && !is_extern && !follows_blank_line(lowering, member->span.first))
        put(lowering, "\n");
    start_member(lowering, member, 0);
    start_line(lowering, member->span.first, 0);
    if (is_extern) {
        put_public_head(lowering, function);
        put(lowering, ";");
    } else if (function->role == ROLE_ENTRY) {
        put_entry(lowering, function);
    } else if (function->role == ROLE_INTERNAL && proxy_of(lowering->plan, function)) {
        put_resumable_function(lowering, plan_of_body(lowering->plan, function->body));
    } else {
        put_internal(lowering, function);
    }
    end_member(lowering, member);
}

static bool is_declared_earlier(const struct function *function) {
    const struct monitor *earlier = function->monitor->earlier;
    if (earlier && function->role == ROLE_INIT) return earlier->init != NULL;
    return earlier &&
           (function->role == ROLE_DESTROY || table_get(&earlier->names, function->name));
}

void put_functions(struct lowering *lowering, const struct monitor *monitor) {
    EACH (function, monitor->functions) {
        bool is_written_below = monitor->is_extern && !span_is_empty(function->span);
        if (!is_public_function(function) || is_written_below || is_declared_earlier(function))
            continue;
        declare_head_ahead(lowering, (struct head){function, monitor->is_static ? "static " : "",
                                                   public_name(lowering, function),
                                                   .extra = self_parameter(lowering, monitor)});
    }
    EACH (member, monitor->members) {
        if (member->function && member->function->role != ROLE_INVARIANT)
            put_function(lowering, member);
    }
    lowering->function = NULL;
    render_lead(lowering, monitor->opening_brace->match);
    if (!monitor->is_extern) put_life_functions(lowering, monitor);
}
