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
    {ARG_TRANSLATE, FORM_FLAG, "--dump=tokens --dump=shadow --dump=model --dump=plan"},
    {ARG_CHECK, FORM_LONG, "--format"},
    {ARG_QUERY, FORM_FLAG,
     "--version --help --help-hidden --target-help -dumpversion -dumpfullversion -dumpmachine "
     "-dumpspecs"},
    {ARG_QUERY, FORM_LONG, "--print-file-name --print-prog-name"},
    {ARG_QUERY, FORM_JOINED, "-print- --print- --help= --completion= --autocomplete="},
    {ARG_OUTPUT, FORM_EITHER, "-o"},
    {ARG_LANGUAGE, FORM_EITHER, "-x"},
    {ARG_STAGE, FORM_FLAG, "-c -S -E -M -MM -fsyntax-only --analyze -emit-ast"},
    {ARG_DEPENDENCY, FORM_FLAG, "-MD -MMD -MP -MG -MV"},
    {ARG_DEPENDENCY, FORM_EITHER, "-MF -MT -MQ"},
    {ARG_DEPENDENCY, FORM_LONG, "-dependency-file -dependency-dot"},
    {ARG_DEPENDENCY, FORM_JOINED, "-Wp,-MD, -Wp,-MMD, -Wp,-M"},
    {ARG_LINK, FORM_FLAG,
     "-shared -pie -no-pie -rdynamic -s -r -nostdlib -nostartfiles -nodefaultlibs -nolibc "
     "-symbolic"},
    {ARG_LINK, FORM_JOINED,
     "-static -shared- -Wl, -fuse-ld= --ld-path= -rtlib= --rtlib= -unwindlib= --unwindlib="},
    {ARG_TARGET, FORM_FLAG, "-m32 -mx32 -mbig-endian -mlittle-endian -fsanitize=memory"},
    {ARG_TARGET, FORM_JOINED, "-mabi= -mfloat-abi= --gcc-install-dir= --gcc-triple="},
    {ARG_TARGET, FORM_LONG,
     "--sysroot --target -target -specs --specs --gcc-toolchain --config -arch -resource-dir"},
    {ARG_TARGET, FORM_EITHER, "-B"},
    {ARG_LISTING, FORM_FLAG, "-C -CC -P -dM -dD -dN -dI -dU -frewrite-includes"},
    {ARG_LISTING, FORM_LONG, "--dump"},
    {ARG_COMPILE, FORM_FLAG, "-H -v -### -pipe -p -pg --coverage -emit-llvm"},
    {ARG_COMPILE, FORM_LONG,
     "--param -Xassembler -Xanalyzer --analyzer-output -mllvm -mmlir -aux-info -wrapper -dumpbase "
     "-dumpbase-ext -dumpdir -serialize-diagnostics -gen-cdb-fragment-path"},
    {ARG_COMPILE, FORM_EITHER, "-MJ"},
    {ARG_COMPILE, FORM_JOINED,
     "-Wa, -g -save-temps -fdiagnostics- -fno-diagnostics- -fcolor-diagnostics "
     "-fno-color-diagnostics -fdump- -fopt-info -ftime- -fstack-usage -fcallgraph-info "
     "-ftest-coverage -fsave-optimization-record -foptimization-record-"},
    {ARG_PREPROCESS, FORM_FLAG,
     "-ansi -pthread -nostdinc -nostdlibinc -nobuiltininc -undef -trigraphs -traditional-cpp "
     "-remap -I-"},
    {ARG_PREPROCESS, FORM_EITHER,
     "-I -D -U -A -F -include-pch -include -imacros -iquote -isystem-after -isystem -idirafter "
     "-isysroot -iprefix -iwithprefixbefore -iwithprefix -iwithsysroot -imultilib -imultiarch "
     "-iframeworkwithsysroot -iframework -ivfsoverlay -cxx-isystem -stdlib++-isystem"},
    {ARG_PREPROCESS, FORM_LONG,
     "-Xpreprocessor -Xclang --std --machine -meabi -mthread-model -vfsoverlay --embed-dir "
     "--system-header-prefix --no-system-header-prefix -fmodules-user-build-path"},
    {ARG_PREPROCESS, FORM_JOINED, "-std= -O --optimize --machine- -Wp, -f -m"},
    {ARG_WARNING, FORM_FLAG, "-w"},
    {ARG_WARNING, FORM_JOINED, "-W -pedantic --pedantic"},
    {ARG_LINK, FORM_LONG, "-Tbss -Tdata -Ttext -Xlinker -rpath -u -e --entry"},
    {ARG_LINK, FORM_EITHER, "-l -L -T -z"},
    /* Of other languages and systems. All that matters is that the next word is no input. */
    {ARG_UNKNOWN, FORM_LONG,
     "-G -J -b -Hd -Hf -Xf --stdlib -framework -Xarch_host -Xarch_device -Xopenmp-target "
     "-Xcuda-fatbinary -Xcuda-ptxas -Xoffload-linker -module-dependency-dir -dsym-dir "
     "-iapinotes-modules -working-directory -ccc-gcc-name -ccc-install-dir"},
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
    {"--syntax-only", "-fsyntax-only"},
    {"--dependencies", "-M"},
    {"--user-dependencies", "-MM"},
    {"--write-dependencies", "-MD"},
    {"--write-user-dependencies", "-MMD"},
    {"--print-missing-file-dependencies", "-MG"},
    {"--include-directory", "-I"},
    {"--include-directory-after", "-idirafter"},
    {"--include-barrier", "-I-"},
    {"--include-prefix", "-iprefix"},
    {"--include-with-prefix", "-iwithprefix"},
    {"--include-with-prefix-after", "-iwithprefix"},
    {"--include-with-prefix-before", "-iwithprefixbefore"},
    {"--no-standard-includes", "-nostdinc"},
    {"--define-macro", "-D"},
    {"--undefine-macro", "-U"},
    {"--assert", "-A"},
    {"--include", "-include"},
    {"--imacros", "-imacros"},
    {"--ansi", "-ansi"},
    {"--trigraphs", "-trigraphs"},
    {"--traditional-cpp", "-traditional-cpp"},
    {"--comments", "-C"},
    {"--comments-in-macros", "-CC"},
    {"--no-line-commands", "-P"},
    {"--trace-includes", "-H"},
    {"--verbose", "-v"},
    {"--pipe", "-pipe"},
    {"--debug", "-g"},
    {"--profile", "-p"},
    {"-coverage", "--coverage"},
    {"--save-temps", "-save-temps"},
    {"--dumpbase", "-dumpbase"},
    {"--dumpbase-ext", "-dumpbase-ext"},
    {"--dumpdir", "-dumpdir"},
    {"--serialize-diagnostics", "-serialize-diagnostics"},
    {"--vfsoverlay", "-vfsoverlay"},
    {"--no-warnings", "-w"},
    {"--prefix", "-B"},
    {"--for-assembler", "-Xassembler"},
    {"--for-linker", "-Xlinker"},
    {"--force-link", "-u"},
    {"--library-directory", "-L"},
    {"--no-standard-libraries", "-nostdlib"},
    {"--shared", "-shared"},
    {"--pie", "-pie"},
    {"--static", "-static"},
    {"--static-pie", "-static"},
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
