/* One file's part in a search through the project (server/search.c).
 *
 * A place has `uri`, `range` and a `role`: use, declaration or definition.
 * A target is what is sought: its `name`, the `place` where the search starts, whether it `isOwn`
 * rather than the system's, and for a local the lines of its `scope`. For a monitor or an entry,
 * `cNames` maps each C name, such as Buffer_put, to where the name stands in it, and `link` is as
 * in a group. For a rename there is a `newName`. A group is one thing of that name: its `places`,
 * its external name as `link`, whether this file `defines` it, and for a rename perhaps an
 * `obstacle` or a `doubt`. */
#include "driver/files.h"
#include "editor/format/lexemes.h"
#include "editor/queries/names.h"
#include "editor/queries/scope.h"
#include "front/syntax.h"

#include <string.h>

struct survey {
    const struct analysis *analysis;
    const json_t *target;
    const char *name, *new_name;
    json_t *groups; /* by identity */
    json_t *files;
};

/* ---- What a symbol is ---- */

/* An `extern monitor` and the definition have symbols of their own. */
static const char *identity_of(const struct symbol *symbol) {
    struct monitor *monitor = monitor_named_by(symbol);
    if (monitor) return formatted("%p", (void *)monitor_identity(monitor));
    if (!symbol->monitor) return formatted("%p", (const void *)symbol);
    return formatted("%p %s", (void *)monitor_identity(symbol->monitor), symbol->name);
}

static bool is_static(struct token *name) {
    for (const struct token *token = declaration_start(name); token < name; token++)
        if (token_is(token, "static")) return true;
    return false;
}

/* Its name for the linker, or null. */
static const char *link_of(const struct symbol *symbol) {
    const struct monitor *monitor = monitor_named_by(symbol);
    if (monitor) return monitor->is_static ? NULL : formatted("monitor %s", monitor->name);
    if (symbol->monitor) {
        bool is_external =
            !symbol->monitor->is_static && symbol->function && is_public_function(symbol->function);
        return is_external ? formatted("%s_%s", symbol->monitor->name, symbol->name) : NULL;
    }
    bool has_linkage = symbol->kind == SYMBOL_FUNCTION ||
                       (symbol->kind == SYMBOL_VARIABLE && (!symbol->owner || symbol->is_extern));
    return has_linkage && !(symbol->token && is_static(symbol->token)) ? symbol->name : NULL;
}

static bool is_in_head(const struct symbol *function, const struct token *token) {
    for (size_t i = 0; i < function->heads.count; i++)
        if (span_holds(function->heads.items[i], token)) return true;
    return false;
}

static const char *role_of(const struct unit *unit, const struct symbol *symbol,
                           const struct token *token) {
    EACH (monitor, unit->monitors) {
        if (monitor->token == token) return monitor->is_extern ? "declaration" : "definition";
    }
    if (symbol->kind == SYMBOL_FUNCTION) {
        const struct function *function = symbol->function;
        if (function && function->token == token && (!symbol->monitor || function->opening_brace))
            return "definition";
        bool declares =
            (symbol->token == token && !symbol->is_implicit) || is_in_head(symbol, token);
        return declares ? "declaration" : "use";
    }
    if (symbol->kind == SYMBOL_TAG) return token_is(token + 1, "{") ? "definition" : "use";
    if (symbol->kind != SYMBOL_VARIABLE || symbol->owner)
        return symbol->token == token ? "definition" : "use";
    EACH (global, unit->globals) {
        if (global->token != token) continue;
        for (const struct token *word = declaration_start(global->token); word < token; word++)
            if (token_is(word, "extern")) return "declaration";
        return "definition";
    }
    return symbol->token == token ? "declaration" : "use";
}

/* ---- The target ---- */

static json_t *place_value(const struct analysis *analysis, struct place place, const char *role) {
    json_t *value = location_value(analysis, place);
    json_object_set_new(value, "role", json_string(role));
    return value;
}

