/* monc-instrument, the part of `monc explore` that rewrites a preprocessed file. Only monc calls
 * it:
 *
 *     monc-instrument gcc|clang INPUT OUTPUT FACTS [OPTION FOR LIBCLANG]...
 *
 * FACTS gets a line for each thing that program/facts.c should know. */
#include "instrument/loops.h"
#include "instrument/rewrite.h"
#include "instrument/scrub.h"
#include "support/system.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

enum { FIXED_ARGUMENTS = 5 };

static const char *const parse_options[] = {"-xc", "-undef", "-Wno-everything", "-ferror-limit=0",
                                            "-fno-spell-checking"};

/* What gcc's expansion of the system's headers has, and libclang lacks. */
static const char *const gcc_options[] = {"-D_Float32=float",
                                          "-D_Float64=double",
                                          "-D_Float32x=double",
                                          "-D_Float64x=long double",
                                          "-D_Float128=long double",
                                          "-D__malloc__(...)=__malloc__",
                                          "-D_Atomic(...)=__typeof__(__VA_ARGS__)",
                                          "-D__builtin_has_attribute(...)=0"};

struct unit {
    CXTranslationUnit parsed;
    struct rewriting rewriting;
    bool scrubs;
};

static FILE *create(const char *path) {
    FILE *file = fopen(path, "w");
    if (!file) die("cannot write '%s': %s", path, strerror(errno));
    return file;
}

/* A compiler ignores an attribute that it does not know. */
static void misspell_exemptions(struct text *text) {
    static const char *const attributes[] = {"no_sanitize",
                                             "__no_sanitize__",
                                             "no_sanitize_thread",
                                             "__no_sanitize_thread__",
                                             "disable_sanitizer_instrumentation",
                                             "__disable_sanitizer_instrumentation__"};
    for (struct stretch word = {0}; text_next_word(text, &word);)
        for (size_t i = 0; i < COUNT_OF(attributes); i++)
            if (text_is(text, word, attributes[i])) text->bytes[word.start] = 'X';
}

/* gcc's <stdatomic.h> gives atomic objects to built-ins that refuse them in libclang. */
static char *without_atomic_qualifiers(const struct text *text) {
    char *copy = memcpy(resize(NULL, text->size + 1), text->bytes, text->size + 1);
    for (struct stretch word = {0}; text_next_word(text, &word);)
        if (text_is(text, word, "_Atomic") && copy[text_skip_space(text, word.end)] != '(')
            memset(copy + word.start, ' ', word.end - word.start);
    return copy;
}

static CXTranslationUnit parse(const struct rewriting *rewriting, char **given,
                               size_t given_count) {
    size_t gcc_count = rewriting->is_for_clang ? 0 : COUNT_OF(gcc_options);
    size_t count = COUNT_OF(parse_options) + gcc_count + given_count;
    const char **options = resize(NULL, count * sizeof *options), **end = options;
    end = mempcpy(end, parse_options, sizeof parse_options);
    end = mempcpy(end, gcc_options, gcc_count * sizeof *options);
    memcpy(end, given, given_count * sizeof *options);
    const struct text *text = rewriting->text;
    struct CXUnsavedFile file = {
        "preprocessed.c", rewriting->is_for_clang ? text->bytes : without_atomic_qualifiers(text),
        text->size};
    return clang_parseTranslationUnit(clang_createIndex(false, false), file.Filename, options,
                                      (int)count, &file, 1, CXTranslationUnit_KeepGoing);
}

/* libclang drops what it cannot read, so the checks there would be missing. */
static void note_first_error(const struct unit *unit) {
    for (unsigned i = 0; i < clang_getNumDiagnostics(unit->parsed); i++) {
        CXDiagnostic diagnostic = clang_getDiagnostic(unit->parsed, i);
        CXSourceLocation location = clang_getDiagnosticLocation(diagnostic);
        CXString file;
        unsigned line;
        clang_getPresumedLocation(location, &file, &line, NULL);
        bool is_in_system_file = clang_Location_isInSystemHeader(location) &&
                                 strncmp(clang_getCString(file), "/usr/", strlen("/usr/")) == 0;
        if (clang_getDiagnosticSeverity(diagnostic) < CXDiagnostic_Error || is_in_system_file)
            continue;
        fprintf(unit->rewriting.facts, "unseen %s:%u: the explorer cannot check this code: %s\n",
                clang_getCString(file), line,
                clang_getCString(clang_getDiagnosticSpelling(diagnostic)));
        return;
    }
}

static enum CXChildVisitResult visit_declaration(CXCursor cursor, CXCursor parent,
                                                 CXClientData unit) {
    (void)parent;
    if (cursor.kind == CXCursor_FunctionDecl && clang_isCursorDefinition(cursor)) {
        struct rewriting *rewriting = &((struct unit *)unit)->rewriting;
        if (((struct unit *)unit)->scrubs) scrub_registers(rewriting->text, cursor);
        loops_mark(rewriting->text, cursor);
        rewrite_function(rewriting, cursor);
    }
    return CXChildVisit_Continue;
}

int main(int count, char **arguments) {
    if (count < FIXED_ARGUMENTS) die("this program is a part of monc; use 'monc explore'");
    int input = open(arguments[2], O_RDONLY);
    if (input < 0) die("cannot read '%s': %s", arguments[2], strerror(errno));
    struct text text = {0};
    text.bytes = read_all(input, &text.size);
    misspell_exemptions(&text);

    struct unit unit = {
        .rewriting = {&text, strcmp(arguments[1], "clang") == 0, .facts = create(arguments[4])}};
    for (int i = FIXED_ARGUMENTS; i < count && !unit.rewriting.is_for_clang; i++)
        unit.scrubs |= strcmp(arguments[i], "--target=aarch64-linux-gnu") == 0;
    unit.parsed =
        parse(&unit.rewriting, arguments + FIXED_ARGUMENTS, (size_t)(count - FIXED_ARGUMENTS));
    if (!unit.parsed) die("libclang cannot read '%s'", arguments[2]);
    note_first_error(&unit);
    /* The first lines give the names of the source and of the directory. */
    text_insert(&text, text_skip_space(&text, 0), rewrite_declarations);
    clang_visitChildren(clang_getTranslationUnitCursor(unit.parsed), visit_declaration, &unit);
    if (unit.rewriting.uses_arguments) fputs("arguments\n", unit.rewriting.facts);

    FILE *output = create(arguments[3]);
    text_write(&text, output);
    return fclose(output) == 0 && fclose(unit.rewriting.facts) == 0 ? 0 : STATUS_ERROR;
}
