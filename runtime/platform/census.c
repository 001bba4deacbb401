/* Finds the threads of this process in Linux's /proc, also those that never used a construct.
 * The caller has disabled cancellation and saved errno. */
#define _GNU_SOURCE
#include "platform.h"

#ifdef __linux__

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

long monc_os_thread_id(void) {
    return syscall(SYS_gettid);
}

static bool read_task_file(long id, const char *name, char *text, size_t size) {
    char path[64];
    snprintf(path, sizeof path, "/proc/self/task/%ld/%s", id, name);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return false;
    ssize_t length = read(file, text, size - 1);
    close(file);
    if (length > 0) text[length] = '\0';
    return length > 0;
}

/* A main thread that has called pthread_exit stays listed, as a zombie. */
static bool is_alive(long id) {
    char status[128];
    if (!read_task_file(id, "stat", status, sizeof status)) return false;
    const char *end_of_name = strrchr(status, ')');
    return end_of_name && strncmp(end_of_name, ") Z", 3) != 0;
}

/* What getdents64 gives. opendir would allocate. */
typedef struct {
    uint64_t inode, offset;
    unsigned short size;
    unsigned char type;
    char name[];
} directory_entry;

static int accept_all(int directory, bool (*accept)(long id, int index)) {
    _Alignas(directory_entry) char entries[1024];
    int count = 0;
    long length;
    while ((length = syscall(SYS_getdents64, directory, entries, sizeof entries)) > 0) {
        for (long at = 0; at < length;) {
            const directory_entry *entry = (const void *)(entries + at);
            at += entry->size;
            long id = strtol(entry->name, NULL, 10);
            if (id == 0) continue;
            bool has_ended = count == 0 && !is_alive(id);
            if (!has_ended && !accept(id, count)) return 0;
            count++;
        }
    }
    return length == 0 ? count : 0;
}

int monc_os_all_threads(bool (*accept)(long id, int index)) {
    int directory = open("/proc/self/task", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (directory < 0) return 0;
    int count = accept_all(directory, accept);
    close(directory);
    return count;
}

enum { CALL, ADDRESS, OPERATION, VALUE, TIME_LIMIT, FIELDS };
enum { FUTEX_WAIT = 0, FUTEX_WAIT_BITSET = 9, FUTEX_COMMAND = 127, FUTEX_PRIVATE = 128 };

/* The file holds the system call that the thread is blocked in and its arguments. */
static bool read_system_call(long id, unsigned long fields[FIELDS]) {
    char text[256];
    if (!read_task_file(id, "syscall", text, sizeof text)) return false;
    char *rest = text;
    for (int i = 0; i < FIELDS; i++) fields[i] = strtoul(rest, &rest, 0);
    return rest != text;
}

bool monc_os_find_wait(long id, monc_os_wait *wait) {
    unsigned long fields[FIELDS];
    if (!read_system_call(id, fields) || fields[CALL] != SYS_futex || fields[TIME_LIMIT])
        return false;
    unsigned long command = fields[OPERATION] & FUTEX_COMMAND;
    /* glibc's join waits on a shared futex that holds the other thread's number. */
    long value = (long)fields[VALUE];
    bool names_thread = !(fields[OPERATION] & FUTEX_PRIVATE) && is_alive(value);
    *wait = (monc_os_wait){fields[ADDRESS], names_thread ? value : 0};
    return command == FUTEX_WAIT || command == FUTEX_WAIT_BITSET;
}

/* Every libc's join waits on a word near the start of the other thread's descriptor. */
bool monc_os_is_join_of(monc_os_wait wait, pthread_t thread) {
#ifdef __GLIBC__
    const uintptr_t reach = 128 * sizeof(void *);
#else
    const uintptr_t reach = 12 * sizeof(void *);
#endif
    return wait.address - (uintptr_t)thread < reach;
}

/* A line of the file starts like "7f00-7f80 rw-s", where the s stands for shared. */
static bool is_in_shared_mapping(FILE *maps, uintptr_t address) {
    char *line = NULL;
    size_t size = 0;
    bool is_shared = false;
    while (getline(&line, &size, maps) > 0) {
        char *rest;
        uintptr_t start = strtoul(line, &rest, 16), end = strtoul(rest + 1, &rest, 16);
        if (start <= address && address < end) is_shared = rest[strlen(" rw-")] == 's';
    }
    free(line);
    return is_shared;
}

bool monc_os_is_shared_memory(const void *address) {
    int saved_errno = errno;
    int cancel_state = monc_os_defer_cancel();
    FILE *maps = fopen("/proc/self/maps", "re");
    bool is_shared = maps && is_in_shared_mapping(maps, (uintptr_t)address);
    if (maps) fclose(maps);
    monc_os_restore_cancel(cancel_state);
    errno = saved_errno;
    return is_shared;
}

#else

bool monc_os_is_shared_memory(const void *address) {
    (void)address;
    return false;
}

long monc_os_thread_id(void) {
    return 0;
}

int monc_os_all_threads(bool (*accept)(long id, int index)) {
    (void)accept;
    return 0;
}

bool monc_os_find_wait(long id, monc_os_wait *wait) {
    (void)id, (void)wait;
    return false;
}

bool monc_os_is_join_of(monc_os_wait wait, pthread_t thread) {
    (void)wait, (void)thread;
    return false;
}

#endif
