#define _POSIX_C_SOURCE 200809L
#include "walk.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static bool walk_child(const char *parent, const char *name, visitor *visit) {
    if (strcmp(name, ".") == 0 || strcmp(name, "..") == 0) return true;
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s", parent, name) >= PATH_MAX)
        return visit(parent, ENAMETOOLONG);
    return walk(path, visit);
}

static bool walk_children(const char *path, DIR *directory, visitor *visit) {
    for (;;) {
        errno = 0;
        const struct dirent *child = readdir(directory);
        if (!child) return errno == 0 || visit(path, errno);
        if (!walk_child(path, child->d_name, visit)) return false;
    }
}

bool walk(const char *path, visitor *visit) {
    struct stat status;
    if (lstat(path, &status) != 0) return visit(path, errno);
    if (S_ISREG(status.st_mode)) return visit(path, 0);
    if (!S_ISDIR(status.st_mode)) return true;

    DIR *directory = opendir(path);
    if (!directory) return visit(path, errno);
    bool goes_on = walk_children(path, directory, visit);
    closedir(directory);
    return goes_on;
}