static json_t *c_names_of(const struct symbol *symbol) {
    json_t *names = json_object();
    const struct monitor *named = monitor_named_by(symbol);
    const struct monitor *monitor = named ? named : symbol->monitor;
    if (!monitor) return names;
    EACH (function, monitor->functions) {
        if (!is_public_function(function) || (!named && function != symbol->function)) continue;
        json_object_set_new(names, formatted("%s_%s", monitor->name, function->name),
                            json_integer(named ? 0 : (json_int_t)strlen(monitor->name) + 1));
    }
    return names;
}

static bool is_in_moncs_library(struct place place) {
    return starts_with(place.source->path, settings.include_dir);
}

static bool is_own(const struct symbol *symbol) {
    /* `self`, and an `init` or `destroy`, have names that the language gives. */
    if (symbol->monitor && table_get(&symbol->monitor->names, symbol->name) != symbol) return false;
    return symbol->token && !symbol->is_in_system_header &&
           !is_in_moncs_library(symbol->token->place);
}

json_t *query_target(struct analysis *analysis, const json_t *parameters) {
    struct word word = word_at(analysis, parameters);
    if (word.macro)
        return json_pack("{s:o, s:o, s:b}", "name", text_value(word.text), "place",
                         place_value(analysis, word.place, "use"), "isOwn",
                         word.macro->defined_by &&
                             !is_in_moncs_library(word.macro->defined_by->place));
    const struct symbol *symbol = word.symbol;
    if (!symbol) return NULL;
    if (function_behind(symbol)) {
        symbol = function_behind(symbol)->symbol;
        word.place.start = word.place.end - (uint32_t)strlen(symbol->name);
    }
    json_t *target =
        json_pack("{s:o, s:o, s:b, s:o, s:s*}", "name", text_value(symbol->name), "place",
                  place_value(analysis, word.place, "use"), "isOwn", is_own(symbol), "cNames",
                  c_names_of(symbol), "link", link_of(symbol));
    if (symbol->owner && !link_of(symbol)) {
        struct span span = symbol->owner->span;
        struct place whole = {word.place.source, span.first->place.start, span.end[-1].place.end};
        json_object_set_new(target, "scope", json_pack("{s:o}", "range", range_value(whole)));
    }
    return target;
}

/* ---- Groups ---- */

static const char *where(struct place place) {
    return formatted("%s:%u", path_name(place.source->path),
                     source_line_at(place.source, place.start));
}

static json_t *group_for(struct survey *survey, const char *identity, const char *link) {
    if (!json_object_get(survey->groups, identity))
        json_object_set_new(survey->groups, identity,
                            json_pack("{s:[], s:s*}", "places", "link", link));
    return json_object_get(survey->groups, identity);
}

static void add_place(struct survey *survey, json_t *group, struct place place, const char *role) {
    json_array_append_new(value_at(group, "places"), place_value(survey->analysis, place, role));
    if (same_word(role, "definition")) json_object_set_new(group, "defines", json_true());
}

static void object(json_t *group, const char *kind, const char *why) {
    if (!value_at(group, kind)) json_object_set_new(group, kind, text_value(why));
}

/* Names that the language, or generated C, would read in another way. */
static bool is_reserved(const struct symbol *symbol, const char *name) {
    if (starts_with(name, "monc_") || starts_with(name, "MONC_")) return true;
    if (symbol->monitor && is_one_of(name, "init destroy self")) return true;
    return symbol->kind == SYMBOL_FUNCTION && is_one_of(name, "await await_for");
}

/* Whether a C name, such as Buffer_put, would be declared twice. */
static bool takes_c_name(const struct unit *unit, const struct symbol *symbol, const char *name) {
    const struct monitor *named = monitor_named_by(symbol);
    EACH (function, unit->functions) {
        if (!function->monitor || !is_public_function(function)) continue;
        bool is_renamed = function->monitor == named || function->symbol == symbol;
        const char *c_name =
            formatted("%s_%s", function->monitor == named ? name : function->monitor->name,
                      function->symbol == symbol ? name : function->name);
        if (is_renamed ? table_get(&unit->file_scope, c_name) != NULL : same_word(c_name, name))
            return true;
    }
    return false;
}

