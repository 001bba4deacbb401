/* The thread that lets a disguised program go on from its waits. */
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

void start_server(int (*serve)(void));
void stop_server(void);
void witness(void);
void must_be_home(void);

int always = 1;
static _Thread_local int is_server;
static int (*serve_once)(void);
static pthread_t server;
static atomic_int is_stopping;
static long steps_away;

static void *serve_until_stopped(void *nothing) {
    is_server = 1;
    while (!is_stopping) {
        serve_once();
        sched_yield();
    }
    return nothing;
}

void start_server(int (*serve)(void)) {
    serve_once = serve;
    if (pthread_create(&server, NULL, serve_until_stopped, NULL) != 0) abort();
}

void stop_server(void) {
    is_stopping = 1;
    pthread_join(server, NULL);
    if (steps_away) (void)fputs("ran by proxy\n", stderr);
}

void witness(void) {
    steps_away += is_server;
}

void must_be_home(void) {
    if (is_server) abort();
}
