/* Which headers are translated into the output, and what their directives become there. */
#include "plan/planner.h"

#include <stdlib.h>
#include <string.h>

const struct directive_plan *plan_of_directive(const struct plan *plan,
                                               const struct directive *directive) {
    static const struct directive_plan as_written;
    const struct directive_plan *found = table_get_at(&plan->directives, directive);
    return found ? found : &as_written;
}

struct directive_plan *decide_on(struct planner *planner, const struct directive *directive) {
    struct directive_plan *plan = table_get_at(&planner->plan->directives, directive);
    if (plan) return plan;
    plan = NEW(planner->arena, struct directive_plan);
    table_set_at(planner->arena, &planner->plan->directives, directive, plan);
    return plan;
}

bool is_inlined(const struct plan *plan, const struct source *source) {
    return source == plan->unit->source || table_get_at(&plan->inlined, source);
}

/* Code moves and is repeated, so from the first change on the output has the values themselves. */
bool must_expand(const struct plan *plan, const struct expansion *use) {
    return use->is_embedded || (use->counter_values && use->span.end > plan->first_rewritten);
}

static void mark(struct planner *planner, struct span span) {
    for (struct token *token = span.first; token < span.end; token++)
        planner->is_rewritten[token - planner->unit->tokens.first] = true;
    if (span.first < planner->plan->first_rewritten) planner->plan->first_rewritten = span.first;
}

static void mark_operations(struct planner *planner, const struct node *root) {
    EACH_NODE (node, root) {
        bool names_member = node->kind == NODE_NAME && node->symbol->monitor &&
                            node->symbol->kind != SYMBOL_VARIABLE && node->span.first < node->token;
        if (node->kind == NODE_MONITOR_CALL || node->kind == NODE_CONDITION || names_member)
            mark(planner, span_of(node->token));
    }
}

static void find_rewritten_tokens(struct planner *planner) {
    struct unit *unit = planner->unit;
    planner->is_rewritten =
        arena_alloc(planner->arena, (size_t)(unit->tokens.end - unit->tokens.first + 1));
    planner->plan->first_rewritten = unit->tokens.end;
    struct token *marked = unit->tokens.first;
    EACH (construct, unit->constructs) {
        if (construct->span.end <= marked) continue;
        mark(planner, construct->span);
        marked = construct->span.end;
    }
    EACH (function, planner->plan->functions) {
        if (!function->function->monitor) mark(planner, span_of(function->span.first));
    }
    EACH (fitting, planner->plan->fittings) mark(planner, span_of(fitting->span.first));
    EACH (global, unit->globals) mark_operations(planner, global);
    EACH (function, unit->functions) mark_operations(planner, function->body);
}

static void inline_source(struct planner *planner, const struct source *source) {
    for (; source && !is_inlined(planner->plan, source); source = source->includer)
        table_set_at(planner->arena, &planner->plan->inlined, source, source);
}

static const char *header_name(struct planner *planner, const struct directive *include) {
    size_t length = strlen(include->header);
    return arena_copy(planner->arena, include->header + (length > 1), length > 1 ? length - 2 : 0);
}

static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* The compiler does not say which file an #include named if it did not read that file again. */
static const struct source *read_before(struct planner *planner, const struct directive *include,
                                        const struct table *by_base_name) {
    if (!include->header || include->included || include->is_system_include) return NULL;
    const char *name = header_name(planner, include);
    const struct source *earlier = table_get(by_base_name, base_name(name));
    while (starts_with(name, "../") || starts_with(name, "./")) name = strchr(name, '/') + 1;
    bool is_same = earlier && (ends_with(earlier->path, name) || strstr(include->header, "../"));
    return is_same ? earlier : NULL;
}

static void check_forced_header(struct planner *planner, const struct directive *include) {
    const struct source *source = include->place.source;
    bool is_forced = source != planner->unit->source && !source->includer;
    if (!is_forced || !include->included) return;
    if (ends_with(include->included->path, ".mh"))
        inline_source(planner, include->included);
    else if (is_inlined(planner->plan, include->included))
        report_error(planner->unit, span_of(include->before),
                     "'%s' has constructs, so -include can take it only if its name ends in .mh",
                     include->included->path);
}

static void plan_includes(struct planner *planner) {
    struct span tokens = planner->unit->tokens;
    for (struct token *token = tokens.first; token < tokens.end; token++)
        if (planner->is_rewritten[token - tokens.first] || token->place.source->was_utf16)
            inline_source(planner, token->place.source);
    struct table by_base_name = {0};
    EACH (directive, planner->unit->directives) {
        if (directive->place.source->was_utf16 || is_monc_pragma(directive))
            inline_source(planner, directive->place.source);
        if (!directive->header) continue;
        check_forced_header(planner, directive);
        const struct source *earlier = read_before(planner, directive, &by_base_name);
        struct directive_plan *plan = decide_on(planner, directive);
        plan->included = earlier ? earlier : directive->included;
        if (directive->included)
            table_set(planner->arena, &by_base_name, base_name(directive->included->path),
                      directive->included);
        if (earlier && is_inlined(planner->plan, earlier))
            inline_source(planner, directive->place.source);
    }
}

