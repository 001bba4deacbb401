#define _GNU_SOURCE
#include "driver/replacement.h"

#include "driver/files.h"
#include "driver/interrupt.h"
#include "driver/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

/* Such a file can be given a name only through /proc. */
static int open_unnamed(const char *directory) {
#ifdef O_TMPFILE
    if (access("/proc/self/fd", X_OK) == 0)
        return open(directory, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
#endif
    (void)directory;
    return -1;
}

static bool write_all(int descriptor, const struct buffer *contents) {
    for (size_t done = 0; done < contents->length;) {
        ssize_t written = write(descriptor, contents->bytes + done, contents->length - done);
        if (written < 0) return false;
        done += (size_t)written;
    }
    return true;
}

bool replacement_prepare(struct replacement *replacement, const char *target,
                         const struct buffer *contents, mode_t mode) {
    interrupt_defer();
    int descriptor = open_unnamed(formatted("%s.", path_directory(target)));
    const char *temporary = descriptor < 0 ? scratch_file_beside(target) : NULL;
    if (temporary) descriptor = open(temporary, O_WRONLY | O_CLOEXEC);
    if (descriptor < 0 || !write_all(descriptor, contents)) return false;
    /* Some file systems have no modes. */
    (void)fchmod(descriptor, mode);
    *replacement = (struct replacement){target, descriptor, temporary};
    return true;
}

static bool give_name(int descriptor, const char *name) {
    const char *path = formatted("/proc/self/fd/%d", descriptor);
    return linkat(AT_FDCWD, path, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
}

bool replacement_commit(struct replacement replacement) {
    const char *temporary = replacement.temporary;
    if (!temporary) {
        if (give_name(replacement.descriptor, replacement.target))
            return close(replacement.descriptor) == 0;
        /* A link cannot replace a file; a rename can. */
        temporary = errno == EEXIST ? scratch_file_beside(replacement.target) : NULL;
        if (!temporary || unlink(temporary) != 0 || !give_name(replacement.descriptor, temporary))
            return false;
    }
    return close(replacement.descriptor) == 0 && rename(temporary, replacement.target) == 0;
}
