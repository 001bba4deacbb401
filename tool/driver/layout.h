/* Where monc's other parts are: beside its executable, so an installation can be moved. */
#ifndef MONC_DRIVER_LAYOUT_H
#define MONC_DRIVER_LAYOUT_H

/* `program` is argv[0], which is used where there is no /proc. */
void layout_start(const char *program);

/* The absolute path of a part such as "lib/libmonc.a". Dies if it is missing. */
const char *layout_path(const char *part);

/* A directory that holds monc/ and nothing else. The installation's include/ would not do: as
 * /usr/include, it would show the host's libc to a cross compiler. */
const char *layout_include_directory(void);

#endif
