#!/usr/bin/env python3
"""Times `monc lsp` beside clangd on the same program in plain C, and follows its memory.

Usage: test/bench/editor/run.py [speed] [memory]     with monc and clangd-19 on PATH
"""

import pathlib
import statistics
import subprocess
import sys
import tempfile
import time

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[2] / "tools"))
from lsp_client import Client, framed, position_at  # noqa: E402

ROUNDS = 11
HEADERS = "#include <pthread.h>\n#include <stdio.h>\n"

MONITOR = """
monitor Box@ {
    int slot[8], head, count;
    condition room, item;
    entry void put(int x) {
        while (count == 8) room.wait();
        slot[(head + count++) % 8] = x;
        item.signal();
    }
    entry int get(void) {
        while (count == 0) item.wait();
        int x = slot[head];
        head = (head + 1) % 8;
        count--;
        room.signal();
        return x;
    }
}
void use@(int x) { Box@.put(x); printf("%d\\n", Box@.get()); }
"""

PLAIN = """
struct { int slot[8], head, count; pthread_mutex_t lock; pthread_cond_t room, item; } Box@;
void put@(int x) {
    pthread_mutex_lock(&Box@.lock);
    while (Box@.count == 8) pthread_cond_wait(&Box@.room, &Box@.lock);
    Box@.slot[(Box@.head + Box@.count++) % 8] = x;
    pthread_cond_signal(&Box@.item);
    pthread_mutex_unlock(&Box@.lock);
}
int get@(void) {
    pthread_mutex_lock(&Box@.lock);
    while (Box@.count == 0) pthread_cond_wait(&Box@.item, &Box@.lock);
    int x = Box@.slot[Box@.head];
    Box@.head = (Box@.head + 1) % 8, Box@.count--;
    pthread_cond_signal(&Box@.room);
    pthread_mutex_unlock(&Box@.lock);
    return x;
}
void use@(int x) { put@(x); printf("%d\\n", get@()); }
"""

SERVERS = [
    (["monc", "lsp"], "a.mc", MONITOR),
    (["clangd-19", "--background-index=false"], "a.c", PLAIN),
]


def start(directory, server, lines):
    command, name, part = server
    parts = "".join(part.replace("@", str(i)) for i in range(lines // part.count("\n")))
    client = Client(directory, command, stderr=subprocess.DEVNULL)
    client.initialize()
    client.open(name, HEADERS + parts + "int main(void) {\n    use0(0); /*HERE*/\n}\n")
    assert client.diagnostics(name) == []
    return client, name


def milliseconds(client, data, wait):
    began = time.perf_counter()
    client.write(data)
    return wait(), 1000 * (time.perf_counter() - began)


def time_diagnostics(client, name, old, new):
    change = client.change(name, old, new)
    found, taken = milliseconds(client, change, lambda: client.diagnostics(name))
    assert bool(found) == ("absent" in new), found
    return taken


def time_completion(client, name, typed):
    change = client.change(name, "/*HERE*/", typed + "/*HERE*/")
    position = position_at(client.text(name), client.text(name).index("/*HERE*/"))
    parameters = {"textDocument": {"uri": client.uri(name)}, "position": position}
    request = framed({"id": 0, "method": "textDocument/completion", "params": parameters})
    reply, taken = milliseconds(client, change + request, client.reply)
    assert reply["result"]["items"]
    client.diagnostics(name)
    client.edit(name, typed + "/*HERE*/", "/*HERE*/")
    client.diagnostics(name)
    return taken


def one_round(client, name):
    return {
        "an error appears": time_diagnostics(client, name, "use0(0)", "use0(absent)"),
        "it is mended": time_diagnostics(client, name, "use0(absent)", "use0(0)"),
        "completion after `Box0.`": time_completion(client, name, "Box0."),
        "completion of `pri`": time_completion(client, name, "pri"),
    }


def speed(directory):
    print("| lines | after an edit | monc, ms | clangd, ms | ratio |\n" + "| --- " * 5 + "|")
    for lines in [200, 2000]:
        clients = [start(directory, server, lines) for server in SERVERS]
        rounds = [[one_round(*client) for client in clients] for _ in range(ROUNDS)]
        for case in rounds[0][0]:
            ours, theirs = (statistics.median(each[i][case] for each in rounds) for i in (0, 1))
            print(f"| {lines} | {case} | {ours:.1f} | {theirs:.1f} | {ours / theirs:.2f} |")
        for client, _ in clients:
            client.close()


def resident_kib(process):
    """With its children."""
    status = pathlib.Path(f"/proc/{process}/status").read_text()
    children = pathlib.Path(f"/proc/{process}/task/{process}/children").read_text().split()
    return int(status.split("RssAnon:")[1].split()[0]) + sum(map(resident_kib, children))


def memory(directory):
    client, name = start(directory, SERVERS[0], 200)
    for edits in range(1, 1001):
        time_diagnostics(client, name, f"use0({edits - 1})", f"use0({edits})")
        client.ask("hover", name, "Box0.|put")
        if edits in (10, 100, 1000):
            print(f"after {edits} edits: {resident_kib(client.process.pid)} KiB")
    client.close()


with tempfile.TemporaryDirectory() as scratch:
    for part in sys.argv[1:] or ["speed", "memory"]:
        {"speed": speed, "memory": memory}[part](scratch)
