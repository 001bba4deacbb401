/* Each rule puts text before a node and after it, and the node's children are rewritten between:
 *
 *   f(s), s = f()     f((typeof(s)[1]){s}[0])          the compilers see a struct only when it is
 *                                                      copied, not when it is passed or returned
 *   array[i]          array[index(i, COUNT, false)]
 *   p[i], *(p + i)    *(typeof(p))element(p, i, sizeof *p, false)
 *   long double x     *(typeof(&x))access(&x, 0, sizeof x, WRITES)    clang leaves out odd sizes
 *   sem_t s;          sem_t s; spoil(&s, sizeof s);    so that a missing sem_init shows
 *   int a[n];         int a[n]; begin_array(a, sizeof a, "a");    and end_array as its cleanup
 *   return p;         return returned(p);              it may point to a local
 *   setjmp(b)         land(setjmp(b))                  frames may have ended without returning
 *   sleep(rand() % n) sleep((idle(), rand()) % n)      the number decides nothing
 *   asm(...);         { assembly(); asm(...); }        unless it is known to touch no memory
 *
 * Types are never spelled: `typeof` gets a copy of the original text, which is not evaluated. */
#include "instrument/rewrite.h"

#include "instrument/assembly.h"
#include "support/numbering.h"
#include "support/system.h"

#include <string.h>

const char rewrite_declarations[] =
    "long monc_explore_index(long, unsigned long, int);"
    "void *monc_explore_element(const volatile void *, long, unsigned long, int);"
    "void *monc_explore_access(const volatile void *, unsigned long, unsigned long, int);"
    "void monc_explore_spoil(const volatile void *, unsigned long);"
    "void *monc_explore_begin_array(const volatile void *, unsigned long, const char *);"
    "void monc_explore_end_array(void *const *);"
    "void *monc_explore_returned(const volatile void *);"
    "int monc_explore_land(int);"
    "void monc_go_round(void);"
    "void monc_explore_idle(void);"
    "void monc_explore_assembly(void);";

/* What the surrounding expression does with a node. */
enum use {
    USE_READ,
    USE_WRITE,
    USE_ADDRESS, /* takes its address, which may be that of the end of an array */
    USE_PART,    /* goes on to a member or an element, or takes an address that must be valid */
    USE_NONE     /* casts it to void */
};

struct node {
    struct rewriting *rewriting;
    CXCursor cursor;
    const struct node *parent;
    enum use use;
    unsigned position; /* among its parent's children */
};

static struct text *text_of(const struct node *node) {
    return node->rewriting->text;
}

static const char *copy_of(const struct node *node, CXCursor cursor) {
    return text_copy(text_of(node), syntax_stretch(cursor));
}

/* The nearest ancestor that is more than parentheses or a conversion; `*child` leads to it. */
static const struct node *context_of(const struct node **child) {
    while ((*child)->parent && syntax_is_wrapper((*child)->parent->cursor))
        *child = (*child)->parent;
    return (*child)->parent;
}

static bool is_unary(CXCursor cursor, enum CXUnaryOperatorKind kind) {
    return cursor.kind == CXCursor_UnaryOperator &&
           clang_getCursorUnaryOperatorKind(cursor) == kind;
}

/* Whether the `&` is an argument of a function that is known to follow it. */
static bool is_followed(const struct node *address) {
    static const char *const prefixes[] = {"pthread_", "sem_",  "mtx_",    "cnd_",
                                           "thrd_",    "monc_", "__sync_", "__atomic_"};
    const struct node *call = context_of(&address);
    if (!call || call->cursor.kind != CXCursor_CallExpr) return false;
    const char *name = syntax_name(call->cursor);
    if (strcmp(name, "pthread_create") == 0 || strcmp(name, "thrd_create") == 0)
        return address->position == 1;
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (strncmp(name, prefixes[i], strlen(prefixes[i])) == 0) return true;
    return false;
}