static const char *absolute_path(struct planner *planner, const char *path) {
    char *absolute = realpath(path, NULL);
    const char *copy = absolute ? PHRASE(planner, "%s", absolute) : NULL;
    free(absolute);
    return copy;
}

/* An inlined header's "neighbour.h" is no longer beside the file that names it. */
static const char *path_from_main(struct planner *planner, const struct directive *include) {
    const char *home = directory_of(planner->arena, include->place.source->path);
    const char *main_home = directory_of(planner->arena, planner->unit->source->path);
    bool is_users = plan_of_directive(planner->plan, include)->included != NULL;
    if (!is_users || include->header[0] != '"' || strcmp(home, main_home) == 0) return NULL;
    const char *path = PHRASE(planner, "%s%s", home, header_name(planner, include));
    const char *absolute = absolute_path(planner, path);
    bool is_below_main = starts_with(path, main_home) && (*main_home || *path != '/');
    return absolute && is_below_main ? path + strlen(main_home) : absolute;
}

/* The search of an #include_next starts from the file that holds it. */
static void move_include(struct planner *planner, const struct directive *include) {
    struct directive_plan *plan = decide_on(planner, include);
    const char *path = NULL;
    if (!is_include_next(include)) {
        path = path_from_main(planner, include);
    } else {
        path = include->included ? include->included->path : include->system_path;
        path = path ? absolute_path(planner, path) : NULL;
        plan->is_dropped |= !path;
    }
    if (path) plan->text = PHRASE(planner, "#include \"%s\"", path);
}

static bool is_pragma_once(const struct directive *directive) {
    return directive->kind == DIRECTIVE_PRAGMA && directive->words.count > 1 &&
           token_is(&directive->words.items[1], "once");
}

static void plan_directive(struct planner *planner, const struct directive *directive) {
    const struct plan *plan = planner->plan;
    const struct source *source = directive->place.source;
    const struct source *included = plan_of_directive(plan, directive)->included;
    bool is_in_header = source != planner->unit->source;
    bool is_meaningless_here = is_in_header && (!source->includer || is_pragma_once(directive));
    bool is_replaced = directive->kind == DIRECTIVE_LINE ? !plan->options.no_lines
                                                         : included && is_inlined(plan, included);
    if (is_meaningless_here || is_replaced || is_monc_pragma(directive))
        decide_on(planner, directive)->is_dropped = true;
    else if (is_in_header && directive->header)
        move_include(planner, directive);
    else if (is_in_header && directive->portable_text)
        decide_on(planner, directive)->text = directive->portable_text;
}

static bool may_read_counter(const struct plan *plan, const struct directive *directive) {
    if (!is_inlined(plan, directive->place.source)) return false;
    if (directive->header) return !plan_of_directive(plan, directive)->is_dropped;
    for (size_t i = 0; directive->kind == DIRECTIVE_IF && i < directive->words.count; i++)
        if (takes_counter_value(directive, i)) return true;
    return false;
}

/* What is not translated must still count on from the values that were written out. */
static void plan_counter_debts(struct planner *planner) {
    const struct unit *unit = planner->unit;
    size_t next_use = 0;
    unsigned debt = 0;
    EACH (directive, unit->directives) {
        for (; next_use < unit->expansions.count; next_use++) {
            const struct expansion *use = unit->expansions.items[next_use];
            if (use->span.first >= directive->before) break;
            bool is_written_out = must_expand(planner->plan, use) && !span_is_empty(use->span) &&
                                  is_inlined(planner->plan, use->place.source);
            if (is_written_out) debt += use->counter_values;
        }
        if (!debt || !may_read_counter(planner->plan, directive)) continue;
        decide_on(planner, directive)->counter_debt = debt;
        debt = 0;
    }
}

/* libclang saw nothing of the assertions, so the names in them are not translated. */
static bool hides_assertions(const struct unit *unit) {
    const struct macro *ndebug = table_get(&unit->macros, "NDEBUG");
    if (!ndebug || ndebug->defined_by) return false;
    EACH (construct, unit->constructs) {
        for (struct token *token = construct->span.first; token < construct->span.end; token++)
            if (token->is_system_macro && token_is(token, "assert")) return true;
    }
    return false;
}

void plan_text(struct planner *planner) {
    find_rewritten_tokens(planner);
    plan_includes(planner);
    EACH (directive, planner->unit->directives) {
        if (is_inlined(planner->plan, directive->place.source)) plan_directive(planner, directive);
    }
    plan_counter_debts(planner);
    plan_conditionals(planner);
    if (hides_assertions(planner->unit))
        PUSH(planner->arena, planner->plan->needed_macros, "NDEBUG");
}
