#include "driver/files.h"
#include "driver/layout.h"
#include "driver/report.h"
#include "driver/subcommands.h"

#include <stdio.h>
#include <strings.h>

static const struct {
    const char *name;
    int (*run)(struct words words);
} subcommands[] = {
    {"translate", translate_command}, {"cc", cc_command},         {"run", run_command},
    {"explore", explore_command},     {"config", config_command}, {"check", check_command},
    {"runtime", runtime_command},     {"format", format_command}, {"lsp", lsp_command},
};

static const char usage[] =
    "Usage:\n"
    "  monc translate FILE.mc [-o OUT.c]  translate Monitor C to C\n"
    "  monc cc [GCC ARGUMENTS]            compile and link as gcc does, .mc files too\n"
    "  monc run FILE... [-- ARGS]         build and run, with deadlock reports\n"
    "  monc explore FILE... [-- ARGS]     run under every schedule\n"
    "  monc check FILE...                 report errors and warnings, building nothing\n"
    "  monc format [-i | --check] FILE... lay out as clang-format would\n"
    "  monc lsp                           serve an editor, as a language server\n"
    "  monc config --cflags | --libs      print what gcc needs for generated C\n"
    "  monc runtime -o DIRECTORY          write the runtime as source, to ship\n"
    "  monc --help | --version\n"
    "\n"
    "Options of translate, cc, run, explore and check:\n"
    "  -I -D -U -include -std= -O -W...   as in gcc\n"
    "  --discipline=NAME   hoare, no_barging or mesa, for monitors that state none\n"
    "  --textbook          spell out the semaphore scheme; same behaviour\n"
    "  --remarks           say for each wait how it was optimised\n"
    "  --no-proxy          run every body on its caller's thread\n"
    "\n"
    "Options of translate:\n"
    "  --header OUT.h      also write declarations for plain C and C++\n"
    "  --no-lines          write no #line directives\n"
    "  --dump=STAGE        show tokens, shadow, model or plan, to debug monc\n"
    "  -MD -MMD -MF FILE   also write a make rule for OUT.c\n"
    "\n"
    "Options of check:\n"
    "  --format=FORMAT     text or sarif\n"
    "  -o FILE             where SARIF goes, in place of standard output\n"
    "\n"
    "Options of explore:\n"
    "  --starvation           also fail if a thread can wait for ever\n"
    "  --time-limit SECONDS   stop searching after this long (10)\n"
    "  --max-schedules N      stop after this many\n"
    "  --strategy NAME        auto, dpor, pct or random\n"
    "  --seed N               for the random parts of the search\n"
    "  --jobs N               search in N processes\n"
    "  --races report|explore fail at a data race, or try its orders\n"
    "  --stdin FILE           give each run this standard input\n"
    "  --replay TOKEN         repeat a failing schedule\n"
    "  --trace FILE           write the run as FILE.html or FILE.json; also for run\n"
    "\n"
    "MONC_CC names the C compiler, by default cc. See also: man monc\n";

static int print_usage(void) {
    fputs(usage, stdout);
    return 0;
}

static bool is_help(const char *word) {
    return same_word(word, "--help") || same_word(word, "-h");
}

/* In `monc cc`, the question goes to the C compiler. */
static bool asks_for_help(const char *subcommand, struct words words) {
    if (same_word(subcommand, "cc")) return false;
    for (size_t i = 0; i < words.count && !same_word(words.items[i], "--"); i++)
        if (is_help(words.items[i])) return true;
    return false;
}

static int dispatch(const char *name, struct words words) {
    for (size_t i = 0; i < COUNT_OF(subcommands); i++)
        if (same_word(name, subcommands[i].name))
            return asks_for_help(name, words) ? print_usage() : subcommands[i].run(words);
    if (is_help(name) || same_word(name, "help")) return print_usage();
    if (strcasecmp(path_suffix(name), ".mc") == 0)
        die("a subcommand must come first, as in 'monc run %s'", name);
    if (!same_word(name, "--version")) die("unknown subcommand '%s'; see 'monc --help'", name);
    puts("monc " MONC_VERSION);
    return 0;
}

/* Through a link with such a name, monc is `monc cc`. */
static bool is_compiler_name(const char *path) {
    return is_one_of(path_name(path), "cc gcc clang") || ends_with(path, "-cc");
}

int main(int argc, char **argv) {
    bool is_compiler = argc > 0 && is_compiler_name(argv[0]);
    if (argc < 2 && !is_compiler) {
        fputs(usage, stderr);
        return STATUS_WRONG_CALL;
    }
    layout_start(argv[0]);
    struct words words = {0};
    for (int i = is_compiler ? 1 : 2; i < argc; i++) words_add(&words, argv[i]);
    int status = dispatch(is_compiler ? "cc" : argv[1], words);
    if (fflush(stdout) != 0) die_of_errno("write", "standard output");
    return status;
}
