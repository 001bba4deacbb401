#include "driver/unwinding.h"

#include "driver/cache.h"
#include "driver/compiler.h"
#include "driver/files.h"
#include "driver/layout.h"
#include "driver/output.h"
#include "driver/scratch.h"

static bool links_with(const char *option, const char *probe, struct words target_flags) {
    struct words arguments = words_split("-w");
    words_add(&arguments, option);
    words_add_all(&arguments, target_flags);
    words_add(&arguments, probe);
    words_add_pair(&arguments, "-o", scratch_path("probe"));
    return compiler_call((struct compiler_call){arguments, true, "/dev/null"}) == 0;
}

static bool has_unwinder(struct words target_flags) {
    if (compiler_is_native(target_flags)) return true;
    struct words probe = {0};
    words_add(&probe, layout_path("lib/cmake/monc/unwinding.c"));
    const char *path = cache_path("unwinds-", target_flags, probe, "");
    const struct buffer *known = path ? file_read(path) : NULL;
    if (known) return same_word(buffer_text(known), "yes\n");
    bool links = links_with("-fexceptions", probe.items[0], target_flags);
    /* A compiler that links nothing today may be mended tomorrow. */
    bool is_settled = links || links_with("-fno-exceptions", probe.items[0], target_flags);
    if (path && is_settled) output_write(path, links ? "yes\n" : "no\n");
    return links;
}

struct words unwinding_options(struct command_line line) {
    /* A precompiled header fixes the choice, and clang refuses any other. */
    bool is_declined = command_line_mentions(line, "-ffreestanding -fno-exceptions -include-pch");
    bool unwinds = !is_declined && has_unwinder(command_line_words(line, ARG_TARGET));
    return words_split(unwinds ? "-fexceptions" : "");
}

struct command_line with_unwinding(struct command_line line) {
    struct words words = unwinding_options(line);
    words_add_all(&words, command_line_words(line, ~0U));
    return command_line_parse(words);
}
