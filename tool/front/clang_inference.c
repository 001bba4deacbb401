/* Types that are written with typeof or __auto_type.
 *
 * Only a typedef's name says that a type is shared, or a semaphore, and libclang shows nothing
 * behind typeof but the canonical type, which has lost its names. So wherever a type is written,
 * the type of the operand is noted first. When the typeof is read, the operand's special type is
 * put back under the pointers and arrays of the canonical one. */
#include "front/clang.h"

static CXType innermost(CXType type) {
    for (;;) {
        switch (type.kind) {
        case CXType_Pointer: type = clang_getPointeeType(type); break;
        case CXType_ConstantArray:
        case CXType_IncompleteArray:
        case CXType_VariableArray: type = clang_getArrayElementType(type); break;
        case CXType_FunctionProto:
        case CXType_FunctionNoProto: type = clang_getResultType(type); break;
        case CXType_Atomic: type = clang_Type_getValueType(type); break;
        default: return type;
        }
    }
}

static const void *key_of(CXType type) {
    /* libclang keeps const, volatile and restrict in the low bits of the address. */
    const char *address = type.data[0];
    return address - ((uintptr_t)address & 7U);
}

static CXType written_type(CXCursor cursor) {
    return cursor.kind == CXCursor_TypedefDecl ? clang_getTypedefDeclUnderlyingType(cursor)
                                               : clang_getCursorType(cursor);
}

static CXCursor typeof_operand(struct clang *clang, CXCursor owner) {
    struct cursors children = clang_children(clang, owner);
    for (size_t i = 0; i < children.list.count; i++) {
        CXCursor child = children.list.items[i];
        if (child.kind == CXCursor_ParenExpr || child.kind == CXCursor_TypeRef) return child;
    }
    return clang_getNullCursor();
}

static void note_within(struct clang *clang, CXCursor cursor) {
    bool writes_type = clang_isDeclaration(cursor.kind) || cursor.kind == CXCursor_CStyleCastExpr ||
                       cursor.kind == CXCursor_CompoundLiteralExpr;
    if (writes_type) note_inferred_type(clang, cursor);
    struct cursors children = clang_operands(clang, cursor);
    for (size_t i = 0; i < children.list.count; i++) note_within(clang, children.list.items[i]);
}

void note_inferred_type(struct clang *clang, CXCursor owner) {
    int parameters = owner.kind == CXCursor_FunctionDecl ? clang_Cursor_getNumArguments(owner) : 0;
    for (int i = 0; i < parameters; i++)
        note_inferred_type(clang, clang_Cursor_getArgument(owner, (unsigned)i));
    CXType type = innermost(written_type(owner));
    if (type.kind != CXType_Unexposed && type.kind != CXType_Auto) return;
    if (table_get_at(&clang->inferred, key_of(type))) return;
    CXCursor operand = type.kind == CXType_Auto ? clang_Cursor_getVarDeclInitializer(owner)
                                                : typeof_operand(clang, owner);
    if (clang_Cursor_isNull(operand)) return;
    CXType *source = NEW(clang->arena, CXType);
    *source = clang_getCursorType(operand);
    /* In `auto b = a` the type of `a` may be this very one. */
    if (key_of(innermost(*source)) == key_of(type)) return;
    table_set_at(clang->arena, &clang->inferred, key_of(type), source);
    note_within(clang, operand);
}

static struct type *special_base(struct type *type) {
    while (type && !type->shared && !type->is_semaphore) type = type->target;
    return type;
}

static struct type *with_base(struct arena *arena, struct type *type, const struct type *base) {
    bool is_base = type->unqualified == base->unqualified;
    if (!is_base && !type->target) return type;
    struct type *derived = NEW(arena, struct type);
    *derived = *type;
    if (!is_base) {
        derived->target = with_base(arena, type->target, base);
        return derived;
    }
    derived->shared = base->shared;
    derived->is_semaphore = base->is_semaphore;
    derived->name = base->name;
    derived->spelling = arena_format(arena, "%s%s%s", type->is_const ? "const " : "",
                                     type->is_volatile ? "volatile " : "", base->name->name);
    return derived;
}

struct type *read_inferred_type(struct clang *clang, CXType type) {
    struct type *canonical = read_type(clang, clang_getCanonicalType(type));
    const CXType *source = table_get_at(&clang->inferred, key_of(type));
    struct type *operand = source ? read_type(clang, *source) : NULL;
    const struct type *base = special_base(operand);
    /* A variable that starts as a copy of shared data has no lock. */
    bool is_copy = type.kind == CXType_Auto && base == operand;
    return base && base->name && !is_copy ? with_base(clang->arena, canonical, base) : canonical;
}
