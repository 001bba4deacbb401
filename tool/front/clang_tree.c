/* libclang's statements and expressions as the model's nodes. */
#include "front/clang.h"
#include "front/syntax.h"
#include "front/tree.h"

#include <string.h>

static struct node *read_node(struct clang *clang, CXCursor cursor);

static enum node_kind node_kind_of(enum CXCursorKind kind) {
    switch (kind) {
    case CXCursor_CompoundStmt: return NODE_BLOCK;
    case CXCursor_NullStmt: return NODE_EMPTY;
    case CXCursor_IfStmt: return NODE_IF;
    case CXCursor_WhileStmt: return NODE_WHILE;
    case CXCursor_DoStmt: return NODE_DO;
    case CXCursor_ForStmt: return NODE_FOR;
    case CXCursor_SwitchStmt: return NODE_SWITCH;
    case CXCursor_CaseStmt:
    case CXCursor_DefaultStmt: return NODE_CASE;
    case CXCursor_LabelStmt: return NODE_LABEL;
    case CXCursor_GotoStmt: return NODE_GOTO;
    case CXCursor_IndirectGotoStmt: return NODE_COMPUTED_GOTO;
    case CXCursor_BreakStmt: return NODE_BREAK;
    case CXCursor_ContinueStmt: return NODE_CONTINUE;
    case CXCursor_ReturnStmt: return NODE_RETURN;
    case CXCursor_DeclStmt: return NODE_DECLARATIONS;
    case CXCursor_GCCAsmStmt: return NODE_ASM;
    case CXCursor_IntegerLiteral:
    case CXCursor_FloatingLiteral:
    case CXCursor_ImaginaryLiteral:
    case CXCursor_StringLiteral:
    case CXCursor_CharacterLiteral:
    case CXCursor_CXXBoolLiteralExpr:
    case CXCursor_CXXNullPtrLiteralExpr: return NODE_CONSTANT;
    case CXCursor_DeclRefExpr: return NODE_NAME;
    case CXCursor_MemberRefExpr: return NODE_FIELD;
    case CXCursor_ArraySubscriptExpr: return NODE_INDEX;
    case CXCursor_CallExpr: return NODE_CALL;
    case CXCursor_UnaryOperator: return NODE_UNARY;
    case CXCursor_BinaryOperator: return NODE_BINARY;
    case CXCursor_CompoundAssignOperator: return NODE_ASSIGN;
    case CXCursor_ConditionalOperator: return NODE_CONDITIONAL;
    case CXCursor_CStyleCastExpr: return NODE_CAST;
    case CXCursor_UnaryExpr: return NODE_UNEVALUATED;
    case CXCursor_GenericSelectionExpr: return NODE_GENERIC;
    case CXCursor_InitListExpr: return NODE_LIST;
    case CXCursor_CompoundLiteralExpr: return NODE_COMPOUND_LITERAL;
    case CXCursor_StmtExpr: return NODE_STATEMENT_EXPRESSION;
    case CXCursor_AddrLabelExpr: return NODE_LABEL_ADDRESS;
    default: return NODE_UNKNOWN;
    }
}

static struct node *start_node(struct clang *clang, enum node_kind kind, CXCursor cursor) {
    struct span span = clang_span(clang, clang_getCursorExtent(cursor));
    struct type *type = clang_isStatement(cursor.kind)
                            ? clang->no_type
                            : read_type(clang, clang_getCursorType(cursor));
    return new_node(clang->arena, kind, span, type);
}

static struct node *unevaluated(struct clang *clang, struct node *operand) {
    struct node *node = new_node(clang->arena, NODE_UNEVALUATED, operand->span, operand->type);
    add_child(clang->arena, node, operand);
    return node;
}

static bool is_typeof_operand(const struct clang *clang, CXCursor cursor) {
    const struct mark *mark = cursor.kind == CXCursor_ParenExpr ? mark_of(clang, cursor) : NULL;
    return mark && token_in(mark->token - 1, "typeof __typeof__ __typeof typeof_unqual");
}

static bool is_cleanup(const struct clang *clang, CXCursor cursor) {
    const struct mark *mark = cursor.kind == CXCursor_UnexposedAttr ? mark_of(clang, cursor) : NULL;
    return mark &&
           (token_in(mark->token, "cleanup __cleanup__ gnu") || mark->token->is_system_macro);
}

