"""Gives each test a server, and a project in a directory whose name needs escaping."""

import os
import pathlib
import tempfile
import unittest

from lsp_client import CAPABILITIES, Client, text_in

EVERYWHERE = {"start": {"line": 0, "character": 0}, "end": {"line": 9999, "character": 0}}

PROGRAM = """\
#include <assert.h>
#include <stdio.h>
#define LIMIT 4 // of items

struct job { int size; struct job *next; };

/* Holds one item. */
monitor Box {
    int item, count; // what is in it
    condition ready, turn[2];
    int twice(void) { return 2 * item; }

    /* Waits for room. */
    entry void put(int value, struct job *job) when (count < LIMIT) {
        item = value + job->size;
        count++;
        ready.signal();
        //ENTRY
    }
    entry int get(void) {
        if (count == 0) ready.wait();
        printf("%d\\n", item);
        return twice();
    }
}

monitor type Queue {
    int length;
    init (int size) { length = size; }
    entry int pop(void) {
        //TYPE
        return length--;
    }
    //MEMBER
}

shared struct { long sum; int done; } total;
typedef shared struct { int balance; } Account;
//FILE

struct job *first(void);

void work(Queue *p, Account *account) {
    Queue queues[2];
    struct job job = {0};
    { int gone = 0; (void)gone; }
    //PLAIN
    region total when (done == 0) {
        int local = job.size;
        //REGION
        sum += local;
    }
    region *account { account->balance = p->pop() + queues[0].pop(); }
    int later = 0;
    Box.put(later, &job);
}
"""


class ServerTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.root = pathlib.Path(directory.name, "my projé #1")
        self.temporary = pathlib.Path(directory.name, "tmp")
        self.root.mkdir()
        self.temporary.mkdir()
        self.client = self.start()

    def start(self, capabilities=CAPABILITIES, **environment):
        client = Client(self.root, env={**os.environ, "TMPDIR": str(self.temporary), **environment})
        self.addCleanup(client.close)
        if capabilities is not None:
            client.initialize(capabilities)
        return client

    def save(self, name, text):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_bytes(text.encode())

    def faults(self, name):
        """The next diagnostics, each as its line, the text that it underlines, and its message."""
        text = self.client.text(name)
        return [
            (each["range"]["start"]["line"] + 1, text_in(text, each["range"]), each["message"])
            for each in self.client.diagnostics(name)
        ]
