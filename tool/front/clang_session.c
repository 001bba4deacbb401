/* Running libclang, and its positions. */
#include "front/clang.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char shadow_name[] = "<monc shadow>.c";

static void add(struct clang *clang, const char *argument) {
    PUSH(clang->arena, clang->arguments, argument);
}

/* Flags that change what C means, and that every libclang knows. */
static bool is_understood(const char *flag) {
    return is_one_of(
        flag, "-ansi -m32 -m64 -mx32 -pthread -funsigned-char -fsigned-char "
              "-fshort-enums -fshort-wchar -fms-extensions -ffreestanding -fgnu89-inline "
              "-fexceptions -fvisibility=default -fvisibility=hidden -fvisibility=protected");
}

static const char *standard_for_libclang(const char *flag) {
    return is_one_of(flag, "-std=c2y -std=gnu2y") ? "-std=gnu2x" : flag;
}

static void add_users_flags(struct clang *clang, const struct compiler *compiler) {
    EACH (word, compiler->command) {
        if (is_understood(word)) add(clang, word);
    }
    for (size_t i = 0; i < compiler->flags.count; i++) {
        const char *flag = compiler->flags.items[i];
        if (starts_with(flag, "-std=")) add(clang, standard_for_libclang(flag));
        if (is_understood(flag) || starts_with(flag, "-D") || starts_with(flag, "-U"))
            add(clang, flag);
        if (is_one_of(flag, "-D -U") && i + 1 < compiler->flags.count)
            add(clang, compiler->flags.items[++i]);
    }
}

/* The compiler's own headers use its built-ins, so they are found only by quotes, which the shadow
 * tries last. Under any other flag, libclang's stdatomic.h would hand over to gcc's. */
static void add_search_dirs(struct clang *clang, const struct compiler *compiler) {
    const char *beside = directory_of(clang->arena, clang->unit->source->path);
    add(clang, "-nostdinc");
    add(clang, arena_format(clang->arena, "-iquote%s", *beside ? beside : "."));
    add(clang, "-isystem" MONC_CLANG_RESOURCE_DIR "/include");
    EACH (directory, compiler->search_dirs) {
        bool is_last = is_compilers_own(directory);
        add(clang, arena_format(clang->arena, "%s%s", is_last ? "-iquote" : "-isystem", directory));
    }
}

void clang_open(struct clang *clang, const struct compiler *compiler) {
    /* Its own parser thread has a small stack. */
    setenv("LIBCLANG_NOTHREADS", "1", 1);
#ifdef M_TOP_PAD
    /* Or its heap grows by a system call for every few pages. */
    mallopt(M_TOP_PAD, 1 << 24);
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
#endif
    clang->index = clang_createIndex(0, 0);
    static const char *const fixed[] = {"-xc", "-Wno-everything", "-ferror-limit=0",
                                        "-fbracket-depth=20000", "-fno-builtin"};
    for (size_t i = 0; i < COUNT_OF(fixed); i++) add(clang, fixed[i]);
    if (compiler->target) add(clang, arena_format(clang->arena, "--target=%s", compiler->target));
    add(clang, compiler->is_c23 ? "-std=gnu2x" : "-std=gnu17");
    add_users_flags(clang, compiler);
    add_search_dirs(clang, compiler);
}

bool clang_parse(struct clang *clang) {
    if (clang->parsed) clang_disposeTranslationUnit(clang->parsed);
    clang->parsed = NULL;
    struct CXUnsavedFile file = {shadow_name, clang->shadow->text.bytes,
                                 clang->shadow->text.length};
    enum CXErrorCode code = clang_parseTranslationUnit2(
        clang->index, shadow_name, clang->arguments.items, (int)clang->arguments.count, &file, 1,
        CXTranslationUnit_KeepGoing, &clang->parsed);
    if (code != CXError_Success) {
        (void)fprintf(stderr, "%s:1:1: error: libclang could not read this file (its code is %d)\n",
                      clang->unit->source->path, (int)code);
        return false;
    }
    clang->file = clang_getFile(clang->parsed, shadow_name);
    return true;
}

