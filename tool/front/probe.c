/* The probe is a copy of the user's files in which each branch starts with a #define of its own.
 * The compiler preprocesses it, and lists the #define lines that it met:
 *
 *     #if A                #if A
 *     #include "x.h"       #define __monc_live_7
 *     #endif               #include __monc_next_2
 *                          #endif
 *
 * The listing has told what each file included, in order, but not which #include did it. So every
 * #include of a file becomes that of one macro, which names the file's next header; that header
 * first moves the macro on. A system header's copy holds only its macros. */
#include "front/probe.h"

#include "front/header_search.h"
#include "front/staging.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LIVE "__monc_live_"
#define EMBED "__monc_embed_"
#define END "__monc_end"

struct probe {
    struct arena *arena;
    struct spellings *spellings;
    struct compiler *compiler;
    struct staging staging;
    LIST(struct directive *) questions; /* by number */
    LIST(const char *) flags;
    size_t names; /* numbers given to files and to their macros */
    bool is_written;
};

static size_t ask(struct probe *probe, struct directive *directive) {
    PUSH(probe->arena, probe->questions, directive);
    return probe->questions.count - 1;
}

static void put_place(struct buffer *copy, struct place place) {
    buffer_add(copy, place.source->text + place.start, place.end - place.start);
}

static void put_as_written(struct probe *probe, struct buffer *copy, const struct directive *line) {
    if (line->portable_text)
        buffer_put(copy, line->portable_text);
    else
        put_place(copy, line->place);
    if (!searches_through_macro(line)) return;
    const char *beside = directory_of(probe->arena, line->place.source->path);
    PUSH(probe->arena, probe->flags, "-iquote");
    PUSH(probe->arena, probe->flags, *beside ? beside : ".");
}

static bool mentions_line(const struct directive *directive) {
    for (size_t i = 0; i < directive->words.count; i++)
        if (token_is(&directive->words.items[i], "__LINE__")) return true;
    return false;
}

static void put_directive(struct probe *probe, struct buffer *copy, struct directive *directive,
                          size_t file_number) {
    switch (directive->kind) {
    case DIRECTIVE_IF:
    case DIRECTIVE_ELSE:
        put_as_written(probe, copy, directive);
        buffer_format(copy, "\n#define " LIVE "%zu", ask(probe, directive));
        break;
    case DIRECTIVE_INCLUDE: buffer_format(copy, "#include __monc_next_%zu", file_number); break;
    case DIRECTIVE_EMBED:
        buffer_format(copy, "\n#define " EMBED "%zu\n", ask(probe, directive));
        put_as_written(probe, copy, directive);
        buffer_put(copy, "\n#define " EMBED "end");
        break;
    case DIRECTIVE_PRAGMA:
        if (is_macro_pragma(directive)) put_place(copy, directive->place);
        break;
    default: put_as_written(probe, copy, directive);
    }
}

static void put_change(struct buffer *copy, const struct listed_macro *macro) {
    switch (macro->change) {
    case MACRO_DEFINE: buffer_format(copy, "#define %s\n", macro->definition); break;
    case MACRO_UNDEF: buffer_format(copy, "#undef %s\n", macro->name); break;
    case MACRO_PUSH: buffer_format(copy, "#pragma push_macro(\"%s\")\n", macro->name); break;
    case MACRO_POP: buffer_format(copy, "#pragma pop_macro(\"%s\")\n", macro->name); break;
    }
}

static void save(struct probe *probe, size_t number, const struct buffer *copy) {
    const char *name = arena_format(probe->arena, "%zu.h", number);
    probe->is_written = probe->is_written && staging_add(&probe->staging, name, copy);
}

/* The number of the file's header at `index`. Past the last comes 0, an empty file. */
static size_t header_number(const struct listed_file *file, size_t file_number, size_t index) {
    return index < file->includes.count ? file_number + 1 + index : 0;
}

static void put_next(struct buffer *copy, size_t file_number, size_t header) {
    buffer_format(copy, "#undef __monc_next_%zu\n#define __monc_next_%zu \"%zu.h\"\n", file_number,
                  file_number, header);
}

/* The lines that the probe adds must not show in `#if __LINE__`. After a #line of the user's, one
 * with a plain number, the count goes on from that. */
static void put_text(struct probe *probe, struct buffer *copy, const struct listed_file *file,
                     size_t number) {
    struct place rest = {file->lexed.source, 0, 0};
    uint32_t shift = 0;
    EACH (directive, file->lexed.directives) {
        rest.end = directive->place.start;
        put_place(copy, rest);
        rest.start = directive->place.end;
        if (directive->kind == DIRECTIVE_IF && mentions_line(directive))
            buffer_format(copy, "#line %u\n", source_line_at(rest.source, rest.end) + shift);
        put_directive(probe, copy, directive, number);
        if (directive->kind != DIRECTIVE_LINE || directive->words.count < 2) continue;
        const struct token *value =
            directive->words.items + token_is(directive->words.items, "line");
        if (value->kind == TOKEN_NUMBER)
            shift = (uint32_t)strtoul(value->text, NULL, 10) -
                    source_line_at(rest.source, rest.start) - 1;
    }
    buffer_put(copy, "\n\n");
}

