/* libclang's declarations and types as the model's. */
#include "front/clang.h"

#include <string.h>

static enum type_kind kind_of(CXType type) {
    if (type.kind == CXType_Void) return TYPE_VOID;
    if (type.kind == CXType_Bool) return TYPE_BOOL;
    if (type.kind >= CXType_Char_U && type.kind <= CXType_Int128) return TYPE_INTEGER;
    switch (type.kind) {
    case CXType_Enum: return TYPE_INTEGER;
    case CXType_Float:
    case CXType_Double:
    case CXType_LongDouble:
    case CXType_Float128:
    case CXType_Float16:
    case CXType_Complex: return TYPE_FLOATING;
    case CXType_Pointer: return TYPE_POINTER;
    case CXType_ConstantArray:
    case CXType_IncompleteArray:
    case CXType_VariableArray: return TYPE_ARRAY;
    case CXType_FunctionProto:
    case CXType_FunctionNoProto: return TYPE_FUNCTION;
    case CXType_Record: return TYPE_RECORD;
    default: return TYPE_OTHER;
    }
}

const struct mark *mark_of(const struct clang *clang, CXCursor cursor) {
    return clang_mark(clang, clang_getCursorLocation(cursor));
}

static void read_tagged(struct clang *clang, struct type *model, CXType type) {
    CXCursor declaration = clang_getTypeDeclaration(type);
    model->name = model->tag = read_symbol(clang, declaration);
    const struct mark *mark = mark_of(clang, clang_getCursorDefinition(declaration));
    if (mark && mark->kind == MARK_STRUCT) model->monitor = mark->monitor;
    if (mark == clang->shadow->marks.items) model->kind = TYPE_CONDITION;
}

static struct construct *shared_type_named_at(const struct clang *clang, const struct token *name) {
    for (const struct token *at = name; at && at >= clang->unit->tokens.first; at--) {
        if (at->match && at->match < at) at = at->match;
        if (token_is(at, ";")) break;
        if (at->construct && at->construct->kind == CONSTRUCT_SHARED_TYPE)
            return at->construct->declaration->declarators.items[0]->name == name ? at->construct
                                                                                  : NULL;
    }
    return NULL;
}

static void read_typedef(struct clang *clang, struct type *model, CXType type) {
    struct symbol *name = read_symbol(clang, clang_getTypeDeclaration(type));
    *model = name->type->kind == TYPE_OTHER ? *read_type(clang, clang_getCanonicalType(type))
                                            : *name->type;
    model->name = name;
    if (name->shared) model->shared = name;
    model->is_semaphore |= !name->token && is_one_of(name->name, "semaphore binary_semaphore");
}

static void read_function_type(struct clang *clang, struct type *model, CXType type) {
    model->target = read_type(clang, clang_getResultType(type));
    model->is_variadic = type.kind == CXType_FunctionProto && clang_isFunctionTypeVariadic(type);
    for (int i = 0; i < clang_getNumArgTypes(type); i++) {
        struct type *parameter = read_type(clang, clang_getArgType(type, (unsigned)i));
        PUSH(clang->arena, model->parameters, parameter);
    }
}

static void read_structure(struct clang *clang, struct type *model, CXType type) {
    model->kind = kind_of(type);
    model->is_vector = type.kind == CXType_Vector || type.kind == CXType_ExtVector;
    if (model->kind == TYPE_POINTER) model->target = read_type(clang, clang_getPointeeType(type));
    if (model->kind == TYPE_FUNCTION) read_function_type(clang, model, type);
    if (type.kind == CXType_Record || type.kind == CXType_Enum) read_tagged(clang, model, type);
    if (model->kind != TYPE_ARRAY) return;
    model->target = read_type(clang, clang_getArrayElementType(type));
    model->length = type.kind == CXType_VariableArray ? LENGTH_VARIABLE : clang_getArraySize(type);
}

static enum CXVisitorResult read_field(CXCursor cursor, CXClientData data) {
    struct clang *clang = data;
    struct symbol *tag = read_symbol(clang, clang_getCursorSemanticParent(cursor));
    struct symbol *field = read_symbol(clang, cursor);
    if (field->kind != SYMBOL_FIELD) return CXVisit_Continue;
    field->index = (unsigned)tag->fields.count;
    field->parent = tag;
    field->is_bit_field = clang_Cursor_isBitField(cursor);
    PUSH(clang->arena, tag->fields, field);
    return CXVisit_Continue;
}

