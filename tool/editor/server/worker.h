/* One process for each analysis. It reports its messages, and then answers questions until a newer
 * one takes its place. Its memory and its crashes never reach the server. */
#ifndef MONC_EDITOR_SERVER_WORKER_H
#define MONC_EDITOR_SERVER_WORKER_H

#include "editor/analysis/analysis.h"
#include "editor/protocol/channel.h"

#include <sys/types.h>

struct worker {
    pid_t process; /* 0 if there is no worker */
    struct channel channel;
    char *directory; /* for its temporary files */
};

/* It sees the open documents as they are now. */
struct worker worker_start(const char *path, enum depth depth);

/* Waits for the first reply, an object with `diagnostics` and `inputs`. If the worker fails, it is
 * stopped, and the reply says so. */
json_t *worker_report(struct worker *worker);

/* Null if the worker fails; it is then stopped. */
json_t *worker_ask(struct worker *worker, const char *method, json_t *parameters);

void worker_stop(struct worker *worker);

#endif
