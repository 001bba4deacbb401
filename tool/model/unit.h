/* One translation: what the front end fills in, and checks and lowering read. */
#ifndef MONC_MODEL_UNIT_H
#define MONC_MODEL_UNIT_H

#include "model/construct.h"
#include "support/diagnostics.h"

/* What --dump=NAME prints on standard error, as soon as it exists. */
#define STAGES(X)                                                                                  \
    X(STAGE_TOKENS, "tokens")                                                                      \
    X(STAGE_SHADOW, "shadow")                                                                      \
    X(STAGE_MODEL, "model")                                                                        \
    X(STAGE_PLAN, "plan")

#define STAGE_ENUMERATOR(enumerator, name) enumerator,
enum stage { STAGES(STAGE_ENUMERATOR) STAGE_COUNT };

/* False if no stage has this name. */
bool stage_from_name(const char *name, enum stage *stage);

struct unit {
    struct arena *arena;
    struct diagnostics *diagnostics;
    struct source *source;
    bool dumps[STAGE_COUNT];
    bool is_for_editor; /* plain C gets a model too, and `clang` stays open; see inquiry.h */
    struct clang *clang;
    struct span tokens; /* directives after the last token hang on `tokens.end` */
    LIST(struct directive *) directives;
    LIST(struct expansion *) expansions; /* those that give no token too */
    struct table macros; /* every name that is ever a macro, to its last struct macro */

    LIST(struct construct *) constructs; /* in the order of their keywords */
    LIST(struct monitor *) monitors;
    LIST(struct function *) functions; /* of every role, outside system headers */
    LIST(struct node *) globals;       /* NODE_DECLARATION of each file-scope variable */
    LIST(struct node *) operands;      /* NODE_UNEVALUATED of each other expression at file scope */
    LIST(struct symbol *) symbols;     /* all that the user's files declare */
    struct table file_scope; /* ordinary names of the user and the system, to the first symbol;
                                the functions NAME_entry that monc generates are not in it */
};

/* Each underlines the span, and names the macro that it came from. */
void report_error(struct unit *unit, struct span span, const char *format, ...) PRINTF_LIKE(3);
void report_warning(struct unit *unit, enum warning warning, struct span span, const char *format,
                    ...) PRINTF_LIKE(4);
void report_note(struct unit *unit, struct span span, const char *format, ...) PRINTF_LIKE(3);
void report_remark(struct unit *unit, struct span span, const char *format, ...) PRINTF_LIKE(3);

/* An error just after `previous`, which suggests writing `missing` there. */
void report_missing(struct unit *unit, struct token *previous, const char *missing,
                    const char *format, ...) PRINTF_LIKE(4);

#endif
