#include "front/listing.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* # LINE "PATH" FLAGS */
struct marker {
    uint32_t line;
    const char *path;
    bool enters, returns, is_system;
};

struct level {
    struct listed_file *file;       /* null in a system header and before the main file */
    struct listed_include *include; /* in a system header, the user's #include that led here */
    const char *path;               /* as the latest marker gave it */
    uint32_t line;
    uint32_t renumbered_by; /* the marker's line minus the true one, modulo 2^32 */
    size_t next_directive;
};

struct parser {
    struct listing *listing;
    struct spellings *spellings;
    struct arena *arena;
    const struct compiler *compiler;
    LIST(struct level) levels;
};

static const char *unquote(struct arena *arena, const char **cursor) {
    struct buffer path = {.arena = arena};
    const char *at = *cursor + 1;
    for (; *at && *at != '"'; at++) {
        char byte = *at;
        if (byte == '\\' && at[1]) {
            byte = *++at;
            if (byte == 'n') byte = '\n';
            if (byte == 't') byte = '\t';
            if (strspn(at, "01234567") >= 3) {
                byte = (char)((at[0] - '0') << 6 | (at[1] - '0') << 3 | (at[2] - '0'));
                at += 2;
            }
        }
        buffer_add(&path, &byte, 1);
    }
    *cursor = at + (*at != '\0');
    return buffer_text(&path);
}

static const char *unstaged(const struct parser *parser, const char *path) {
    const char *staging_dir = parser->compiler->staging_dir;
    if (!staging_dir || !parser->listing->main || !starts_with(path, staging_dir)) return path;
    return arena_format(parser->arena, "%s%s",
                        directory_of(parser->arena, parser->listing->main->lexed.source->path),
                        path + strlen(staging_dir));
}

static bool parse_marker(const struct parser *parser, const char *text, struct marker *marker) {
    if (!starts_with(text, "# ") || !isdigit((unsigned char)text[2])) return false;
    char *after_line = NULL;
    marker->line = (uint32_t)strtoul(text + 2, &after_line, 10);
    if (!starts_with(after_line, " \"")) return false;
    const char *flags = after_line + 1;
    marker->path = unstaged(parser, unquote(parser->arena, &flags));
    marker->enters = starts_with(flags, " 1");
    marker->returns = starts_with(flags, " 2");
    marker->is_system = strchr(flags, '3') != NULL;
    return true;
}

/* <built-in> or <command-line>, in the compiler's language. */
static bool is_pseudo_path(const char *path) {
    return starts_with(path, "<") && ends_with(path, ">");
}

static bool is_users_header(const struct parser *parser, struct marker marker) {
    if (ends_with(marker.path, ".mh")) return true;
    return !marker.is_system && !ends_with(marker.path, "monc/semaphore.h") &&
           !starts_with(marker.path, parser->compiler->include_dir);
}

static struct listed_file *new_file(struct parser *parser, struct source *source) {
    struct listed_file *file = NEW(parser->arena, struct listed_file);
    if (compiler_reads_trigraphs(parser->compiler)) source_replace_trigraphs(parser->arena, source);
    file->lexed = lex_file(parser->spellings, source);
    EACH (directive, file->lexed.directives) {
        if (directive->kind == DIRECTIVE_LINE)
            PUSH(parser->arena, file->line_directives, directive);
    }
    return file;
}

static struct listed_include *include_that_enters(struct parser *parser, struct marker marker) {
    struct level *outer = &LAST(parser->levels);
    if (outer->include) return outer->include;
    if (outer->file && outer->file->includes.count) return LAST(outer->file->includes);
    struct listed_include *forced = NEW(parser->arena, struct listed_include);
    forced->header = arena_format(parser->arena, "\"%s\"", marker.path);
    PUSH(parser->arena, parser->listing->forced, forced);
    return forced;
}

static bool enter(struct parser *parser, struct marker marker) {
    struct level level = {.path = marker.path, .line = marker.line};
    bool is_pseudo_file = is_pseudo_path(marker.path);
    if (!is_pseudo_file) level.include = include_that_enters(parser, marker);
    if (!is_pseudo_file && !LAST(parser->levels).include && is_users_header(parser, marker)) {
        const char *problem = NULL;
        struct source *source = source_load(parser->arena, marker.path, &problem);
        if (!source) {
            (void)fprintf(stderr, "%s:1:1: error: cannot read this file: %s\n", marker.path,
                          problem);
            return false;
        }
        level.file = level.include->file = new_file(parser, source);
        level.include = NULL;
    }
    if (level.include) level.include->is_system = true;
    PUSH(parser->arena, parser->levels, level);
    return true;
}

