#include "front/rewording.h"

#include "front/syntax.h"
#include "support/buffer.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_COMPARED = 40 };

/* 'typeof (count)' (aka 'int') becomes 'int'; any other type keeps its first spelling. */
static const char *add_type(struct unit *unit, struct buffer *plain, const char *text) {
    const char *end = strchr(text + 1, '\'');
    if (!end) end = text + strlen(text) - 1;
    char *type = arena_copy(unit->arena, text, (size_t)(++end - text));
    const char *aka_end = starts_with(end, " (aka '") ? strstr(end, "')") : NULL;
    const char *aka = end + strlen(" (aka ");
    if (aka_end && strstr(type, "typeof"))
        type = arena_copy(unit->arena, aka, (size_t)(aka_end + 1 - aka));
    char *place = strstr(type, " at <monc shadow>");
    if (place && strchr(place, ')'))
        memmove(place, strchr(place, ')'), strlen(strchr(place, ')')) + 1);
    EACH (monitor, unit->monitors) {
        const char *tag = arena_format(unit->arena, "'struct %s", monitor->name);
        if (starts_with(type, tag) && strchr(" '", type[strlen(tag)]))
            type = arena_format(unit->arena, "'%s", type + strlen("'struct "));
    }
    buffer_put(plain, strcmp(type, "'_Bool'") == 0 ? "'bool'" : type);
    return aka_end ? aka_end + 2 : end;
}

const char *tidied(struct unit *unit, const char *text) {
    struct buffer plain = {.arena = unit->arena};
    while (*text) {
        if (*text == '\'')
            text = add_type(unit, &plain, text);
        else
            buffer_add(&plain, text++, 1);
    }
    return buffer_text(&plain);
}

const struct type *receiver_before(const struct token *name) {
    const struct token *receiver = name - 2;
    while (token_is(receiver, "]")) receiver = receiver->match - 1;
    const struct type *type =
        is_member_name(name) && receiver->symbol ? receiver->symbol->type : NULL;
    while (type && (type->kind == TYPE_POINTER || type->kind == TYPE_ARRAY)) type = type->target;
    return type;
}

static size_t edit_distance(const char *a, const char *b) {
    size_t row[LONGEST_COMPARED + 1];
    size_t length = strlen(b);
    if (length > LONGEST_COMPARED) return SIZE_MAX;
    for (size_t j = 0; j <= length; j++) row[j] = j;
    for (size_t i = 0; a[i]; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t best =
                diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j - 1]));
            diagonal = row[j];
            if (row[j] + 1 < best) best = row[j] + 1;
            row[j] = row[j - 1] + 1 < best ? row[j - 1] + 1 : best;
        }
    }
    return row[length];
}

struct guess {
    const struct token *written;
    const char *name;
    size_t distance;
};

static struct guess start_guess(const struct token *written) {
    size_t length = strlen(written->text);
    return (struct guess){written, .distance = length < 3 ? 1 : (length + 2) / 3 + 1};
}

static void consider(struct guess *guess, const char *name) {
    size_t distance =
        token_is(guess->written, name) ? SIZE_MAX : edit_distance(guess->written->text, name);
    if (distance < guess->distance) *guess = (struct guess){guess->written, name, distance};
}

static void report_with_guess(struct unit *unit, struct token *token, const char *text,
                              struct guess guess) {
    if (!guess.name) {
        report_error(unit, span_of(token), "%s", text);
        return;
    }
    report_error(unit, span_of(token), "%s; did you mean '%s'?", text, guess.name);
    suggest(unit->diagnostics, guess.name);
}

static bool say(struct unit *unit, struct token *token, const char *text) {
    report_error(unit, span_of(token), "%s", text);
    return true;
}

static bool is_condition(const struct token *token) {
    return token->symbol && type_element(token->symbol->type)->kind == TYPE_CONDITION;
}

static bool missing_member(struct unit *unit, struct complaint complaint) {
    const struct type *receiver = receiver_before(complaint.token);
    struct guess guess = start_guess(complaint.token);
    if (!starts_with(complaint.text, "no member named")) return false;
    if (strstr(complaint.text, "in 'condition'"))
        return say(unit, complaint.token,
                   arena_format(unit->arena,
                                "a condition has no operation '%s'; it has wait, wait_for, signal, "
                                "signal_all, empty, waiting and min_rank",
                                complaint.token->text));
    if (!receiver || !receiver->monitor) return false;
    struct buffer entries = {.arena = unit->arena};
    EACH (function, receiver->monitor->functions) {
        if (function->role != ROLE_ENTRY) continue;
        consider(&guess, function->name);
        buffer_format(&entries, "%s%s", entries.length ? ", " : "", function->name);
    }
    report_with_guess(unit, complaint.token,
                      arena_format(unit->arena, "monitor '%s' has no entry '%s'",
                                   receiver->monitor->name, complaint.token->text),
                      guess);
    if (token_in(complaint.token, "init destroy"))
        report_note(unit, span_of(receiver->monitor->token),
                    "a single instance sets itself up at its first call, and is never destroyed");
    else if (!guess.name && entries.length)
        report_note(unit, span_of(receiver->monitor->token), "its entries are: %s", entries.bytes);
    return true;
}