static void put_file(struct probe *probe, struct buffer *copy, const struct listed_file *file) {
    size_t number = probe->names;
    probe->names += 1 + file->includes.count;
    put_next(copy, number, header_number(file, number, 0));
    put_text(probe, copy, file, number);
    for (size_t i = 0; i < file->includes.count; i++) {
        const struct listed_include *include = file->includes.items[i];
        struct buffer header = {.arena = probe->arena};
        put_next(&header, number, header_number(file, number, i + 1));
        EACH (change, include->macros) put_change(&header, change);
        if (include->file) put_file(probe, &header, include->file);
        save(probe, header_number(file, number, i), &header);
    }
}

static struct directive *question_at(const struct probe *probe, const char *number) {
    char *end = NULL;
    size_t index = strtoul(number, &end, 10);
    return end > number && index < probe->questions.count ? probe->questions.items[index] : NULL;
}

/* What it gave becomes the body of a macro whose name no program can spell. */
static void take_embedded(struct probe *probe, struct directive *embed, struct place text) {
    struct arena *lasting = probe->spellings->arena;
    struct macro *macro = embed->macro = NEW(lasting, struct macro);
    *macro = (struct macro){.name = "#embed", .is_parsed = true, .defined_by = embed};
    struct lexer lexer = {probe->spellings, text.source, .at = text.start};
    for (struct token token = lex(&lexer); token.place.start < text.end; token = lex(&lexer)) {
        token.place = embed->place;
        PUSH(probe->arena, macro->body, token);
    }
    SEAL(lasting, macro->body);
}

/* False if the compiler stopped before the end. */
static bool take_answers(struct probe *probe, struct source *answers) {
    struct directive *embed = NULL;
    uint32_t embedded_from = 0;
    for (uint32_t at = 0, end = 0; at < answers->length; at = end) {
        end = skip_line(answers, at);
        const char *line = answers->text + at + strspn(answers->text + at, " \t");
        if (starts_with(line, "#define " END)) return true;
        if (starts_with(line, "#define " LIVE)) {
            struct directive *branch = question_at(probe, line + strlen("#define " LIVE));
            if (branch) branch->is_live = true;
        } else if (starts_with(line, "#define " EMBED)) {
            if (embed) take_embedded(probe, embed, (struct place){answers, embedded_from, at});
            embed = question_at(probe, line + strlen("#define " EMBED));
            embedded_from = end;
        }
    }
    return false;
}

/* The file's one conditional, if that has one branch and holds every #define, as an include guard
 * does. The listing then shows by itself that the branch is live. */
static struct directive *evident_branch(const struct listed_file *file) {
    struct directive *only = NULL;
    bool is_inside = false;
    EACH (directive, file->lexed.directives) {
        if (directive->kind == DIRECTIVE_DEFINE && !is_inside) return NULL;
        if (directive->kind == DIRECTIVE_ENDIF) is_inside = false;
        if (directive->kind != DIRECTIVE_IF && directive->kind != DIRECTIVE_ELSE) continue;
        if (only) return NULL;
        only = directive;
        is_inside = true;
    }
    return file->has_defined ? only : NULL;
}

static bool has_questions(const struct listed_file *file) {
    EACH (directive, file->lexed.directives) {
        bool is_open = directive->next_branch && !directive->is_live;
        if (is_open || directive->kind == DIRECTIVE_EMBED) return true;
    }
    return false;
}

static bool run_probe(struct probe *probe, const struct listing *listing) {
    const char *path = listing->main->lexed.source->path;
    struct buffer root = {.arena = probe->arena};
    probe->is_written = staging_open(&probe->staging);
    save(probe, probe->names++, &root);
    put_file(probe, &root, listing->forced);
    put_file(probe, &root, listing->main);
    buffer_put(&root, "#define " END "\n");
    save(probe, probe->names, &root);
    if (!probe->is_written) {
        (void)fprintf(stderr, "monc: error: cannot make a temporary copy of '%s': %s\n", path,
                      strerror(errno));
        return false;
    }
    PUSH(probe->arena, probe->flags, NULL);
    if (take_answers(probe, compiler_probe(probe->compiler, probe->arena,
                                           LAST(probe->staging.copies), probe->flags.items)))
        return true;
    (void)fprintf(stderr, "%s:1:1: error: the C compiler did not say which #if branches it takes\n",
                  path);
    return false;
}

bool probe_directives(const struct listing *listing, struct spellings *spellings,
                      struct compiler *compiler) {
    bool is_needed = false;
    EACH (file, listing->files) {
        struct directive *evident = evident_branch(file);
        if (evident) evident->is_live = true;
        is_needed |= has_questions(file);
        EACH (directive, file->lexed.directives)
            directive->portable_text = without_local_searches(compiler, directive);
    }
    if (!is_needed) return true;
    struct arena arena = {0};
    struct probe probe = {&arena, spellings, compiler, .staging.arena = &arena};
    bool is_answered = run_probe(&probe, listing);
    staging_remove(&probe.staging);
    arena_free(&arena);
    return is_answered;
}
