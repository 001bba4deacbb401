#include "instrument/syntax.h"

#include "support/system.h"

#include <limits.h>
#include <string.h>

size_t syntax_offset(CXSourceLocation location) {
    unsigned offset;
    clang_getFileLocation(location, NULL, NULL, NULL, &offset);
    return offset;
}

struct stretch syntax_stretch(CXCursor cursor) {
    CXSourceRange range = clang_getCursorExtent(cursor);
    return (struct stretch){syntax_offset(clang_getRangeStart(range)),
                            syntax_offset(clang_getRangeEnd(range))};
}

const char *syntax_name(CXCursor cursor) {
    return clang_getCString(clang_getCursorSpelling(cursor));
}

struct child_search {
    unsigned left;
    CXCursor found;
};

static enum CXChildVisitResult count_down(CXCursor child, CXCursor parent, CXClientData data) {
    (void)parent;
    struct child_search *search = data;
    if (search->left-- > 0) return CXChildVisit_Continue;
    search->found = child;
    return CXChildVisit_Break;
}

CXCursor syntax_child(CXCursor parent, unsigned index) {
    struct child_search search = {index, clang_getNullCursor()};
    clang_visitChildren(parent, count_down, &search);
    return search.found;
}

/* libclang does not name implicit conversions, but only they have the extent of their child. */
bool syntax_is_wrapper(CXCursor expression) {
    if (expression.kind == CXCursor_ParenExpr) return true;
    if (expression.kind != CXCursor_UnexposedExpr) return false;
    CXCursor child = syntax_child(expression, 0);
    if (!clang_isExpression(child.kind)) return false;
    struct stretch outer = syntax_stretch(expression), inner = syntax_stretch(child);
    return outer.start == inner.start && outer.end == inner.end;
}

CXCursor syntax_bare(CXCursor expression) {
    while (syntax_is_wrapper(expression)) expression = syntax_child(expression, 0);
    return expression;
}

CXType syntax_type(CXCursor cursor) {
    return clang_getCanonicalType(clang_getCursorType(cursor));
}

static bool is_array_type(CXType type) {
    return type.kind == CXType_ConstantArray || type.kind == CXType_VariableArray ||
           type.kind == CXType_IncompleteArray;
}

/* libclang gives a parameter that is declared as an array that type, though it is a pointer. */
bool syntax_is_pointer(CXCursor operand) {
    return syntax_type(operand).kind == CXType_Pointer || is_array_type(syntax_type(operand));
}

bool syntax_is_array(CXCursor operand) {
    return syntax_type(operand).kind == CXType_Pointer &&
           is_array_type(syntax_type(syntax_bare(operand)));
}

static enum CXVisitorResult note_field(CXCursor field, CXClientData last) {
    *(CXCursor *)last = field;
    return CXVisit_Continue;
}

bool syntax_is_open_ended(CXCursor array) {
    if (array.kind != CXCursor_MemberRefExpr || clang_getArraySize(syntax_type(array)) > 1)
        return false;
    CXCursor field = clang_getCursorReferenced(array), last = field;
    CXCursor record = clang_getCursorSemanticParent(field);
    clang_Type_visitFields(clang_getCursorType(record), note_field, &last);
    return record.kind == CXCursor_UnionDecl || clang_equalCursors(field, last);
}

struct bit_field_run {
    CXCursor wanted;
    bool is_found;
    struct stretch bits;
};

static enum CXVisitorResult extend_run(CXCursor field, CXClientData data) {
    struct bit_field_run *run = data;
    int width = clang_getFieldDeclBitWidth(field);
    size_t start = (size_t)clang_Cursor_getOffsetOfField(field);
    if (width <= 0 && run->is_found) return CXVisit_Break;
    if (width <= 0 || run->bits.start == run->bits.end) run->bits.start = start;
    run->bits.end = width <= 0 ? start : start + (size_t)width;
    run->is_found |= clang_equalCursors(field, run->wanted);
    return CXVisit_Continue;
}

struct stretch syntax_bit_field_bytes(CXCursor member) {
    struct bit_field_run run = {.wanted = clang_getCursorReferenced(member)};
    if (!clang_Cursor_isBitField(run.wanted)) return run.bits;
    CXCursor record = clang_getCursorSemanticParent(run.wanted);
    clang_Type_visitFields(clang_getCursorType(record), extend_run, &run);
    /* That record may be a nameless member of the one that the expression names. */
    CXType whole = syntax_type(syntax_child(member, 0));
    if (whole.kind == CXType_Pointer) whole = clang_getPointeeType(whole);
    long long offset = clang_Type_getOffsetOf(whole, syntax_name(run.wanted));
    size_t shift = offset < 0 ? 0 : (size_t)(offset - clang_Cursor_getOffsetOfField(run.wanted));
    return (struct stretch){(shift + run.bits.start) / CHAR_BIT,
                            (shift + run.bits.end + CHAR_BIT - 1) / CHAR_BIT};
}

