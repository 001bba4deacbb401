/* q.put(x)    Queue_put(&q, x)
 * c.wait()    monc_wait(&self->monc_lock, &self->c, 0, MONC_AT("Queue.c")) */
#include "lower/effects.h"
#include "lower/names.h"
#include "lower/operations.h"
#include "lower/textbook.h"

static struct span receiver_span(const struct node *call) {
    return (struct span){call->span.first, call->token - 1};
}

static void put_receiver(struct lowering *lowering, const struct node *call) {
    if (token_is(call->token - 1, ".")) put(lowering, "&");
    render(lowering, receiver_span(call));
}

/* Up to and including the `)`. */
static void put_arguments(struct lowering *lowering, const struct node *call,
                          bool follows_another) {
    struct token *list = call->token + 1;
    if (follows_another && list->match > list + 1)
        put(lowering, list[1].has_space_before ? "," : ", ");
    render_with_lead(lowering, (struct span){list + 1, list->match + 1});
}

static void put_inner_call(struct lowering *lowering, const struct node *call) {
    const struct function *callee = call->symbol->function;
    bool passes_self = uses_instance(lowering, callee);
    bool is_entry = callee->role == ROLE_ENTRY;
    put(lowering, "%s(%s%s%s", private_name(lowering, callee->monitor, callee->name),
        passes_self ? instance_name(lowering, callee->monitor) : "",
        passes_self && is_entry ? ", " : "", is_entry ? "0" : "");
    put_arguments(lowering, call, passes_self || is_entry);
}

static void write_monitor_call(struct lowering *lowering, const struct hook *hook) {
    const struct node *call = hook->subject;
    const struct function *callee = call->symbol->function;
    if (!call->has_receiver) {
        put_inner_call(lowering, call);
        return;
    }
    bool is_type = callee->monitor->is_type;
    bool keeps_receiver = !is_type && node_child(call, 0)->kind != NODE_NAME;
    if (keeps_receiver) {
        put(lowering, "((void)");
        put_receiver(lowering, call);
        put(lowering, ", ");
    }
    put(lowering, "%s(", public_name(lowering, callee));
    if (is_type) put_receiver(lowering, call);
    put_arguments(lowering, call, is_type);
    if (keeps_receiver) put(lowering, ")");
}

static struct span call_span(const struct node *call) {
    return (struct span){call->span.first, call->token[1].match + 1};
}

void hook_monitor_call(struct lowering *lowering, struct node *call) {
    hook_span(lowering, call_span(call), write_monitor_call, call);
}

static void write_own_member(struct lowering *lowering, const struct hook *hook) {
    const struct symbol *member = ((const struct node *)hook->subject)->symbol;
    put(lowering, "%s", private_name(lowering, member->monitor, member->name));
}

void hook_own_member(struct lowering *lowering, struct node *name) {
    const struct symbol *member = name->symbol;
    if (!token_is(name->token, member->name) && member != member->monitor->self) {
        report_error(lowering->unit, name->span,
                     "a system header's macro names member '%s'; pass it as an argument instead",
                     member->name);
    } else if (member->function && uses_instance(lowering, member->function)) {
        report_error(
            lowering->unit, name->span,
            "'%s' works on one instance of '%s', so it can only be called, not used as a pointer",
            member->name, member->monitor->name);
    } else if (member->kind != SYMBOL_STATE && name->span.first < name->token) {
        hook_node(lowering, name, write_own_member);
    }
}

void put_condition(struct lowering *lowering, const struct node *operation) {
    put_receiver(lowering, operation);
}

const char *condition_site(struct lowering *lowering, const struct node *operation) {
    const struct node *condition = node_child(operation, 0);
    return site(lowering, node_function(operation)->monitor->name,
                condition->kind == NODE_NAME
                    ? condition->symbol->name
                    : span_text(lowering->arena, receiver_span(operation)));
}

void put_wait_arguments(struct lowering *lowering, const struct node *wait) {
    size_t wanted = node_is(wait, NODE_CONDITION, "wait_for") ? 2 : 1;
    if (wait->children.count > 1) put(lowering, ", ");
    render(lowering, span_inside(wait->token + 1));
    if (wait->children.count <= wanted) put(lowering, ", 0");
}

static void put_operation(struct lowering *lowering, const struct node *operation,
                          const char *suffix) {
    const struct monitor *monitor = node_function(operation)->monitor;
    bool is_query = is_one_of(operation->text, "empty waiting min_rank");
    put(lowering, "%s(",
        runtime(lowering, FORMAT(lowering, "monc_%s%s", operation->text, suffix), monitor));
    if (!is_query) put(lowering, "%s, ", monitor_lock(lowering, monitor));
    put_condition(lowering, operation);
    if (is_wait(operation)) put_wait_arguments(lowering, operation);
    if (!is_one_of(operation->text, "empty waiting"))
        put(lowering, ", %s", condition_site(lowering, operation));
    put(lowering, ")");
}

void put_signal(struct lowering *lowering, const struct node *signal, const char *suffix) {
    put_operation(lowering, signal, suffix);
}

static void write_condition(struct lowering *lowering, const struct hook *hook) {
    put_operation(lowering, hook->subject, "");
}

void hook_condition(struct lowering *lowering, struct node *operation) {
    if (node_is(operation, NODE_CONDITION, "signal_all")) use_feature(lowering, "signal_all");
    hook_span(lowering, call_span(operation), write_condition, operation);
}
