/* Questions to the C compiler that will build the output. */
#ifndef MONC_FRONT_COMPILER_H
#define MONC_FRONT_COMPILER_H

#include "support/buffer.h"
#include "support/source.h"

struct compiler {
    struct arena *arena;
    LIST(const char *) command;
    LIST(const char *) flags;
    const char *include_dir; /* holds monc/ */

    /* Learnt by compiler_preprocess. */
    const char *target;
    bool is_c23; /* learnt from its macros */
    LIST(const char *) search_dirs;
    const struct source *predefined; /* the listing of an empty file, where that is needed */
    const char *staging_dir; /* where the compiler saw the files of the source's directory */
};

/* The preprocessor's listing of `source`, with line markers, #define and #include lines. Null on
 * failure, which has then been reported. */
struct source *compiler_preprocess(struct compiler *compiler, const struct source *source);

bool compiler_reads_trigraphs(const struct compiler *compiler);

/* Whether `generated`, the translation of `source`, is valid C. */
bool compiler_accepts(struct compiler *compiler, const struct source *source,
                      const char *generated);

/* The assembly for `generated`. Null on failure, which has then been reported. */
const char *compiler_assemble(struct compiler *compiler, const struct source *source,
                              const char *generated);

#endif
