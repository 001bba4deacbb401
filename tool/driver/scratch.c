#include "driver/scratch.h"

#include "driver/files.h"
#include "driver/interrupt.h"
#include "driver/report.h"

#include <stdlib.h>
#include <unistd.h>

static struct words temporaries;

void remove_tree(const char *path) {
    if (unlink(path) == 0) return;
    struct words entries = files_in(path, "");
    for (size_t i = 0; i < entries.count; i++) remove_tree(entries.items[i]);
    rmdir(path);
}

void scratch_remove_all(void) {
    for (size_t i = 0; i < temporaries.count; i++) remove_tree(temporaries.items[i]);
}

static const char *remove_at_exit(const char *path) {
    if (temporaries.count == 0) atexit(scratch_remove_all);
    words_add(&temporaries, path);
    return path;
}

static const char *make_root(void) {
    interrupt_defer();
    const char *chosen = getenv("TMPDIR");
    /* Like gcc, pass over a TMPDIR that cannot be used. */
    const char *parent = chosen && access(chosen, W_OK | X_OK) == 0 ? path_resolved(chosen) : NULL;
    if (!parent) parent = "/tmp";
    char *root = formatted("%s/monc-XXXXXX", parent);
    if (!mkdtemp(root)) die_of_errno("create a temporary directory in", parent);
    return remove_at_exit(root);
}

const char *scratch_path(const char *name) {
    static const char *root;
    static unsigned count;
    if (!root) root = make_root();
    const char *path = formatted("%s/%u/%s", root, count++, name);
    if (!make_directories(path_directory(path))) die_of_errno("create", path);
    return path;
}

const char *scratch_file_beside(const char *path) {
    interrupt_defer();
    char *temporary = formatted("%s.monc-XXXXXX", path_directory(path));
    int descriptor = mkstemp(temporary);
    if (descriptor < 0) return NULL;
    close(descriptor);
    return remove_at_exit(temporary);
}
