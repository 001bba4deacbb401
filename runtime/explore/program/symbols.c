#include "program/symbols.h"

#include "program/image.h"
#include "program/variables.h"
#include "run/heap.h"
#include "run/thread.h"
#include "support/numbering.h"
#include "support/system.h"

#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

/* addr2line comes with the linker. It answers one line for each line that it is sent. */
static FILE *start_addr2line(void) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) return NULL;
    char *const command[] = {"addr2line", "-e", (char *)image.path, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child;
    int error = posix_spawnp(&child, command[0], &actions, NULL, command, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (error) dprintf(STDERR_FILENO, "monc: warning: without addr2line, some lines are unknown\n");
    return fdopen(ends[0], "r");
}

/* The compiler puts its directory before a relative name; the user did not. */
static const char *as_written(const char *path) {
    static const char *directory;
    if (!directory && !(directory = get_current_dir_name())) directory = "";
    size_t length = strlen(directory);
    bool is_below = length > 0 && strncmp(path, directory, length) == 0 && path[length] == '/';
    return is_below ? path + length + 1 : path;
}

static const char *look_up_place(uintptr_t code) {
    static FILE *addr2line;
    char line[PATH_MAX + 64];
    if (!addr2line && !(addr2line = start_addr2line())) return "";
    int length = snprintf(line, sizeof line, "%zx\n", (size_t)(code - (uintptr_t)image.base));
    if (send(fileno(addr2line), line, (size_t)length, MSG_NOSIGNAL) != length ||
        !fgets(line, sizeof line, addr2line))
        return "";
    char *colon = strrchr(line, ':');
    if (!colon || colon[1] == '?' || line[0] == '?') return "";
    colon[1 + strspn(colon + 1, "0123456789")] = '\0';
    return text_format("%s", as_written(line));
}

const char *symbols_place(uintptr_t code) {
    static Numbering codes;
    static const char **places;
    if (!image_contains(code)) return "";
    bool is_new;
    uint32_t number = numbering_intern(&codes, code, &is_new);
    if (is_new || !places) {
        places = resize(places, codes.count * sizeof *places);
        places[number] = look_up_place(code);
    }
    return places[number];
}

/* What has no name gets a number, in the order in which the story meets it. */
const char *symbols_name(uintptr_t address) {
    static Numbering nameless;
    Variable variable;
    if (variables_find(address, &variable)) return variable.name;
    bool is_new;
    uint32_t number = numbering_intern(&nameless, address, &is_new) + 1;
    const Thread *owner = thread_with_stack(address);
    if (owner) return text_format("object %u on the stack of thread %d", number, owner->id);
    return text_format("%sobject %u", heap_contains(address) ? "heap " : "", number);
}

const char *symbols_value(long long value) {
    uintptr_t address = (uintptr_t)value;
    if (!image_contains(address) && !heap_contains(address) && !thread_with_stack(address))
        return text_format("%lld", value);
    return text_format("a pointer to %s", symbols_name(address));
}

bool symbols_is_integer(uintptr_t address, size_t size) {
    Variable variable;
    return variables_find(address, &variable) && variable.integer_size == size;
}