static void read_child(struct clang *clang, struct node *parent, CXCursor cursor) {
    if (clang_isExpression(cursor.kind) || clang_isStatement(cursor.kind)) {
        struct node *child = read_node(clang, cursor);
        bool is_selector = parent->kind == NODE_GENERIC && !parent->children.count;
        if (is_selector || is_typeof_operand(clang, cursor)) child = unevaluated(clang, child);
        add_child(clang->arena, parent, child);
    } else if (cursor.kind == CXCursor_LabelRef) {
        parent->text = clang_take(clang, clang_getCursorSpelling(cursor));
    } else if (parent->kind == NODE_DECLARATION && is_cleanup(clang, cursor)) {
        parent->symbol->has_cleanup = true;
    } else {
        resolve_within(clang, cursor);
    }
}

static void read_children(struct clang *clang, struct node *parent, CXCursor cursor) {
    struct cursors children = clang_children(clang, cursor);
    for (size_t i = 0; i < children.list.count; i++)
        read_child(clang, parent, children.list.items[i]);
}

static struct node *read_declaration(struct clang *clang, CXCursor cursor) {
    const struct mark *mark = mark_of(clang, cursor);
    struct node *node = start_node(clang, NODE_DECLARATION, cursor);
    node->symbol = resolve(clang, cursor);
    if (mark) node->token = mark->token;
    if (node->symbol->kind != SYMBOL_TAG) node->type = node->converted = node->symbol->type;
    if (cursor.kind != CXCursor_VarDecl && cursor.kind != CXCursor_TypedefDecl)
        resolve_within(clang, cursor);
    else
        read_children(clang, node, cursor);
    if (mark && mark->kind == MARK_TOKEN) place_in_scope(clang, node->symbol);
    bool is_initialised = cursor.kind == CXCursor_VarDecl && node->children.count &&
                          !clang_Cursor_isNull(clang_Cursor_getVarDeclInitializer(cursor));
    if (is_initialised) node->initialiser = LAST(node->children);
    if (is_initialised && node->symbol->kind == SYMBOL_VARIABLE && node->type->kind == TYPE_ARRAY)
        node->type = node->symbol->type = read_type(clang, clang_getCursorType(cursor));
    if (mark && mark->kind == MARK_TOKEN && cursor.kind == CXCursor_VarDecl)
        recover_inferred_type(clang->arena, node);
    if (!node->symbol->monitor && (!node->symbol->declaration || is_initialised))
        node->symbol->declaration = node;
    return node;
}

static void read_declarations(struct clang *clang, struct node *statement, CXCursor cursor) {
    struct cursors children = clang_children(clang, cursor);
    for (size_t i = 0; i < children.list.count; i++) {
        CXCursor child = children.list.items[i];
        const struct mark *mark = mark_of(clang, child);
        bool is_named = child.kind == CXCursor_VarDecl || child.kind == CXCursor_TypedefDecl ||
                        child.kind == CXCursor_FunctionDecl || child.kind == CXCursor_StructDecl ||
                        child.kind == CXCursor_UnionDecl || child.kind == CXCursor_EnumDecl;
        bool is_alias = mark && (mark->kind == MARK_ALIAS || mark->kind == MARK_DEFINES);
        if (is_alias &&
            !(clang->function->initialised && statement->span.first == clang->function->token &&
              !clang_Cursor_isNull(clang_Cursor_getVarDeclInitializer(child))))
            continue;
        if (is_named)
            add_child(clang->arena, statement, read_declaration(clang, child));
        else
            resolve_within(clang, child);
    }
}

static const char *operator_text(struct clang *clang, CXCursor cursor) {
    if (cursor.kind == CXCursor_UnaryOperator)
        return clang_take(
            clang, clang_getUnaryOperatorKindSpelling(clang_getCursorUnaryOperatorKind(cursor)));
    return clang_take(
        clang, clang_getBinaryOperatorKindSpelling(clang_getCursorBinaryOperatorKind(cursor)));
}

static void read_name(struct clang *clang, struct node *node, CXCursor cursor) {
    const struct mark *mark = mark_of(clang, cursor);
    node->symbol = resolve(clang, cursor);
    if (mark) node->token = mark->token;
    if (!node->symbol) {
        node->kind = NODE_UNKNOWN;
        return;
    }
    bool keeps_own_type = node->symbol->kind == SYMBOL_ENUMERATOR ||
                          (node->symbol->kind == SYMBOL_VARIABLE && node->type->kind == TYPE_ARRAY);
    bool is_plain_field = node->symbol->kind == SYMBOL_FIELD;
    if (!keeps_own_type && !is_plain_field) node->type = node->converted = node->symbol->type;
}

