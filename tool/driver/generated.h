/* Compiling generated C so that what comes of it names the user's file, never the temporary one. */
#ifndef MONC_DRIVER_GENERATED_H
#define MONC_DRIVER_GENERATED_H

#include "driver/compile.h"
#include "driver/stand_in.h"

/* `generated` holds the translation of the compilation's source. Returns a status. */
int generated_compile(struct command_line line, struct stand_in generated,
                      struct compilation compilation);

#endif
