#include "report.mh"

#include <stdio.h>
#include <string.h>

monitor Report {
    struct counts sum;
    int failed;
    bool is_finished;

    entry void add(struct counts counts) {
        sum.files += counts.files;
        sum.lines += counts.lines;
        sum.words += counts.words;
        sum.bytes += counts.bytes;
    }

    /* strerror may use one buffer for all threads; inside the monitor that is safe. */
    entry void add_failure(const char *path, int error) {
        fprintf(stderr, "wordcount: %s: %s\n", path, strerror(error));
        failed++;
    }

    entry void finish(void) {
        is_finished = true;
    }

    entry bool is_finished_within(double ms) {
        return await_for (is_finished, ms);
    }

    entry struct counts totals(void) {
        return sum;
    }

    entry int failures(void) {
        return failed;
    }
}
