#include "driver/json.h"

#include "driver/report.h"
#include "driver/words.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_CHARACTER = 4, REPLACEMENT_CHARACTER = 0xFFFD };

const char *json_text(json_t *value, size_t flags) {
    char *dumped = json_dumps(value, flags);
    if (!dumped) die("out of memory");
    const char *text = formatted("%s", dumped);
    free(dumped);
    json_decref(value);
    return text;
}

/* The length of the character at `text`, or 0 if Jansson would refuse it. */
static size_t character_length(const char *text) {
    for (size_t length = 1; length <= strnlen(text, LONGEST_CHARACTER); length++) {
        json_t *character = json_stringn(text, length);
        if (!character) continue;
        json_decref(character);
        return length;
    }
    return 0;
}

json_t *json_mended_string(const char *text) {
    struct buffer mended = {.arena = &command_arena};
    while (*text) {
        size_t length = character_length(text);
        if (length)
            buffer_add(&mended, text, length);
        else
            buffer_add_utf8(&mended, REPLACEMENT_CHARACTER);
        text += length ? length : 1;
    }
    return json_string(buffer_text(&mended));
}
