#include "lower/directives.h"

#include "lower/names.h"
#include "lower/surroundings.h"

#include <stdlib.h>
#include <string.h>

static const char refusal[] =
    "#error \"monc did not translate this branch; translate again with the same -D options\"";

static void inline_source(struct source *source) {
    for (; source && !source->is_inlined; source = source->includer) source->is_inlined = true;
}

static const char *header_name(struct lowering *lowering, const struct directive *include) {
    size_t length = strlen(include->header);
    return arena_copy(lowering->arena, include->header + (length > 1), length > 1 ? length - 2 : 0);
}

static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* The compiler does not say which file an #include named if it did not read that file again. */
static const struct source *read_before(struct lowering *lowering, const struct directive *include,
                                        const struct table *by_base_name) {
    if (!include->header || include->included || include->is_system_include) return NULL;
    const char *name = header_name(lowering, include);
    const struct source *earlier = table_get(by_base_name, base_name(name));
    while (starts_with(name, "../") || starts_with(name, "./")) name = strchr(name, '/') + 1;
    return earlier && (ends_with(earlier->path, name) || strstr(include->header, "../")) ? earlier
                                                                                         : NULL;
}

static void inline_where_changed(struct lowering *lowering) {
    struct span tokens = lowering->unit->tokens;
    EACH (construct, lowering->unit->constructs) {
        for (struct token *token = construct->span.first; token < construct->span.end; token++)
            inline_source(token->place.source);
    }
    for (struct token *token = tokens.first; token < tokens.end; token++)
        if (lowering->hooks[token - tokens.first] || token->place.source->was_utf16)
            inline_source(token->place.source);
}

static void check_forced_header(struct lowering *lowering, const struct directive *include) {
    bool is_forced =
        include->place.source != lowering->unit->source && !include->place.source->includer;
    if (!is_forced || !include->included) return;
    if (ends_with(include->included->path, ".mh"))
        inline_source(include->included);
    else if (include->included->is_inlined)
        report_error(lowering->unit, span_of(include->before),
                     "'%s' has constructs, so -include can take it only if its name ends in .mh",
                     include->included->path);
}

void plan_includes(struct lowering *lowering) {
    struct table by_base_name = {0};
    inline_source(lowering->unit->source);
    inline_where_changed(lowering);
    EACH (directive, lowering->unit->directives) {
        if (directive->place.source->was_utf16) inline_source(directive->place.source);
        check_forced_header(lowering, directive);
        if (directive->included)
            table_set(lowering->arena, &by_base_name, base_name(directive->included->path),
                      directive->included);
        const struct source *earlier = read_before(lowering, directive, &by_base_name);
        directive->is_dropped = earlier && earlier->is_inlined;
        if (directive->is_dropped) inline_source(directive->place.source);
        if (earlier) directive->included = (struct source *)earlier;
    }
}

/* An inlined header's "neighbour.h" is no longer beside the file that names it. */
static const char *path_from_main(struct lowering *lowering, const struct directive *include) {
    const char *home = directory_of(lowering->arena, include->place.source->path);
    const char *main_home = directory_of(lowering->arena, lowering->unit->source->path);
    if (!include->included || include->header[0] != '"' || strcmp(home, main_home) == 0)
        return NULL;
    const char *path = FORMAT(lowering, "%s%s", home, header_name(lowering, include));
    char *absolute = realpath(path, NULL);
    if (!absolute) return NULL;
    bool is_below_main = starts_with(path, main_home) && (*main_home || *path != '/');
    const char *found = is_below_main ? path + strlen(main_home) : FORMAT(lowering, "%s", absolute);
    free(absolute);
    return found;
}

static bool is_pragma_once(const struct directive *directive) {
    return directive->kind == DIRECTIVE_PRAGMA && directive->words.count > 1 &&
           token_in(&directive->words.items[1], "once");
}