static enum use use_by_unary(const struct node *parent, CXCursor child) {
    switch (clang_getCursorUnaryOperatorKind(parent->cursor)) {
    case CXUnaryOperator_AddrOf: {
        const struct node *address = parent, *context = context_of(&address);
        bool is_argument = context && context->cursor.kind == CXCursor_CallExpr;
        bool is_receiver = is_argument && address->position == 1 &&
                           syntax_holds_monitor(clang_getCursorType(child));
        return is_receiver || is_followed(parent) ? USE_PART : USE_ADDRESS;
    }
    case CXUnaryOperator_PostInc:
    case CXUnaryOperator_PostDec:
    case CXUnaryOperator_PreInc:
    case CXUnaryOperator_PreDec: return USE_WRITE;
    case CXUnaryOperator_Extension:
    case CXUnaryOperator_Real:
    case CXUnaryOperator_Imag: return parent->use;
    default: return USE_READ;
    }
}

static enum use use_of(const struct node *parent, CXCursor child, unsigned position) {
    if (syntax_is_wrapper(parent->cursor)) return parent->use;
    switch (parent->cursor.kind) {
    case CXCursor_UnaryOperator: return use_by_unary(parent, child);
    case CXCursor_CompoundAssignOperator: return position == 0 ? USE_WRITE : USE_READ;
    case CXCursor_BinaryOperator:
        if (clang_getCursorBinaryOperatorKind(parent->cursor) == CXBinaryOperator_Assign)
            return position == 0 ? USE_WRITE : USE_READ;
        break;
    case CXCursor_MemberRefExpr: return syntax_is_pointer(child) ? USE_READ : USE_PART;
    case CXCursor_ArraySubscriptExpr:
        if (!syntax_is_array(child)) return USE_READ;
        return parent->use == USE_ADDRESS ? USE_ADDRESS : USE_PART;
    case CXCursor_CStyleCastExpr:
        if (syntax_type(parent->cursor).kind == CXType_Void) return USE_NONE;
        break;
    default: break;
    }
    return syntax_is_array(child) ? USE_ADDRESS : USE_READ;
}

/* ---- The rules. Each inserts what goes before the node, and returns what goes after, or null. */

static const char *open_with(const struct node *node, const char *before, const char *after) {
    text_insert(text_of(node), syntax_stretch(node->cursor).start, before);
    return after;
}

/* A built-in such as va_start may need the variable itself. */
static bool is_ordinary_call(CXCursor cursor) {
    return cursor.kind == CXCursor_CallExpr &&
           strncmp(syntax_name(cursor), "__builtin_", strlen("__builtin_")) != 0;
}

static const char *copy_struct(const struct node *node) {
    if (syntax_type(node->cursor).kind != CXType_Record) return NULL;
    CXCursor bare = syntax_bare(node->cursor);
    bool is_result = node->cursor.kind == CXCursor_CallExpr;
    bool is_argument = is_ordinary_call(node->parent->cursor) && bare.kind != CXCursor_CallExpr &&
                       bare.kind != CXCursor_CompoundLiteralExpr &&
                       syntax_type(bare).kind == CXType_Record;
    /* clang gives each result a temporary by itself. */
    if (!is_argument && !(is_result && !node->rewriting->is_for_clang)) return NULL;
    return open_with(node, text_format("((__typeof__((0, %s))[1]){", copy_of(node, node->cursor)),
                     "}[0])");
}

static bool may_have_effects(const char *expression) {
    return strpbrk(expression, "(=") || strstr(expression, "++") || strstr(expression, "--");
}

/* The number of elements of an array, as C; null if that is not known. */
static const char *count_of(const struct node *node, CXCursor operand) {
    CXCursor array = syntax_bare(operand);
    if (!syntax_is_array(operand) || syntax_is_open_ended(array)) return NULL;
    CXType type = syntax_type(array);
    if (type.kind == CXType_ConstantArray) return text_format("%lld", clang_getArraySize(type));
    const char *copy = copy_of(node, array);
    if (type.kind != CXType_VariableArray || may_have_effects(copy)) return NULL;
    return text_format("sizeof(%s) / sizeof *(%s)", copy, copy);
}

