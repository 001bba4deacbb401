/* Which #if branches the C compiler may be allowed to take although monc did not read them. */
#include "plan/planner.h"

struct survey {
    struct planner *planner;
    struct token *first;
    bool *is_inside;        /* for each token: a construct has started before it, and not ended */
    bool *is_movable;       /* the same for a head or a guard, which is rewritten as a whole */
    bool *is_in_item;       /* the same for a monitor, or a function that has constructs */
    struct table guarded;   /* names of monitors, shared variables and shared types */
    struct table delicate;  /* words in constructs, and macros that are no constant there */
    struct table constants; /* macros that are only a constant there */
    struct table tested, assumed, confirmed; /* macros */
    struct table busy_functions;             /* those that hold a construct */
};

static void fill(const struct survey *survey, bool *flags, struct span span) {
    for (struct token *token = span.first + 1; token < span.end; token++)
        flags[token - survey->first] = true;
}

static void add_name(struct survey *survey, struct table *table, const char *name) {
    table_set(survey->planner->arena, table, name, name);
}

static void survey_monitor(struct survey *survey, const struct monitor *monitor) {
    add_name(survey, &survey->guarded, monitor->name);
    EACH (member, monitor->members) {
        struct token *brace = member->function ? member->function->opening_brace : NULL;
        fill(survey, survey->is_movable,
             (struct span){member->span.first, brace ? brace + 1 : member->span.end});
    }
}

static void survey_construct(struct survey *survey, const struct construct *construct) {
    struct span span = construct->span;
    if (!survey->is_inside[span.first - survey->first]) {
        fill(survey, survey->is_inside, span);
        for (struct token *token = span.first; token < span.end; token++)
            if (token->kind == TOKEN_WORD) add_name(survey, &survey->delicate, token->text);
    }
    if (construct->monitor) survey_monitor(survey, construct->monitor);
    if (construct->body.first)
        fill(survey, survey->is_movable, (struct span){span.first, construct->body.first + 1});
    if (construct->guard.first || construct->declaration) fill(survey, survey->is_movable, span);
    if (construct->node)
        table_set_at(survey->planner->arena, &survey->busy_functions,
                     node_function(construct->node), construct);
    if (!construct->declaration) return;
    EACH (declarator, construct->declaration->declarators)
        add_name(survey, &survey->guarded, declarator->name->text);
}

static bool is_constant(const struct token *tokens, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (tokens[i].kind == TOKEN_WORD) return false;
    return count > 0;
}

static void survey_expansion(struct survey *survey, const struct expansion *use) {
    bool is_in_construct = survey->is_inside[use->span.first - survey->first];
    for (struct token *token = use->span.first; token < use->span.end; token++)
        is_in_construct |= token->construct || survey->planner->is_rewritten[token - survey->first];
    if (!is_in_construct) return;
    EACH (macro, use->macros) {
        bool is_harmless = use->macros.count == 1 && !macro->is_function &&
                           is_constant(macro->body.items, macro->body.count);
        add_name(survey, is_harmless ? &survey->constants : &survey->delicate, macro->name);
    }
}

static bool mentions_constructs(const struct survey *survey, const struct token *tokens,
                                size_t count) {
    for (size_t i = 0; i < count; i++) {
        const struct token *word = &tokens[i];
        if (word->kind != TOKEN_WORD || (i && token_in(word - 1, ". -> struct"))) continue;
        if (table_get(&survey->guarded, word->text) || token_in(word, "parbegin parfor"))
            return true;
        bool has_form = i + 2 < count &&
                        (word[1].kind == TOKEN_WORD || token_in(word + 1, "* (")) &&
                        !token_in(word + 2, "; = , )");
        if (has_form && token_in(word, "monitor shared region")) return true;
    }
    return false;
}

static bool directive_matters(const struct survey *survey, const struct directive *directive) {
    const struct token *words = directive->words.items;
    size_t count = directive->words.count;
    if (directive->kind == DIRECTIVE_INCLUDE) {
        const char *end = count > 1 ? words[count - 1 - token_is(&words[count - 1], ">")].text : "";
        return ends_with(end, ".mh\"") || (count > 2 && token_is(&words[count - 2], "mh"));
    }
    if (count < 2 || (directive->kind != DIRECTIVE_DEFINE && directive->kind != DIRECTIVE_UNDEF))
        return false;
    const struct macro *live = table_get(&survey->planner->unit->macros, words[1].text);
    if (table_get(&survey->delicate, words[1].text) && !(live && live->is_system)) return true;
    if (table_get(&survey->constants, words[1].text) && count > 2 &&
        !is_constant(words + 2, count - 2))
        return true;
    return mentions_constructs(survey, words + 2, count - 2);
}