bool syntax_is_constant(CXCursor expression, long long *value) {
    CXEvalResult result = clang_Cursor_Evaluate(expression);
    if (!result) return false;
    bool is_integer = clang_EvalResult_getKind(result) == CXEval_Int;
    if (is_integer) *value = clang_EvalResult_getAsLongLong(result);
    clang_EvalResult_dispose(result);
    return is_integer;
}

bool syntax_has_address(CXCursor expression) {
    switch (expression.kind) {
    case CXCursor_ArraySubscriptExpr: return syntax_is_pointer(syntax_child(expression, 0));
    case CXCursor_UnaryOperator:
        return clang_getCursorUnaryOperatorKind(expression) == CXUnaryOperator_Deref;
    case CXCursor_DeclRefExpr:
        return clang_Cursor_getStorageClass(clang_getCursorReferenced(expression)) !=
               CX_SC_Register;
    case CXCursor_MemberRefExpr: {
        CXCursor whole = syntax_child(expression, 0);
        return syntax_is_pointer(whole) || syntax_has_address(syntax_bare(whole));
    }
    default: return false;
    }
}

bool syntax_is_variably_modified(CXType type) {
    if (type.kind == CXType_VariableArray) return true;
    if (type.kind == CXType_Pointer) return syntax_is_variably_modified(clang_getPointeeType(type));
    return is_array_type(type) && syntax_is_variably_modified(clang_getArrayElementType(type));
}

struct type_search {
    const char *const *names; /* of typedefs; null ends them */
    bool is_found;
};

static void search_type(CXType type, struct type_search *search);

static enum CXVisitorResult search_field(CXCursor field, CXClientData search) {
    search_type(clang_getCursorType(field), search);
    return CXVisit_Continue;
}

static void search_type(CXType type, struct type_search *search) {
    if (type.kind == CXType_Elaborated) {
        search_type(clang_Type_getNamedType(type), search);
    } else if (type.kind == CXType_Typedef) {
        CXCursor declaration = clang_getTypeDeclaration(type);
        for (const char *const *name = search->names; *name; name++)
            search->is_found |= strcmp(*name, syntax_name(declaration)) == 0;
        search_type(clang_getTypedefDeclUnderlyingType(declaration), search);
    } else if (is_array_type(type)) {
        search_type(clang_getArrayElementType(type), search);
    } else if (type.kind == CXType_Record) {
        clang_Type_visitFields(type, search_field, search);
    }
}

static bool holds_any(CXType type, const char *const *names) {
    struct type_search search = {names, false};
    search_type(type, &search);
    return search.is_found;
}

bool syntax_holds_pthread_object(CXType type) {
    return holds_any(type, (const char *[]){"pthread_mutex_t",
                                            "pthread_cond_t",
                                            "pthread_rwlock_t",
                                            "pthread_spinlock_t",
                                            "pthread_barrier_t",
                                            "pthread_t",
                                            "pthread_once_t",
                                            "pthread_key_t",
                                            "sem_t",
                                            "mtx_t",
                                            "cnd_t",
                                            "thrd_t",
                                            "once_flag",
                                            "tss_t",
                                            "pthread_attr_t",
                                            "pthread_mutexattr_t",
                                            "pthread_condattr_t",
                                            "pthread_rwlockattr_t",
                                            "pthread_barrierattr_t",
                                            NULL});
}

bool syntax_holds_monitor(CXType type) {
    return holds_any(type, (const char *[]){"monc_monitor", "monc_condition", "semaphore",
                                            "binary_semaphore", NULL});
}

bool syntax_is_loop(CXCursor cursor) {
    return cursor.kind == CXCursor_WhileStmt || cursor.kind == CXCursor_DoStmt ||
           cursor.kind == CXCursor_ForStmt;
}

CXCursor syntax_loop_body(CXCursor loop) {
    unsigned last = 0;
    while (loop.kind != CXCursor_DoStmt && !clang_Cursor_isNull(syntax_child(loop, last + 1)))
        last++;
    return syntax_child(loop, last);
}
