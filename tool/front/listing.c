#include "front/listing.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* # LINE "PATH" FLAGS */
struct marker {
    const char *path;
    bool enters, returns, is_system;
};

/* A file that the compiler has open. */
struct level {
    struct listed_file *file;       /* null in a system header and before the main file */
    struct listed_include *include; /* in a system header, the user's #include that led here */
    const char *path;               /* as the latest marker gave it */
    enum macro_origin origin;
    const char *text;          /* of a system header, once it is needed */
    LIST(const char *) pushed; /* macros that a system header puts back at its end */
};

struct parser {
    struct listing *listing;
    struct spellings *spellings;
    struct arena *arena;
    const struct compiler *compiler;
    LIST(struct level) levels;
    struct listed_include *pending; /* the user's #include on the line before */
    LIST(struct listed_include *) forced;
    struct table defined; /* names that are macros now */
};

static const char *unstaged(const struct parser *parser, const char *path) {
    const char *staging_dir = parser->compiler->staging_dir;
    if (!staging_dir || !starts_with(path, staging_dir)) return path;
    return arena_format(parser->arena, "%s%s",
                        directory_of(parser->arena, parser->listing->main->lexed.source->path),
                        path + strlen(staging_dir));
}

static bool parse_marker(const struct parser *parser, const char *text, struct marker *marker) {
    if (!starts_with(text, "# ") || !isdigit((unsigned char)text[2])) return false;
    const char *after_line = text + 2 + strspn(text + 2, "0123456789");
    if (!starts_with(after_line, " \"")) return false;
    const char *flags = after_line + 1;
    marker->path = unstaged(parser, unquoted(parser->arena, &flags));
    marker->enters = starts_with(flags, " 1");
    marker->returns = starts_with(flags, " 2");
    marker->is_system = strchr(flags, '3') != NULL;
    return true;
}

/* <built-in> or <command-line>, in the compiler's language. */
static bool is_pseudo_path(const char *path) {
    return starts_with(path, "<") && ends_with(path, ">");
}

static bool is_moncs_header(const struct parser *parser, const char *path) {
    return ends_with(path, "monc/semaphore.h") || starts_with(path, parser->compiler->include_dir);
}

static bool is_users_header(const struct parser *parser, struct marker marker) {
    if (ends_with(marker.path, ".mh")) return true;
    return !marker.is_system && !is_moncs_header(parser, marker.path);
}

static enum macro_origin origin_of(const struct parser *parser, const char *path) {
    if (is_pseudo_path(path)) return starts_with(path, "<command") ? ORIGIN_USER : ORIGIN_TOOLCHAIN;
    const char *slash = strrchr(path, '/');
    bool is_part_of_language = slash && is_one_of(slash + 1, "assert.h tgmath.h");
    if (is_part_of_language || is_compilers_own(path) || is_moncs_header(parser, path))
        return ORIGIN_TOOLCHAIN;
    return ORIGIN_LIBRARY;
}

static struct listed_file *new_file(struct parser *parser, struct source *source) {
    struct listed_file *file = NEW(parser->arena, struct listed_file);
    if (compiler_reads_trigraphs(parser->compiler))
        source_replace_trigraphs(parser->spellings->arena, source);
    file->lexed = lex_file(parser->spellings, source);
    PUSH(parser->arena, parser->listing->files, file);
    return file;
}

static struct listed_include *include_that_enters(struct parser *parser, struct marker marker) {
    const struct level *outer = &LAST(parser->levels);
    if (outer->include) return outer->include;
    if (outer->file) return parser->pending;
    struct listed_include *forced = NEW(parser->arena, struct listed_include);
    forced->header = arena_format(parser->spellings->arena, "\"%s\"", marker.path);
    PUSH(parser->arena, parser->forced, forced);
    return forced;
}

static struct listed_file *read_header(struct parser *parser, const char *path) {
    const char *problem = NULL;
    struct source *source = source_load(parser->spellings->arena, path, &problem);
    if (source) return new_file(parser, source);
    (void)fprintf(stderr, "%s:1:1: error: cannot read this file: %s\n", path, problem);
    return NULL;
}

static bool enter(struct parser *parser, struct marker marker) {
    const struct level outer = LAST(parser->levels);
    const char *path = intern(parser->spellings, marker.path, strlen(marker.path));
    struct level level = {.path = path, .origin = origin_of(parser, path)};
    if (outer.file && !parser->pending) {
        /* A marker in the user's own text: that file goes on. */
        level.file = outer.file;
    } else if (!is_pseudo_path(path)) {
        struct listed_include *include = include_that_enters(parser, marker);
        if (outer.include || !is_users_header(parser, marker)) {
            level.include = include;
            if (!include->system_path) include->system_path = path;
        } else {
            level.file = include->file = read_header(parser, path);
            if (!level.file) return false;
        }
    }
    parser->pending = NULL;
    PUSH(parser->arena, parser->levels, level);
    return true;
}

static void add_change(struct parser *parser, const struct level *level,
                       struct listed_macro change) {
    struct listed_macro *copy = NEW(parser->arena, struct listed_macro);
    *copy = change;
    copy->origin = level->origin;
    if (level->include)
        PUSH(parser->arena, level->include->macros, copy);
    else
        PUSH(parser->arena, parser->listing->predefined, copy);
}

