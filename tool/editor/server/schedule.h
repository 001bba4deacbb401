/* Which document is analysed when. One analysis runs at a time, and an edit that outdates it stops
 * it, so nothing queues up. */
#ifndef MONC_EDITOR_SERVER_SCHEDULE_H
#define MONC_EDITOR_SERVER_SCHEDULE_H

#include "editor/protocol/documents.h"
#include "editor/server/worker.h"

/* After it was opened or changed, and before it is closed. */
void schedule_edited(struct document *document);
void schedule_forget(struct document *document);

/* Outdates the documents whose headers or flags have changed on disk. */
void schedule_check_disk(void);

bool schedule_has_work(void);

/* Starts an analysis, if one is due and none runs. */
void schedule_start(void);

/* Readable once the running analysis has ended; -1 if none runs. */
int schedule_descriptor(void);

/* Waits for it, and publishes its messages. */
void schedule_finish(void);

/* The worker that knows the document as it is now. */
struct worker *current_worker(struct document *document);

/* The same, but edits of the document itself may have come since. */
struct worker *recent_worker(struct document *document);

#endif
