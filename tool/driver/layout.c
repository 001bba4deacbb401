#include "driver/layout.h"

#include "driver/files.h"
#include "driver/report.h"

#include <unistd.h>

static const char *called_as = "monc";

void layout_start(const char *program) {
    if (program) called_as = program;
}

static const char *own_executable(void) {
    const char *path = path_resolved("/proc/self/exe");
    const char *searched = path ? NULL : path_of_program(called_as);
    if (searched) path = path_resolved(searched);
    if (!path) die("cannot find where '%s' is installed", called_as);
    return path;
}

const char *layout_path(const char *part) {
    const char *prefix = path_resolved(formatted("%s..", path_directory(own_executable())));
    const char *path = formatted("%s/%s", prefix, part);
    if (access(path, F_OK) != 0) die("this installation is incomplete: '%s' is missing", path);
    return path;
}

const char *layout_include_directory(void) {
    return layout_path("share/monc/include");
}
