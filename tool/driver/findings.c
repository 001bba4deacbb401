#include "driver/findings.h"

#include "driver/report.h"

#include <regex.h>
#include <stdlib.h>
#include <string.h>

/* What follows the path in `FILE:LINE[:COLUMN[-END]]: LEVEL: TEXT`. Only the translator, with
 * --ranges, prints an end. The C compiler's column is one in generated C, and is dropped. */
static const char place_pattern[] =
    ":([0-9]+)(:([0-9]+)(-([0-9]+))?)?: (fatal error|error|warning|remark|note): ";
enum { PART_LINE = 1, PART_COLUMN = 3, PART_END = 5, PART_LEVEL = 6, PART_COUNT };

/* As in [-Wformat=], [-Werror=monc-escape] and clang's [-Werror,-Wunused]. */
static const char warning_pattern[] = " \\[-W(error=|error,-W)?([^]= ]+)=?[0-9]*]$";
enum { PART_WARNING = 2 };

/* The text that a tool prints for a message without a place, or for a failure of its own. */
static const char unplaced_pattern[] = "^(monc: |[^ ]+: ([a-z]+ )*(error|warning): )";

struct patterns {
    regex_t place, warning, unplaced;
};

static const struct patterns *patterns(void) {
    static struct patterns compiled;
    static bool is_compiled;
    if (!is_compiled && (regcomp(&compiled.place, place_pattern, REG_EXTENDED) != 0 ||
                         regcomp(&compiled.warning, warning_pattern, REG_EXTENDED) != 0 ||
                         regcomp(&compiled.unplaced, unplaced_pattern, REG_EXTENDED) != 0))
        die("out of memory");
    is_compiled = true;
    return &compiled;
}

static const char *text_of(const char *line, regmatch_t part) {
    return part.rm_so < 0 ? ""
                          : formatted("%.*s", (int)(part.rm_eo - part.rm_so), line + part.rm_so);
}

static unsigned number_in(const char *line, regmatch_t part) {
    return (unsigned)strtoul(text_of(line, part), NULL, 10);
}

static enum finding_level level_called(const char *word) {
    if (same_word(word, "warning")) return LEVEL_WARNING;
    if (same_word(word, "remark")) return LEVEL_REMARK;
    return same_word(word, "note") ? LEVEL_NOTE : LEVEL_ERROR;
}

static void split_off_warning(struct finding *finding) {
    regmatch_t parts[PART_WARNING + 1];
    if (regexec(&patterns()->warning, finding->text, COUNT_OF(parts), parts, 0) != 0) return;
    finding->warning = text_of(finding->text, parts[PART_WARNING]);
    finding->text = formatted("%.*s", (int)parts[0].rm_so, finding->text);
}

/* Null if the line is no message with a place. */
static struct finding *parse(const char *line) {
    regmatch_t parts[PART_COUNT];
    if (regexec(&patterns()->place, line, PART_COUNT, parts, 0) != 0) return NULL;
    struct finding *finding = NEW(&command_arena, struct finding);
    finding->level = level_called(text_of(line, parts[PART_LEVEL]));
    finding->path = formatted("%.*s", (int)parts[0].rm_so, line);
    finding->line = number_in(line, parts[PART_LINE]);
    finding->end_column = number_in(line, parts[PART_END]);
    if (finding->end_column) finding->column = number_in(line, parts[PART_COLUMN]);
    finding->text = line + parts[0].rm_eo;
    split_off_warning(finding);
    return finding;
}

static bool is_known(const struct findings *findings, const struct finding *finding) {
    EACH (other, findings->placed) {
        bool same_place = other->line == finding->line && other->column == finding->column &&
                          same_word(other->path, finding->path);
        if (same_place && same_word(other->text, finding->text)) return true;
    }
    return false;
}

void findings_read(struct findings *findings, const char *output) {
    struct finding *latest = NULL;
    struct words lines = lines_of(output);
    EACH (line, lines) {
        /* gcc indents the source that it quotes, which could look like a message. */
        struct finding *finding = line[0] == ' ' ? NULL : parse(line);
        if (!finding) {
            if (regexec(&patterns()->unplaced, line, 0, NULL, 0) == 0)
                words_add(&findings->unplaced, line);
        } else if (finding->level == LEVEL_NOTE && latest) {
            PUSH(&command_arena, latest->notes, finding);
        } else {
            latest = finding;
            if (!is_known(findings, finding)) PUSH(&command_arena, findings->placed, finding);
        }
    }
}
