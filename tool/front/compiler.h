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
    const char *staging_dir; /* where the compiler saw the files of the source's directory */
};

/* `source` fully preprocessed, with line markers, #define and #include lines, in `arena`. Null on
 * failure, which has then been reported. If `was_stopped` is given, the compiler is stopped at a
 * line of over a megabyte. */
struct source *compiler_preprocess(struct compiler *compiler, struct arena *arena,
                                   const struct source *source, bool *was_stopped);

/* What the preprocessor makes of `path`, with its #define lines, however far it gets. The files
 * of -include are not read. `more_flags` ends with null. */
struct source *compiler_probe(struct compiler *compiler, struct arena *arena, const char *path,
                              const char *const *more_flags);

/* Whether the file or directory comes with the compiler, and may use its built-ins. */
bool is_compilers_own(const char *path);

bool compiler_reads_trigraphs(const struct compiler *compiler);

/* Whether `generated`, the translation of `source`, is valid C. */
bool compiler_accepts(struct compiler *compiler, const struct source *source,
                      const char *generated);

/* The assembly for `generated`. Null on failure, which has then been reported. */
const char *compiler_assemble(struct compiler *compiler, const struct source *source,
                              const char *generated);

struct fault {
    uint32_t line, column;
};

struct faults {
    LIST(struct fault) list;
};

/* Where the compiler finds errors in `text`, which stands for `source`. */
struct faults compiler_find_faults(struct compiler *compiler, const struct source *source,
                                   const struct buffer *text);

#endif
