/* Reading libclang's view of the shadow into the model. */
#ifndef MONC_FRONT_CLANG_H
#define MONC_FRONT_CLANG_H

#include "front/front.h"
#include "front/shadow.h"

#include <clang-c/Index.h>

struct cursors {
    LIST(CXCursor) list;
};

struct clang {
    struct unit *unit;
    struct arena *arena;
    struct shadow *shadow;
    CXIndex index;
    CXTranslationUnit parsed;
    CXFile file;
    LIST(const char *) arguments;

    struct table symbols, types; /* from libclang's addresses */
    struct cursors records;      /* whose fields are still to be read */
    unsigned type_depth;
    bool is_outdated; /* the shadow was written on a guess that proved wrong */
    struct type *no_type;
    struct function *function; /* being read */
    struct token *scope_end;
    LIST(struct node *) damaged; /* what libclang made of expressions that it rejected */
};

/* clang_session.c */
void clang_open(struct clang *clang, const struct compiler *compiler);
bool clang_parse(struct clang *clang);
void clang_close(struct clang *clang);
const char *clang_take(struct clang *clang, CXString string);
struct cursors clang_children(struct clang *clang, CXCursor cursor);
/* Null outside the shadow. */
const struct mark *clang_mark(const struct clang *clang, CXSourceLocation location);
struct span clang_span(const struct clang *clang, CXSourceRange range);

/* clang_symbols.c */
const struct mark *mark_of(const struct clang *clang, CXCursor cursor);
struct type *read_type(struct clang *clang, CXType type);
struct symbol *read_symbol(struct clang *clang, CXCursor declaration);
/* The symbol that a declaration or a reference is about; its token learns it too. */
struct symbol *resolve(struct clang *clang, CXCursor cursor);
/* The same for all that is inside a cursor which gets no node. */
void resolve_within(struct clang *clang, CXCursor cursor);
/* Enters a symbol among the locals of the function being read, or at file scope. */
void place_in_scope(struct clang *clang, struct symbol *symbol);
void note_system_name(struct clang *clang, CXCursor declaration);

/* clang_tree.c */
void read_unit(struct clang *clang);

/* clang_errors.c */
/* Reports the errors that concern constructs. The others may be libclang's alone, so they wait
 * for the C compiler's verdict. */
struct deferred_errors report_clang_errors(struct clang *clang);

#endif
