/* --dump=plan: each decision with its reason, in the order of the source. */
#include "plan/planner.h"

struct dump {
    const struct plan *plan;
    FILE *stream;
};

static void start_line(const struct dump *dump, const struct token *at, int depth) {
    struct place place = written_place(at);
    (void)fprintf(dump->stream, "%4u  %*s", source_position(place.source, place.start).line,
                  2 * depth, "");
}

static void dump_piece(const struct dump *dump, const struct piece *piece) {
    static const char *const ways[] = {[CAPTURE_VARIABLE] = "by address",
                                       [CAPTURE_TYPE_ONLY] = "only its type",
                                       [CAPTURE_DECLARATION] = "declared again",
                                       [CAPTURE_DEFINITION] = "defined again",
                                       [CAPTURE_LOCK] = "its lock",
                                       [CAPTURE_OBJECT] = "by address",
                                       [CAPTURE_SELF] = "by value"};
    EACH (capture, piece->captures) {
        const char *name = capture->kind == CAPTURE_SELF ? "self" : "a type";
        if (capture->symbol && *capture->symbol->name) name = capture->symbol->name;
        if (capture->region) name = span_text(dump->plan->arena, capture->region->object);
        start_line(dump, piece->span.first, 2);
        (void)fprintf(dump->stream, "captures %s: %s\n", name, ways[capture->kind]);
    }
}

static const char *pause_name(const struct pause *pause) {
    if (pause->kind == PAUSE_OWN_THREAD) return "for its own thread";
    return pause->callee ? pause->callee->function->name
                         : traits_of(pause->operation->operation)->name;
}

static void dump_proxy(const struct dump *dump, const struct proxy *proxy) {
    if (proxy->piece) dump_piece(dump, proxy->piece);
    EACH (pause, proxy->pauses) {
        start_line(dump, pause->operation->token, 2);
        (void)fprintf(dump->stream, "pause %u: %s", pause->number, pause_name(pause));
        EACH (field, pause->saved)
            (void)fprintf(dump->stream, "%s%s", field_at ? ", " : "; saves ", field->symbol->name);
        (void)fputc('\n', dump->stream);
    }
}

static void dump_body(const struct dump *dump, const struct node *body, const char *what) {
    static const char *const shapes[] = {
        [SHAPE_IN_PLACE] = "in place", [SHAPE_SPLIT] = "split", [SHAPE_RESUMABLE] = "resumable"};
    const struct body_plan *plan = plan_of_body(dump->plan, body);
    start_line(dump, body->token, 1);
    (void)fprintf(dump->stream, "%s: %s%s%s; writes 0x%X\n", what, shapes[plan->shape],
                  plan->reason ? ", since " : "", plan->reason ? plan->reason : "",
                  (unsigned)plan->written);
    if (plan->proxy) dump_proxy(dump, plan->proxy);
}

static void dump_guard(const struct dump *dump, const struct node *await) {
    const struct guard_plan *plan = plan_of_guard(dump->plan, await);
    start_line(dump, await->token, 1);
    (void)fprintf(dump->stream, "guard: reads 0x%X%s%s%s%s%s\n", (unsigned)plan->reads,
                  plan->is_tracked ? ", tracked" : "", plan->is_common ? ", common" : "",
                  plan->state ? ", indexed" : "", plan->own_thread ? ", own thread: " : "",
                  plan->own_thread ? plan->own_thread : "");
    dump_piece(dump, plan->piece);
}

static void dump_node(const struct dump *dump, const struct node *node) {
    const struct branch_plan *branch = plan_of_branch(dump->plan, node);
    if (branch) {
        start_line(dump, node->span.first, 1);
        (void)fprintf(dump->stream, "branch: %zu private copies\n", branch->copies);
        dump_piece(dump, branch->piece);
    }
    if (node->kind == NODE_REGION) dump_body(dump, node, "region");
    if (node->kind == NODE_AWAIT) dump_guard(dump, node);
    const char *refusal = table_get_at(&dump->plan->refusals, node);
    if (!refusal && !is_tail_signal(dump->plan, node)) return;
    start_line(dump, node->token, 1);
    (void)fprintf(dump->stream, "%s: %s%s\n", node->token->text,
                  refusal ? "blocks, since " : "a tail signal", refusal ? refusal : "");
}

void print_plan(const struct plan *plan, FILE *stream) {
    struct dump dump = {plan, stream};
    EACH (each, plan->functions) {
        const struct function *function = each->function;
        if (!function->body) continue;
        start_line(&dump, function->token, 0);
        (void)fprintf(stream, "%s%s%s\n", function->monitor ? function->monitor->name : "",
                      function->monitor ? "." : "", function->name);
        if (function->role == ROLE_ENTRY)
            dump_body(&dump, function->body, "entry");
        else if (function->monitor && proxy_of(plan, function))
            dump_body(&dump, function->body, "function");
        EACH_NODE (node, function->body) dump_node(&dump, node);
    }
}
