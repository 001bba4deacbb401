#include "driver/explore_assembly.h"

#include "driver/files.h"
#include "driver/report.h"

#include <string.h>

enum { GAP_SIZE = 32 };

struct assembly {
    struct buffer code, ending;
    const char *entry_call;
    bool is_inline; /* the user wrote the current line */
    enum { NO_LITERAL, LITERAL_LABELLED, LITERAL_BEGUN } literal;
    unsigned label_count;
};

static void begin_function(struct assembly *assembly) {
    unsigned label = assembly->label_count++;
    buffer_format(&assembly->code, ".Lmonc_%u:\n%s", label, assembly->entry_call);
    buffer_format(&assembly->ending, ".section .monc_functions,\"\",%%progbits\n.quad .Lmonc_%u\n",
                  label);
}

/* With -fdata-sections, each variable has a section that is named after it. */
static bool holds_one_variable(const char *section) {
    bool is_of_constants = starts_with(section, ".rodata.str1.") ||
                           starts_with(section, ".rodata.cst") || strstr(section, "\"aM");
    /* It is in a group, of which the linker keeps one copy. */
    bool is_of_unwinder = strstr(section, ".DW.ref.") != NULL;
    if (is_of_constants || is_of_unwinder) return false;
    return starts_with(section, ".bss.") || starts_with(section, ".data.") ||
           starts_with(section, ".rodata.");
}

static void put_gap(struct assembly *assembly, struct buffer *place) {
    unsigned label = assembly->label_count++;
    buffer_format(place, ".Lmonc_%u: .zero %d\n", label, GAP_SIZE);
    buffer_format(&assembly->ending, ".section .monc_gaps,\"\",%%progbits\n.quad .Lmonc_%u, %d\n",
                  label, GAP_SIZE);
}

static void add_gap(struct assembly *assembly, const char *section) {
    buffer_format(&assembly->ending, ".section %s\n", section);
    put_gap(assembly, &assembly->ending);
}

static bool starts_with_any(const char *line, const char *const *prefixes) {
    while (*prefixes && !starts_with(line, *prefixes)) prefixes++;
    return *prefixes != NULL;
}

/* Puts a gap after each constant that is made of nothing but strings. */
static void follow_literals(struct assembly *assembly, const char *line) {
    static const char *const strings[] = {".string", ".ascii", ".asciz", NULL};
    static const char *const labels[] = {".LC", ".L.str", NULL};
    static const char *const endings[] = {".LC",   ".align", ".p2align", ".section",
                                          ".text", ".data",  ".size",    NULL};
    if (assembly->literal != NO_LITERAL && starts_with_any(line, strings)) {
        assembly->literal = LITERAL_BEGUN;
        return;
    }
    if (assembly->literal == LITERAL_BEGUN && starts_with_any(line, endings))
        put_gap(assembly, &assembly->code);
    assembly->literal = starts_with_any(line, labels) ? LITERAL_LABELLED : NO_LITERAL;
}

/* The linker would pack the strings of such a section, without their gaps. */
static bool opens_merged_strings(const char *line) {
    return starts_with(line, ".section") && strstr(line, ".rodata") && strstr(line, ".str1.");
}

static void read_line(struct assembly *assembly, const char *line) {
    line += strspn(line, " \t");
    if (!assembly->is_inline) {
        follow_literals(assembly, line);
        if (opens_merged_strings(line)) line = ".section .rodata";
    }
    buffer_format(&assembly->code, "%s\n", line);
    if (*line == '#' || *line == '/') {
        const char *comment = line + strspn(line, "#/ ");
        if (same_word(comment, "APP") || starts_with(comment, "Start of file scope inline"))
            assembly->is_inline = true;
        if (same_word(comment, "NO_APP") || starts_with(comment, "End of file scope inline"))
            assembly->is_inline = false;
    } else if (starts_with(line, ".cfi_startproc") && !assembly->is_inline) {
        begin_function(assembly);
    } else if (starts_with(line, ".section")) {
        const char *section = line + strlen(".section");
        section += strspn(section, " \t");
        if (holds_one_variable(section)) add_gap(assembly, section);
    }
}

static void add_facts(struct buffer *code, const char *facts) {
    buffer_put(code, ".section .monc_facts,\"\",%progbits\n");
    for (; *facts; facts++)
        buffer_format(code, ".byte %d\n", *facts == '\n' ? 0 : (unsigned char)*facts);
}

void assembly_complete(const char *path, bool is_aarch64, const char *facts) {
    const struct buffer *original = file_read(path);
    if (!original) die_of_errno("read", path);
    struct assembly assembly = {.code.arena = &command_arena, .ending.arena = &command_arena};
    assembly.entry_call =
        is_aarch64 ? "mov x9, x30\nbl __fentry__\nmov x30, x9\n" : "call __fentry__@PLT\n";
    char *rest, *text = formatted("%s", buffer_text(original));
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        read_line(&assembly, line);
    buffer_put(&assembly.code, buffer_text(&assembly.ending));
    add_facts(&assembly.code, facts);
    if (!buffer_write_file(&assembly.code, path)) die_of_errno("write", path);
}
