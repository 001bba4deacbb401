/* libclang's errors. The C compiler has the last word on plain C, so an error counts at once only
 * where it leaves a construct unread. */
#include "front/clang.h"
#include "front/rewording.h"
#include "front/syntax.h"

#include <string.h>

struct clang_error {
    struct span span;
    const char *text, *missing;
    LIST(struct clang_error *) notes;
    struct function *function;
    bool is_reported;
    struct clang_error *cause; /* an earlier one that it only follows from, or null */
};

static const char *insertion(struct clang *clang, CXDiagnostic diagnostic) {
    if (!clang_getDiagnosticNumFixIts(diagnostic)) return NULL;
    CXSourceRange range;
    const char *text = clang_take(clang, clang_getDiagnosticFixIt(diagnostic, 0, &range));
    return *text ? text : NULL;
}

static struct clang_error *read_message(struct clang *clang, CXDiagnostic diagnostic) {
    const struct mark *mark = clang_mark(clang, clang_getDiagnosticLocation(diagnostic));
    if (!mark || mark->kind == MARK_COPY || mark->kind == MARK_PUBLIC) return NULL;
    struct clang_error *error = NEW(clang->arena, struct clang_error);
    error->span = span_of(mark->token);
    error->text = tidied(clang->unit, clang_take(clang, clang_getDiagnosticSpelling(diagnostic)));
    error->missing = insertion(clang, diagnostic);
    CXDiagnosticSet notes = clang_getChildDiagnostics(diagnostic);
    for (unsigned i = 0; i < clang_getNumDiagnosticsInSet(notes); i++) {
        struct clang_error *note = read_message(clang, clang_getDiagnosticInSet(notes, i));
        if (note && !starts_with(note->text, "expanded from"))
            PUSH(clang->arena, error->notes, note);
    }
    return error;
}

static void report(struct unit *unit, struct clang_error *error) {
    if (error->is_reported) return;
    error->is_reported = true;
    if (error->function) error->function->is_broken = true;
    if (error->cause) report(unit, error->cause);
    if (error->cause ||
        report_reworded(unit, (struct complaint){error->span.first, error->text, error->function}))
        return;
    const char *text = error->text;
    if (error->missing && starts_with(text, "expected ';'")) {
        report_missing(unit, error->span.first, error->missing, "%s", text);
        return;
    }
    report_error(unit, error->span, "%s", text);

    EACH (note, error->notes) report_note(unit, note->span, "%s", note->text);
}

void report_deferred_errors(struct unit *unit, struct deferred_errors errors) {
    EACH (error, errors.list) report(unit, error);
}

/* For each token: the function around it, and whether a construct is. */
struct surroundings {
    struct function *function;
    bool is_in_construct;
};

static struct surroundings *survey(struct unit *unit) {
    struct token *first = unit->tokens.first;
    struct surroundings *all =
        arena_alloc(unit->arena, (size_t)(unit->tokens.end - first + 1) * sizeof *all);
    EACH (function, unit->functions) {
        for (struct token *token = function->span.first; token < function->span.end; token++)
            all[token - first].function = function;
    }
    EACH (construct, unit->constructs) {
        if (all[construct->keyword - first].is_in_construct) continue;
        for (struct token *token = construct->span.first; token < construct->span.end; token++)
            all[token - first].is_in_construct = true;
    }
    return all;
}

void report_confirmed_errors(struct unit *unit, struct compiler *compiler,
                             struct deferred_errors errors) {
    bool has_unreported = false;
    EACH (error, errors.list) has_unreported |= !error->is_reported;
    if (!has_unreported) return;
    const struct buffer *text = &errors.shadow->text;
    const struct source *lines = source_from_bytes(unit->arena, "", text->bytes, text->length);
    const struct surroundings *all = survey(unit);
    struct table is_wrong = {0}; /* functions; the unit stands for file scope */
    struct faults faults = compiler_find_faults(compiler, unit->source, text);
    for (size_t i = 0; i < faults.list.count; i++) {
        struct fault fault = faults.list.items[i];
        if (!fault.line || fault.line > lines->line_starts.count) continue;
        uint32_t offset = lines->line_starts.items[fault.line - 1] + fault.column;
        const struct token *token = shadow_mark_at(errors.shadow, offset)->token;
        const void *function = all[token - unit->tokens.first].function;
        table_set_at(unit->arena, &is_wrong, function ? function : unit, token);
    }
    EACH (error, errors.list) {
        const void *function = error->function;
        if (table_get_at(&is_wrong, function ? function : unit)) report(unit, error);
    }
}

/* A system macro or an attribute can do anything with a word. */
static bool may_be_no_name(const struct token *token) {
    const struct token *bracket = token->enclosing;
    while (bracket && !is_attribute(bracket - 1)) bracket = bracket->enclosing;
    return bracket || is_in_system_macro(token);
}

static bool concerns_constructs(const struct symbol *symbol) {
    return symbol && (symbol->monitor || symbol->shared || symbol->kind == SYMBOL_BARE_FIELD ||
                      symbol->type->monitor || symbol->type->shared);
}

