/* What the formats of printf and scanf make those functions read and write. */
#ifndef MONC_EXPLORE_MODEL_FORMAT_H
#define MONC_EXPLORE_MODEL_FORMAT_H

#include <stdarg.h>
#include <stddef.h>

/* Reports the format, the strings that it prints and the counts that it stores. It leaves
 * `arguments` as they are. */
void format_note_printing(const char *format, va_list arguments);

/* Does as vsscanf, and moves `*text` past what it has used. */
int format_scan(const char **text, const char *format, va_list arguments);

/* Defines the model of a function that takes `...` by that of its twin which takes a va_list. */
#define VARIADIC(name, twin, parameters, ...)                                                      \
    int model_##name parameters {                                                                  \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        int result = model_##twin(__VA_ARGS__, arguments);                                         \
        va_end(arguments);                                                                         \
        return result;                                                                             \
    }

#endif