/* Outlined code repeats the types of the locals that it uses. */
static bool declares_local_near_construct(const struct survey *survey,
                                          const struct directive *opening) {
    for (const struct directive *branch = opening; branch->next_branch;
         branch = branch->next_branch) {
        for (struct token *token = branch->before; token < branch->next_branch->before; token++) {
            const struct symbol *symbol = token->symbol;
            const struct function *owner = symbol && symbol->token == token ? symbol->owner : NULL;
            if (owner && owner->span.end > branch->next_branch->before &&
                table_get_at(&survey->busy_functions, owner))
                return true;
        }
    }
    return false;
}

static bool has_thread_local(const struct token *tokens, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (token_in(&tokens[i], "_Thread_local thread_local __thread")) return true;
    return false;
}

static bool live_text_has_thread_local(const struct directive *live) {
    for (const struct token *token = live->before; token <= live->next_branch->before; token++) {
        if (token < live->next_branch->before && has_thread_local(token, 1)) return true;
        for (const struct directive *line = token->directives; line; line = line->next)
            if (has_thread_local(line->words.items, line->words.count)) return true;
    }
    return false;
}

/* Which thread may run a body or a guard was decided without it. */
static bool adds_thread_local(const struct survey *survey, const struct directive *branch) {
    bool has_one = has_thread_local(branch->skipped.items, branch->skipped.count);
    EACH (line, branch->skipped_directives)
        has_one |= has_thread_local(line->words.items, line->words.count);
    if (!has_one || !survey->planner->proxies.count) return false;
    for (const struct directive *other = branch->opening; other->next_branch;
         other = other->next_branch)
        if (other->is_live && live_text_has_thread_local(other)) return false;
    return true;
}

static bool must_refuse(const struct survey *survey, const struct directive *branch) {
    bool is_inside = survey->is_inside[branch->before - survey->first];
    EACH (directive, branch->skipped_directives) {
        if (directive_matters(survey, directive) ||
            (is_inside && directive->kind == DIRECTIVE_INCLUDE))
            return true;
    }
    if (adds_thread_local(survey, branch)) return true;
    if (!branch->skipped.count) return false;
    return is_inside || mentions_constructs(survey, branch->skipped.items, branch->skipped.count) ||
           declares_local_near_construct(survey, branch->opening);
}

static const struct token *bracket_around(const struct directive *directive) {
    const struct token *next = directive->before;
    return next->match && next->match < next ? next->match : next->enclosing;
}

/* A conditional can stay in place only if all its lines stay together, in one block. */
static bool must_detach(const struct survey *survey, const struct directive *opening) {
    const struct token *block = bracket_around(opening);
    bool is_inside = false;
    bool is_scattered =
        block && (block->construct || (block[-1].construct && token_is(block, "{")));
    for (const struct directive *line = opening; line; line = line->next_branch) {
        if (!line->before) return false;
        is_inside |= survey->is_inside[line->before - survey->first];
        is_scattered |=
            bracket_around(line) != block || survey->is_movable[line->before - survey->first];
    }
    return is_inside && is_scattered;
}

/* Where an entry leaves depends on its jumps, loops and signals. */
static bool shapes_control(const struct survey *survey, const struct directive *live) {
    if (!survey->is_inside[live->before - survey->first]) return false;
    for (struct token *token = live->before; token < live->next_branch->before; token++)
        if (token->construct || table_get_at(&survey->planner->pause_places, token) ||
            token_in(
                token,
                "return break continue goto for while do else signal signal_all wait wait_for") ||
            (token->symbol && token->symbol->token == token))
            return true;
    return false;
}

static bool defines_delicate_macro(const struct survey *survey, size_t live_at) {
    const struct unit *unit = survey->planner->unit;
    const struct directive *live = unit->directives.items[live_at];
    for (size_t i = live_at + 1; unit->directives.items[i] != live->next_branch; i++) {
        const struct macro *macro = unit->directives.items[i]->macro;
        bool is_include_guard =
            i == live_at + 1 && macro && !macro->body.count && !macro->is_function;
        if (is_include_guard || unit->directives.items[i]->kind == DIRECTIVE_IF) return false;
        if (macro && table_get(&survey->delicate, macro->name)) return true;
    }
    return false;
}

static bool has_live_branch(const struct directive *branch) {
    while (branch && !branch->is_live) branch = branch->next_branch;
    return branch != NULL;
}

/* Moved code repeats these lines, without the conditional around them. */
static bool changes_surroundings(const struct survey *survey, const struct directive *opening) {
    if (!survey->is_in_item[opening->before - survey->first]) return false;
    for (const struct directive *branch = opening; branch->next_branch;
         branch = branch->next_branch) {
        EACH (line, branch->skipped_directives) {
            if (line->kind == DIRECTIVE_DEFINE || line->kind == DIRECTIVE_UNDEF) return true;
        }
    }
    return false;
}

