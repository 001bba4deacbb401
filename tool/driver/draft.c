/* The compiler writes into a temporary directory, and what it has written there is copied beside
 * the destination once it has succeeded. So the old output survives even SIGKILL.
 *
 * That will not do where the output's name is itself recorded, as for coverage. Then the compiler
 * writes in place, and a copy of the old output is put back if it fails. */
#include "driver/draft.h"

#include "driver/files.h"
#include "driver/output.h"
#include "driver/report.h"
#include "driver/scratch.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static struct {
    const char *path; /* null when there is nothing to put back */
    const struct buffer *contents;
    struct stat status;
} old_output;

/* With its old time, so that make does not take it for up to date. */
static void put_old_output_back(void) {
    const char *path = old_output.path;
    struct replacement replacement;
    old_output.path = NULL;
    if (!path) return;
    mode_t mode = old_output.status.st_mode & 0777;
    struct timespec times[] = {old_output.status.st_atim, old_output.status.st_mtim};
    if (replacement_prepare(&replacement, path, old_output.contents, mode) &&
        futimens(replacement.descriptor, times) == 0)
        replacement_commit(replacement);
}

static void remember_old_output(const char *path) {
    static bool registered;
    if (lstat(path, &old_output.status) != 0 || !S_ISREG(old_output.status.st_mode)) return;
    old_output.contents = file_read(path);
    old_output.path = old_output.contents ? path : NULL;
    if (!registered) atexit(put_old_output_back);
    registered = true;
}

static bool linker_records_name(const struct argument *argument) {
    return argument->kind == ARG_LINK &&
           (strstr(argument->value, "-Map") || strstr(argument->value, "-dependency-file") ||
            strstr(argument->value, "-print-map") || same_word(argument->value, "-M"));
}

static bool name_is_recorded(struct command_line line) {
    FOR_EACH_ARGUMENT (argument, line) {
        if (argument->kind == ARG_DEPENDENCY || linker_records_name(argument)) return true;
    }
    return command_line_mentions(line, "--coverage -ftest-coverage -fprofile- -fauto-profile "
                                       "-fbranch-probabilities -gsplit-dwarf -gcodeview "
                                       "-save-temps -frecord- -grecord- -dumpbase -dumpdir");
}

/* What is wrong with any other destination, or what a link means, is left to the compiler. */
static bool can_be_replaced(const char *path) {
    struct stat status;
    if (lstat(path, &status) == 0 && !S_ISREG(status.st_mode)) return false;
    return *path_name(path) && access(formatted("%s.", path_directory(path)), W_OK) == 0;
}

static bool is_stream(const char *path) {
    struct stat status;
    return is_standard_output(path) ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

struct draft draft_start(struct command_line line, const char *destination) {
    if (is_stream(destination)) return (struct draft){scratch_path("output"), destination, false};
    if (can_be_replaced(destination) && !name_is_recorded(line))
        return (struct draft){scratch_path(path_name(destination)), destination, false};
    remember_old_output(destination);
    return (struct draft){destination, destination, true};
}

/* The compiler may have put other files beside its output, such as those of -fstack-usage. */
static void deliver_files(struct draft draft) {
    struct words files = files_in(path_directory(draft.path), "");
    for (size_t i = 0; i < files.count; i++) {
        const char *file = files.items[i];
        const char *target = formatted("%s%s", path_directory(draft.destination), path_name(file));
        struct stat status;
        struct replacement replacement;
        if (stat(file, &status) != 0 || !S_ISREG(status.st_mode)) continue;
        if (!replacement_prepare(&replacement, target, file_must_read(file),
                                 status.st_mode & 0777) ||
            !replacement_commit(replacement))
            die_of_errno("write", target);
    }
}

int draft_finish(struct draft draft, int status) {
    if (status != 0)
        put_old_output_back();
    else if (draft.is_in_place)
        old_output.path = NULL;
    else if (!is_stream(draft.destination))
        deliver_files(draft);
    else if (access(draft.path, F_OK) == 0)
        output_commit(output_prepare(draft.path, draft.destination));
    return status;
}
