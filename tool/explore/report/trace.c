#include "report/trace.h"

#include "support/system.h"

#include <errno.h>
#include <fnmatch.h>
#include <libgen.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_page(const char *path) {
    return fnmatch("*.html", path, 0) == 0;
}

static _Noreturn void cannot_write(const char *path, int error) {
    die("cannot write '%s': %s", path, strerror(error));
}

void trace_check_path(const char *path) {
    if (!is_page(path) && fnmatch("*.json", path, 0) != 0)
        die("'--trace' takes a name that ends in .html or .json, not '%s'", path);
    struct stat existing;
    if (stat(path, &existing) == 0 && !S_ISREG(existing.st_mode))
        die("cannot write '%s': it is not an ordinary file", path);
    char *copy = text_format("%s", path);
    if (access(dirname(copy), W_OK | X_OK) != 0) cannot_write(path, errno);
    free(copy);
}

void trace_write(const char *path) {
    char *temporary = text_format("%s.monc-%d", path, (int)getpid());
    FILE *out = fopen(temporary, "wx");
    if (!out) cannot_write(path, errno);
    (is_page(path) ? trace_write_page : trace_write_chrome)(out);
    bool failed = ferror(out);
    if (fclose(out) != 0 || failed || rename(temporary, path) != 0) {
        int error = errno;
        unlink(temporary);
        cannot_write(path, error);
    }
    free(temporary);
}
