#include "instrument/assembly.h"

#include "support/system.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* For x86-64, without the suffix for a size, and for AArch64. */
static const char *const register_instructions[] = {
    "add",  "and", "asr",   "bsf", "bsr", "bswap", "clz", "dec", "eor", "imul",  "inc",   "isb",
    "lsl",  "lsr", "lzcnt", "mov", "mul", "neg",   "nop", "not", "or",  "orr",   "pause", "popcnt",
    "rbit", "rep", "rev",   "rol", "ror", "sar",   "shl", "shr", "sub", "tzcnt", "xor",   "yield"};

static bool is_register_instruction(const char *word, size_t length) {
    for (size_t i = 0; i < COUNT_OF(register_instructions); i++) {
        size_t stem = strlen(register_instructions[i]);
        bool has_suffix = length == stem + 1 && strchr("bwlq", word[stem]);
        if ((length == stem || has_suffix) && strncmp(word, register_instructions[i], stem) == 0)
            return true;
    }
    return false;
}

/* A register, a number, or one of the statement's own operands. */
static bool is_register_operand(const char *operand) {
    if (*operand == '%') return !strpbrk(operand, "(:");
    return *operand == '$' || *operand == '#' || strcmp(operand, "nop") == 0;
}

static bool is_harmless_line(char *line, bool *has_operands) {
    char *rest, *word = strtok_r(line, " ,", &rest);
    if (!word) return true;
    if (!is_register_instruction(word, strlen(word))) return false;
    while ((word = strtok_r(NULL, " ,", &rest))) {
        *has_operands = true;
        if (!is_register_operand(word)) return false;
    }
    return true;
}

/* Joins the string literals at `*at`, with a semicolon for each new line. */
static char *read_literals(const char **at) {
    char *joined = resize(NULL, strlen(*at) + 1), *to = joined;
    const char *from = *at;
    while (*from == '"') {
        for (from++; *from && *from != '"'; from++) {
            bool is_escape = *from == '\\';
            from += is_escape;
            *to++ = (char)(!is_escape ? *from : *from == 'n' ? ';' : *from == 't' ? ' ' : '?');
        }
        for (from += *from == '"'; isspace((unsigned char)*from);) from++;
    }
    *to = '\0';
    *at = from;
    return joined;
}

/* A constraint is a literal before an operand in parentheses; a clobber has no operand. */
static bool may_have_memory_operand(const char *operands) {
    bool may = false;
    while (!may && (operands = strchr(operands, '"'))) {
        char *constraint = read_literals(&operands);
        may = *operands == '(' && constraint[strspn(constraint, "=+&%rqabcdSDinIJKN0123456789")];
        free(constraint);
    }
    return may;
}

bool assembly_is_harmless(const char *statement) {
    const char *at = strchr(statement, '"');
    if (!at) return false;
    char *code = read_literals(&at), *rest;
    bool is_harmless = true, has_operands = false;
    for (char *line = strtok_r(code, ";", &rest); line; line = strtok_r(NULL, ";", &rest))
        is_harmless &= is_harmless_line(line, &has_operands);
    free(code);
    return is_harmless && !(has_operands && may_have_memory_operand(at));
}