static void leave(struct parser *parser) {
    const struct level *level = &LAST(parser->levels);
    EACH (name, level->pushed) {
        add_change(parser, level, (struct listed_macro){MACRO_POP, .name = name});
        table_set(parser->arena, &parser->defined, name, name);
    }
    parser->levels.count--;
    parser->pending = NULL;
}

static bool take_marker(struct parser *parser, struct marker marker) {
    if (marker.enters) return enter(parser, marker);
    if (marker.returns && parser->levels.count > 1) leave(parser);
    struct level *level = &LAST(parser->levels);
    if (level->file || level->include) return true;
    bool is_past_preamble = marker.returns || is_pseudo_path(level->path);
    if (parser->levels.count == 1 && is_past_preamble && !is_pseudo_path(marker.path))
        level->file = parser->listing->main;
    level->path = marker.path;
    level->origin = origin_of(parser, marker.path);
    return true;
}

/* No compiler lists what `#pragma pop_macro` brings back, so the header's text has to tell. */
static bool puts_back(struct parser *parser, struct level *level, const char *name) {
    if (!level->text) {
        struct buffer file = {.arena = parser->arena};
        buffer_read_file(&file, level->path, SOURCE_SIZE_LIMIT);
        level->text = buffer_text(&file);
    }
    for (const char *at = level->text; (at = strstr(at, "pop_macro"));) {
        at += strlen("pop_macro");
        at += strspn(at, " \t(\\\"");
        if (starts_with(at, name) && strspn(at + strlen(name), "\\\"")) return true;
    }
    return false;
}

static bool has_pushed(const struct level *level, const char *name) {
    EACH (pushed, level->pushed) {
        if (strcmp(pushed, name) == 0) return true;
    }
    return false;
}

static void take_macro_line(struct parser *parser, struct level *level, const char *line,
                            enum macro_change change) {
    struct arena *lasting = parser->spellings->arena;
    const char *definition = strchr(line, ' ') + 1;
    const char *name = arena_copy(lasting, definition, strcspn(definition, " (\n"));
    bool replaces = level->include && table_get(&parser->defined, name);
    if (replaces && !has_pushed(level, name) && puts_back(parser, level, name)) {
        PUSH(parser->arena, level->pushed, name);
        add_change(parser, level, (struct listed_macro){MACRO_PUSH, .name = name});
    }
    table_set(parser->arena, &parser->defined, name, change == MACRO_DEFINE ? name : NULL);
    if (level->file) {
        level->file->has_defined |= change == MACRO_DEFINE;
        return;
    }
    definition = arena_copy(lasting, definition, strlen(definition));
    add_change(parser, level, (struct listed_macro){change, .name = name, definition});
}

static void take_include_line(struct parser *parser, struct listed_file *file, const char *line) {
    const char *header = line + strcspn(line, "\"<");
    size_t length = *header ? strcspn(header + 1, *header == '<' ? ">" : "\"") + 2 : 0;
    parser->pending = NEW(parser->arena, struct listed_include);
    parser->pending->header = arena_format(parser->spellings->arena, "%.*s", (int)length, header);
    PUSH(parser->arena, file->includes, parser->pending);
}

static bool take_directive_line(struct parser *parser, const char *line) {
    struct level *level = &LAST(parser->levels);
    struct marker marker;
    if (parse_marker(parser, line, &marker)) return take_marker(parser, marker);
    parser->pending = NULL;
    if (starts_with(line, "#define "))
        take_macro_line(parser, level, line, MACRO_DEFINE);
    else if (starts_with(line, "#undef "))
        take_macro_line(parser, level, line, MACRO_UNDEF);
    else if (level->file && (starts_with(line, "#include") || starts_with(line, "#import")))
        take_include_line(parser, level->file, line);
    return true;
}

static void take_users_line(struct parser *parser, struct place line) {
    struct listing *listing = parser->listing;
    parser->pending = NULL;
    if (listing->users_text.count && LAST(listing->users_text).end == line.start)
        LAST(listing->users_text).end = line.end;
    else
        PUSH(parser->arena, listing->users_text, line);
}

/* The files of -include, as if a file included them one after the other. */
static struct listed_file *forced_file(struct parser *parser) {
    struct arena *lasting = parser->spellings->arena;
    struct buffer text = {.arena = parser->arena};
    for (size_t i = 0; i < parser->forced.count; i++) buffer_put(&text, "#include\n");
    struct listed_file *file = new_file(
        parser, source_from_bytes(lasting, "<command line>", buffer_text(&text), text.length));
    EACH (include, parser->forced) PUSH(parser->arena, file->includes, include);
    return file;
}

bool listing_parse(struct listing *listing, struct spellings *spellings,
                   const struct compiler *compiler, struct source *source, struct source *text) {
    struct parser parser = {listing, spellings, spellings->scratch, .compiler = compiler};
    listing->text = text;
    listing->main = new_file(&parser, source);
    PUSH(parser.arena, parser.levels, (struct level){.path = ""});
    for (uint32_t at = 0, end = 0; at < text->length; at = end) {
        end = skip_line(text, at);
        const char *start = text->text + at + strspn(text->text + at, " \t");
        if (*start == '#') {
            const char *line = arena_copy(parser.arena, start, (size_t)(text->text + end - start));
            if (!take_directive_line(&parser, line)) return false;
        } else if (*start != '\n' && LAST(parser.levels).file) {
            take_users_line(&parser, (struct place){text, at, end});
        }
    }
    listing->forced = forced_file(&parser);
    return true;
}
