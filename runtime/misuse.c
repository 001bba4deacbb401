#define _POSIX_C_SOURCE 200809L
#include "misuse.h"

#include "latch.h"
#include "platform/platform.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static monc_latch speaking;

void monc_begin_last_words(void) {
    monc_os_defer_cancel();
    monc_latch_take(&speaking);
    /* A blocked thread may hold the stream's lock. */
    if (ftrylockfile(stdout) == 0) {
        fflush(stdout);
        funlockfile(stdout);
    }
}

void monc_say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vdprintf(STDERR_FILENO, format, arguments);
    va_end(arguments);
}

static _Noreturn void fail(monc_site site, const char *what, const char *detail, const char *note) {
    monc_begin_last_words();
    monc_say("%s: %s: %s%s\n%s", site_place(site), site, what, detail, note);
    /* A test harness may catch the abort and carry on. */
    monc_latch_drop(&speaking);
    abort();
}

void monc_misuse(monc_site site, const char *what) {
    fail(site, what, "", "");
}

void monc_invariant_failed(monc_site site, const char *text) {
    fail(site, "invariant failed: ", text, "");
}

void monc_misuse_by_reentry(monc_site site, monc_site first_site) {
    fail(site, "entered again by the thread that is already inside, since ", site_place(first_site),
         "    likely causes: a callback that comes back in; a longjmp out of a function that was\n"
         "    called from inside; an exception through C that was compiled without -fexceptions\n");
}