static const char *check_index(const struct node *node) {
    const struct node *element = node->parent;
    if (element->cursor.kind != CXCursor_ArraySubscriptExpr) return NULL;
    CXCursor array = syntax_child(element->cursor, node->position == 0);
    const char *count = count_of(node, array);
    long long index;
    if (!count || (syntax_is_constant(node->cursor, &index) && index >= 0 &&
                   index < clang_getArraySize(syntax_type(syntax_bare(array)))))
        return NULL;
    return open_with(node, "monc_explore_index((",
                     text_format("), %s, %d)", count, element->use == USE_ADDRESS));
}

/* Whether the node is `p[i]`, or the sum in `*(p + i)`, and needs a check. */
static bool reaches_element(const struct node *node, enum use *use) {
    CXCursor pointer = syntax_child(node->cursor, 0);
    const struct node *sum = node, *context;
    if (node->cursor.kind == CXCursor_ArraySubscriptExpr) {
        *use = node->use;
        if (count_of(node, pointer)) return false;
    } else if (clang_getCursorBinaryOperatorKind(node->cursor) == CXBinaryOperator_Add &&
               (context = context_of(&sum)) && is_unary(context->cursor, CXUnaryOperator_Deref)) {
        *use = context->use;
    } else {
        return false;
    }
    long long index;
    bool is_first = syntax_is_constant(syntax_child(node->cursor, 1), &index) && index == 0;
    bool can_copy = !syntax_is_variably_modified(syntax_type(pointer)) ||
                    !may_have_effects(copy_of(node, pointer));
    return syntax_is_pointer(pointer) && !is_first && can_copy;
}

static void visit(const struct node *node);

/* It takes the node apart, and so visits the children itself. Returns whether it applies. */
static bool check_element(const struct node *node) {
    bool is_subscript = node->cursor.kind == CXCursor_ArraySubscriptExpr;
    enum use use;
    if (!is_subscript && node->cursor.kind != CXCursor_BinaryOperator) return false;
    if (!reaches_element(node, &use)) return false;
    struct text *text = text_of(node);
    CXCursor pointer = syntax_child(node->cursor, 0), index = syntax_child(node->cursor, 1);
    struct stretch whole = syntax_stretch(node->cursor);
    size_t middle = text_skip_space(text, syntax_stretch(pointer).end);
    if (text->bytes[middle] != (is_subscript ? '[' : '+')) return false;
    if (is_subscript && text->bytes[whole.end - 1] != ']') return false;

    const char *copy = copy_of(node, pointer);
    const char *end = text_format("), sizeof *(%s), %d))", copy, use == USE_ADDRESS);
    text_insert(text, whole.start,
                text_format("(%s(__typeof__(&*(%s)))monc_explore_element((",
                            is_subscript ? "*" : "", copy));
    visit(&(struct node){node->rewriting, pointer, node, use_of(node, pointer, 0), 0});
    text_replace(text, middle, "), (");
    visit(&(struct node){node->rewriting, index, node, USE_READ, 1});
    if (is_subscript)
        text_replace(text, whole.end - 1, end);
    else
        text_insert(text, whole.end, end);
    return true;
}

static const char *report_odd_size(const struct node *node) {
    enum { LARGEST_SEEN = 16 };
    if (!node->rewriting->is_for_clang || node->use > USE_WRITE) return NULL;
    CXType type = syntax_type(node->cursor);
    if (type.kind == CXType_Complex) type = clang_getElementType(type);
    bool is_odd = type.kind == CXType_LongDouble ||
                  (type.kind == CXType_Vector && clang_Type_getSizeOf(type) > LARGEST_SEEN);
    if (!is_odd || !syntax_has_address(node->cursor)) return NULL;
    const char *copy = copy_of(node, node->cursor);
    return open_with(node, text_format("(*(__typeof__(&(%s)))monc_explore_access(&(", copy),
                     text_format("), 0, sizeof(%s), %d))", copy, node->use == USE_WRITE));
}

/* The node is what comes before the `.` or `->` of a bit-field. */
static const char *report_odd_bit_fields(const struct node *node) {
    const struct node *member = node->parent;
    if (!node->rewriting->is_for_clang || member->cursor.kind != CXCursor_MemberRefExpr)
        return NULL;
    struct stretch bytes = syntax_bit_field_bytes(member->cursor);
    size_t size = bytes.end - bytes.start;
    if ((size & (size - 1)) == 0 || !syntax_has_address(member->cursor)) return NULL;
    bool is_pointer = syntax_is_pointer(node->cursor);
    const char *address = is_pointer ? "&*" : "&";
    return open_with(node,
                     text_format("(%s(__typeof__(%s(%s)))monc_explore_access(%s(",
                                 is_pointer ? "" : "*", address, copy_of(node, node->cursor),
                                 address),
                     text_format("), %zu, %zu, %d))", bytes.start, size, member->use == USE_WRITE));
}