/* libclang exposes neither implicit conversions nor designators, nor offsetof and __func__. */
static struct node *expose(struct node *node, CXCursor cursor, CXCursor only_child) {
    struct node *first = node_child(node, 0);
    bool is_conversion =
        node->children.count == 1 &&
        clang_equalRanges(clang_getCursorExtent(cursor), clang_getCursorExtent(only_child));
    if (is_conversion) {
        first->converted = node->type;
        return first;
    }
    if (!first)
        node->kind = NODE_CONSTANT;
    else if (node->type->kind == TYPE_VOID &&
             (token_in(node->span.first, ". [") || token_is(node->span.first + 1, ":")))
        node->kind = NODE_DESIGNATED;
    return node;
}

static struct node *read_unexposed(struct clang *clang, struct node *node, CXCursor cursor) {
    struct cursors children = clang_children(clang, cursor);
    for (size_t i = 0; i < children.list.count; i++)
        read_child(clang, node, children.list.items[i]);
    if (clang_getCursorType(cursor).kind == CXType_Dependent) {
        PUSH(clang->arena, clang->damaged, node);
        return node;
    }
    return expose(node, cursor, children.list.count ? LAST(children.list) : cursor);
}

static void read_scope(struct clang *clang, struct node *node, CXCursor cursor) {
    struct token *outer_end = clang->scope_end;
    clang->scope_end = node->span.end;
    read_children(clang, node, cursor);
    clang->scope_end = outer_end;
}

/* libclang leaves it out, except in a declaration or an empty statement. */
static void take_in_semicolon(struct node *statement) {
    const struct node *last = statement;
    while (last->children.count &&
           (last->kind == NODE_IF || last->kind == NODE_WHILE || last->kind == NODE_FOR ||
            last->kind == NODE_PARFOR || last->kind == NODE_SWITCH || last->kind == NODE_CASE ||
            last->kind == NODE_LABEL))
        last = LAST(last->children);
    bool has_own_end = last->kind == NODE_BLOCK || last->kind == NODE_REGION ||
                       last->kind == NODE_PARBEGIN || last->kind == NODE_DECLARATIONS ||
                       last->kind == NODE_EMPTY;
    if (!has_own_end && token_is(statement->span.end, ";")) statement->span.end++;
}

static struct node *read_node(struct clang *clang, CXCursor cursor) {
    struct node *node = start_node(clang, node_kind_of(cursor.kind), cursor);

    if (cursor.kind == CXCursor_UnexposedExpr) return read_unexposed(clang, node, cursor);
    if (node->kind == NODE_BLOCK || node->kind == NODE_FOR)
        read_scope(clang, node, cursor);
    else if (node->kind == NODE_DECLARATIONS)
        read_declarations(clang, node, cursor);
    else
        read_children(clang, node, cursor);

    if (clang_isStatement(cursor.kind)) take_in_semicolon(node);
    if (node->kind == NODE_UNARY || node->kind == NODE_BINARY || node->kind == NODE_ASSIGN)
        node->text = operator_text(clang, cursor);
    if (node->kind == NODE_LABEL) node->text = clang_take(clang, clang_getCursorSpelling(cursor));
    if (node->kind == NODE_NAME || node->kind == NODE_FIELD) read_name(clang, node, cursor);
    bool only_wraps = cursor.kind == CXCursor_ParenExpr || cursor.kind == CXCursor_UnexposedStmt ||
                      node_is(node, NODE_UNARY, "__extension__");
    if (only_wraps && node->children.count == 1) return node_child(node, 0);
    const struct mark *start = node->kind == NODE_BLOCK ? mark_of(clang, cursor) : NULL;
    if (start && start->kind == MARK_TOKEN) node->construct = start->token->construct;
    return finish_node(clang->unit, clang->function, node);
}

static struct function *plain_function(struct clang *clang, CXCursor cursor,
                                       struct symbol *symbol) {
    struct function *function = NEW(clang->arena, struct function);
    *function =
        (struct function){ROLE_PLAIN, symbol->name, mark_of(clang, cursor)->token,
                          clang_span(clang, clang_getCursorExtent(cursor)), .symbol = symbol};
    symbol->function = function;
    PUSH(clang->arena, clang->unit->functions, function);
    return function;
}