static bool is_left_out(const struct lowering *lowering, const struct directive *directive) {
    const struct source *source = directive->place.source;
    if (source != lowering->unit->source && (!source->includer || is_pragma_once(directive)))
        return true;
    if (directive->kind == DIRECTIVE_LINE) return !lowering->options.no_lines;
    return directive->is_dropped || (directive->included && directive->included->is_inlined);
}

static void put_directive(struct lowering *lowering, const struct directive *directive) {
    struct place place = directive->place;
    bool may_follow_dead_text = directive->opening && directive->opening != directive;
    if (!output_line_is_blank(lowering->pen.out)) output_new_line(lowering->pen.out, 0);
    if (!may_follow_dead_text)
        output_move_to(lowering->pen.out, source_position(place.source, place.start));
    const char *moved = directive->header ? path_from_main(lowering, directive) : NULL;
    if (moved)
        put(lowering, "#include \"%s\"", moved);
    else
        output_add(lowering->pen.out, place.source->text + place.start, place.end - place.start);
}

/* Taking none of the branches is a choice too. */
static void refuse_missing_else(struct lowering *lowering, const struct directive *opening) {
    for (const struct directive *branch = opening; branch; branch = branch->next_branch)
        if (token_is(branch->words.items, "else")) return;
    output_new_line(lowering->pen.out, 0);
    put(lowering, "#else\n%s", refusal);
}

static void put_checked(struct lowering *lowering, const struct directive *directive) {
    if (directive->kind == DIRECTIVE_ENDIF && directive->opening && directive->opening->is_pinned)
        refuse_missing_else(lowering, directive->opening);
    put_directive(lowering, directive);
    if (directive->is_refused) put(lowering, "\n%s", refusal);
}

/* The conditional without its text: all that remains is the check that it goes the same way. */
static void put_skeleton(struct lowering *lowering, const struct directive *opening) {
    for (const struct directive *line = opening; line; line = line->next_branch)
        put_checked(lowering, line);
}

/* libclang saw nothing of the assertions, so the names in them are not translated. */
void pin_ndebug(struct lowering *lowering) {
    const struct macro *ndebug = table_get(&lowering->unit->macros, "NDEBUG");
    if (!ndebug || ndebug->defined_by) return;
    EACH (construct, lowering->unit->constructs) {
        for (struct token *token = construct->span.first; token < construct->span.end; token++) {
            if (!token->is_system_macro || !token_is(token, "assert")) continue;
            put(lowering, "#ifndef NDEBUG\n%s\n#endif\n", refusal);
            return;
        }
    }
}

static void render_directive(struct lowering *lowering, struct directive *directive) {
    struct place place = directive->place;
    if (table_get_at(&lowering->written, directive) || directive->is_in_macro_call) return;
    table_set_at(lowering->arena, &lowering->written, directive, directive);
    pass_directive(lowering, directive);
    if (!place.source->is_inlined) return;
    if (place.source == lowering->unit->source || place.source->includer)
        render_text(lowering,
                    (struct place){place.source, lead_start(lowering, directive, directive->lead),
                                   place.start});
    if (directive->kind == DIRECTIVE_END_OF_FILE) output_new_line(lowering->pen.out, 0);
    if (directive->kind == DIRECTIVE_END_OF_FILE || is_left_out(lowering, directive)) return;
    bool is_detached = directive->opening && directive->opening->is_detached;
    if (is_detached) {
        if (directive == directive->opening) put_skeleton(lowering, directive);
    } else {
        put_checked(lowering, directive);
        if (directive->next_branch && !directive->is_live)
            output_add(lowering->pen.out, place.source->text + place.end,
                       directive->next_branch->place.start - place.end);
    }
    lowering->pen.out->needs_line_end =
        !directive->next_branch || directive->is_live || is_detached;
}

void render_directives(struct lowering *lowering, struct token *token) {
    if (lowering->pen.out->is_flat) return;
    for (struct directive *directive = token->directives; directive; directive = directive->next)
        render_directive(lowering, directive);
}

void render_leftover_directives(struct lowering *lowering, struct span span) {
    for (struct token *token = span.first + 1; token < span.end; token++)
        render_directives(lowering, token);
}