static bool live_branch_matters(const struct survey *survey, size_t live_at) {
    const struct unit *unit = survey->planner->unit;
    const struct directive *live = unit->directives.items[live_at];
    bool is_in_item = survey->is_in_item[live->before - survey->first];
    for (size_t i = live_at + 1; is_in_item && unit->directives.items[i] != live->next_branch;
         i++) {
        enum directive_kind kind = unit->directives.items[i]->kind;
        if (kind == DIRECTIVE_DEFINE || kind == DIRECTIVE_UNDEF) return true;
    }
    return shapes_control(survey, live) || defines_delicate_macro(survey, live_at);
}

static void refuse_dead_branches(const struct survey *survey, const struct directive *opening) {
    struct directive_plan *whole = decide_on(survey->planner, opening);
    whole->is_detached = must_detach(survey, opening);
    whole->is_pinned |= whole->is_detached && has_live_branch(opening);
    bool is_fixed = whole->is_pinned || changes_surroundings(survey, opening);
    for (const struct directive *branch = opening; branch->next_branch;
         branch = branch->next_branch) {
        if (branch->is_live) continue;
        bool loses_directives = whole->is_detached && branch->skipped_directives.count;
        decide_on(survey->planner, branch)->is_refused =
            is_fixed || loses_directives || must_refuse(survey, branch);
    }
}

static void assume(struct survey *survey, const struct token *name) {
    struct planner *planner = survey->planner;
    const struct macro *macro = table_get(&planner->unit->macros, name->text);
    bool is_option = !macro || (macro->origin == ORIGIN_USER && !macro->defined_by);
    bool may_be_option = is_identifier(name) && name->text[0] != '_' && !token_is(name, "defined");
    if (!is_option || !may_be_option || table_get(&survey->assumed, name->text)) return;
    add_name(survey, &survey->assumed, name->text);
    if (macro)
        PUSH(planner->arena, planner->plan->needed_macros, name->text);
    else
        PUSH(planner->arena, planner->plan->forbidden_macros, name->text);
}

/* A header that is not in the output can get no #error, so the options that it tests are fixed. */
static void assume_same_options(struct survey *survey, const struct directive *opening) {
    bool matters = false;
    for (const struct directive *branch = opening; branch->next_branch;
         branch = branch->next_branch)
        matters |= !branch->is_live && must_refuse(survey, branch);
    for (const struct directive *line = opening; matters && line->next_branch;
         line = line->next_branch) {
        const struct token *words = line->words.items;
        for (size_t i = 1; i < line->words.count && !starts_with(words[i].text, "__has_"); i++)
            assume(survey, &words[i]);
    }
}

/* -D may give it another number, but not a variable's name. */
static void assume_constant(struct survey *survey, const struct macro *macro) {
    struct planner *planner = survey->planner;
    bool is_number = macro->body.count == 1 && macro->body.items[0].kind == TOKEN_NUMBER;
    bool may_be_overridden = !macro->defined_by || table_get(&survey->tested, macro->name);
    if (!is_number || !may_be_overridden || macro->is_system || !planner->proxies.count) return;
    if (!table_get(&survey->constants, macro->name) || table_get_at(&survey->confirmed, macro))
        return;
    table_set_at(planner->arena, &survey->confirmed, macro, macro);
    if (!macro->ended_by) PUSH(planner->arena, planner->plan->constant_macros, macro->name);
}

static void assume_constants(struct survey *survey) {
    const struct unit *unit = survey->planner->unit;
    EACH (directive, unit->directives) {
        for (size_t i = 1; directive->next_branch && i < directive->words.count; i++)
            add_name(survey, &survey->tested, directive->words.items[i].text);
    }
    EACH (use, unit->expansions) {
        EACH (macro, use->macros) assume_constant(survey, macro);
    }
}

static bool *flag_for_each_token(const struct unit *unit) {
    return arena_alloc(unit->arena, (size_t)(unit->tokens.end - unit->tokens.first + 1));
}

void plan_conditionals(struct planner *planner) {
    struct unit *unit = planner->unit;
    struct survey survey = {planner, unit->tokens.first, .is_inside = flag_for_each_token(unit),
                            .is_movable = flag_for_each_token(unit),
                            .is_in_item = flag_for_each_token(unit)};
    EACH (construct, unit->constructs) survey_construct(&survey, construct);
    EACH (use, unit->expansions) survey_expansion(&survey, use);
    EACH (monitor, unit->monitors) fill(&survey, survey.is_in_item, monitor->span);
    EACH (function, planner->plan->functions) fill(&survey, survey.is_in_item, function->span);
    EACH (live, unit->directives) {
        if (live->is_live && live->next_branch->before && live_branch_matters(&survey, live_at))
            decide_on(planner, live->opening)->is_pinned = true;
    }
    EACH (directive, unit->directives) {
        bool is_written = is_inlined(planner->plan, directive->place.source);
        if (directive->kind != DIRECTIVE_IF || !directive->next_branch) continue;
        if (is_written)
            refuse_dead_branches(&survey, directive);
        else if (unit->constructs.count)
            assume_same_options(&survey, directive);
    }
    assume_constants(&survey);
}
