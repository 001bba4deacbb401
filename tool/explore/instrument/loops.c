/* Machine code cannot tell `while (1) { while (busy); work(); }` from `while (1) if (!busy)
 * work();`, but only the first can get stuck. So the loops are found in the source, where the
 * answer is also the same for every compiler. */
#include "instrument/loops.h"

#include "instrument/conditions.h"
#include "support/system.h"

#include <string.h>

static bool calls(CXCursor cursor, const char *name) {
    return cursor.kind == CXCursor_CallExpr && strcmp(syntax_name(cursor), name) == 0;
}

/* ---- Ways out ---- */

struct scan {
    struct stretch loop;
    bool owns_breaks; /* no inner loop or switch does */
    bool has_found;
};

/* An exit with another status than 0 is a failure, not a way out. */
static bool is_leaving_call(CXCursor cursor) {
    static const char *const leaving[] = {"pthread_exit", "thrd_exit", "longjmp", "_longjmp",
                                          "siglongjmp"};
    for (size_t i = 0; i < COUNT_OF(leaving); i++)
        if (calls(cursor, leaving[i])) return true;
    if (!calls(cursor, "exit") && !calls(cursor, "_exit") && !calls(cursor, "_Exit")) return false;
    long long status;
    return !syntax_is_constant(syntax_child(cursor, 1), &status) || status == 0;
}

/* As in `if (sem_wait(&s) != 0) { perror("sem_wait"); break; }`. */
static bool handles_error(CXCursor cursor) {
    return cursor.kind == CXCursor_CompoundStmt && calls(syntax_child(cursor, 0), "perror");
}

struct neighbours {
    size_t start; /* of a statement */
    CXCursor previous;
};

static enum CXChildVisitResult seek_previous(CXCursor cursor, CXCursor parent, CXClientData data) {
    (void)parent;
    struct neighbours *neighbours = data;
    if (syntax_stretch(cursor).start >= neighbours->start) return CXChildVisit_Break;
    neighbours->previous = cursor;
    return CXChildVisit_Continue;
}

/* As in `p = malloc(n); if (!p) return;`. Allocation succeeds in an explored run. */
static bool handles_failed_allocation(CXCursor cursor, CXCursor parent) {
    if (cursor.kind != CXCursor_IfStmt || !clang_Cursor_isNull(syntax_child(cursor, 2)))
        return false;
    struct neighbours neighbours = {syntax_stretch(cursor).start, clang_getNullCursor()};
    if (parent.kind == CXCursor_CompoundStmt)
        clang_visitChildren(parent, seek_previous, &neighbours);
    return condition_is_failed_allocation(syntax_child(cursor, 0), neighbours.previous);
}

static size_t target_of(CXCursor jump) {
    return syntax_stretch(clang_getCursorReferenced(syntax_child(jump, 0))).start;
}

static bool is_way_out(CXCursor cursor, const struct scan *scan) {
    switch (cursor.kind) {
    case CXCursor_ReturnStmt:
    case CXCursor_IndirectGotoStmt: return true;
    case CXCursor_BreakStmt: return scan->owns_breaks;
    case CXCursor_GotoStmt:
        return target_of(cursor) < scan->loop.start || target_of(cursor) >= scan->loop.end;
    default: return is_leaving_call(cursor);
    }
}

static enum CXChildVisitResult seek_way_out(CXCursor cursor, CXCursor parent, CXClientData data) {
    struct scan *scan = data;
    struct stretch stretch = syntax_stretch(cursor);
    bool is_outside = stretch.end <= scan->loop.start || stretch.start >= scan->loop.end;
    if (is_outside || handles_error(cursor) || handles_failed_allocation(cursor, parent))
        return CXChildVisit_Continue;
    scan->has_found |= is_way_out(cursor, scan);
    if (!syntax_is_loop(cursor) && cursor.kind != CXCursor_SwitchStmt) return CXChildVisit_Recurse;
    struct scan inner = {.loop = scan->loop};
    clang_visitChildren(cursor, seek_way_out, &inner);
    scan->has_found |= inner.has_found;
    return CXChildVisit_Continue;
}

