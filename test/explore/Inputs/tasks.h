/* What most plain C tests need. RUN(f, g) runs each function on a thread, and joins them. */
#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <monc/check.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef void Task(void);

static void *run_task(void *task) {
    (*(Task **)task)();
    return NULL;
}

static inline void run_tasks(Task **tasks) {
    pthread_t threads[16];
    int count = 0;
    for (; tasks[count]; count++) pthread_create(&threads[count], NULL, run_task, &tasks[count]);
    for (int i = 0; i < count; i++) pthread_join(threads[i], NULL);
}

#define RUN(...) run_tasks((Task *[]){__VA_ARGS__, NULL})

/* One build serves several cases, each chosen by the program's argument. */
#define CASE(name) if (strcmp(argv[1], name) == 0)