/* wait(c), where a system header has declared some other wait. */
static bool operation_as_function(struct unit *unit, struct complaint complaint) {
    struct token *token = complaint.token;
    struct token *call = token_is(token + 1, "(") ? token
                         : token_is(token, ")")   ? token->match - 1
                         : token->enclosing       ? token->enclosing - 1
                                                  : NULL;
    if (!call || !token_in(call, "wait signal") || is_member_name(call) || !complaint.function ||
        !complaint.function->monitor)
        return false;
    struct token *operand = call + 2 + token_is(call + 2, "&");
    const struct symbol *member = table_get(&complaint.function->monitor->names, operand->text);
    if (!member || type_element(member->type)->kind != TYPE_CONDITION) return false;
    const char *form = arena_format(unit->arena, "%s.%s()", operand->text, call->text);
    report_error(unit, (struct span){call, token_after(call + 1)},
                 "an operation on a condition is written '%s'", form);
    suggest(unit->diagnostics, form);
    return true;
}

static bool condition_as_value(struct unit *unit, struct complaint complaint) {
    struct token *token = complaint.token;
    if (!strstr(complaint.text, "'condition'") || strstr(complaint.text, "member reference") ||
        token_is(token, "condition"))
        return false;
    if (is_condition(token) && token[-2].construct && token[-2].construct->kind == CONSTRUCT_AWAIT)
        return say(unit, token,
                   arena_format(
                       unit->arena,
                       "'%s' takes a test of the state; to wait on a condition, write '%s.wait()'",
                       token[-2].text, token->text));
    return say(unit, token, "a condition is a queue of threads: it has no value to test or set");
}

static bool protected_name(struct unit *unit, struct token *name) {
    EACH (construct, unit->constructs) {
        const struct symbol *member =
            construct->monitor ? table_get(&construct->monitor->names, name->text) : NULL;
        if (member && !span_holds(construct->span, name)) {
            report_error(unit, span_of(name), "'%s' is private to monitor '%s'", name->text,
                         construct->monitor->name);
            report_note(unit, span_of(member->token),
                        "only the monitor's own functions can use it");
            return true;
        }
        const struct symbol *shared =
            construct->declaration ? construct->declaration->declarators.items[0]->symbol : NULL;
        if (!shared || !type_find_field(shared->type, name->text)) continue;
        bool is_type = construct->kind == CONSTRUCT_SHARED_TYPE;
        report_error(unit, span_of(name), "'%s' is a field of shared '%s'; name it inside %s%s%s",
                     name->text, shared->name, is_type ? "a region" : "'region ",
                     is_type ? "" : shared->name, is_type ? " on such an object" : "'");
        return true;
    }
    return false;
}

static bool missing_header(struct unit *unit, struct complaint complaint) {
    static const struct {
        const char *names, *header;
    } headers[] = {
        {"semaphore binary_semaphore", "monc/semaphore.h"},
        {"bool true false", "stdbool.h"},
        {"NULL size_t", "stddef.h"},
        {"int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t", "stdint.h"},
        {"FILE stdin stdout stderr", "stdio.h"}};
    struct token *name = complaint.token;
    if (name->symbol || name->is_system_macro || table_get(&unit->file_scope, name->text))
        return false;
    for (size_t i = 0; i < COUNT_OF(headers); i++)
        if (token_in(name, headers[i].names))
            return say(unit, name,
                       arena_format(unit->arena, "'%s' needs #include <%s>", name->text,
                                    headers[i].header));
    return false;
}

/* count.wait() */
static bool operation_on_other(struct unit *unit, struct complaint complaint) {
    struct token *dot = complaint.token;
    if (!starts_with(complaint.text, "member reference base type") || !dot[-1].symbol ||
        !token_in(dot + 1, "wait wait_for signal signal_all P V"))
        return false;
    const struct symbol *operand = dot[-1].symbol;
    if (operand->type->is_semaphore)
        return say(unit, dot - 1,
                   arena_format(unit->arena,
                                "the operations on a semaphore are written P(%s) and V(%s)",
                                operand->name, operand->name));
    return say(unit, dot - 1,
               arena_format(unit->arena,
                            "'%s' is not a condition; to wait for a value, use 'await (TEST);'",
                            operand->name));
}

