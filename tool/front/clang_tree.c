/* libclang's statements and expressions as the model's nodes. */
#include "front/clang.h"
#include "front/syntax.h"
#include "front/tree.h"

#include <assert.h>
#include <ctype.h>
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
    bool may_write_type = kind == NODE_CAST || kind == NODE_COMPOUND_LITERAL ||
                          token_in(span.first, "va_arg __builtin_va_arg");
    if (may_write_type) note_inferred_type(clang, cursor);
    if (!clang->spare.count) return new_node(clang->arena, kind, span, clang->no_type);
    struct node *node = clang->spare.items[--clang->spare.count];
    *node = (struct node){kind,
                          .span = span,
                          .token = span.first,
                          .text = "",
                          .type = clang->no_type,
                          .converted = clang->no_type,
                          .children.items = node->children.items};
    return node;
}

/* Half of libclang's expressions are parentheses and conversions, so their nodes are used again. */
static struct node *unwrapped(struct clang *clang, struct node *wrapper) {
    struct node *child = node_child(wrapper, 0);
    child->parent = NULL;
    PUSH(clang->arena, clang->spare, wrapper);
    return child;
}

/* After the children, because one of them may hold the typeof that this type comes from. */
static void read_node_type(struct clang *clang, struct node *node, CXCursor cursor) {
    if (clang_isStatement(cursor.kind)) return;
    node->type = node->converted = read_type(clang, clang_getCursorType(cursor));
}

static struct node *wrapped(struct clang *clang, enum node_kind kind, struct node *operand) {
    struct node *node = new_node(clang->arena, kind, operand->span, operand->type);
    add_child(clang->arena, node, operand);
    return node;
}

/* By the text before it, because the keyword may be in a system macro. */
static bool is_typeof_operand(const struct clang *clang, CXCursor cursor) {
    size_t end = 0;
    const char *text =
        cursor.kind == CXCursor_ParenExpr ? clang_spelt_at(clang, cursor, &end) : NULL;
    if (!text) return false;
    while (end && isspace((unsigned char)text[end - 1])) end--;
    size_t start = end;
    while (start && (isalnum((unsigned char)text[start - 1]) || text[start - 1] == '_')) start--;
    return start < end && is_typeof(arena_copy(clang->arena, text + start, end - start));
}

static bool may_hold_lengths(const struct node *node) {
    return node->kind == NODE_DECLARATION || node->kind == NODE_CAST ||
           node->kind == NODE_COMPOUND_LITERAL || node->function;
}

static struct node *read_operand(struct clang *clang, const struct node *parent, CXCursor cursor) {
    struct node *operand = read_node(clang, cursor);
    if (parent->kind == NODE_GENERIC && !parent->children.count)
        return wrapped(clang, NODE_UNEVALUATED, operand);
    if (is_typeof_operand(clang, cursor)) {
        bool is_evaluated = type_has_variable_length(operand->type);
        return wrapped(clang, is_evaluated ? NODE_MEASURE : NODE_UNEVALUATED, operand);
    }
    /* libclang shows an array's length as it is written, without the conversion that reads it. */
    bool is_length = may_hold_lengths(parent) || token_is(operand->span.first - 1, "[");
    operand->is_converted |= is_length && operand->type->kind == TYPE_INTEGER;
    return operand;
}

static bool is_code(const struct clang *clang, CXCursor cursor) {
    if (!clang_isExpression(cursor.kind)) return clang_isStatement(cursor.kind);
    const struct mark *mark = cursor.kind == CXCursor_ParenExpr ? mark_of(clang, cursor) : NULL;
    return !mark || mark->kind != MARK_SCAFFOLD;
}

/* For a cursor that gets no node: a tag, a prototype, a static assertion. Its expressions are never
 * evaluated, but they too name things. Without a `parent` they go to the unit. */
