/* The peer for schedules a second: the usual stress test, which runs the program on real threads
 * in a forked child each time. Link it with a program built with -Dmain=program_main. */
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#undef main
int program_main(void);

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(void) {
    double start = now();
    int runs = 0;
    for (; now() - start < 1; runs++) {
        if (fork() == 0) {
            program_main();
            _exit(0);
        }
        int status;
        if (wait(&status) < 0 || status != 0) return 1;
    }
    printf("%.0f\n", runs / (now() - start));
}
