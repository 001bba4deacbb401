#include "front/inquiry.h"

#include "front/clang.h"

struct hunt {
    const struct clang *clang;
    const struct symbol *symbol;
    CXCursor found;
};

static enum CXChildVisitResult visit(CXCursor cursor, CXCursor parent, CXClientData data) {
    (void)parent;
    struct hunt *hunt = data;
    if (!clang_isDeclaration(cursor.kind)) return CXChildVisit_Continue;
    const void *key = clang_getCanonicalCursor(cursor).data[0];
    if (table_get_at(&hunt->clang->symbols, key) != hunt->symbol)
        return cursor.kind == CXCursor_FunctionDecl ? CXChildVisit_Continue : CXChildVisit_Recurse;
    hunt->found = cursor;
    return CXChildVisit_Break;
}

static CXCursor declaration_of(const struct clang *clang, const struct symbol *symbol) {
    struct hunt hunt = {clang, symbol, clang_getNullCursor()};
    clang_visitChildren(clang_getTranslationUnitCursor(clang->parsed), visit, &hunt);
    return hunt.found;
}

void inquiry_complete(const struct unit *unit, struct symbol *symbol) {
    if (!symbol->is_sketch) return;
    CXCursor declaration = declaration_of(unit->clang, symbol);
    if (!clang_Cursor_isNull(declaration)) read_symbol(unit->clang, declaration);
}

struct system_declaration inquiry_declaration(const struct unit *unit,
                                              const struct symbol *symbol) {
    struct clang *clang = unit->clang;
    struct system_declaration result = {0};
    CXCursor declaration = declaration_of(clang, symbol);
    CXFile file = NULL;
    clang_getFileLocation(clang_getCursorLocation(declaration), &file, &result.line, &result.column,
                          NULL);
    if (file && !clang_File_isEqual(file, clang->file))
        result.path = clang_take(clang, clang_getFileName(file));
    for (int i = 0; i < clang_Cursor_getNumArguments(declaration); i++) {
        CXCursor parameter = clang_Cursor_getArgument(declaration, (unsigned)i);
        PUSH(clang->arena, result.parameter_names,
             clang_take(clang, clang_getCursorSpelling(parameter)));
    }
    return result;
}

void inquiry_end(struct unit *unit) {
    if (unit->clang) clang_close(unit->clang);
    unit->clang = NULL;
}