static bool missing_feature(struct unit *unit, struct complaint complaint) {
    struct token *name = complaint.token;
    if (name->symbol) return false;
    if (token_is(name, "entry"))
        return say(unit, name, "'entry' starts a function directly inside a monitor");
    if (token_is(name, "condition"))
        return say(unit, name, "a condition can be declared only in a monitor");
    if (token_in(name, "cobegin coend parend"))
        return say(unit, name, "statements that run together are written 'parbegin { S1 S2 }'");
    if (token_in(name, "wait signal") && is_identifier(name + 1) && token_is(name + 2, ";"))
        return say(unit, name,
                   arena_format(unit->arena, "an operation on a condition is written '%s.%s()'",
                                name[1].text, name->text));
    if (token_is(name, "region"))
        return say(unit, name, "a region is written 'region OBJECT { ... }'");
    const struct monitor *monitor = complaint.function ? complaint.function->monitor : NULL;
    if (monitor && token_is(name, "self"))
        return say(unit, name, "only a monitor type has 'self'; here, name the member alone");
    if (monitor && token_is(name, "this"))
        return say(unit, name, "there is no 'this'; inside a monitor, name the member alone");
    return false;
}

static bool undeclared_name(struct unit *unit, struct complaint complaint) {
    if (!starts_with(complaint.text, "use of undeclared identifier")) return false;
    if (protected_name(unit, complaint.token)) return true;
    struct guess guess = start_guess(complaint.token);
    EACH (symbol, unit->symbols) {
        bool is_visible = symbol->owner ? span_holds(symbol->scope, complaint.token)
                                        : symbol->token < complaint.token;
        if (is_visible && symbol->kind != SYMBOL_TAG) consider(&guess, symbol->name);
    }
    const struct monitor *monitor = complaint.function ? complaint.function->monitor : NULL;
    for (struct token *token = monitor ? monitor->span.first : NULL;
         token && token < monitor->span.end; token++)
        if (token->symbol && token->symbol->monitor == monitor) consider(&guess, token->text);
    report_with_guess(unit, complaint.token, complaint.text, guess);
    return true;
}

static bool misused_monitor_name(struct unit *unit, struct complaint complaint) {
    struct token *name = complaint.token - token_is(complaint.token, ".");
    EACH (monitor, unit->monitors) {
        if (monitor->is_type && token_is(name, monitor->name) && token_is(name + 1, "."))
            return say(
                unit, name,
                arena_format(
                    unit->arena,
                    "'%s' is a monitor type; declare an instance, as in '%s m;', and call that",
                    name->text, name->text));
        if (monitor->is_type || !token_is(name, monitor->name) || name == monitor->token ||
            !is_identifier(name + 1))
            continue;
        report_error(unit, span_of(name), "'%s' is a single instance, not a type", name->text);
        report_note(unit, span_of(monitor->token),
                    "write 'monitor type %s' to make instances of it", name->text);
        return true;
    }
    return false;
}

static bool misused_semaphore(struct unit *unit, struct complaint complaint) {
    struct token *name = complaint.token;
    if (!name->is_system_macro && name->enclosing) name = name->enclosing - 1;
    if (!name->is_system_macro || !token_in(name, "P V try_P P_for")) return false;
    if (!strstr(complaint.text, "rvalue") && !strstr(complaint.text, "generic association"))
        return false;
    const struct symbol *operand = name[2].symbol;
    if (!operand && complaint.function)
        operand = find_local(complaint.function, name[2].text, name);
    bool is_address = token_is(name + 2, "&") || (operand && operand->type->kind == TYPE_POINTER);
    return say(unit, name + 2,
               arena_format(unit->arena, "%s takes %s", name->text,
                            is_address ? "the semaphore itself, not its address"
                                       : "a semaphore or a binary_semaphore"));
}

static bool not_an_object(struct unit *unit, struct complaint complaint) {
    struct token *token = complaint.token;
    if (!strstr(complaint.text, "cannot take the address of an rvalue")) return false;
    return token[-1].construct &&
           say(unit, token, "a region needs a shared object here, not a value");
}

static bool length_from_state(struct unit *unit, struct complaint complaint) {
    if (!strstr(complaint.text, "variable length array") || !token_is(complaint.token + 1, "["))
        return false;
    for (struct token *token = complaint.token + 2; token < complaint.token[1].match; token++) {
        const struct symbol *used = token->symbol;
        if (!used || used->kind != SYMBOL_STATE) continue;
        report_error(unit, span_of(token),
                     "a member's type cannot depend on '%s', which is not a constant", used->name);
        report_note(
            unit, span_of(used->token),
            "a 'const' integer with a constant value would do, if its address is never taken");
        return true;
    }
    return false;
}

bool report_reworded(struct unit *unit, struct complaint complaint) {
    static bool (*const rewordings[])(struct unit *, struct complaint) = {
        missing_member,       operation_as_function, condition_as_value, misused_semaphore,
        misused_monitor_name, missing_header,        missing_feature,    operation_on_other,
        not_an_object,        length_from_state,     undeclared_name};
    for (size_t i = 0; i < COUNT_OF(rewordings); i++)
        if (rewordings[i](unit, complaint)) return true;
    return false;
}
