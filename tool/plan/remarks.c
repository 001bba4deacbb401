/* For each wait: whether it runs by proxy, or why not. */
#include "plan/planner.h"

static void remark_on_wait(struct planner *planner, const struct node *wait, const char *refusal) {
    if (refusal)
        report_remark(planner->unit, span_of(wait->token), "hand-off, no proxy execution: %s",
                      refusal);
    else
        report_remark(planner->unit, span_of(wait->token),
                      "proxy execution: the thread that wakes this one runs the rest of the body");
    if (wait->kind == NODE_AWAIT)
        report_remark(planner->unit, wait->construct->guard, "%s", describe_guard(planner, wait));
}

static const char *refusal_of(const struct proxy *proxy, const struct pause *pause) {
    if (pause->refusal) return pause->refusal;
    if (proxy->refusal) return proxy->refusal;
    return proxy->is_used ? NULL : "no entry that calls this function can be finished by proxy";
}

void record_refusals(struct planner *planner, const struct proxy *proxy) {
    EACH (pause, proxy->pauses) {
        const struct node *operation = pause->operation;
        const char *refusal = refusal_of(proxy, pause);
        if (refusal && pause->kind != PAUSE_OWN_THREAD)
            table_set_at(planner->arena, &planner->plan->refusals, operation, refusal);
        if (!planner->plan->options.remarks) continue;
        if (pause->kind == PAUSE_OPERATION && pause_waits(pause))
            remark_on_wait(planner, operation, refusal);
        else if (pause->kind == PAUSE_CALL && pause_waits(pause) && refusal)
            report_remark(planner->unit, span_of(operation->token),
                          "hand-off, no proxy execution for the waits of this call: %s", refusal);
        else if (pause->kind == PAUSE_OWN_THREAD && !refusal)
            report_remark(planner->unit, span_of(operation->span.first),
                          "this costs a hand-off when it is reached by proxy: %s", pause->need);
    }
}