/* Fields are read last, so that a struct which points to itself meets only finished types. */
static void read_pending_fields(struct clang *clang) {
    if (clang->type_depth) return;
    clang->type_depth++;
    while (clang->records.list.count) {
        CXCursor record = clang->records.list.items[--clang->records.list.count];
        clang_Type_visitFields(clang_getCursorType(record), read_field, clang);
    }
    clang->type_depth--;
}

static void read_new_type(struct clang *clang, struct type *model, CXType type) {
    CXType canonical = clang_getCanonicalType(type);
    const char *spelling = NULL;
    if (type.kind == CXType_Elaborated) {
        *model = *read_type(clang, clang_Type_getNamedType(type));
    } else if (type.kind == CXType_Typedef) {
        read_typedef(clang, model, type);
    } else if (type.kind == CXType_Atomic) {
        *model = *read_type(clang, clang_Type_getValueType(type));
        model->is_atomic = true;
        model->is_atomic_itself = true;
    } else if (kind_of(type) == TYPE_OTHER && !clang_equalTypes(type, canonical)) {
        *model = *read_inferred_type(clang, type);
        spelling = model->spelling;
    } else {
        read_structure(clang, model, type);
    }
    if (type.kind == CXType_Typedef) model->is_atomic_itself = false;
    model->spelling = spelling ? spelling : clang_take(clang, clang_getTypeSpelling(type));
    model->identity = canonical.data[0];
    model->unqualified = clang_getUnqualifiedType(canonical).data[0];
    model->is_const = clang_isConstQualifiedType(canonical);
    model->is_volatile = clang_isVolatileQualifiedType(canonical);
    bool is_sized = model->kind != TYPE_OTHER && model->kind != TYPE_VOID;
    model->size = is_sized ? clang_Type_getSizeOf(canonical) : -1;
}

struct type *read_type(struct clang *clang, CXType type) {
    if (type.kind == CXType_Invalid || !type.data[0]) return clang->no_type;
    const void *key = type.data[0];
    struct type *model = table_get_at(&clang->types, key);
    if (model) return model;
    model = NEW(clang->arena, struct type);
    clang->type_depth++;
    read_new_type(clang, model, type);
    clang->type_depth--;
    table_set_at(clang->arena, &clang->types, key, model);
    read_pending_fields(clang);
    return model;
}

static enum symbol_kind symbol_kind_of(enum CXCursorKind kind) {
    switch (kind) {
    case CXCursor_ParmDecl: return SYMBOL_PARAMETER;
    case CXCursor_FunctionDecl: return SYMBOL_FUNCTION;
    case CXCursor_TypedefDecl: return SYMBOL_TYPEDEF;
    case CXCursor_StructDecl:
    case CXCursor_UnionDecl:
    case CXCursor_EnumDecl: return SYMBOL_TAG;
    case CXCursor_EnumConstantDecl: return SYMBOL_ENUMERATOR;
    case CXCursor_FieldDecl: return SYMBOL_FIELD;
    default: return SYMBOL_VARIABLE;
    }
}

/* An array parameter is a pointer, whatever libclang shows. */
static struct type *adjusted(struct clang *clang, struct type *type) {
    if ((type->kind != TYPE_ARRAY && type->kind != TYPE_FUNCTION) || type->shared) return type;
    struct type *pointer = NEW(clang->arena, struct type);
    *pointer = (struct type){TYPE_POINTER, type->spelling, .size = sizeof(void *)};
    pointer->target = type->kind == TYPE_ARRAY ? type->target : type;
    /* The element of a typedef such as va_list may have no name that gcc knows. */
    if (type->kind == TYPE_ARRAY && type->name && !type->name->token) {
        pointer->name = type->name;
        pointer->spelling = arena_format(clang->arena, "&**(%s *)0", type->spelling);
    }
    return pointer;
}

