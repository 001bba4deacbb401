#include "lower/textbook.h"

#include <ctype.h>
#include <string.h>

static const char template[] = {
#include "textbook.inc"
};

static const char part_heading[] = "@part ";

struct part {
    const char *name;
    struct buffer text;
};

bool textbook_has_part(const char *name) {
    size_t length = strlen(name);
    for (const char *at = template; (at = strstr(at, part_heading));) {
        at += strlen(part_heading);
        if (strncmp(at, name, length) == 0 && at[length] == '\n') return true;
    }
    return false;
}

void use_feature(struct lowering *lowering, const char *feature) {
    table_set(lowering->arena, &lowering->used, feature, feature);
}

/* Bit n is set if the @if at depth n is false. */
static uint64_t follow(const struct lowering *lowering, uint64_t false_ifs, const char *line) {
    if (starts_with(line, "@if "))
        return false_ifs << 1 | !table_get(&lowering->used, line + strlen("@if "));
    if (starts_with(line, "@else")) return false_ifs ^ 1;
    return starts_with(line, "@end") ? false_ifs >> 1 : false_ifs;
}

static void use_what_is_named(struct lowering *lowering, const char *text) {
    while ((text = strstr(text, "monc_"))) {
        size_t length = 0;
        while (isalnum((unsigned char)text[length]) || text[length] == '_') length++;
        use_feature(lowering, arena_copy(lowering->arena, text, length));
        text += length;
    }
}

void put_textbook_scheme(struct lowering *lowering) {
    LIST(struct part) parts = {0};
    uint64_t false_ifs = 0;
    for (const char *at = template; *at;) {
        const char *line = arena_copy(lowering->arena, at, strcspn(at, "\n"));
        at += strlen(line) + (at[strlen(line)] != '\0');
        false_ifs = follow(lowering, false_ifs, line);
        if (starts_with(line, part_heading))
            PUSH(lowering->arena, parts,
                 (struct part){line + strlen(part_heading), {.arena = lowering->arena}});
        else if (*line != '@' && !false_ifs && parts.count)
            buffer_format(&LAST(parts).text, "%s\n", line);
    }
    use_feature(lowering, "types");
    for (size_t i = parts.count; i--;)
        if (table_get(&lowering->used, parts.items[i].name))
            use_what_is_named(lowering, buffer_text(&parts.items[i].text));
    put(lowering, "#include <monc/hide_macros.h>\n");
    for (size_t i = 0; i < parts.count; i++) {
        if (!table_get(&lowering->used, parts.items[i].name)) continue;
        output_paragraph(lowering->pen.out);
        output_put(lowering->pen.out, buffer_text(&parts.items[i].text));
    }
    put(lowering, "\n#include <monc/restore_macros.h>\n");
}
