/* q.put(x)    Queue_put(&q, x)
 * c.wait()    monc_wait(&self->monc_lock, &self->c, 0, MONC_AT("Queue.c")) */
#include "lower/names.h"
#include "lower/operations.h"
#include "lower/stay.h"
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
    bool passes_self = uses_instance(lowering->plan, callee);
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
    if (node_child(call, 0)->kind == NODE_CONSTANT) { /* its own entry, from `outside` */
        put(lowering, "%s(%s", public_name(lowering, callee),
            is_type ? instance_name(lowering, callee->monitor) : "");
        put_arguments(lowering, call, is_type);
        return;
    }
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

void hook_monitor_call(struct lowering *lowering, const struct node *call) {
    hook_span(lowering, call_span(call), write_monitor_call, call);
}

static void write_own_member(struct lowering *lowering, const struct hook *hook) {
    const struct symbol *member = ((const struct node *)hook->subject)->symbol;
    put(lowering, "%s", private_name(lowering, member->monitor, member->name));
}

void hook_own_member(struct lowering *lowering, const struct node *name) {
    if (name->symbol->kind != SYMBOL_STATE && name->span.first < name->token)
        hook_node(lowering, name, write_own_member);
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
    size_t wanted = traits_of(wait->operation)->is_timed ? 2 : 1;
    if (wait->children.count > 1) put(lowering, ", ");
    render(lowering, span_inside(wait->token + 1));
    if (wait->children.count <= wanted) put(lowering, ", 0");
}

/* The library's signals differ by discipline; in the textbook scheme some waits do too. */
static const char *function_for(struct lowering *lowering, const struct node *operation) {
    const struct operation_traits *traits = traits_of(operation->operation);
    enum discipline discipline = node_function(operation)->monitor->discipline;
    const char *special = FORMAT(lowering, "%s_%s", traits->function, discipline_name(discipline));
    bool has_special = lowering->options.textbook ? textbook_has_part(special) : traits->signals;
    return discipline != DISCIPLINE_HOARE && has_special ? special : traits->function;
}

static void put_call(struct lowering *lowering, const struct node *operation, const char *function,
                     const char *lock) {
    const struct operation_traits *traits = traits_of(operation->operation);
    put(lowering, "%s(", runtime(lowering, function));
    if (traits->blocks || traits->signals) put(lowering, "%s, ", lock);
    put_condition(lowering, operation);
    if (traits->blocks) put_wait_arguments(lowering, operation);
    if (traits->can_be_misused) put(lowering, ", %s", condition_site(lowering, operation));
    put(lowering, ")");
}

static void put_tail_signal(struct lowering *lowering, const struct node *signal,
                            const char *lock) {
    const struct body_plan *plan = plan_of_body(lowering->plan, lowering->function->body);
    const char *function = traits_of(signal->operation)->function;
    const char *leaving = FORMAT(lowering, "%s_leave", function);
    switch (plan->shape) {
    case SHAPE_IN_PLACE: put_call(lowering, signal, leaving, ending_stay(lowering, plan)); break;
    case SHAPE_RESUMABLE:
        put_call(lowering, signal, FORMAT(lowering, "%s_last", function), lock);
        break;
    case SHAPE_SPLIT:
        put(lowering, "monc_inside ? ");
        put_call(lowering, signal, leaving, "monc_end_stay(monc_inside)");
        put(lowering, " : ");
        put_call(lowering, signal, function, lock);
        break;
    }
}

static void write_condition(struct lowering *lowering, const struct hook *hook) {
    const struct node *operation = hook->subject;
    const char *lock = monitor_lock(lowering, node_function(operation)->monitor);
    if (is_tail_signal(lowering->plan, operation))
        put_tail_signal(lowering, operation, lock);
    else
        put_call(lowering, operation, function_for(lowering, operation), lock);
}

void hook_condition(struct lowering *lowering, const struct node *operation) {
    if (operation->operation == OPERATION_SIGNAL_ALL) use_feature(lowering, "signal_all");
    hook_span(lowering, call_span(operation), write_condition, operation);
}
