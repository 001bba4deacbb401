/* Following a name through the project's files. */
#ifndef MONC_EDITOR_SERVER_PROJECT_H
#define MONC_EDITOR_SERVER_PROJECT_H

#include "editor/server/requests.h"

struct reply find_definition(struct request request);
struct reply find_references(struct request request);
struct reply find_highlights(struct request request);
struct reply prepare_rename(struct request request);
struct reply rename_everywhere(struct request request);

#endif