/* A word that libclang skipped, though it may name something that must be checked or rewritten. */
static bool is_missed(const struct unit *unit, const struct token *token,
                      struct surroundings around) {
    if (token->construct)
        return !token->construct->node && token->construct->kind >= CONSTRUCT_REGION &&
               token->construct->kind != CONSTRUCT_CONDITION_TYPE;
    if (token->kind != TOKEN_WORD || token->is_resolved || token->symbol) return false;
    const struct type *receiver = receiver_before(token);
    if (receiver && (receiver->monitor || receiver->kind == TYPE_CONDITION))
        return !may_be_no_name(token);
    if (!around.function || is_member_name(token) ||
        token_in(token - 1, "goto struct union enum && __label__") || token_is(token + 1, ":") ||
        may_be_no_name(token))
        return false;
    const struct symbol *local = find_local(around.function, token->text, token);
    if (local) return around.is_in_construct || concerns_constructs(local);
    if (around.function->monitor && table_get(&around.function->monitor->names, token->text))
        return token > around.function->token;
    const struct symbol *global = table_get(&unit->file_scope, token->text);
    return concerns_constructs(global) && token > global->token;
}

static bool report_those_of(struct unit *unit, struct deferred_errors errors,
                            const struct function *function) {
    if (function && function->is_broken) return true;
    bool found = false;
    EACH (error, errors.list) {
        if (error->function != function) continue;
        report(unit, error);
        found = true;
    }
    return found;
}

static void report_unread(struct unit *unit, struct deferred_errors errors, struct token *token,
                          struct function *function) {
    if (!report_those_of(unit, errors, function) && !report_those_of(unit, errors, NULL)) {
        /* A bad head of another function can hide the cause. */
        EACH (error, errors.list) {
            if (error->span.first < token) report(unit, error);
        }
        if (unit->diagnostics->error_count) return;
        report_error(unit, span_of(token),
                     "cannot translate this, because libclang cannot read it");
    }
    if (function) function->is_broken = true;
}

static void report_missed(struct clang *clang, struct deferred_errors errors,
                          const struct surroundings *all) {
    struct unit *unit = clang->unit;
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++) {
        struct surroundings around = all[token - unit->tokens.first];
        if (is_missed(unit, token, around)) report_unread(unit, errors, token, around.function);
    }
    EACH (damaged, clang->damaged) {
        struct surroundings around = all[damaged->token - unit->tokens.first];
        bool matters = around.is_in_construct;
        EACH_NODE (node, damaged)
            matters |= concerns_constructs(node->symbol) || node->type->monitor;
        if (matters) report_unread(unit, errors, damaged->token, around.function);
    }
}

static const struct construct *region_headed_at(struct token *token) {
    for (struct token *at = token - 1; at->kind != TOKEN_END && !token_in(at, "; { }"); at--)
        if (at->construct && at->construct->kind == CONSTRUCT_REGION)
            return span_holds(at->construct->object, token) ? at->construct : NULL;
    return NULL;
}

/* Whether `name` is in a declaration that starts with the unknown type `type`. */
static bool is_declared_with(struct token *type, const struct token *name) {
    if (!is_identifier(type) || !is_identifier(type + 1)) return false;
    for (struct token *token = type + 1; token->kind != TOKEN_END && !token_in(token, "; }");
         token = token_after(token))
        if (token->text == name->text) return true;
    return false;
}

static bool share_line(const struct token *a, const struct token *b) {
    const struct source *source = a->place.source;
    return source == b->place.source &&
           source_line_at(source, a->place.start) == source_line_at(source, b->place.start);
}

/* More on a line that libclang could not parse, the same unknown name again, or an unknown name
 * where a region's fields are unknown. */
static struct clang_error *cause_of(struct deferred_errors earlier,
                                    const struct clang_error *error) {
    struct clang_error *last = earlier.list.count ? LAST(earlier.list) : NULL;
    if (last && last->is_reported && share_line(last->span.first, error->span.first) &&
        (last->cause || starts_with(last->text, "expected") ||
         starts_with(last->text, "unknown type")))
        return last;
    if (!starts_with(error->text, "use of undeclared identifier")) return NULL;
    for (size_t i = earlier.list.count; i > 0; i--) {
        struct clang_error *other = earlier.list.items[i - 1];
        if (other->function != error->function) break;
        const struct construct *region = region_headed_at(other->span.first);
        if (strcmp(other->text, error->text) == 0 ||
            is_declared_with(other->span.first, error->span.first) ||
            (region && span_holds(region->span, error->span.first)))
            return other;
    }
    return NULL;
}

struct deferred_errors report_clang_errors(struct clang *clang) {
    struct unit *unit = clang->unit;
    struct deferred_errors errors = {.shadow = clang->shadow};
    const struct surroundings *all = survey(unit);
    for (unsigned i = 0; i < clang_getNumDiagnostics(clang->parsed); i++) {
        CXDiagnostic diagnostic = clang_getDiagnostic(clang->parsed, i);
        bool is_error = clang_getDiagnosticSeverity(diagnostic) >= CXDiagnostic_Error;
        struct clang_error *error = is_error ? read_message(clang, diagnostic) : NULL;
        clang_disposeDiagnostic(diagnostic);
        if (!error || error->span.first->is_erased) continue;
        struct surroundings around = all[error->span.first - unit->tokens.first];
        error->function = around.function;
        if (error->function) error->function->has_gaps = true;
        error->cause = cause_of(errors, error);
        PUSH(unit->arena, errors.list, error);
        if (around.is_in_construct || token_in(error->span.first, "semaphore binary_semaphore"))
            report(unit, error);
    }
    report_missed(clang, errors, all);
    return errors;
}