static bool calls_any(CXCursor call, const char *const *names) {
    for (; call.kind == CXCursor_CallExpr && *names; names++)
        if (strcmp(syntax_name(call), *names) == 0) return true;
    return false;
}

static const char *report_landing(const struct node *node) {
    static const char *const names[] = {"setjmp", "_setjmp", "__sigsetjmp", "__sigsetjmp_cancel",
                                        NULL};
    return calls_any(node->cursor, names) ? open_with(node, "monc_explore_land(", ")") : NULL;
}

/* Whether all that the parent does with the node's value is to compute another, without failing. */
static bool is_operand_of_arithmetic(const struct node *node) {
    CXCursor parent = node->parent->cursor;
    if (syntax_is_wrapper(parent) || parent.kind == CXCursor_CStyleCastExpr) return true;
    switch (parent.kind == CXCursor_BinaryOperator ? clang_getCursorBinaryOperatorKind(parent)
                                                   : CXBinaryOperator_Invalid) {
    case CXBinaryOperator_Add:
    case CXBinaryOperator_Sub:
    case CXBinaryOperator_Mul:
    case CXBinaryOperator_And:
    case CXBinaryOperator_Xor: return true;
    case CXBinaryOperator_Div:
    case CXBinaryOperator_Rem: return node->position == 0;
    default: return false;
    }
}

/* program/liveness.h finds many more, but only on x86-64. */
static const char *report_idle_input(const struct node *node) {
    if (!calls_any(node->cursor, (const char *[]){"rand", "random", "lrand48", "drand48", NULL}))
        return NULL;
    const struct node *value = node;
    while (is_operand_of_arithmetic(value)) value = value->parent;
    if (!calls_any(value->parent->cursor, (const char *[]){"sleep", "usleep", NULL})) return NULL;
    return open_with(node, "(monc_explore_idle(), ", ")");
}

static const char *report_assembly(const struct node *node) {
    if (node->cursor.kind != CXCursor_GCCAsmStmt) return NULL;
    if (assembly_is_harmless(copy_of(node, node->cursor))) return NULL;
    /* The statement's own semicolon ends the added one, so an `else` may follow. */
    return open_with(node, "do { monc_explore_assembly(); ", "; } while (0)");
}

static const char *spoil_variables(const struct node *node) {
    if (node->cursor.kind != CXCursor_DeclStmt) return NULL;
    if (node->parent->cursor.kind != CXCursor_CompoundStmt) return NULL;
    const char *calls = "";
    CXCursor variable;
    for (unsigned i = 0; !clang_Cursor_isNull(variable = syntax_child(node->cursor, i)); i++) {
        bool is_bare = variable.kind == CXCursor_VarDecl &&
                       clang_Cursor_getStorageClass(variable) == CX_SC_None &&
                       clang_Cursor_isNull(clang_Cursor_getVarDeclInitializer(variable));
        if (!is_bare || !syntax_holds_pthread_object(clang_getCursorType(variable))) continue;
        const char *name = syntax_name(variable);
        calls = text_format("%s monc_explore_spoil(&%s, sizeof %s);", calls, name, name);
    }
    return calls;
}

static const char *report_variable_arrays(const struct node *node) {
    if (node->cursor.kind != CXCursor_DeclStmt) return NULL;
    if (node->parent->cursor.kind != CXCursor_CompoundStmt) return NULL;
    const char *guards = "";
    CXCursor variable;
    for (unsigned i = 0; !clang_Cursor_isNull(variable = syntax_child(node->cursor, i)); i++) {
        if (variable.kind != CXCursor_VarDecl || syntax_type(variable).kind != CXType_VariableArray)
            continue;
        const char *name = syntax_name(variable);
        guards = text_format("%s void *monc_array_%s "
                             "__attribute__((__cleanup__(monc_explore_end_array))) = "
                             "monc_explore_begin_array(%s, sizeof %s, \"%s\");",
                             guards, name, name, name, name);
    }
    return guards;
}

