#include "front/front.h"

#include "front/clang.h"
#include "front/completion.h"
#include "front/dump.h"
#include "front/preprocess.h"
#include "front/recovery.h"
#include "front/regions.h"

/* Each pass settles at least one more level of regions whose object is a bare field. */
enum { MOST_PASSES = NESTING_LIMIT + 2 };

static bool uses_semaphores(const struct unit *unit) {
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++)
        if (token_in(token,
                     token->is_system_macro ? "P V try_P P_for" : "semaphore binary_semaphore"))
            return true;
    return false;
}

static void forget_names(struct unit *unit, size_t scanned_functions) {
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++) {
        if (token->symbol && token->symbol->monitor && token->symbol->token == token) continue;
        token->symbol = NULL;
        token->is_resolved = false;
    }
    unit->functions.count = scanned_functions;
    unit->globals.count = unit->symbols.count = 0;
    unit->file_scope = (struct table){0};
    EACH (construct, unit->constructs) construct->node = NULL;
    EACH (function, unit->functions) {
        function->body = NULL;
        function->parameters.count = 0;
        function->locals = (struct table){0};
    }
}

static bool read_meaning(struct clang *clang) {
    size_t scanned_functions = clang->unit->functions.count;
    guess_bare_names(clang->unit);
    for (unsigned pass = 0; pass < MOST_PASSES; pass++) {
        if (pass) forget_names(clang->unit, scanned_functions);
        clang->is_outdated = false;
        shadow_write(clang->shadow);
        if (!clang_parse(clang)) return false;
        read_unit(clang);
        if (settle_bare_names(clang->unit) && !clang->is_outdated) break;
    }
    return true;
}

enum front_outcome front_read(struct unit *unit, struct compiler *compiler,
                              enum discipline default_discipline,
                              struct deferred_errors *deferred) {
    struct spellings *spellings = NEW(unit->arena, struct spellings);
    spellings->arena = unit->arena;
    struct disagreement disagreement = {0};
    if (!preprocess_unit(unit, spellings, compiler, &disagreement)) return FRONT_FAILED;
    if (unit->dumps[STAGE_TOKENS]) dump_tokens(unit, stderr);
    if (!read_syntax(unit, default_discipline)) return FRONT_FAILED;
    /* Plain C goes to the compiler as it is, whatever monc made of it. */
    if (disagreement.text && unit->constructs.count) {
        diagnose(unit->diagnostics, SEVERITY_ERROR, disagreement.place, 0, disagreement.text);
        return FRONT_FAILED;
    }
    bool is_plain = !unit->is_for_editor && !unit->constructs.count && !uses_semaphores(unit);
    if (is_plain && !unit->diagnostics->error_count) return FRONT_PLAIN_C;

    struct shadow *shadow = NEW(unit->arena, struct shadow);
    *shadow = (struct shadow){unit, .spellings = spellings};
    struct clang *clang = NEW(unit->arena, struct clang);
    *clang = (struct clang){unit, unit->arena, .shadow = shadow};
    clang_open(clang, compiler);
    bool is_read = read_meaning(clang);
    if (unit->dumps[STAGE_SHADOW]) (void)fprintf(stderr, "%s\n", buffer_text(&shadow->text));
    if (is_read) {
        link_shared_variables(unit);
        *deferred = report_clang_errors(clang);
        complete_model(unit);
        EACH (function, unit->functions) function->is_broken |= function->span.end[-1].is_erased;
    }
    if (unit->is_for_editor)
        unit->clang = clang;
    else
        clang_close(clang);
    return is_read ? FRONT_MODEL : FRONT_FAILED;
}
