// Each form of pause gives the same results as the textbook scheme, and is really chosen.
// RUN: %execute %s
// RUN: monc translate --remarks %s 2>&1 >/dev/null | FileCheck --check-prefix=WHY --implicit-check-not=hand-off %s
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

typedef struct { int id; char text[12]; } message;
enum { ROUNDS = 200 };

monitor type Mailbox {
    message slot;
    bool full;
    int relayed, turn;
    condition emptied, filled, never;

    entry void send(const message item) {
        const int id = item.id;
        char copy[12];
        int later;
        memcpy(copy, item.text, sizeof copy);
        // WHY: [[@LINE+1]]:{{.*}} proxy execution:
        while (full) emptied.wait(id);
        later = id;
        slot.id = later;
        memcpy(slot.text, copy, sizeof copy);
        full = true;
        filled.signal();
        relayed++;
    }
    entry message receive(int *seen) {
        // WHY: [[@LINE+1]]:{{.*}} proxy execution:
        if (!full && !filled.wait_for(1e9)) return (message){0};
        message item = slot;
        *seen += 1;
        full = false;
        if (item.id < 0) return item;
        else emptied.signal();
        return item;
    }
    entry int expire(void) {
        // WHY: [[@LINE+1]]:{{.*}} proxy execution:
        bool signalled = never.wait_for(1);
        // WHY: [[@LINE+1]]:{{.*}} proxy execution:
        if (!await_for(turn < 0, 1)) return signalled + 1;
        return 0;
    }
    // WHY: [[@LINE+2]]:{{.*}} proxy execution:
    // WHY-NEXT: through an index
    entry int take_turn(int me) when (turn == me) {
        return turn++;
    }
}

shared struct { int items[4], count; } stack;

static int pop(void) {
    // WHY: [[@LINE+2]]:{{.*}} proxy execution:
    // WHY-NEXT: once for all its waiters, and skipped
    region stack when (count > 0) { return items[--count]; }
}

static void push_all(int n) {
    for (int i = 1;; i++) {
        region stack {
            int room = 4;
            if (i > n) break;
            // WHY: [[@LINE+1]]:{{.*}} proxy execution:
            await (count < room);
            items[count++] = i + room - 4;
            if (i % 2) continue;
        }
    }
}

int main(void) {
    Mailbox box;
    int seen = 0, sum = 0, popped = 0;
    parbegin {
        for (int i = 1; i <= ROUNDS; i++) box.send((message){i, "hello"});
        for (int i = 0; i < ROUNDS; i++) {
            message item = box.receive(&seen);
            sum += item.id * !strcmp(item.text, "hello");
        }
        push_all(ROUNDS);
        for (int i = 0; i < ROUNDS; i++) popped += pop();
        parfor (int me = 7; me >= 0; me--)
            if (box.take_turn(me) != me) puts("out of turn");
    }
    // CHECK-NOT: out of turn
    // CHECK: 200 20100 20100 1
    printf("%d %d %d %d\n", seen, sum, popped, box.expire());
}
