/* Plays a script of calls on a generated monitor, and prints "TRACE | RESULTS". A call that is
 * still blocked at the end has the result -1; its thread and its memory are abandoned. */
#ifndef DIRECTOR_H
#define DIRECTOR_H

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { CALL_LIMIT = 12, TRACE_LIMIT = 16384 };

struct status {
    int arrived;
    bool is_settled; /* no woken thread has yet to come back */
    int blocked;
    int length;
    const int *trace;
};

struct scene {
    void *instance;
    int (*call)(void *instance, int which, int id, int argument, atomic_int *turn);
    struct status (*look)(void *instance);
    bool is_eager;
    int count;
    struct {
        int which, argument;
    } script[CALL_LIMIT];
    atomic_int started, turn, returned, results[CALL_LIMIT];
};

static int identity(int value) {
    return value;
}

/* A call that the translator cannot see through. */
static int (*volatile opaque)(int) = identity;

static void *act(void *argument) {
    struct scene *scene = argument;
    int id = scene->started++;
    while (scene->turn != id) sched_yield();
    scene->results[id] = scene->call(scene->instance, scene->script[id].which, id,
                                     scene->script[id].argument, &scene->turn);
    scene->returned++;
    return NULL;
}

static void start_actors(struct scene *scene) {
    for (int id = 0; id < scene->count; id++) {
        pthread_t thread;
        scene->results[id] = -1;
        if (pthread_create(&thread, NULL, act, scene) != 0) abort();
        pthread_detach(thread);
    }
    scene->turn = 0;
}

/* In an eager scene each call admits the next, and the director keeps out until the last. */
static struct status direct(struct scene *scene) {
    for (;; sched_yield()) {
        if (scene->is_eager && scene->turn < scene->count) continue;
        struct status status = scene->look(scene->instance);
        scene->turn = status.arrived;
        bool is_over = status.arrived == scene->count && status.is_settled;
        if (is_over && scene->returned + status.blocked == scene->count) return status;
    }
}

static void play(struct scene plan) {
    struct scene *scene = malloc(sizeof *scene);
    if (!scene || !plan.instance) abort();
    *scene = plan;
    scene->turn = -1;
    start_actors(scene);
    struct status status = direct(scene);
    for (int i = 0; i < status.length; i++) printf("%d ", status.trace[i]);
    printf("|");
    for (int id = 0; id < scene->count; id++) printf(" %d", scene->results[id]);
    printf("\n");
}

#endif