/* Among those children of `holder` that lie in the stretch. */
static bool has_way_out(CXCursor holder, struct stretch loop) {
    struct scan scan = {.loop = loop, .owns_breaks = true};
    clang_visitChildren(holder, seek_way_out, &scan);
    return scan.has_found;
}

/* ---- Conditions ---- */

static enum CXChildVisitResult seek_handler(CXCursor cursor, CXCursor parent, CXClientData data) {
    (void)parent;
    *(bool *)data |= calls(cursor, "signal") || calls(cursor, "sigaction");
    return CXChildVisit_Recurse;
}

/* No signal arrives in an explored run, so `while (!interrupted)` never ends. */
static bool tests_flag_for_handler(CXCursor condition) {
    CXCursor flag = syntax_bare(condition);
    if (clang_getCursorUnaryOperatorKind(flag) == CXUnaryOperator_LNot)
        flag = syntax_bare(syntax_child(flag, 0));
    if (flag.kind != CXCursor_DeclRefExpr) return false;
    CXString type = clang_getTypeSpelling(clang_getCursorType(flag));
    bool is_meant_for_handler = strstr(clang_getCString(type), "sig_atomic_t"), has_handler = false;
    clang_disposeString(type);
    if (is_meant_for_handler)
        clang_visitChildren(clang_getTranslationUnitCursor(clang_Cursor_getTranslationUnit(flag)),
                            seek_handler, &has_handler);
    return has_handler;
}

/* libclang leaves out the parts that are absent. A null cursor if there is no condition. */
static CXCursor condition_of_for(const struct text *text, CXCursor loop) {
    size_t bracket = text_skip_space(text, syntax_stretch(loop).start + strlen("for"));
    size_t semicolon = text_skip_space(text, bracket + 1);
    bool has_start = text->bytes[semicolon] != ';';
    if (has_start) {
        CXCursor start = syntax_child(loop, 0);
        size_t end = syntax_stretch(start).end;
        semicolon = start.kind == CXCursor_DeclStmt ? end - 1 : text_skip_space(text, end);
    }
    bool has_condition = text->bytes[text_skip_space(text, semicolon + 1)] != ';';
    return has_condition ? syntax_child(loop, has_start) : clang_getNullCursor();
}

static bool always_goes_on(const struct text *text, CXCursor loop) {
    CXCursor condition = loop.kind == CXCursor_ForStmt
                             ? condition_of_for(text, loop)
                             : syntax_child(loop, loop.kind == CXCursor_DoStmt);
    long long value;
    if (clang_Cursor_isNull(condition)) return true;
    if (syntax_is_constant(condition, &value)) return value != 0;
    return tests_flag_for_handler(condition) || condition_is_fixed_flag(condition);
}

/* ---- Loops ---- */

/* The loop `again: ...; goto again;`, with both ends directly in one block. */
static bool closes_endless_loop(CXCursor jump, CXCursor block) {
    struct stretch loop = {target_of(jump), syntax_stretch(jump).end};
    bool goes_back = loop.start < loop.end && loop.start > syntax_stretch(block).start;
    return block.kind == CXCursor_CompoundStmt && goes_back && !has_way_out(block, loop);
}

static enum CXChildVisitResult mark(CXCursor cursor, CXCursor parent, CXClientData text) {
    static const char call[] = "if (monc_go_round(), 0) {} else ";
    if (syntax_is_loop(cursor) && always_goes_on(text, cursor) &&
        !has_way_out(cursor, syntax_stretch(cursor)))
        text_insert(text, syntax_stretch(syntax_loop_body(cursor)).start, call);
    if (cursor.kind == CXCursor_GotoStmt && closes_endless_loop(cursor, parent))
        text_insert(text, syntax_stretch(cursor).start, call);
    return CXChildVisit_Recurse;
}

void loops_mark(struct text *text, CXCursor function) {
    clang_visitChildren(function, mark, text);
}
