#include "lower/fittings.h"

#include "lower/proxy.h"
#include "lower/region.h"

static void move_to_frame(struct lowering *lowering, struct span semicolon,
                          const struct symbol *local) {
    bool has_value = local->declaration->initialiser || type_has_condition(local->type);
    const char *move = has_value ? copying(lowering, local, true)
                                 : FORMAT(lowering, "MONC_MENTION(%s);", local->name);
    wrap_span(lowering, semicolon, FORMAT(lowering, "%s", ""), FORMAT(lowering, " %s", move));
}

static void hook_fitting(struct lowering *lowering, const struct fitting *fitting) {
    struct span span = fitting->span;
    switch (fitting->kind) {
    case FITTING_BRACES: wrap_span(lowering, span, "{.monc_data = ", "}"); break;
    case FITTING_INSIDE: wrap_span(lowering, span, ".monc_data = ", ""); break;
    case FITTING_DESIGNATOR: wrap_span(lowering, span, ".monc_data", ""); break;
    case FITTING_ZERO: wrap_span(lowering, span, " = {0}", ""); break;
    case FITTING_ZERO_LATER:
        wrap_span(lowering, span, FORMAT(lowering, "%s", ""),
                  FORMAT(lowering, " __builtin_memset(&%s, 0, sizeof %s);", fitting->symbol->name,
                         fitting->symbol->name));
        break;
    case FITTING_FIELD_VALUES: hook_field_values(lowering, span, fitting->symbol); break;
    case FITTING_TO_FRAME: move_to_frame(lowering, span, fitting->symbol); break;
    case FITTING_INT: replace_span(lowering, span, "int"); break;
    case FITTING_STATUS: wrap_span(lowering, span, "", " 0"); break;
    case FITTING_DISCARD: wrap_span(lowering, span, "(void)", ""); break;
    case FITTING_STATIC: wrap_span(lowering, span, "static ", ""); break;
    case FITTING_DROP: drop_span(lowering, span); break;
    }
}

static void write_lifted(struct lowering *lowering, const struct hook *hook) {
    declare_ahead(lowering, hook->span.first, render_flat(lowering, hook->span));
}

void hook_fittings(struct lowering *lowering) {
    EACH (function, lowering->plan->functions) {
        EACH (statement, function->lifted) hook_node(lowering, statement, write_lifted);
    }
    EACH (fitting, lowering->plan->fittings) hook_fitting(lowering, fitting);
}