static void read_within(struct clang *clang, struct node *parent, CXCursor cursor) {
    if (clang_isExpression(cursor.kind)) {
        if (!is_code(clang, cursor)) return;
        struct node *operand = wrapped(clang, NODE_UNEVALUATED, read_node(clang, cursor));
        if (parent)
            add_child(clang->arena, parent, operand);
        else
            PUSH(clang->arena, clang->unit->operands, operand);
        return;
    }
    /* libclang shows a tag again in each declarator that follows it. */
    if (clang_isDeclaration(cursor.kind)) {
        if (table_get_at(&clang->visited, cursor.data[0])) return;
        table_set_at(clang->arena, &clang->visited, cursor.data[0], clang);
    }
    resolve_without_node(clang, cursor);
    struct cursors children = clang_children(clang, cursor);
    for (size_t i = 0; i < children.list.count; i++)
        read_within(clang, parent, children.list.items[i]);
}

static void read_child(struct clang *clang, struct node *parent, CXCursor cursor) {
    if (is_code(clang, cursor))
        add_child(clang->arena, parent, read_operand(clang, parent, cursor));
    else if (cursor.kind == CXCursor_LabelRef)
        parent->text = clang_take(clang, clang_getCursorSpelling(cursor));
    else
        read_within(clang, parent, cursor);
}

/* A table at file scope may hold millions of numbers, and they mean nothing to monc. */
static bool is_table_of_numbers(struct clang *clang, CXCursor list) {
    if (clang->function || list.kind != CXCursor_InitListExpr) return false;
    const struct type *type = read_type(clang, clang_getCursorType(list));
    if (type->kind != TYPE_ARRAY || type_find_lock(type) || type->target->is_semaphore)
        return false;
    return type->target->kind == TYPE_INTEGER || type->target->kind == TYPE_FLOATING;
}

static void read_children(struct clang *clang, struct node *parent, CXCursor cursor) {
    struct cursors children = clang_operands(clang, cursor);
    bool skips_numbers = is_table_of_numbers(clang, cursor);
    for (size_t i = 0; i < children.list.count; i++) {
        CXCursor child = children.list.items[i];
        if (!skips_numbers || node_kind_of(child.kind) != NODE_CONSTANT)
            read_child(clang, parent, child);
    }
}

static void read_initialiser(struct clang *clang, struct node *node, CXCursor cursor) {
    if (!node->children.count || clang_Cursor_isNull(clang_Cursor_getVarDeclInitializer(cursor)))
        return;
    node->initialiser = LAST(node->children);
    /* It may give an array its length. */
    if (node->symbol->kind == SYMBOL_VARIABLE && node->type->kind == TYPE_ARRAY)
        node->type = node->symbol->type = read_type(clang, clang_getCursorType(cursor));
}

static struct node *read_declaration(struct clang *clang, CXCursor cursor) {
    const struct mark *mark = mark_of(clang, cursor);
    struct node *node = start_node(clang, NODE_DECLARATION, cursor);
    struct symbol *symbol = node->symbol = resolve(clang, cursor);
    assert(symbol);
    if (mark) node->token = mark->token;
    node->type = node->converted =
        symbol->kind == SYMBOL_TAG ? read_type(clang, clang_getCursorType(cursor)) : symbol->type;
    if (cursor.kind == CXCursor_VarDecl || cursor.kind == CXCursor_TypedefDecl)
        read_children(clang, node, cursor);
    else
        read_within(clang, node, cursor);
    if (mark && mark->kind == MARK_TOKEN) place_in_scope(clang, symbol);
    if (cursor.kind == CXCursor_VarDecl) read_initialiser(clang, node, cursor);
    if (symbol->is_automatic) symbol->has_cleanup = has_cleanup_attribute(clang, cursor);
    if (!symbol->monitor && (!symbol->declaration || node->initialiser)) symbol->declaration = node;
    return node;
}

static bool declares_name(enum CXCursorKind kind) {
    switch (kind) {
    case CXCursor_VarDecl:
    case CXCursor_TypedefDecl:
    case CXCursor_FunctionDecl:
    case CXCursor_StructDecl:
    case CXCursor_UnionDecl:
    case CXCursor_EnumDecl: return true;
    default: return false;
    }
}

/* Of the shadow's aliases, only the one that takes a member's initialiser stands for code. */
static bool is_mere_alias(const struct clang *clang, const struct node *statement,
                          CXCursor cursor) {
    if (!mark_gives_symbol(mark_of(clang, cursor))) return false;
    const struct function *function = clang->function;
    bool takes_initialiser = function && function->initialised &&
                             statement->span.first == function->token &&
                             !clang_Cursor_isNull(clang_Cursor_getVarDeclInitializer(cursor));
    return !takes_initialiser;
}

