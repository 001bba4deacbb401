#include "lower/lower.h"

#include "lower/directives.h"
#include "lower/monitor.h"
#include "lower/operations.h"
#include "lower/parallel.h"
#include "lower/proxy.h"
#include "lower/region.h"
#include "lower/textbook.h"

static void hook_tree(struct lowering *lowering, struct node *root) {
    EACH_NODE (node, root) {
        switch (node->kind) {
        case NODE_REGION: hook_region(lowering, node); break;
        case NODE_LOCKED: hook_locked(lowering, node); break;
        case NODE_AWAIT: hook_await(lowering, node); break;
        case NODE_PARBEGIN:
        case NODE_PARFOR: hook_parallel(lowering, node); break;
        case NODE_CONDITION: hook_condition(lowering, node); break;
        case NODE_MONITOR_CALL: hook_monitor_call(lowering, node); break;
        case NODE_DECLARATION:
        case NODE_COMPOUND_LITERAL: hook_initialiser(lowering, node); break;
        case NODE_NAME:
            if (node->symbol->monitor) hook_own_member(lowering, node);
            break;
        default: break;
        }
    }
}

/* An item is a function or a monitor. What its outlined parts need declared is known only once it
 * has been written. */
static struct output *begin_item(struct lowering *lowering, struct span span) {
    struct output *outer = lowering->out;
    lowering->item = span;
    lowering->before = new_output(lowering);
    lowering->after = new_output(lowering);
    lowering->out = new_output(lowering);
    return outer;
}

static void end_item(struct lowering *lowering, struct output *outer) {
    lowering->dedent = lowering->next_indent = 0;
    render_leftover_directives(lowering, lowering->item);
    if (lowering->after->text.length)
        put(lowering, "%s", take_line_comment(lowering, lowering->item.end));
    const struct output *parts[] = {lowering->before, lowering->out, lowering->after};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (parts[i]->text.length) output_paragraph(outer);
        output_splice(outer, parts[i]);
    }
    outer->needs_line_end = true;
    lowering->out = outer;
    lowering->item = (struct span){0};
    lowering->function = NULL;
}

static void write_monitor(struct lowering *lowering, const struct hook *hook) {
    const struct monitor *monitor = hook->subject;
    lowering->item = hook->span;
    put_state(lowering, monitor);
    struct output *outer = begin_item(lowering, hook->span);
    put_functions(lowering, monitor);
    end_item(lowering, outer);
}

static void write_function(struct lowering *lowering, const struct hook *hook) {
    put(lowering, "%s", take_line_comment(lowering, hook->span.first));
    struct output *outer = begin_item(lowering, hook->span);
    lowering->function = hook->subject;
    render_with_lead(lowering, hook->span);
    end_item(lowering, outer);
}

/* Outlined code takes the addresses of locals. */
static void drop_register(struct lowering *lowering, struct span span) {
    for (struct token *token = span.first; token < span.end; token++)
        if (token_is(token, "register") &&
            !token_in(span_find((struct span){token, span.end}, "; asm __asm__"), "asm __asm__"))
            drop_token(lowering, token);
}

static void hook_function(struct lowering *lowering, struct function *function) {
    struct span span = function->span;
    while (span.first[-1].kind != TOKEN_END && !token_in(span.first - 1, "; }") &&
           !span.first->directives && !(span.first[-1].is_system_macro && span.first->starts_line))
        span.first = span.first[-1].match ? span.first[-1].match : span.first - 1;
    hook_span(lowering, span, write_function, function)->takes_lead = true;
    drop_register(lowering, span);
}

static void hook_constructs(struct lowering *lowering) {
    const struct function *latest = NULL;
    EACH (construct, lowering->unit->constructs) {
        struct function *function = construct->node ? node_function(construct->node) : NULL;
        if (function && function != latest && !function->monitor) hook_function(lowering, function);
        if (function) latest = function;
        if (construct->declaration) hook_shared_declaration(lowering, construct);
        if (!construct->monitor) continue;
        hook_span(lowering, construct->span, write_monitor, construct->monitor);
        hook_monitor(lowering, construct->monitor);
        drop_register(lowering, construct->span);
    }
}

static void hook_unit(struct lowering *lowering) {
    struct unit *unit = lowering->unit;
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++)
        lowering->sets_rounding |=
            token->symbol && token_in(token, "fesetround fesetenv feupdateenv feenableexcept");
    EACH (directive, unit->directives) lowering->packs |= is_pack_pragma(directive);
    hook_constructs(lowering);
    EACH (global, unit->globals) hook_tree(lowering, global);
    EACH (function, unit->functions) {
        hook_tree(lowering, function->body);
        remark_on_other_waits(lowering, function);
    }
}

static void put_preamble(struct lowering *lowering) {
    bool has_locks = false;
    EACH (construct, lowering->unit->constructs)
        has_locks |=
            construct->declaration || (construct->monitor && !construct->monitor->is_extern);
    if (!lowering->unit->constructs.count) return;
    put(lowering,
        "/* Generated by monc. Edit the .mc file, not this one. */\n#include <monc/%s.h>\n",
        lowering->options.textbook ? "textbook" : "runtime");
    pin_ndebug(lowering);
    if (lowering->expands_macros) put(lowering, "MONC_EXCUSE_EXPANDED_MACROS\n");
    if (lowering->options.textbook && has_locks) put_textbook_scheme(lowering);
    output_paragraph(lowering->out);
}

struct buffer lower_unit(struct unit *unit, struct lower_options options) {
    struct lowering lowering = {unit, unit->arena, .options = options};
    lowering.hooks = (struct hook **)arena_alloc(
        unit->arena, (size_t)(unit->tokens.end - unit->tokens.first + 1) * sizeof(struct hook *));
    hook_unit(&lowering);
    plan_includes(&lowering);
    plan_conditionals(&lowering);
    if (unit->diagnostics->error_count) return (struct buffer){0};

    struct output *program = lowering.out = new_output(&lowering);
    output_move_to(program, (struct position){unit->source->path, 1});
    render_with_lead(&lowering, unit->tokens);
    render_directives(&lowering, unit->tokens.end);
    output_new_line(program, 0);

    lowering.out = new_output(&lowering);
    put_preamble(&lowering);
    output_splice(lowering.out, program);
    output_new_line(lowering.out, 0);
    return lowering.out->text;
}