/* A member or a bare field would capture a word that means something outside it now. */
static bool would_capture(const struct unit *unit, const struct symbol *symbol, const char *name) {
    EACH (construct, unit->constructs) {
        const struct node *object = construct->kind == CONSTRUCT_REGION && construct->node
                                        ? node_child(construct->node, 0)
                                        : NULL;
        bool has_it = object ? type_find_field(object->type, symbol->name) == symbol
                             : construct->monitor && construct->monitor == symbol->monitor;
        for (const struct token *word = construct->span.first; has_it && word < construct->span.end;
             word++)
            if (token_is(word, name) && !is_member_name(word)) return true;
    }
    return false;
}

/* Whether the new name means something else already, at a place where the old one stands. */
static bool would_clash(const struct survey *survey, const struct symbol *symbol,
                        const struct token *token) {
    const struct unit *unit = &survey->analysis->unit;
    const char *name = survey->new_name;
    if (table_get(&unit->macros, name) || is_reserved(symbol, name)) return true;
    if (token == symbol->token &&
        (takes_c_name(unit, symbol, name) || would_capture(unit, symbol, name)))
        return true;
    if (symbol->monitor && table_get(&symbol->monitor->names, name)) return true;
    EACH (other, unit->symbols) {
        if (!same_word(other->name, name) || other->kind != symbol->kind) continue;
        if (symbol->kind == SYMBOL_TAG) return true;
        if (symbol->kind == SYMBOL_FIELD && other->parent == symbol->parent) return true;
    }
    if (symbol->kind == SYMBOL_TAG || is_member_name(token)) return false;
    if (symbol->kind == SYMBOL_FIELD && token == symbol->token) return false;
    struct scope scope = scope_before(unit, token);
    bool is_in_function = scope.function && table_get(&scope.function->locals, name);
    return is_in_function || scope_find(&scope, name) || table_get(&unit->file_scope, name);
}

static void take_token(struct survey *survey, const struct token *token) {
    const struct symbol *symbol = symbol_named_by(token);
    if (!symbol) return;
    /* `struct NAME` is another name for a monitor type. */
    const struct symbol *type = table_get(&survey->analysis->unit.file_scope, token->text);
    const struct monitor *monitor =
        symbol->kind == SYMBOL_TAG && type ? monitor_named_by(type) : NULL;
    if (monitor && monitor->is_type && same_word(monitor->tag, token->text)) symbol = type;
    struct place place = spelling_place(token);
    const json_t *part = json_object_get(value_at(survey->target, "cNames"), token->text);
    if (part && !place.source && link_of(symbol))
        object(group_for(survey, "C names", string_at(survey->target, "link")), "obstacle",
               formatted("a macro makes the name at %s", where(token->place)));
    if (part && place.source && link_of(symbol)) {
        place.start += (uint32_t)json_integer_value(part);
        place.end = place.start + (uint32_t)strlen(survey->name);
        json_t *group = group_for(survey, "C names", string_at(survey->target, "link"));
        add_place(survey, group, place, is_in_head(symbol, token) ? "declaration" : "use");
        /* Then it is a function of another program, with the same name by chance. */
        if (symbol->function && !symbol->function->monitor)
            json_object_set_new(group, "defines", json_true());
    }
    if (!token_is(token, survey->name)) return;
    json_t *group = group_for(survey, identity_of(symbol), link_of(symbol));
    if (place.source)
        add_place(survey, group, place, role_of(&survey->analysis->unit, symbol, token));
    else
        object(group, "obstacle", formatted("a macro makes the name at %s", where(token->place)));
    if (survey->new_name && !same_word(survey->new_name, survey->name) &&
        would_clash(survey, symbol, token))
        object(group, "obstacle",
               formatted("'%s' is taken at %s", survey->new_name, where(token->place)));
}

