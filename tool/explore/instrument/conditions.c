#include "instrument/conditions.h"

#include "support/system.h"

#include <string.h>

static bool is_negation(CXCursor cursor) {
    return clang_getCursorUnaryOperatorKind(cursor) == CXUnaryOperator_LNot;
}

static bool names(CXCursor cursor, CXCursor variable) {
    return cursor.kind == CXCursor_DeclRefExpr &&
           clang_equalCursors(clang_getCursorReferenced(cursor), variable);
}

/* ---- Flags ---- */

struct uses {
    CXCursor variable;
    bool may_change;
};

/* A read shows as an implicit conversion around the name. */
static enum CXChildVisitResult seek_change(CXCursor cursor, CXCursor parent, CXClientData data) {
    struct uses *uses = data;
    bool is_read = parent.kind == CXCursor_UnexposedExpr && syntax_is_wrapper(parent);
    uses->may_change |= names(cursor, uses->variable) && !is_read;
    return CXChildVisit_Recurse;
}

bool condition_is_fixed_flag(CXCursor condition) {
    CXCursor flag = syntax_bare(condition);
    bool is_negated = is_negation(flag);
    if (is_negated) flag = syntax_bare(syntax_child(flag, 0));
    if (flag.kind != CXCursor_DeclRefExpr) return false;
    struct uses uses = {.variable = clang_getCursorReferenced(flag)};
    if (clang_Cursor_hasVarDeclGlobalStorage(uses.variable) != 0) return false;
    long long value;
    if (!syntax_is_constant(uses.variable, &value) || (value == 0) != is_negated) return false;
    clang_visitChildren(clang_getCursorSemanticParent(uses.variable), seek_change, &uses);
    return !uses.may_change;
}

/* ---- Allocations ---- */

static CXCursor without_casts(CXCursor cursor) {
    for (cursor = syntax_bare(cursor); cursor.kind == CXCursor_CStyleCastExpr;) {
        /* The names in the type come first. */
        unsigned last = 0;
        while (!clang_Cursor_isNull(syntax_child(cursor, last + 1))) last++;
        cursor = syntax_bare(syntax_child(cursor, last));
    }
    return cursor;
}

static bool is_assignment(CXCursor cursor) {
    return clang_getCursorBinaryOperatorKind(cursor) == CXBinaryOperator_Assign;
}

static bool allocates(CXCursor value) {
    static const char *const allocators[] = {"malloc", "calloc", "aligned_alloc", "strdup",
                                             "strndup"};
    value = without_casts(value);
    if (is_assignment(value)) return allocates(syntax_child(value, 1));
    for (size_t i = 0; i < COUNT_OF(allocators) && value.kind == CXCursor_CallExpr; i++)
        if (strcmp(syntax_name(value), allocators[i]) == 0) return true;
    return false;
}

static bool is_allocated_by(CXCursor pointer, CXCursor statement) {
    if (is_assignment(statement)) {
        CXCursor target = syntax_bare(syntax_child(statement, 0));
        return target.kind == CXCursor_DeclRefExpr &&
               names(pointer, clang_getCursorReferenced(target)) && allocates(statement);
    }
    if (statement.kind != CXCursor_DeclStmt) return false;
    CXCursor variable = syntax_child(statement, 0);
    return names(pointer, variable) && allocates(clang_Cursor_getVarDeclInitializer(variable));
}

static bool is_zero(CXCursor cursor) {
    long long value;
    return syntax_is_constant(without_casts(cursor), &value) && value == 0;
}

bool condition_is_failed_allocation(CXCursor condition, CXCursor previous) {
    condition = syntax_bare(condition);
    CXCursor pointer = syntax_child(condition, 0);
    if (clang_getCursorBinaryOperatorKind(condition) == CXBinaryOperator_EQ) {
        CXCursor right = syntax_child(condition, 1);
        if (is_zero(pointer))
            pointer = right;
        else if (!is_zero(right))
            return false;
    } else if (!is_negation(condition)) {
        return false;
    }
    return allocates(pointer) || is_allocated_by(syntax_bare(pointer), previous);
}
