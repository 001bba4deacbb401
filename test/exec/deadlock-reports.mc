// A program whose threads are all blocked for good says who waits for what, and aborts. The cases
// run side by side, since each report takes a moment.
/* RUN: monc cc %s -o %t && monc cc --textbook %s -o %t.textbook
 * RUN: check() { MONC_DEADLOCK=1 %status $2 timeout 60 $1 $3 2>&1 | FileCheck --check-prefix=$3 %s; }; \
 * RUN: for program in %t %t.textbook; do jobs=; \
 * RUN:   for name in CYCLE WAITS JOIN; do check $program 134 $name & jobs="$jobs $!"; done; \
 * RUN:   for name in SLEEPS READS TIMED; do check $program 0 $name & jobs="$jobs $!"; done; \
 * RUN:   for job in $jobs; do wait $job || exit 1; done; done
 * RUN: %status 134 timeout 60 monc run %s -- JOIN 2>&1 | FileCheck --check-prefix=JOIN %s
 */
#include "Inputs/harness.h"
#include <monc/semaphore.h>

enum { LONGER_THAN_A_REPORT_MS = 2500 };

typedef shared int Fork;

// CYCLE: deadlock
// CYCLE-DAG: deadlock-reports.mc:[[#@LINE+10]]: thread {{.}} waits to enter forks[1 - me]
// CYCLE-DAG: holds forks[me], entered at {{.*}}deadlock-reports.mc:[[#@LINE+6]]
// CYCLE-DAG: cycle: thread [[FIRST:.]] -> thread {{.}} -> thread [[FIRST]]
static void cycle(void) {
    Fork forks[2];
    atomic_int holds[2] = {0};
    parfor (int me = 0; me < 2; me++) {
        region forks[me] {
            holds[me] = true;
            until_set(&holds[1 - me]);
            region forks[1 - me] {}
        }
    }
}

monitor Box {
    int count;
    condition filled;
    // WAITS: deadlock
    // WAITS-DAG: deadlock-reports.mc:[[#@LINE+2]]: thread {{.}} waits on Box.filled
    // JOIN: deadlock-reports.mc:[[#@LINE+1]]: thread {{.}} waits on Box.filled
    entry void take(void) { if (count == 0) filled.wait(); }
    // WAITS-DAG: deadlock-reports.mc:[[#@LINE+1]]: thread {{.}} waits in Box{{.*}}count > 1
    entry void take_two(void) when (count > 1) {}
    entry void nap(void) { filled.wait_for(LONGER_THAN_A_REPORT_MS, 1); }
    entry void fill(void) { count++; filled.signal(); }
}

static void waits(void) {
    semaphore nothing = 0;
    parbegin {
        Box.take();
        Box.take_two();
        // WAITS-DAG: deadlock-reports.mc:[[#@LINE+1]]: thread {{.}} waits on semaphore nothing
        P(nothing);
    }
}

static void *take(void *unused) {
    Box.take();
    return unused;
}

static void sleeps(void) {
    usleep(LONGER_THAN_A_REPORT_MS * 1000);
}

static void reads(void) {
    FILE *slow = popen("sleep 2.5", "r");
    fgetc(slow);
    pclose(slow);
}

// SLEEPS: finished
// READS: finished
// TIMED: finished
static void fill_after(void (*delay)(void)) {
    parbegin {
        Box.take();
        { delay(); Box.fill(); }
    }
    puts("finished");
}

int main(int argc, char **argv) {
    assert(argc == 2);
    if (strcmp(argv[1], "CYCLE") == 0) cycle();
    if (strcmp(argv[1], "WAITS") == 0) waits();
    if (strcmp(argv[1], "SLEEPS") == 0) fill_after(sleeps);
    if (strcmp(argv[1], "READS") == 0) fill_after(reads);
    if (strcmp(argv[1], "TIMED") == 0) fill_after(Box_nap);
    if (strcmp(argv[1], "JOIN") == 0) {
        pthread_t thread;
        pthread_create(&thread, NULL, take, NULL);
        pthread_join(thread, NULL);
    }
}