static void describe(struct clang *clang, struct symbol *symbol, CXCursor cursor) {
    if (symbol->kind == SYMBOL_TAG) {
        symbol->is_union = cursor.kind == CXCursor_UnionDecl;
        symbol->is_enumeration = cursor.kind == CXCursor_EnumDecl;
        if (!symbol->is_enumeration) PUSH(clang->arena, clang->records.list, cursor);
        return;
    }
    if (symbol->kind == SYMBOL_TYPEDEF) {
        symbol->shared = shared_type_named_at(clang, symbol->token);
        symbol->type = read_type(clang, clang_getTypedefDeclUnderlyingType(cursor));
        return;
    }
    symbol->type = read_type(clang, clang_getCursorType(cursor));
    if (symbol->kind == SYMBOL_PARAMETER) symbol->type = adjusted(clang, symbol->type);
    if (symbol->kind == SYMBOL_ENUMERATOR)
        symbol->parent = read_symbol(clang, clang_getCursorSemanticParent(cursor));
    if (symbol->kind != SYMBOL_VARIABLE && symbol->kind != SYMBOL_PARAMETER) return;
    symbol->is_automatic = clang_Cursor_hasVarDeclGlobalStorage(cursor) == 0;
    symbol->is_extern = clang_Cursor_getStorageClass(cursor) == CX_SC_Extern;
    symbol->is_thread_local = clang_getCursorTLSKind(cursor) != CXTLS_None;
}

static bool is_users_text(const struct mark *mark) {
    return mark && (mark->kind == MARK_TOKEN || mark->kind == MARK_COPY);
}

static struct symbol *new_symbol(struct clang *clang, CXCursor cursor, const struct mark *mark) {
    struct symbol *symbol = NEW(clang->arena, struct symbol);
    symbol->kind = symbol_kind_of(cursor.kind);
    symbol->name = clang_take(clang, clang_getCursorSpelling(cursor));
    symbol->token = mark && mark != clang->shadow->marks.items ? mark->token : NULL;
    symbol->type = clang->no_type;
    bool is_users_tag = symbol->kind == SYMBOL_TAG && symbol->token &&
                        !symbol->token->is_system_macro && mark->kind != MARK_STRUCT;
    /* libclang calls an unnamed tag by its typedef, or by its place in parentheses. */
    bool is_unnamed_tag = is_users_tag && !token_is(symbol->token, symbol->name);
    if (is_unnamed_tag || strchr(symbol->name, '(')) symbol->name = "";
    if (mark && mark->kind == MARK_TOKEN) PUSH(clang->arena, clang->unit->symbols, symbol);
    return symbol;
}

static struct type *type_given_at(struct clang *clang, CXCursor cursor, const struct mark *mark) {
    struct type *type = read_type(clang, clang_getCursorType(cursor));
    if (mark->kind != MARK_DEFINES_FLEXIBLE || type->kind != TYPE_ARRAY) return type;
    struct type *flexible = NEW(clang->arena, struct type);
    *flexible = *type;
    flexible->length = LENGTH_UNKNOWN;
    flexible->size = -1;
    return flexible;
}

struct symbol *read_symbol(struct clang *clang, CXCursor declaration) {
    struct symbol *symbol = table_get_at(&clang->local_externs, declaration.data[0]);
    if (symbol) return symbol;
    CXCursor first = clang_getCanonicalCursor(declaration);
    symbol = table_get_at(&clang->symbols, first.data[0]);
    if (symbol && !symbol->is_sketch) return symbol;
    const struct mark *mark = mark_of(clang, first);
    bool is_given = mark_gives_symbol(mark);
    if (!symbol) symbol = is_given ? mark->symbol : new_symbol(clang, first, mark);
    symbol->is_sketch = false;
    table_set_at(clang->arena, &clang->symbols, first.data[0], symbol);
    note_inferred_type(clang, first);
    clang->type_depth++;
    if (!is_given)
        describe(clang, symbol, first);
    else if (mark->kind == MARK_DEFINES || mark->kind == MARK_DEFINES_FLEXIBLE)
        symbol->type = type_given_at(clang, first, mark);
    clang->type_depth--;
    read_pending_fields(clang);
    return symbol;
}

