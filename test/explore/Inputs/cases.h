/* For the files that check-cases.py runs. EXPECT(name, "verdict", "text") { ... } is a program of
 * its own, whose report must have that verdict and contain that text. */
#include "tasks.h"

static struct {
    const char *title;
    Task *body;
} cases[128];
static int total_cases;

#define EXPECT(name, ...)                                                                          \
    static void case_##name(void);                                                                 \
    __attribute__((constructor)) static void add_##name(void) {                                    \
        cases[total_cases].body = case_##name;                                                     \
        cases[total_cases++].title = #name;                                                        \
    }                                                                                              \
    static void case_##name(void)

/* An optimiser may remove what such a case does wrong. */
#define EXPECT_UNOPTIMISED EXPECT

int main(int argc, char **argv) {
    for (int i = 0; i < total_cases; i++)
        if (strcmp(cases[i].title, argv[argc - 1]) == 0) return cases[i].body(), 0;
    return 99;
}

/* A value that no compiler knows. */
static inline int unknown(int value) {
    volatile int copy = value;
    return copy;
}

static inline pthread_t spawn(void *(*function)(void *), void *argument) {
    pthread_t thread;
    pthread_create(&thread, NULL, function, argument);
    return thread;
}