static void read_declarations(struct clang *clang, struct node *statement, CXCursor cursor) {
    struct cursors children = clang_children(clang, cursor);
    for (size_t i = 0; i < children.list.count; i++) {
        CXCursor child = children.list.items[i];
        if (is_mere_alias(clang, statement, child)) {
            note_inferred_type(clang, child);
        } else if (child.kind == CXCursor_StaticAssert) {
            statement->kind = NODE_EMPTY;
            read_within(clang, statement, child);
        } else if (declares_name(child.kind)) {
            if (child.kind == CXCursor_VarDecl || child.kind == CXCursor_FunctionDecl)
                separate_local_extern(clang, child);
            add_child(clang->arena, statement, read_declaration(clang, child));
        } else {
            resolve_without_node(clang, child);
        }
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
static struct node *expose(struct clang *clang, struct node *node, CXCursor cursor,
                           CXCursor only_child) {
    struct node *first = node_child(node, 0);
    bool is_conversion =
        node->children.count == 1 &&
        clang_equalRanges(clang_getCursorExtent(cursor), clang_getCursorExtent(only_child));
    if (is_conversion) {
        first->converted = node->type;
        first->is_converted = true;
        return unwrapped(clang, node);
    }
    bool starts_with_designator =
        token_in(node->span.first, ". [") || token_is(node->span.first + 1, ":");
    if (!first)
        node->kind = NODE_CONSTANT;
    else if (node->type->kind == TYPE_VOID && starts_with_designator)
        node->kind = NODE_DESIGNATED;
    return node;
}

static struct node *read_unexposed(struct clang *clang, struct node *node, CXCursor cursor) {
    struct cursors children = clang_children(clang, cursor);
    if (is_short_conditional(cursor, children)) {
        children = clang_operands(clang, cursor);
        node->kind = NODE_BINARY;
        node->text = "?:";
    } else if (children.list.count == 3 && token_is(node->token, "__builtin_choose_expr") &&
               node->span.end == token_after(node->token + 1)) {
        node->kind = NODE_GENERIC;
    }
    for (size_t i = 0; i < children.list.count; i++)
        read_child(clang, node, children.list.items[i]);
    read_node_type(clang, node, cursor);
    if (clang_getCursorType(cursor).kind == CXType_Dependent) {
        PUSH(clang->arena, clang->damaged, node);
        return node;
    }
    if (node->kind != NODE_UNKNOWN) return node;
    return expose(clang, node, cursor, children.list.count ? LAST(children.list) : cursor);
}

/* C evaluates the operand of a sizeof just when the result is no constant. */
static bool is_constant(CXCursor size) {
    CXEvalResult value = clang_Cursor_Evaluate(size);
    if (value) clang_EvalResult_dispose(value);
    return value != NULL;
}

static void read_scope(struct clang *clang, struct node *node, CXCursor cursor) {
    struct token *outer_end = clang->scope_end;
    clang->scope_end = node->span.end;
    read_children(clang, node, cursor);
    clang->scope_end = outer_end;
}

static bool ends_with_statement(const struct node *statement) {
    switch (statement->kind) {
    case NODE_IF:
    case NODE_WHILE:
    case NODE_FOR:
    case NODE_PARFOR:
    case NODE_SWITCH:
    case NODE_CASE:
    case NODE_LABEL: return statement->children.count > 0;
    default: return false;
    }
}

/* libclang leaves it out, except in a declaration or an empty statement. */
static void take_in_semicolon(struct node *statement) {
    const struct node *last = statement;
    while (ends_with_statement(last)) last = LAST(last->children);
    switch (last->kind) {
    case NODE_BLOCK:
    case NODE_REGION:
    case NODE_OUTSIDE:
    case NODE_PARBEGIN:
    case NODE_DECLARATIONS:
    case NODE_EMPTY: return;
    default: statement->span.end += token_is(statement->span.end, ";");
    }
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

    read_node_type(clang, node, cursor);
    if (node->kind == NODE_UNEVALUATED && !is_constant(cursor)) node->kind = NODE_MEASURE;
    if (clang_isStatement(cursor.kind)) take_in_semicolon(node);
    if (node->kind == NODE_UNARY || node->kind == NODE_BINARY || node->kind == NODE_ASSIGN)
        node->text = operator_text(clang, cursor);
    if (node->kind == NODE_LABEL) node->text = clang_take(clang, clang_getCursorSpelling(cursor));
    if (node->kind == NODE_NAME || node->kind == NODE_FIELD) read_name(clang, node, cursor);
    bool only_wraps = cursor.kind == CXCursor_ParenExpr || cursor.kind == CXCursor_UnexposedStmt ||
                      node_is(node, NODE_UNARY, "__extension__");
    if (only_wraps && node->children.count == 1) return unwrapped(clang, node);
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

static void read_head_part(struct clang *clang, struct node *prologue, CXCursor cursor) {
    if (cursor.kind == CXCursor_ParmDecl)
        read_children(clang, prologue, cursor);
    else
        read_within(clang, prologue, cursor);
}

static void find_cleanups(const struct function *function) {
    EACH_NODE (node, function->body) {
        if (node->kind != NODE_DECLARATION || !node->symbol->has_cleanup) continue;
        const struct token *name = cleanup_name(node);
        if (name) node->symbol->cleanup = name->symbol;
    }
}

static void read_function(struct clang *clang, struct function *function, CXCursor cursor) {
    clang->function = function;
    clang->scope_end = function->span.end;
    for (int i = 0; i < clang_Cursor_getNumArguments(cursor); i++) {
        struct symbol *parameter = resolve(clang, clang_Cursor_getArgument(cursor, (unsigned)i));
        place_in_scope(clang, parameter);
        PUSH(clang->arena, function->parameters, parameter);
    }
    struct node *prologue =
        new_node(clang->arena, NODE_BLOCK, span_of(function->token), clang->no_type);
    prologue->function = function;
    struct cursors children = clang_children(clang, cursor);
    for (size_t i = 0; i < children.list.count; i++) {
        CXCursor child = children.list.items[i];
        if (child.kind == CXCursor_CompoundStmt)
            set_body(clang->arena, function, read_node(clang, child));
        else
            read_head_part(clang, prologue, child);
    }
    function->prologue = prologue->children.count ? prologue : NULL;
    if (function->body) resolve_attribute_arguments(clang->unit, function);
    if (function->body) find_cleanups(function);
    clang->function = NULL;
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
    if (!symbol->monitor) symbol->is_weak |= may_be_replaced(clang, cursor);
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
        read_within(clang, NULL, cursor);
}

static bool reads_only_constants(const struct node *value) {
    EACH_NODE (node, value) {
        if (node->kind == NODE_CALL) return false;
        if (node->kind != NODE_NAME || node_is_unevaluated(node)) continue;
        if (node->symbol->kind != SYMBOL_CONSTANT && node->symbol->kind != SYMBOL_ENUMERATOR)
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
        read_within(clang, NULL, cursor);
        if (cursor.kind == CXCursor_TypedefDecl) place_in_scope(clang, read_symbol(clang, cursor));
    }
}

void read_unit(struct clang *clang) {
    clang->symbols = clang->types = (struct table){0};
    clang->visited = clang->inferred = clang->local_externs = (struct table){0};
    clang->damaged.count = clang->linked.count = clang->unit->operands.count = 0;
    clang->no_type = NEW(clang->arena, struct type);
    *clang->no_type = (struct type){TYPE_OTHER, "", .size = -1};
    struct cursors top = clang_children(clang, clang_getTranslationUnitCursor(clang->parsed));
    struct arena for_top = clang->scratch;
    clang->scratch = (struct arena){0};
    for (size_t i = 0; i < top.list.count; i++) {
        read_top_level(clang, top.list.items[i]);
        arena_clear(&clang->scratch);
    }
    arena_free(&for_top);
    note_weak_pragmas(clang->unit);
    EACH (local, clang->linked) {
        local->function = local->linked->function;
        local->is_weak = local->linked->is_weak;
        local->is_in_system_header = local->linked->is_in_system_header;
    }
}
