/* The C compiler, which MONC_CC names. */
#ifndef MONC_DRIVER_COMPILER_H
#define MONC_DRIVER_COMPILER_H

#include "driver/words.h"

/* Its name and any arguments that MONC_CC gives it. */
struct words compiler_command(void);

/* The same without a launcher such as ccache, which has no part in questions to the compiler. */
struct words compiler_without_launcher(void);

/* Whether it is run through ccache, distcc or the like. */
bool compiler_has_launcher(void);

/* Whether, with these flags, it is known to build for the system that monc was built for. */
bool compiler_is_native(struct words target_flags);

enum compiler_family { FAMILY_UNASKED, FAMILY_GCC, FAMILY_CLANG };

/* Any compiler that is not clang counts as gcc. */
enum compiler_family compiler_family(void);

bool compiler_knows_dumpdir(void);

/* Runs it with `arguments`, and returns its status. monc's headers are on its search path. */
int compiler_run(struct words arguments);

struct compiler_call {
    struct words arguments;
    bool skips_launcher;
    const char *messages; /* if not null, standard error is added to this file */
};

int compiler_call(struct compiler_call call);

#endif
