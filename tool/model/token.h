/* The user's program as one array of tokens: live #if branches only, the user's own headers in
 * place, the user's own macros expanded. System headers and their macros are left to libclang. */
#ifndef MONC_MODEL_TOKEN_H
#define MONC_MODEL_TOKEN_H

#include "support/source.h"

enum token_kind {
    TOKEN_END,
    TOKEN_WORD,
    TOKEN_NUMBER,
    TOKEN_QUOTED,
    TOKEN_PUNCTUATOR,
    TOKEN_STRAY
};

/* The array begins and ends with a few TOKEN_END, so looking at a neighbour is always safe. */
struct token {
    const char *text;
    struct place place; /* from a macro's body: the macro's name where it is used */
    uint32_t lead;      /* where the comments and blanks before it start */
    enum token_kind kind : 4;
    bool has_space_before : 1;
    bool starts_line : 1;
    bool is_digraph : 1; /* `text` is the usual spelling */
    bool is_system_macro : 1;
    bool is_from_macro_body : 1;
    bool is_painted : 1;     /* names a macro that must not be expanded again */
    bool is_overdue : 1;     /* a system macro that the C compiler has expanded by now */
    bool is_provisional : 1; /* monc spelt it, and the C compiler may spell it otherwise */
    bool is_erased : 1;      /* it was part of something with an error, and is now `;` or `}` */
    bool is_resolved : 1;    /* libclang has said what this word means */
    struct directive *directives; /* those between the token before and this one */
    struct expansion *expansion;  /* the outermost macro use that it came from */
    struct token *match;          /* a bracket's partner */
    struct token *enclosing;      /* the innermost bracket still open */
    struct construct *construct;  /* on a keyword of Monitor C */
    struct symbol *symbol;        /* what a word names or declares */
};

/* `end` is one past the last token. */
struct span {
    struct token *first, *end;
};

struct expansion {
    const char *macro;
    struct place place; /* name and arguments */
    struct span span;
    unsigned counter_values; /* how many values of __COUNTER__ it took */
    bool is_embedded;        /* it is an #embed */
    bool quotes_arguments;   /* # or ## was applied to one */
    LIST(struct macro *) macros;
};

enum directive_kind {
    DIRECTIVE_OTHER,
    DIRECTIVE_IF,
    DIRECTIVE_ELSE, /* #elif too */
    DIRECTIVE_ENDIF,
    DIRECTIVE_INCLUDE,
    DIRECTIVE_EMBED,
    DIRECTIVE_DEFINE,
    DIRECTIVE_UNDEF,
    DIRECTIVE_LINE,
    DIRECTIVE_PRAGMA,
    DIRECTIVE_END_OF_FILE
};

enum macro_origin {
    ORIGIN_USER,      /* the user's files, and -D */
    ORIGIN_LIBRARY,   /* a system header that reads the same to every compiler */
    ORIGIN_TOOLCHAIN, /* the compiler, its own headers and monc's */
};

struct macro {
    const char *name;
    const char *definition; /* the text after #define */
    bool is_system, is_function, is_variadic;
    bool is_parsed, is_busy, was_painted;
    enum macro_origin origin;
    const struct macro_traits *traits; /* once they are needed */
    LIST(const char *) parameters;
    LIST(struct token) body;
    struct directive *defined_by, *ended_by; /* null outside the user's files */
};

struct directive {
    enum directive_kind kind;
    struct place place; /* from # to the end of the line */
    uint32_t lead;
    struct directive *next;
    struct token *before;     /* the token that follows it */
    LIST(struct token) words; /* all after the # */
    bool is_in_macro_call;

    /* #if, #elif, #else, #endif */
    struct directive *opening, *next_branch;
    bool is_live;
    const char *portable_text;  /* null, or the line in a form that holds in any directory */
    LIST(struct token) skipped; /* the tokens of a branch that is not live */
    LIST(struct directive *) skipped_directives;

    /* #include */
    const char *header; /* with its quotes or angle brackets */
    bool is_system_include;
    const char *system_path; /* the system header that it read */
    struct source *included; /* null for a system header, and for one that is not read again */

    struct macro *macro; /* #define; and #embed, which is read as the use of a macro */
};

bool is_pack_pragma(const struct directive *directive);
bool is_monc_pragma(const struct directive *directive);
/* Whether this word of an #if or #elif is a __COUNTER__ that gets expanded. */
bool takes_counter_value(const struct directive *branch, size_t word);
/* #pragma push_macro or pop_macro */
bool is_macro_pragma(const struct directive *directive);
bool is_include_next(const struct directive *directive);

bool token_is(const struct token *token, const char *text);
/* `texts` are separated by single spaces. */
bool token_in(const struct token *token, const char *texts);
bool token_opens(const struct token *token);
/* The `::` of [[gnu::cold]] is two tokens here, and must stay together. */
bool starts_double_colon(const struct token *token);
bool is_c_keyword(const struct token *token);
bool is_identifier(const struct token *token);

/* Whether it is among the arguments of a system macro. */
bool is_in_system_macro(const struct token *token);

/* What __LINE__ is worth at this token. */
const char *line_number_text(struct arena *arena, const struct token *token);

/* The text that it stands for: its own, or the whole use of its macro. */
struct place written_place(const struct token *token);

/* The next token at the same depth of brackets. */
struct token *token_after(struct token *token);

/* The first of `texts` in the span outside brackets, or its end. */
struct token *span_find(struct span span, const char *texts);

/* With the attributes that follow it, as they may follow a struct's `}`. */
struct span span_with_attributes(struct span span);

struct span span_of(struct token *token);
struct span span_inside(struct token *opening_bracket);
bool span_is_empty(struct span span);
bool span_holds(struct span span, const struct token *token);

/* On one line, spaced as written, with macros unexpanded where the span has the whole use. */
const char *span_text(struct arena *arena, struct span span);

#endif