static void read_function(struct clang *clang, struct function *function, CXCursor cursor) {
    clang->function = function;
    clang->scope_end = function->span.end;
    for (int i = 0; i < clang_Cursor_getNumArguments(cursor); i++) {
        struct symbol *parameter = resolve(clang, clang_Cursor_getArgument(cursor, (unsigned)i));
        place_in_scope(clang, parameter);
        PUSH(clang->arena, function->parameters, parameter);
    }
    struct cursors children = clang_children(clang, cursor);
    for (size_t i = 0; i < children.list.count; i++) {
        CXCursor child = children.list.items[i];
        if (child.kind == CXCursor_CompoundStmt)
            set_body(clang->arena, function, read_node(clang, child));
        else
            resolve_within(clang, child);
    }
    clang->function = NULL;
}

static bool says_weak(struct span declaration) {
    for (struct token *token = declaration.first; token < declaration.end && !token_is(token, "{");
         token++)
        if (token->enclosing && token_in(token, "weak __weak__")) return true;
    return false;
}

static void read_function_declaration(struct clang *clang, CXCursor cursor,
                                      const struct mark *mark) {
    if (mark->kind == MARK_BODY) {
        read_function(clang, mark->function, cursor);
        return;
    }
    struct symbol *symbol = resolve(clang, cursor);
    if (mark->kind == MARK_PUBLIC) {
        if (!symbol->function) symbol->function = mark->function;
        return;
    }
    place_in_scope(clang, symbol);
    struct span extent = clang_span(clang, clang_getCursorExtent(cursor));
    symbol->is_weak |= says_weak(extent);
    if (mark->kind == MARK_TOKEN) {
        struct token *name = mark->token;
        while (name->enclosing) name = name->enclosing;
        struct token *end = span_find((struct span){name, clang->unit->tokens.end}, "; { ,");
        PUSH(clang->arena, symbol->heads, (struct span){declaration_start(extent.first), end});
    }
    if (mark->kind == MARK_DEFINES && !symbol->function->opening_brace)
        read_function(clang, symbol->function, cursor);
    else if (clang_isCursorDefinition(cursor))
        read_function(clang, plain_function(clang, cursor, symbol), cursor);
    else if (mark->kind != MARK_DEFINES)
        resolve_within(clang, cursor);
}

static bool reads_only_constants(const struct node *value) {
    EACH_NODE (node, value) {
        if (node->kind == NODE_CALL) return false;
        if (node->kind == NODE_NAME && !node_is_unevaluated(node) &&
            node->symbol->kind != SYMBOL_CONSTANT && node->symbol->kind != SYMBOL_ENUMERATOR)
            return false;
    }
    return true;
}

static bool evaluate_constant(struct node *declaration, CXCursor cursor) {
    if (declaration->type->kind != TYPE_INTEGER && declaration->type->kind != TYPE_BOOL)
        return false;
    CXEvalResult value = clang_Cursor_Evaluate(cursor);
    if (!value) return false;
    declaration->symbol->value = clang_EvalResult_getAsLongLong(value);
    declaration->symbol->declaration = declaration;
    clang_EvalResult_dispose(value);
    return declaration->initialiser && reads_only_constants(declaration->initialiser);
}

static void read_variable(struct clang *clang, CXCursor cursor, const struct mark *mark) {
    struct node *declaration = read_declaration(clang, cursor);
    struct symbol *symbol = declaration->symbol;
    if (symbol->kind == SYMBOL_CONSTANT && !evaluate_constant(declaration, cursor)) {
        symbol->kind = SYMBOL_STATE;
        clang->is_outdated = true;
    }
    if (mark->kind == MARK_TOKEN) PUSH(clang->arena, clang->unit->globals, declaration);
}

static void read_top_level(struct clang *clang, CXCursor cursor) {
    const struct mark *mark = mark_of(clang, cursor);
    if (!mark) {
        note_system_name(clang, cursor);
    } else if (mark == clang->shadow->marks.items || mark->kind == MARK_STRUCT) {
        return;
    } else if (cursor.kind == CXCursor_FunctionDecl) {
        read_function_declaration(clang, cursor, mark);
    } else if (cursor.kind == CXCursor_VarDecl) {
        read_variable(clang, cursor, mark);
    } else {
        resolve_within(clang, cursor);
        if (cursor.kind == CXCursor_TypedefDecl) place_in_scope(clang, read_symbol(clang, cursor));
    }
}

void read_unit(struct clang *clang) {
    clang->symbols = clang->types = (struct table){0};
    clang->damaged.count = 0;
    clang->no_type = NEW(clang->arena, struct type);
    *clang->no_type = (struct type){TYPE_OTHER, "", .size = -1};
    struct cursors top = clang_children(clang, clang_getTranslationUnitCursor(clang->parsed));
    for (size_t i = 0; i < top.list.count; i++) read_top_level(clang, top.list.items[i]);
}
