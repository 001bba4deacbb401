#include "report/json.h"

#include <string.h>

/* The length of the well-formed UTF-8 sequence of several bytes that starts here, or 0. */
static size_t sequence_length(const unsigned char *at, size_t left) {
    size_t length = *at < 0xc2 || *at > 0xf4 ? 0 : 2 + (*at >= 0xe0) + (*at >= 0xf0);
    if (length == 0 || length > left) return 0;
    unsigned code = *at & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xc0) != 0x80) return 0;
        code = code << 6 | (at[i] & 0x3f);
    }
    size_t shortest = 2 + (code >= 0x800) + (code >= 0x10000);
    return length == shortest && code <= 0x10ffff && (code & ~0x7ffU) != 0xd800 ? length : 0;
}

void json_bytes(FILE *out, const char *bytes, size_t size) {
    const unsigned char *at = (const unsigned char *)bytes, *end = at + size;
    fputc('"', out);
    for (size_t length; at < end; at += length ? length : 1) {
        length = sequence_length(at, (size_t)(end - at));
        if (length)
            fwrite(at, 1, length, out);
        else if (*at < ' ' || *at > '~' || strchr("\"\\<>&", *at))
            fprintf(out, "\\u%04x", *at);
        else
            fputc(*at, out);
    }
    fputc('"', out);
}

void json_string(FILE *out, const char *text) {
    json_bytes(out, text, strlen(text));
}
