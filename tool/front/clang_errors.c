/* libclang's errors. The C compiler has the last word on plain C, so an error counts at once only
 * where it leaves a construct unread. */
#include "front/clang.h"
#include "front/syntax.h"

#include <string.h>

struct clang_error {
    struct span span;
    const char *text, *missing;
    LIST(struct clang_error *) notes;
    struct function *function;
    bool is_reported;
};

/* Without ` (aka '...')`, and with a monitor called a monitor. */
static const char *tidied(struct arena *arena, const char *text) {
    struct buffer plain = {.arena = arena};
    while (*text) {
        const char *end = starts_with(text, " (aka '") ? strstr(text, "')") : NULL;
        const char *place_end = starts_with(text, " at <monc shadow>") ? strchr(text, ')') : NULL;
        if (end)
            text = end + 2;
        else if (place_end)
            text = place_end;
        else
            buffer_add(&plain, text++, 1);
    }
    return buffer_text(&plain);
}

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
    error->text = tidied(clang->arena, clang_take(clang, clang_getDiagnosticSpelling(diagnostic)));
    error->missing = insertion(clang, diagnostic);
    CXDiagnosticSet notes = clang_getChildDiagnostics(diagnostic);
    for (unsigned i = 0; i < clang_getNumDiagnosticsInSet(notes); i++) {
        struct clang_error *note = read_message(clang, clang_getDiagnosticInSet(notes, i));
        if (note && !starts_with(note->text, "expanded from"))
            PUSH(clang->arena, error->notes, note);
    }
    return error;
}

static const struct type *receiver_before(const struct token *name) {
    const struct type *type =
        is_member_name(name) && name[-2].symbol ? name[-2].symbol->type : NULL;
    return type && type->kind == TYPE_POINTER ? type->target : type;
}

/* What the shadow's structs make libclang say, in the terms of the language. */
static const char *reworded(struct unit *unit, const struct clang_error *error) {
    const struct token *name = error->span.first;
    const struct type *receiver = receiver_before(name);
    const char *advice = strstr(error->text, "; did you mean");
    if (starts_with(error->text, "no member named") && strstr(error->text, "in 'condition'"))
        return arena_format(unit->arena,
                            "a condition has no operation '%s'; it has wait, wait_for, signal, "
                            "signal_all, empty, waiting and min_rank",
                            name->text);
    if (starts_with(error->text, "no member named") && receiver && receiver->monitor)
        return arena_format(unit->arena, "monitor '%s' has no entry '%s'%s",
                            receiver->monitor->name, name->text, advice ? advice : "");
    if (strstr(error->text, "cannot take the address of an rvalue") && name[-1].construct)
        return "a region needs a shared object here, not a value";
    if (token_in(name, "semaphore binary_semaphore") && !name->symbol)
        return arena_format(unit->arena, "'%s' needs #include <monc/semaphore.h>", name->text);
    if (token_is(name, "entry") && !name->symbol)
        return "'entry' starts a function directly inside a monitor";
    if (token_is(name, "condition") && !name->symbol)
        return "a condition can be declared only as a member of a monitor";
    return error->text;
}

static void report(struct unit *unit, struct clang_error *error) {
    if (error->is_reported) return;
    error->is_reported = true;
    if (error->function) error->function->is_broken = true;
    const char *text = reworded(unit, error);
    if (error->missing && starts_with(text, "expected ';'")) {
        report_missing(unit, error->span.first, error->missing, "%s", text);
        return;
    }
    report_error(unit, error->span, "%s", text);
    if (error->missing && strstr(text, "did you mean")) suggest(unit->diagnostics, error->missing);
    EACH(note, error->notes) report_note(unit, note->span, "%s", note->text);
}

void report_deferred_errors(struct unit *unit, struct deferred_errors errors) {
    EACH(error, errors.list) report(unit, error);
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
    EACH(function, unit->functions) {
        for (struct token *token = function->span.first; token < function->span.end; token++)
            all[token - first].function = function;
    }
    EACH(construct, unit->constructs) {
        if (all[construct->keyword - first].is_in_construct) continue;
        for (struct token *token = construct->span.first; token < construct->span.end; token++)
            all[token - first].is_in_construct = true;
    }
    return all;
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
    EACH(error, errors.list) {
        if (error->function != function) continue;
        report(unit, error);
        found = true;
    }
    return found;
}

static void report_unread(struct unit *unit, struct deferred_errors errors, struct token *token,
                          struct function *function) {
    if (!report_those_of(unit, errors, function) && !report_those_of(unit, errors, NULL)) {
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
    EACH(damaged, clang->damaged) {
        struct surroundings around = all[damaged->token - unit->tokens.first];
        bool matters = around.is_in_construct;
        EACH_NODE(node, damaged)
        matters |= concerns_constructs(node->symbol) || node->type->monitor;
        if (matters) report_unread(unit, errors, damaged->token, around.function);
    }
}

struct deferred_errors report_clang_errors(struct clang *clang) {
    struct unit *unit = clang->unit;
    struct deferred_errors errors = {0};
    const struct surroundings *all = survey(unit);
    for (unsigned i = 0; i < clang_getNumDiagnostics(clang->parsed); i++) {
        CXDiagnostic diagnostic = clang_getDiagnostic(clang->parsed, i);
        bool is_error = clang_getDiagnosticSeverity(diagnostic) >= CXDiagnostic_Error;
        struct clang_error *error = is_error ? read_message(clang, diagnostic) : NULL;
        clang_disposeDiagnostic(diagnostic);
        if (!error) continue;
        struct surroundings around = all[error->span.first - unit->tokens.first];
        error->function = around.function;
        if (error->function) error->function->has_gaps = true;
        PUSH(unit->arena, errors.list, error);
        if (around.is_in_construct) report(unit, error);
    }
    report_missed(clang, errors, all);
    return errors;
}
