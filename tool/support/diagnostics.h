/* Errors, warnings and notes: collected, sorted by place, and printed as gcc prints them. */
#ifndef MONC_SUPPORT_DIAGNOSTICS_H
#define MONC_SUPPORT_DIAGNOSTICS_H

#include "support/source.h"

#include <stdio.h>

#define WARNINGS(X)                                                                                \
    X(WARNING_IF_WAIT, "monc-if-wait")                                                             \
    X(WARNING_NEVER_SIGNALLED, "monc-never-signalled")                                             \
    X(WARNING_DEAD_GUARD, "monc-dead-guard")                                                       \
    X(WARNING_LOCK_ORDER, "monc-lock-order")                                                       \
    X(WARNING_NESTED_WAIT, "monc-nested-wait")                                                     \
    X(WARNING_NO_EFFECT, "monc-no-effect")                                                         \
    X(WARNING_ESCAPE, "monc-escape")

#define WARNING_ENUMERATOR(enumerator, name) enumerator,
enum warning { WARNINGS(WARNING_ENUMERATOR) WARNING_COUNT };

enum severity { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_REMARK, SEVERITY_NOTE };
enum choice { CHOICE_DEFAULT, CHOICE_YES, CHOICE_NO };

struct message {
    enum severity severity;
    struct place place;
    size_t order, arrival;
    const char *text, *suggestion;
    const char *warning; /* its name, which also ends `text`; or null */
    LIST(struct message *) notes;
};

struct diagnostics {
    struct arena *arena;
    bool color, no_warnings, warnings_are_errors;
    bool as_ranges; /* for `monc check` to read: one line each, with COLUMN-END in UTF-16 units */
    bool is_off[WARNING_COUNT];
    enum choice is_error[WARNING_COUNT];
    LIST(struct message *) messages;
    struct message *latest; /* null if it was dropped, and its notes with it */
    size_t error_count;
};

/* Takes -w or a -W flag. False if it names a monc warning that does not exist. */
bool diagnostics_take_flag(struct diagnostics *diagnostics, const char *flag);

/* A note belongs to the message before it. A second error at one place is dropped. `order` ranks
 * the message among the others. */
void diagnose(struct diagnostics *diagnostics, enum severity severity, struct place place,
              size_t order, const char *text);
void diagnose_warning(struct diagnostics *diagnostics, enum warning warning, struct place place,
                      size_t order, const char *text);

/* Shows `text` under the caret of the latest message or note, as what to write there. */
void suggest(struct diagnostics *diagnostics, const char *text);

size_t order_of_message(const struct diagnostics *diagnostics, size_t index);

/* Adds the messages that were collected apart, in `other`. */
void adopt_messages(struct diagnostics *diagnostics, const struct diagnostics *other);

void diagnostics_print(struct diagnostics *diagnostics, FILE *stream);

#endif