static bool names_path(const struct token *literal, const char *path) {
    return strchr(literal->text, '\\') || strstr(literal->text, path);
}

/* A marker either skips lines or reports a #line; only the file's own text can tell which. */
static bool explains(const struct directive *directive, const struct level *level,
                     struct marker marker) {
    const struct token *number = directive->words.items + token_is(directive->words.items, "line");
    uint32_t skips_to = marker.line - level->renumbered_by;
    bool has_moved = strcmp(marker.path, level->path) != 0;
    uint32_t own_line = source_line_at(directive->place.source, directive->place.start);
    if (number > &LAST(directive->words)) return false;
    if (token_is(number, "__LINE__")) return skips_to == own_line;
    if (number->kind == TOKEN_NUMBER)
        return strtoul(number->text, NULL, 10) == marker.line &&
               (has_moved || number == &LAST(directive->words) || number[1].kind != TOKEN_QUOTED ||
                names_path(number + 1, marker.path));
    return has_moved || skips_to + 1 < level->line || skips_to > own_line;
}

static void follow_line_directive(struct parser *parser, struct level *level,
                                  struct marker marker) {
    struct listed_file *file = level->file;
    for (size_t i = level->next_directive; i < file->line_directives.count; i++) {
        const struct directive *directive = file->line_directives.items[i];
        uint32_t line = source_line_at(file->lexed.source, directive->place.end);
        if (line < level->line) level->next_directive = i + 1;
        if (line < level->line || !explains(directive, level, marker)) continue;
        level->renumbered_by = marker.line - (line + 1);
        level->next_directive = i + 1;
        PUSH(parser->arena, file->kept_lines, line);
        PUSH(parser->arena, file->lexed.source->renumberings,
             (struct renumbering){line + 1, marker.line, marker.path});
        return;
    }
}

static bool take_marker(struct parser *parser, struct marker marker) {
    if (marker.enters) return enter(parser, marker);
    if (marker.returns && parser->levels.count > 1) parser->levels.count--;
    struct level *level = &LAST(parser->levels);
    if (parser->levels.count == 1 && !level->file && !is_pseudo_path(marker.path) &&
        (marker.returns || is_pseudo_path(level->path)))
        level->file = parser->listing->main;
    else if (level->file && !marker.returns)
        follow_line_directive(parser, level, marker);
    level->path = marker.path;
    level->line = marker.line - level->renumbered_by;
    return true;
}

static void take_users_line(struct parser *parser, struct level *level, const char *text) {
    if (!text[strspn(text, " \t\f\v\n")]) return;
    PUSH(parser->arena, level->file->kept_lines, level->line);
    if (!starts_with(text, "#include") && !starts_with(text, "#import")) return;
    struct listed_include *include = NEW(parser->arena, struct listed_include);
    const char *header = text + strcspn(text, "\"<");
    size_t length = *header ? strcspn(header + 1, *header == '<' ? ">" : "\"") + 2 : 0;
    include->line = level->line;
    include->header = arena_format(parser->arena, "%.*s", (int)length, header);
    PUSH(parser->arena, level->file->includes, include);
}

static void take_line(struct parser *parser, const char *text) {
    struct level *level = &LAST(parser->levels);
    if (level->file) {
        take_users_line(parser, level, text);
    } else if (starts_with(text, "#define ") || starts_with(text, "#undef ")) {
        if (level->include)
            PUSH(parser->arena, level->include->macro_lines, text);
        else if (starts_with(level->path, "<command"))
            PUSH(parser->arena, parser->listing->command_line_macro_lines, text);
        else
            PUSH(parser->arena, parser->listing->built_in_macro_lines, text);
    }
    for (; (text = strchr(text, '\n')); text++) level->line++;
}

/* Without a main file yet, it stops at the first header. */
static bool take_text(struct parser *parser, const struct source *text) {
    parser->levels.count = 0;
    PUSH(parser->arena, parser->levels, (struct level){.path = ""});
    for (uint32_t at = 0, end = 0; at < text->length; at = end) {
        end = skip_line(text, at);
        const char *line = arena_copy(parser->arena, text->text + at, end - at);
        struct marker marker;
        if (!parse_marker(parser, line, &marker))
            take_line(parser, line);
        else if (!parser->listing->main && marker.enters && !is_pseudo_path(marker.path))
            break;
        else if (!take_marker(parser, marker))
            return false;
    }
    return true;
}

bool listing_parse(struct listing *listing, struct spellings *spellings,
                   const struct compiler *compiler, struct source *source,
                   const struct source *text) {
    struct parser parser = {listing, spellings, spellings->arena, .compiler = compiler};
    if (compiler->predefined) take_text(&parser, compiler->predefined);
    listing->main = new_file(&parser, source);
    return take_text(&parser, text);
}