void clang_close(struct clang *clang) {
    if (clang->parsed) clang_disposeTranslationUnit(clang->parsed);
    clang_disposeIndex(clang->index);
    arena_free(&clang->scratch);
}

const char *clang_take(struct clang *clang, CXString string) {
    const char *text = clang_getCString(string);
    text = in_users_words(clang->arena, text ? text : "");
    clang_disposeString(string);
    return text;
}

struct gathering {
    struct arena *arena;
    struct cursors cursors;
};

static enum CXChildVisitResult gather(CXCursor child, CXCursor parent, CXClientData data) {
    (void)parent;
    struct gathering *gathering = data;
    PUSH_LONG(gathering->arena, gathering->cursors.list, child);
    return CXChildVisit_Continue;
}

struct cursors clang_children(struct clang *clang, CXCursor cursor) {
    struct gathering gathering = {.arena = &clang->scratch};
    clang_visitChildren(cursor, gather, &gathering);
    return gathering.cursors;
}

const char *clang_spelt_at(const struct clang *clang, CXCursor cursor, size_t *offset) {
    CXFile file = NULL;
    unsigned position = 0;
    clang_getSpellingLocation(clang_getCursorLocation(cursor), &file, NULL, NULL, &position);
    *offset = position;
    return file ? clang_getFileContents(clang->parsed, file, NULL) : NULL;
}

bool is_short_conditional(CXCursor cursor, struct cursors children) {
    if (cursor.kind != CXCursor_UnexposedExpr || children.list.count != 4) return false;
    CXSourceRange operand = clang_getCursorExtent(children.list.items[0]);
    return clang_equalRanges(operand, clang_getCursorExtent(children.list.items[1])) &&
           clang_equalRanges(operand, clang_getCursorExtent(children.list.items[2]));
}

static void drop_repeated(struct cursors *cursors) {
    size_t kept = 0;
    for (size_t i = 0; i < cursors->list.count; i++) {
        CXSourceRange extent = clang_getCursorExtent(cursors->list.items[i]);
        size_t same = 0;
        while (same < kept &&
               !clang_equalRanges(extent, clang_getCursorExtent(cursors->list.items[same])))
            same++;
        cursors->list.items[same] = cursors->list.items[i];
        kept += same == kept;
    }
    cursors->list.count = kept;
}

struct cursors clang_operands(struct clang *clang, CXCursor cursor) {
    struct cursors children = clang_children(clang, cursor);
    if (is_short_conditional(cursor, children)) {
        children.list.items[1] = LAST(children.list);
        children.list.count = 2;
    }
    if (cursor.kind == CXCursor_UnaryExpr) drop_repeated(&children);
    return children;
}

static const struct mark *mark_before(const struct clang *clang, CXSourceLocation location,
                                      unsigned back) {
    CXFile file = NULL;
    unsigned offset = 0;
    clang_getFileLocation(location, &file, NULL, NULL, &offset);
    if (!file || !clang_File_isEqual(file, clang->file) || offset < back) return NULL;
    return shadow_mark_at(clang->shadow, offset - back);
}

const struct mark *clang_mark(const struct clang *clang, CXSourceLocation location) {
    return mark_before(clang, location, 0);
}

struct span clang_span(const struct clang *clang, CXSourceRange range) {
    const struct mark *first = clang_mark(clang, clang_getRangeStart(range));
    const struct mark *last = mark_before(clang, clang_getRangeEnd(range), 1);
    if (!first) return span_of(clang->unit->tokens.end);
    struct span span = {first->token,
                        (last && last->token > first->token ? last : first)->token + 1};
    /* A range that starts or ends in a system macro's argument takes in the whole use. */
    while (span.first->enclosing && span.first->enclosing[-1].is_system_macro &&
           span.first->enclosing->match < span.end)
        span.first = span.first->enclosing - 1;
    while (span.end[-1].enclosing > span.first && span.end[-1].enclosing[-1].is_system_macro)
        span.end = span.end[-1].enclosing->match + 1;
    return span;
}
