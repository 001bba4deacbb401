/* A bounded mailbox of numbers, for any number of senders and receivers. */
#ifndef MAILBOX_H
#define MAILBOX_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mailbox mailbox;

/* Null if there is no memory. */
mailbox *mailbox_create(void);

/* No other call on the mailbox may be in progress. */
void mailbox_destroy(mailbox *box);

/* Waits for room. False if the mailbox is closed. */
bool mailbox_send(mailbox *box, long message);

/* Waits for a message. False once the mailbox is closed and empty. */
bool mailbox_receive(mailbox *box, long *message);

/* Ends every wait. Messages already sent can still be received. */
void mailbox_close(mailbox *box);

#ifdef __cplusplus
}
#endif

#endif
