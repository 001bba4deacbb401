/* JSON messages behind a Content-Length header: between editor and server, and server and worker.
 */
#ifndef MONC_EDITOR_PROTOCOL_CHANNEL_H
#define MONC_EDITOR_PROTOCOL_CHANNEL_H

#include <jansson.h>
#include <stdbool.h>

/* Starts as {input, output}. */
struct channel {
    int input, output;
    char *bytes;
    size_t start, end, capacity; /* what has been read and not taken */
    unsigned long long unwanted; /* what is still to come of a message that is too large */
};

/* Reads once, which may block. False at the end of the input. */
bool channel_fill(struct channel *channel);

/* The next whole message among what has been read. Null if there is none yet, or if it is bad;
 * then `*problem` says why. */
json_t *channel_take(struct channel *channel, const char **problem);

/* Waits for a message. Null at the end of the input, and for a bad one. */
json_t *channel_receive(struct channel *channel);

/* Releases `message`. False if the other side is gone. */
bool channel_send(const struct channel *channel, json_t *message);

#endif
