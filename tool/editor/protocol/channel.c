#include "editor/protocol/channel.h"

#include "driver/report.h"
#include "driver/words.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LARGEST_MESSAGE = 128 << 20, LARGEST_HEADER = 8 << 10, READ_SIZE = 1 << 16 };

static void make_room(struct channel *channel) {
    size_t kept = channel->end - channel->start;
    if (channel->start) memmove(channel->bytes, channel->bytes + channel->start, kept);
    channel->start = 0;
    channel->end = kept;
    size_t needed = kept + READ_SIZE;
    if (needed <= channel->capacity && channel->capacity <= 4 * needed) return;
    channel->capacity = 2 * needed;
    char *bytes = realloc(channel->bytes, channel->capacity);
    if (!bytes) die("out of memory");
    channel->bytes = bytes;
}

bool channel_fill(struct channel *channel) {
    make_room(channel);
    ssize_t count;
    do count = read(channel->input, channel->bytes + channel->end, READ_SIZE);
    while (count < 0 && errno == EINTR);
    if (count > 0) channel->end += (size_t)count;
    return count > 0;
}

/* The field may stand anywhere, so that the message after a bad one is found. */
static bool find_length(const char *header, size_t size, unsigned long long *length) {
    static const char field[] = "Content-Length:";
    for (const char *at = header; at + strlen(field) < header + size; at++) {
        if (strncasecmp(at, field, strlen(field)) != 0) continue;
        at += strlen(field);
        at += strspn(at, " \t");
        char *end = NULL;
        errno = 0;
        *length = strtoull(at, &end, 10);
        return isdigit((unsigned char)*at) && !errno && end[strspn(end, " \t")] == '\r';
    }
    return false;
}

static bool is_surrogate(const char *at, const char *end, const char *second_digits) {
    return end - at >= 6 && at[0] == '\\' && at[1] == 'u' && tolower((unsigned char)at[2]) == 'd' &&
           at[3] && strchr(second_digits, tolower((unsigned char)at[3]));
}

/* An editor's text may hold half a character, for which Jansson would refuse the whole edit. */
static void replace_lone_surrogates(char *at, char *end) {
    static const char replacement[] = {'f', 'f', 'f', 'd'};
    while (at < end && (at = memchr(at, '\\', (size_t)(end - at)))) {
        bool is_pair = is_surrogate(at, end, "89ab") && is_surrogate(at + 6, end, "cdef");
        if (!is_pair && is_surrogate(at, end, "89abcdef"))
            memcpy(at + 2, replacement, sizeof replacement);
        at += is_pair ? 12 : 2;
    }
}

static void skip_unwanted(struct channel *channel) {
    size_t available = channel->end - channel->start;
    size_t skipped = channel->unwanted < available ? (size_t)channel->unwanted : available;
    channel->start += skipped;
    channel->unwanted -= skipped;
}

json_t *channel_take(struct channel *channel, const char **problem) {
    *problem = NULL;
    skip_unwanted(channel);
    size_t available = channel->end - channel->start;
    if (!available) return NULL;
    char *header = channel->bytes + channel->start;
    char *body = memmem(header, available, "\r\n\r\n", 4);
    if (!body) {
        if (available <= LARGEST_HEADER) return NULL;
        channel->start = channel->end - LARGEST_HEADER / 2;
        *problem = "a message's header has no end";
        return NULL;
    }
    body += 4;
    size_t header_size = (size_t)(body - header);
    unsigned long long length = 0;
    bool has_length = find_length(header, header_size, &length);
    if (!has_length || length > LARGEST_MESSAGE) {
        channel->start += header_size;
        channel->unwanted = has_length ? length : 0;
        *problem = has_length ? "a message is over the limit of 128 MiB"
                              : "a message has no valid Content-Length";
        return NULL;
    }
    if (available - header_size < length) return NULL;
    channel->start += header_size + length;
    replace_lone_surrogates(body, body + length);
    json_error_t error;
    json_t *message = json_loadb(body, length, JSON_DECODE_ANY | JSON_ALLOW_NUL, &error);
    if (!message) *problem = formatted("a message is not JSON: %s", error.text);
    return message;
}

json_t *channel_receive(struct channel *channel) {
    for (;;) {
        const char *problem = NULL;
        json_t *message = channel_take(channel, &problem);
        if (message || problem || !channel_fill(channel)) return message;
    }
}

static bool write_all(int descriptor, const char *bytes, size_t length) {
    while (length) {
        ssize_t count = write(descriptor, bytes, length);
        if (count < 0 && errno == EINTR) continue;
        if (count < 0) return false;
        bytes += count;
        length -= (size_t)count;
    }
    return true;
}

bool channel_send(const struct channel *channel, json_t *message) {
    char *body = json_dumps(message, JSON_COMPACT | JSON_ENCODE_ANY);
    if (!body) die("cannot write a message as JSON");
    const char *whole = formatted("Content-Length: %zu\r\n\r\n%s", strlen(body), body);
    free(body);
    json_decref(message);
    return write_all(channel->output, whole, strlen(whole));
}
