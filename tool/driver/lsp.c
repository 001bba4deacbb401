/* monc lsp. The server is a program of its own, since it needs libclang. */
#include "driver/compiler.h"
#include "driver/files.h"
#include "driver/layout.h"
#include "driver/report.h"
#include "driver/subcommands.h"

#include <unistd.h>

int lsp_command(struct words words) {
    /* Some editors add --stdio by themselves. */
    EACH (word, words) {
        if (!same_word(word, "--stdio")) die("'monc lsp' takes no '%s'; see 'monc --help'", word);
    }
    struct words command = {0}, compiler = compiler_without_launcher();
    /* The server changes its directory. */
    compiler.items[0] = path_absolute(path_of_program(compiler.items[0]));
    words_add_pair(&command, layout_path("libexec/monc/monc-editor"), layout_include_directory());
    words_add_all(&command, compiler);
    words_add(&command, NULL);
    execv(command.items[0], (char *const *)command.items);
    die_of_errno("run", command.items[0]);
}
