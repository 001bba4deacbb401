/* Which objects and types other files may share, and so must agree about (rule X6). */
#include "plan/planner.h"

static const char hidden[] = "\"hidden\"";

const char *written_visibility(struct span span) {
    for (const struct token *word = span.first; word + 2 < span.end; word++) {
        bool is_attribute = token_in(word, "visibility __visibility__") && !word->symbol;
        if (is_attribute && token_is(word + 1, "(") && word[2].text[0] == '"') return word[2].text;
    }
    return NULL;
}

static bool is_in_header(const struct planner *planner, const struct token *token) {
    return token->place.source != planner->unit->source;
}

/* A name may be declared many times. The first speaks for all. */
static void add_agreement(struct planner *planner, const void *subject,
                          struct agreement agreement) {
    if (table_get(&planner->agreed_names, agreement.name)) return;
    table_set(planner->arena, &planner->agreed_names, agreement.name, subject);
    struct agreement *kept = NEW(planner->arena, struct agreement);
    *kept = agreement;
    table_set_at(planner->arena, &planner->plan->agreements, subject, kept);
}

/* Two static types of one name may be unrelated, so their sizes may differ. */
void plan_monitor_agreement(struct planner *planner, const struct monitor *monitor) {
    if (!monitor->is_type || monitor->is_extern || !is_in_header(planner, monitor->token)) return;
    const char *visibility = monitor->is_static ? hidden : written_visibility(monitor->span);
    add_agreement(
        planner, monitor,
        (struct agreement){monitor->name, visibility, monitor, .covers_size = !monitor->is_static});
}

static bool has_external_linkage(const struct construct *shared) {
    if (has_specifier(shared->declaration, "static")) return false;
    return !shared->keyword->enclosing || has_specifier(shared->declaration, "extern");
}

void plan_shared_agreement(struct planner *planner, const struct construct *shared) {
    bool is_type = shared->kind == CONSTRUCT_SHARED_TYPE;
    bool is_in_function = shared->keyword->enclosing;
    bool is_common = is_type ? is_in_header(planner, shared->keyword) && !is_in_function
                             : has_external_linkage(shared);
    if (!is_common) return;
    /* A type has no symbol of its own, so a library exports none for it. */
    const char *visibility = is_type ? hidden : written_visibility(shared->span);
    EACH (declarator, shared->declaration->declarators)
        add_agreement(planner, declarator,
                      (struct agreement){declarator->symbol->name, visibility,
                                         .is_in_function = is_in_function});
}

const struct agreement *plan_of_agreement(const struct plan *plan, const void *subject) {
    return table_get_at(&plan->agreements, subject);
}
