#include "instrument/scrub.h"

#include "instrument/syntax.h"

#include <string.h>

#define SCRUB                                                                                      \
    "__asm__ __volatile__(\"mov x19, 0; mov x20, 0; mov x21, 0; mov x22, 0; mov x23, 0\" ::: "     \
    "\"x19\", \"x20\", \"x21\", \"x22\", \"x23\");"

/* Nothing may come before a declaration of labels, or between a pragma and its loop. And libclang
 * may leave the first words of a declaration out of its extent. */
static bool may_follow_statement(const struct text *text, CXCursor item) {
    size_t start = syntax_stretch(item).start;
    bool declares_labels = strncmp(text->bytes + start, "__label__", strlen("__label__")) == 0;
    return !syntax_is_loop(item) && !declares_labels &&
           strchr(";{}", text_byte_before(text, start));
}

/* A statement within an expression is left alone: the temporaries around it are live. */
static enum CXChildVisitResult scrub(CXCursor cursor, CXCursor parent, CXClientData text) {
    size_t start = syntax_stretch(cursor).start;
    bool is_loop_body =
        syntax_is_loop(parent) && start == syntax_stretch(syntax_loop_body(parent)).start;
    if (parent.kind == CXCursor_CompoundStmt && may_follow_statement(text, cursor))
        text_insert(text, start, SCRUB);
    else if (is_loop_body)
        text_insert(text, start, "if (({" SCRUB "}), 0) {} else ");
    return clang_isStatement(cursor.kind) ? CXChildVisit_Recurse : CXChildVisit_Continue;
}

void scrub_registers(struct text *text, CXCursor function) {
    clang_visitChildren(function, scrub, text);
}