void separate_local_extern(struct clang *clang, CXCursor declaration) {
    if (clang_getCursorLinkage(declaration) == CXLinkage_NoLinkage) return;
    struct symbol *linked = read_symbol(clang, declaration);
    bool is_at_file_scope = linked->monitor || (linked->function && linked->function->monitor) ||
                            table_get(&clang->unit->file_scope, linked->name) == linked;
    const void *type = read_type(clang, clang_getCursorType(declaration))->identity;
    if (is_at_file_scope && type == linked->type->identity) return;
    struct symbol *local = new_symbol(clang, declaration, mark_of(clang, declaration));
    note_inferred_type(clang, declaration);
    describe(clang, local, declaration);
    local->linked = linked;
    table_set_at(clang->arena, &clang->local_externs, declaration.data[0], local);
    PUSH(clang->arena, clang->linked, local);
}

/* gcc has built-in functions that libclang does not know. */
static bool is_reserved_for_compiler(const char *name) {
    return name[0] == '_' && name[1] == '_';
}

struct symbol *resolve(struct clang *clang, CXCursor cursor) {
    bool declares = clang_isDeclaration(cursor.kind);
    CXCursor declaration = declares ? cursor : clang_getCursorReferenced(cursor);
    if (!clang_isDeclaration(declaration.kind)) return NULL;
    struct symbol *symbol = read_symbol(clang, declaration);
    const struct mark *mark = mark_of(clang, cursor);
    if (!is_users_text(mark) || !token_is(mark->token, symbol->name)) return symbol;
    if (!declares && symbol->kind == SYMBOL_FUNCTION && symbol->token == mark->token)
        symbol->is_implicit = !is_reserved_for_compiler(symbol->name);
    /* A system macro may use one argument as a name and as a field; the name matters more. */
    if (!mark->token->symbol || symbol->kind != SYMBOL_FIELD) mark->token->symbol = symbol;
    mark->token->is_resolved = true;
    return symbol;
}

static bool names_something(enum CXCursorKind kind) {
    return clang_isDeclaration(kind) || kind == CXCursor_TypeRef || kind == CXCursor_MemberRef;
}

static void place_declared(struct clang *clang, struct symbol *symbol, CXCursor cursor) {
    if (symbol->kind == SYMBOL_TAG && clang_isCursorDefinition(cursor))
        symbol->definition = clang_span(clang, clang_getCursorExtent(cursor));
    if (symbol->kind == SYMBOL_TAG || symbol->kind == SYMBOL_ENUMERATOR)
        place_in_scope(clang, symbol);
}

void resolve_without_node(struct clang *clang, CXCursor cursor) {
    struct symbol *symbol = names_something(cursor.kind) ? resolve(clang, cursor) : NULL;
    if (symbol && clang_isDeclaration(cursor.kind)) place_declared(clang, symbol, cursor);
}

void place_in_scope(struct clang *clang, struct symbol *symbol) {
    struct function *function = clang->function;
    bool is_ordinary = symbol->kind != SYMBOL_TAG && *symbol->name;
    if (symbol->monitor || symbol->owner || symbol->kind == SYMBOL_BARE_FIELD) return;
    if (!function) {
        if (is_ordinary && !table_get(&clang->unit->file_scope, symbol->name))
            table_set(clang->arena, &clang->unit->file_scope, symbol->name, symbol);
        return;
    }
    if (!symbol->token || !span_holds(function->span, symbol->token)) return;
    symbol->owner = function;
    symbol->scope = (struct span){symbol->token, clang->scope_end};
    if (!is_ordinary) return;
    symbol->namesake = table_get(&function->locals, symbol->name);
    table_set(clang->arena, &function->locals, symbol->name, symbol);
}

/* Most of these are never used, so their types are read only when they are. */
void note_system_name(struct clang *clang, CXCursor declaration) {
    if (declaration.kind == CXCursor_EnumDecl) {
        struct cursors enumerators = clang_children(clang, declaration);
        for (size_t i = 0; i < enumerators.list.count; i++)
            note_system_name(clang, enumerators.list.items[i]);
    }
    if (!clang_isDeclaration(declaration.kind) || symbol_kind_of(declaration.kind) == SYMBOL_TAG)
        return;
    const void *key = clang_getCanonicalCursor(declaration).data[0];
    struct symbol *symbol = table_get_at(&clang->symbols, key);
    if (!symbol) {
        symbol = new_symbol(clang, declaration, NULL);
        symbol->is_sketch = true;
        table_set_at(clang->arena, &clang->symbols, key, symbol);
    }
    symbol->is_in_system_header = true;
    place_in_scope(clang, symbol);
}