/* A function with an attribute may be inlined, and so have no frame of its own. */
static const char *report_returned_pointer(const struct node *node) {
    if (node->parent->cursor.kind != CXCursor_ReturnStmt) return NULL;
    CXType type = syntax_type(node->cursor);
    if (type.kind != CXType_Pointer ||
        clang_getResultType(clang_getPointeeType(type)).kind != CXType_Invalid)
        return NULL;
    const struct node *function = node;
    while (function->parent) function = function->parent;
    if (clang_Cursor_hasAttrs(function->cursor) || !syntax_is_pointer(syntax_bare(node->cursor)))
        return NULL;
    return open_with(node, "monc_explore_returned((", "))");
}

/* ---- The walk ---- */

static bool is_evaluated(CXCursor cursor) {
    switch (cursor.kind) {
    case CXCursor_VarDecl: return !clang_Cursor_hasVarDeclGlobalStorage(cursor);
    case CXCursor_UnaryExpr: return false; /* sizeof */
    case CXCursor_CallExpr: return strcmp(syntax_name(cursor), "__builtin_constant_p") != 0;
    default: return clang_isExpression(cursor.kind) || clang_isStatement(cursor.kind);
    }
}

/* libclang shows some nodes twice, such as the first operand of `a ?: b`. */
static bool is_new(CXCursor cursor) {
    static struct numbering visited;
    if (!clang_isExpression(cursor.kind)) return true;
    bool is_first_visit;
    numbering_intern(&visited, (uintptr_t)cursor.data[1], &is_first_visit);
    return is_first_visit;
}

static void note_use_of_arguments(const struct node *node) {
    CXCursor parameter = clang_getCursorReferenced(node->cursor);
    if (parameter.kind == CXCursor_ParmDecl && node->use != USE_NONE &&
        strcmp(syntax_name(clang_getCursorSemanticParent(parameter)), "main") == 0)
        node->rewriting->uses_arguments = true;
}

static void note_cleanup(const struct node *node) {
    if (node->cursor.kind == CXCursor_VarDecl && clang_Cursor_hasAttrs(node->cursor) &&
        strstr(copy_of(node, node->parent->cursor), "cleanup"))
        fprintf(node->rewriting->facts, "cleanup %s\n", syntax_name(node->cursor));
}

struct family {
    const struct node *parent;
    unsigned count;
};

static enum CXChildVisitResult visit_child(CXCursor child, CXCursor parent, CXClientData data) {
    (void)parent;
    struct family *family = data;
    unsigned position = family->count++;
    visit(&(struct node){family->parent->rewriting, child, family->parent,
                         use_of(family->parent, child, position), position});
    return CXChildVisit_Continue;
}

static void visit_children(const struct node *node) {
    clang_visitChildren(node->cursor, visit_child, &(struct family){node, 0});
}

/* Outermost first. */
static const char *(*const rules[])(const struct node *) = {
    report_returned_pointer, check_index,           report_odd_bit_fields, copy_struct,
    report_odd_size,         report_landing,        report_assembly,       spoil_variables,
    report_idle_input,       report_variable_arrays};

static void visit(const struct node *node) {
    CXCursor cursor = node->cursor;
    if (!is_evaluated(cursor) || !is_new(cursor)) return;
    if (cursor.kind == CXCursor_DeclRefExpr) note_use_of_arguments(node);
    note_cleanup(node);
    const char *endings[COUNT_OF(rules)];
    for (size_t i = 0; i < COUNT_OF(rules); i++) endings[i] = rules[i](node);
    if (!check_element(node)) visit_children(node);
    for (size_t i = COUNT_OF(rules); i-- > 0;)
        if (endings[i]) text_insert(text_of(node), syntax_stretch(cursor).end, endings[i]);
}

void rewrite_function(struct rewriting *rewriting, CXCursor function) {
    visit_children(&(struct node){.rewriting = rewriting, .cursor = function});
}
