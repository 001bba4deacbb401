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
    struct arena scratch;      /* lists of cursors, until the declaration at file scope is read */
    LIST(struct node *) spare; /* nodes that only wrapped another */
    CXIndex index;
    CXTranslationUnit parsed;
    CXFile file;
    LIST(const char *) arguments;

    struct table symbols, types;  /* from libclang's addresses */
    struct table visited;         /* declarations that get no node */
    struct table inferred;        /* a typeof to the CXType of its operand */
    struct table local_externs;   /* a declaration in a block to its own symbol */
    LIST(struct symbol *) linked; /* those symbols */
    struct cursors records;       /* whose fields are still to be read */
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
/* The same, but each once: libclang shows the `a` of `a ?: b` three times, and the `n` of
 * sizeof(int[n]) twice. */
struct cursors clang_operands(struct clang *clang, CXCursor cursor);
bool is_short_conditional(CXCursor cursor, struct cursors children);
/* The text of the file that spells a cursor, be it in a system macro's body; null if none does. */
const char *clang_spelt_at(const struct clang *clang, CXCursor cursor, size_t *offset);
/* Null outside the shadow. */
const struct mark *clang_mark(const struct clang *clang, CXSourceLocation location);
struct span clang_span(const struct clang *clang, CXSourceRange range);

/* clang_symbols.c */
const struct mark *mark_of(const struct clang *clang, CXCursor cursor);
struct type *read_type(struct clang *clang, CXType type);
struct symbol *read_symbol(struct clang *clang, CXCursor declaration);
/* The symbol that a declaration or a reference is about; its token learns it too. */
struct symbol *resolve(struct clang *clang, CXCursor cursor);
/* Notes what a cursor that gets no node declares or names. */
void resolve_without_node(struct clang *clang, CXCursor cursor);
/* Gives an `extern` or a prototype in a block a symbol of its own, if it needs one. */
void separate_local_extern(struct clang *clang, CXCursor declaration);
/* Enters a symbol among the locals of the function being read, or at file scope. */
void place_in_scope(struct clang *clang, struct symbol *symbol);
void note_system_name(struct clang *clang, CXCursor declaration);

/* clang_inference.c */
/* To be called on a declaration, cast or literal before its type is read. */
void note_inferred_type(struct clang *clang, CXCursor owner);
struct type *read_inferred_type(struct clang *clang, CXType type);

/* clang_attributes.c */
bool has_cleanup_attribute(struct clang *clang, CXCursor variable);
/* The name in the `cleanup` of a local variable; null if a system macro holds it. */
struct token *cleanup_name(const struct node *declaration);
/* Whether this declaration of a function lets a definition in another file take its calls. */
bool may_be_replaced(struct clang *clang, CXCursor function);
void note_weak_pragmas(const struct unit *unit);
void resolve_attribute_arguments(const struct unit *unit, const struct function *function);

/* clang_tree.c */
void read_unit(struct clang *clang);

/* clang_errors.c */
/* Reports the errors that concern constructs. The others may be libclang's alone, so they wait
 * for the C compiler's verdict. */
struct deferred_errors report_clang_errors(struct clang *clang);

#endif