/* #pragma monc any_thread(NAME, ...) */
static void take_promises(struct survey *survey, const struct directive *line) {
    const struct symbol *symbol = table_get(&survey->analysis->unit.file_scope, survey->name);
    for (size_t i = 4; symbol && is_monc_pragma(line) && i < line->words.count; i++)
        if (token_is(&line->words.items[i], survey->name))
            add_place(survey, group_for(survey, identity_of(symbol), link_of(symbol)),
                      line->words.items[i].place, "use");
}

/* A macro's name means the macro wherever it stands. */
static void take_macro_words(struct survey *survey, struct source *source) {
    const struct unit *unit = &survey->analysis->unit;
    json_t *group = group_for(survey, "macro", NULL);
    struct span all = read_lexemes(&command_arena, source).all;
    for (const struct token *word = all.first; word < all.end; word++) {
        if (survey->new_name && token_is(word, survey->new_name))
            object(group, "obstacle",
                   formatted("'%s' is taken at %s", word->text, where(word->place)));
        if (!token_is(word, survey->name)) continue;
        bool defines = token_is(word - 1, "define") && token_is(word - 2, "#");
        const struct macro *macro = table_get(&unit->macros, word->text);
        bool takes_arguments = macro->is_function;
        bool is_tested =
            token_in(word - 1, "ifdef ifndef undef defined") || token_is(word - 2, "defined");
        if (!takes_arguments || is_tested || token_is(word + 1, "("))
            add_place(survey, group, word->place, defines ? "definition" : "use");
    }
}

static void take_source(struct survey *survey, struct source *source) {
    const char *path = mirror_original(&survey->analysis->mirror, source->path);
    json_object_set_new(survey->files, canonical_path(path), json_true());
    if (table_get(&survey->analysis->unit.macros, survey->name)) take_macro_words(survey, source);
}

/* ---- What a rename would miss ---- */

static void object_in_all(struct survey *survey, struct place place, const char *kind,
                          const char *reason) {
    const json_t *scope = value_at(survey->target, "scope");
    if (scope && (place.source != survey->analysis->unit.source || !is_in_range(place, scope)))
        return;
    const char *identity;
    json_t *group;
    json_object_foreach(survey->groups, identity, group) {
        if (!same_word(identity, "macro"))
            object(group, kind, formatted("'%s' at %s %s", survey->name, where(place), reason));
    }
}

static bool is_spelt(const struct token *token, const char *name) {
    struct place place = token->place;
    return place.end - place.start == strlen(name) &&
           starts_with(place.source->text + place.start, name);
}

static void find_unread_words(struct survey *survey) {
    const struct unit *unit = &survey->analysis->unit;
    for (const struct token *token = unit->tokens.first; token < unit->tokens.end; token++) {
        if (!is_spelt(token, survey->name) || token->symbol || token->construct) continue;
        const struct function *function = scope_before(unit, token).function;
        if (token->is_erased || (function && function->has_gaps))
            object_in_all(survey, token->place, "obstacle",
                          "cannot be read; mend the error there first");
    }
    EACH (branch, unit->directives) {
        for (size_t i = 0; i < branch->skipped.count; i++)
            if (token_is(&branch->skipped.items[i], survey->name))
                object_in_all(survey, branch->skipped.items[i].place, "doubt",
                              "is in an inactive #if branch, and was not renamed");
    }
}

json_t *query_occurrences(struct analysis *analysis, const json_t *parameters) {
    const struct unit *unit = &analysis->unit;
    struct survey survey = {analysis,
                            parameters,
                            string_at(parameters, "name"),
                            string_at(parameters, "newName"),
                            json_object(),
                            json_object()};
    for (const struct token *token = unit->tokens.first; token < unit->tokens.end; token++)
        take_token(&survey, token);
    take_source(&survey, unit->source);
    EACH (line, unit->directives) {
        if (line->included) take_source(&survey, line->included);
        take_promises(&survey, line);
    }
    find_unread_words(&survey);
    json_t *groups = json_array(), *group;
    const char *identity;
    json_object_foreach(survey.groups, identity, group) json_array_append(groups, group);
    json_decref(survey.groups);
    return json_pack("{s:o, s:o}", "groups", groups, "files", survey.files);
}
