#include "tracer/recorder.h"

#include "report/log.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

static struct log *log_file;
static double start_time;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool is_recording;
static atomic_int thread_count;
static _Thread_local int own_number = -1;

static double microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static void stop_recording(void) {
    is_recording = false;
}

/* The space is taken now, so that a full disk cannot crash the program later. */
static void *map_log(const char *path) {
    int descriptor = open(path, O_RDWR | O_CREAT | O_EXCL, 0600);
    if (descriptor < 0) return MAP_FAILED;
    void *memory = (errno = posix_fallocate(descriptor, 0, LOG_SIZE))
                       ? MAP_FAILED
                       : mmap(NULL, LOG_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
    close(descriptor);
    return memory;
}

/* Before the program's own constructors. Its child processes record nothing. */
__attribute__((constructor(101))) static void start_recording(void) {
    const char *path = getenv(LOG_VARIABLE);
    if (!path) return;
    log_file = map_log(path);
    if (log_file == MAP_FAILED) {
        perror("monc: error: cannot record the trace");
        _exit(2);
    }
    unsetenv(LOG_VARIABLE);
    pthread_atfork(NULL, NULL, stop_recording);
    monc_trace_thread();
    start_time = microseconds();
    is_recording = true;
    errno = 0;
}

int monc_trace_new_thread(void) {
    return thread_count++;
}

void monc_trace_become(int thread) {
    own_number = thread;
}

int monc_trace_thread(void) {
    if (own_number < 0) own_number = monc_trace_new_thread();
    return own_number;
}

static void append(struct happening *happening, const char *name, const char *where,
                   const char *detail) {
    size_t size = sizeof *happening + strlen(name) + strlen(where) + strlen(detail) + 3;
    if (log_file->count == LOG_MAX_RECORDS ||
        size > LOG_SIZE - sizeof(struct log) - log_file->used) {
        log_file->is_full = true;
        stop_recording();
        return;
    }
    happening->time = microseconds() - start_time;
    char *at = mempcpy(log_file->records + log_file->used, happening, sizeof *happening);
    stpcpy(stpcpy(stpcpy(at, name) + 1, where) + 1, detail);
    atomic_signal_fence(memory_order_release);
    log_file->used += size;
    log_file->count++;
}

void monc_trace_record(monc_site site, struct happening happening) {
    if (!is_recording) return;
    happening.thread = monc_trace_thread();
    pthread_mutex_lock(&lock);
    if (is_recording)
        append(&happening, site, site + strlen(site) + 1, happening.detail ? happening.detail : "");
    pthread_mutex_unlock(&lock);
}
