/* What library functions read and write, and what is assumed of them. */
#include "cases.h"

#include <err.h>
#include <math.h>
#include <signal.h>
#include <sys/prctl.h>
#include <wchar.h>

static char text[8] = "12 ab", other[32];
static int numbers[] = {3, 1, 2};
static struct tm date;
static void change_text(void) {
    text[1] = '3';
}
static void change_tail(void) {
    text[4] = 'c';
}
static void read_other(void) {
    unknown(other[0]);
}
static void read_number(void) {
    unknown(numbers[0]);
}
static int compare(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

#define EXPECT_WITH(name, verdict, rival, call)                                                    \
    static void call_##name(void) {                                                                \
        unknown((int)(long)(call));                                                                \
    }                                                                                              \
    EXPECT(name, verdict) {                                                                        \
        RUN(call_##name, rival);                                                                   \
    }

EXPECT_WITH(printed, "data race", change_text, printf("%f %Lf %*d %s", 1., 1.L, 2, 3, text))
EXPECT_WITH(positional, "data race", change_text, printf("%2$s %1$f", 1., text))
EXPECT_WITH(as_format, "data race", change_text, fprintf(stderr, text, 0))
EXPECT_WITH(precision, "verified", change_tail, printf("%.2s %.*s %p %%s", text, 3, text, text))
EXPECT_WITH(count, "data race", read_number, printf("a%n", numbers))
EXPECT_WITH(put, "data race", change_text, puts(text))
EXPECT_WITH(written, "data race", change_text, fwrite(text, 1, 2, stdout))
EXPECT_WITH(error_text, "data race", change_text, (perror(text), 0))
EXPECT_WITH(formatted_from, "data race", change_text, snprintf(other, 9, "%s", text))
EXPECT_WITH(formatted_into, "data race", read_other, sprintf(other, "%d", 1))
EXPECT_WITH(scanned_from, "data race", change_text, sscanf(text, "%s", other))
EXPECT_WITH(scanned_into, "data race", read_number, sscanf("1", "%d", numbers))
EXPECT_WITH(not_scanned, "verified", read_number, sscanf("x", "%d", numbers))
EXPECT_WITH(converted, "data race", change_text, strtol(text, NULL, 10))
EXPECT_WITH(converted_head, "verified", change_tail, atoi(text))
EXPECT_WITH(searched, "data race", change_text, strchr(text, 'b'))
EXPECT_WITH(searched_head, "verified", change_tail, strchr(text, ' '))
EXPECT_WITH(searched_for, "data race", change_tail, strstr("haystack", text))
EXPECT_WITH(spanned, "data race", change_text, strspn(text, "0123"))
EXPECT_WITH(compared, "data race", change_tail, strcasecmp(text, "12 AB"))
EXPECT_WITH(compared_head, "verified", change_tail, strcmp(text, "2"))
EXPECT_WITH(duplicated, "data race", change_tail, strdup(text))
EXPECT_WITH(sorted, "data race", read_number, (qsort(numbers, 3, 4, compare), 0))
EXPECT_WITH(looked_up, "verified", read_number, bsearch(numbers, numbers, 1, 4, compare))
EXPECT_WITH(exponent, "data race", read_number, frexp(unknown(8), numbers))
EXPECT_WITH(date_text, "data race", read_other, strftime(other, 9, "%Y", &date))
EXPECT_WITH(own_words, "data race", call_own_words, strtok((char[]){"a b"}, " "))
EXPECT_WITH(own_date, "data race", call_own_date, localtime(&(time_t){0}))
EXPECT_WITH(reentrant, "verified", call_reentrant, gmtime_r(&(time_t){0}, &(struct tm){0}))

static char *freed(void) {
    char *volatile copy = strdup("gone");
    free(copy);
    return copy;
}
EXPECT(print_freed, "crash", "has been freed") {
    printf("%d %s\n", 1, freed());
}
EXPECT(measure_freed, "crash", "has been freed") {
    unknown((int)strcspn(freed(), "n"));
}
EXPECT(no_room_for_null, "crash", "heap block of 5") {
    strcpy(malloc(strlen(text)), text);
}
EXPECT(unterminated, "crash", "heap block of 2") {
    puts(memcpy(malloc(2), text, 2));
}
EXPECT(static_overflow, "crash", "goes outside text") {
    strcat(text, other[0] ? "" : "cde");
}
EXPECT(local_overflow, "crash", "goes outside name, which has 4 bytes") {
    char name[4];
    sprintf(name, "T%d", unknown(100));
}
EXPECT(scan_overflow, "crash", "goes outside word") {
    char word[2];
    sscanf(text, "%s", word);
}
EXPECT(scan_wrong_size, "crash", "goes outside small") {
    int small;
    sscanf(text, "%ld", (long *)&small);
}
EXPECT(sort_too_many, "crash", "goes outside numbers") {
    qsort(numbers, unknown(4), 4, compare);
}
EXPECT(fatal, "exit status", "status 3") {
    errx(3, "%s", text);
}

EXPECT(results, "verified") {
    char line[] = " a,b;;c", *rest, *end, letters[3] = "..", *made;
    assert(!strcmp(strtok(line, " ,"), "a") && !strcmp(strtok(NULL, ";"), "b"));
    assert(!strcmp(strtok(NULL, ";"), "c") && !strtok(NULL, ";") && !strtok(NULL, ";"));
    rest = strcpy(line, "x::y");
    assert(*strsep(&rest, ":") == 'x' && !*strsep(&rest, ":") && *strsep(&rest, ":") && !rest);
    assert(strtod("1.5x", &end) == 1.5 && *end == 'x' && atoll("-7") == -7);
    assert(!strcmp(strncat(strcpy(other, "a"), "bcd", 2), "abc") && !strcmp(basename("a/b"), "b"));
    assert(memccpy(other, "xy", 'x', 2) == other + 1 && !strcmp(strndup("abc", 2), "ab"));
    int number, used;
    short small;
    double real;
    assert(sscanf("12 % 7 skip 2.5 ab]c", "%d %% %hd %*s %lf %2c%[]c]%n", &number, &small, &real,
                  letters, other, &used) == 5);
    assert(number == 12 && small == 7 && real == 2.5 && !strcmp(letters, "ab") && used == 20);
    assert(!strcmp(other, "]c") && sscanf(" ", "%d", &number) == EOF);
    assert(sscanf("1 x", "%d %d", &number, &used) == 1 && sscanf("b1", "a%d", &number) == 0);
    assert(asprintf(&made, "%s%ls", "a", L"b") == 2 && !strcmp(made, "ab"));
    assert(gmtime(&(time_t){86400})->tm_mday == 2 && sqrt(unknown(4)) == 2);
    qsort(numbers, 3, sizeof *numbers, compare);
    assert(numbers[0] == 1 && numbers[2] == 3);
    assert((__int128)unknown(6) / unknown(3) == 2 && __builtin_popcount(unknown(3)) == 2);
}

EXPECT(unknown_function, "incomplete", "the program calls wcslen, which") {
    unknown((int)wcslen(L"a" + unknown(0)));
}
EXPECT(unknown_mathematics, "incomplete", "calls gamma") {
    unknown((int)gamma(unknown(3)));
}
EXPECT(arguments, "verified", "note: the program reads its arguments") {
}
EXPECT(environment, "verified", "note: the program reads its environment") {
    unknown(!getenv("HOME"));
}
EXPECT(no_input, "incomplete", "calls scanf, which reads standard input") {
    scanf("%d", numbers);
}

/* ---- Signals and names ---- */

static void on_signal(int number) {
    abort();
}
static void name_itself(void) {
    char name[16];
    sigset_t mask;
    assert(pthread_sigmask(SIG_SETMASK, NULL, &mask) == 0 && sigismember(&mask, SIGINT));
    assert(pthread_setname_np(pthread_self(), "far too long for Linux") == ERANGE);
    assert(pthread_setname_np(pthread_self(), "worker") == 0);
    assert(prctl(PR_GET_NAME, name) == 0 && strcmp(name, "worker") == 0);
    sched_yield();
}
static void set_up(void) {
    struct sigaction action = {.sa_handler = on_signal}, old;
    assert(signal(SIGSEGV, SIG_IGN) == SIG_DFL && signal(SIGKILL, SIG_IGN) == SIG_ERR);
    assert(sigaction(SIGSEGV, &action, &old) == 0 && old.sa_handler == SIG_IGN);
    sigemptyset(&action.sa_mask), sigaddset(&action.sa_mask, SIGINT);
    assert(sigprocmask(SIG_BLOCK, &action.sa_mask, NULL) == 0);
}
EXPECT(settings, "verified", "none was delivered") {
    set_up(), RUN(name_itself, name_itself);
}
EXPECT(race_after_settings, "data race") {
    set_up(), RUN(change_text, change_text);
}
EXPECT(crash_after_settings, "crash", "null pointer") {
    set_up(), *(int *)(long)unknown(0) = 1;
}
EXPECT(raised, "incomplete", "calls raise") {
    set_up(), raise(SIGSEGV);
}
