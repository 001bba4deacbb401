#include "driver/options.h"

#include "driver/words.h"

#include <string.h>

/* The first match counts, so a spelling comes before those that are a prefix of it. */
static const struct {
    enum argument_kind kind;
    enum option_form form;
    const char *spellings;
} groups[] = {
    {ARG_MONC, FORM_FLAG, "--textbook --remarks --no-proxy"},
    {ARG_MONC, FORM_LONG, "--discipline"},
    {ARG_MONC, FORM_JOINED, "-Wmonc- -Wno-monc- -Werror=monc- -Wno-error=monc-"},
    {ARG_TRANSLATE, FORM_FLAG, "--no-lines"},
    {ARG_TRANSLATE, FORM_LONG, "--header"},
    {ARG_OUTPUT, FORM_EITHER, "-o"},
    {ARG_LANGUAGE, FORM_EITHER, "-x"},
    {ARG_STAGE, FORM_FLAG, "-c -S -E -M -MM -fsyntax-only"},
    {ARG_DEPENDENCY, FORM_FLAG, "-MD -MMD -MP -MG"},
    {ARG_DEPENDENCY, FORM_EITHER, "-MF -MT -MQ"},
    {ARG_DEPENDENCY, FORM_JOINED, "-Wp,-M"},
    {ARG_LINK, FORM_FLAG,
     "-shared -pie -no-pie -rdynamic -s -r -nostdlib -nostartfiles -nodefaultlibs -nolibc "
     "-symbolic"},
    {ARG_LINK, FORM_JOINED,
     "-static -shared- -Wl, -fuse-ld= --ld-path= -rtlib= --rtlib= -unwindlib="},
    {ARG_TARGET, FORM_FLAG, "-m32 -mx32 -mbig-endian -mlittle-endian -fsanitize=memory"},
    {ARG_TARGET, FORM_JOINED, "-mabi= -mfloat-abi="},
    {ARG_TARGET, FORM_LONG, "--sysroot --target -target -specs --specs --gcc-toolchain"},
    {ARG_TARGET, FORM_EITHER, "-B"},
    {ARG_COMPILE, FORM_FLAG, "-C -CC -P -H -v -### -pipe -p -pg"},
    {ARG_COMPILE, FORM_JOINED,
     "-Wa, -g -save-temps -fdiagnostics- -fno-diagnostics- -fcolor-diagnostics "
     "-fno-color-diagnostics -fdump- -fopt-info -ftime- -fstack-usage -fcallgraph-info "
     "-ftest-coverage"},
    {ARG_COMPILE, FORM_FLAG, "--coverage"},
    {ARG_COMPILE, FORM_LONG,
     "--param -Xassembler -mllvm -aux-info -wrapper -dumpbase -dumpbase-ext -dumpdir "
     "--serialize-diagnostics -MJ"},
    {ARG_PREPROCESS, FORM_FLAG, "-ansi -pthread -nostdinc -undef -trigraphs -traditional-cpp"},
    {ARG_PREPROCESS, FORM_EITHER,
     "-I -D -U -A -include-pch -include -imacros -iquote -isystem -idirafter -isysroot -iprefix "
     "-iwithprefixbefore -iwithprefix -imultilib -imultiarch"},
    {ARG_PREPROCESS, FORM_LONG, "-Xpreprocessor -Xclang --std"},
    {ARG_PREPROCESS, FORM_JOINED, "-std= -O --optimize -Wp, -f -m"},
    {ARG_WARNING, FORM_FLAG, "-w"},
    {ARG_WARNING, FORM_JOINED, "-W -pedantic --pedantic"},
    {ARG_LINK, FORM_EITHER, "-l -L -T -z"},
    {ARG_LINK, FORM_LONG, "-Xlinker -u -e --entry"},
};

static const struct {
    const char *spelling;
    const char *usual;
} long_spellings[] = {
    {"--output", "-o"},
    {"--language", "-x"},
    {"--compile", "-c"},
    {"--assemble", "-S"},
    {"--preprocess", "-E"},
    {"--dependencies", "-M"},
    {"--user-dependencies", "-MM"},
    {"--write-dependencies", "-MD"},
    {"--write-user-dependencies", "-MMD"},
    {"--include-directory", "-I"},
    {"--define-macro", "-D"},
    {"--undefine-macro", "-U"},
    {"--include", "-include"},
    {"--imacros", "-imacros"},
    {"--ansi", "-ansi"},
    {"--library-directory", "-L"},
    {"--shared", "-shared"},
    {"--static", "-static"},
};

static bool is_use_of(const char *word, const char *spelling, size_t length,
                      enum option_form form) {
    if (strncmp(word, spelling, length) != 0) return false;
    if (form == FORM_JOINED || form == FORM_EITHER) return true;
    return word[length] == '\0' || (form == FORM_LONG && word[length] == '=');
}

static struct option_use find_in_groups(const char *word) {
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        for (const char *spelling = groups[i].spellings; *spelling;) {
            size_t length = strcspn(spelling, " ");
            if (is_use_of(word, spelling, length, groups[i].form))
                return (struct option_use){groups[i].kind, groups[i].form,
                                           formatted("%.*s", (int)length, spelling), length};
            spelling += length + (spelling[length] == ' ');
        }
    }
    return (struct option_use){ARG_UNKNOWN, FORM_FLAG, word, strlen(word)};
}

struct option_use option_find(const char *word) {
    for (size_t i = 0; i < COUNT_OF(long_spellings); i++) {
        size_t length = strlen(long_spellings[i].spelling);
        if (!is_use_of(word, long_spellings[i].spelling, length, FORM_LONG)) continue;
        struct option_use option = find_in_groups(long_spellings[i].usual);
        if (option.form == FORM_EITHER) option.form = FORM_LONG;
        option.length = length;
        return option;
    }
    return find_in_groups(word);
}
