/* <monc/check.h> in an ordinary run. */
#include "thread.h"

#include <monc/check.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each thread has a sequence of its own, so that choosing neither disturbs rand nor orders threads.
 */
int monc_choose_at(int count, monc_site site) {
    static _Thread_local uint64_t state;
    if (count < 1) monc_misuse(site, "there is no number to choose from");
    if (state == 0) state = (uint64_t)monc_os_now() ^ (uintptr_t)&state;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (int)((state >> 32) * (uint64_t)count >> 32);
}

void monc_assume_at(int truth, monc_site site) {
    if (truth) return;
    fprintf(stderr, "%s: the run ends here, because it assumes %s\n", site + strlen(site) + 1,
            site);
    exit(0);
}

void monc_server(void) {
    monc_know_thread();
    monc_self.is_server = true;
}
