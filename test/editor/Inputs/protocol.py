import os
import pathlib
import signal
import unittest

from fixture import PROGRAM, ServerTest
from lsp_client import Refusal, framed


def raw(body):
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Protocol(ServerTest):
    def code_of(self, method, parameters):
        with self.assertRaises(Refusal) as caught:
            self.client.request(method, parameters)
        return caught.exception.code

    def workers(self):
        # Once it has answered, the server has stopped those that it no longer needs.
        self.code_of("no/such", {})
        process = self.client.process.pid
        return pathlib.Path(f"/proc/{process}/task/{process}/children").read_text().split()

    def assert_serves(self):
        self.client.open("a.mc", PROGRAM)
        hover = self.client.ask("hover", "a.mc", "|count++")
        self.assertIn("int count", hover["contents"]["value"])

    def write_at_once(self, data):
        """The server finds all of it waiting."""
        self.client.process.send_signal(signal.SIGSTOP)
        os.waitid(os.P_PID, self.client.process.pid, os.WSTOPPED)
        self.client.write(data)
        self.client.process.send_signal(signal.SIGCONT)

    def test_life_cycle(self):
        self.assertEqual(self.code_of("initialize", {}), -32600)
        self.assert_serves()
        self.assertIsNone(self.client.request("shutdown", None))
        self.assertEqual(self.code_of("textDocument/hover", {}), -32600)
        self.client.notify("exit", None)
        self.assertEqual(self.client.process.wait(), 0)
        self.assertEqual(list(self.temporary.iterdir()), [])
        self.client = self.start(None)
        self.assertEqual(self.code_of("shutdown", None), -32002)
        self.assertEqual(self.client.close(), 1)

    def test_bad_messages_get_errors(self):
        for data, code in [
            (raw(b"{"), -32700),
            (raw(b""), -32700),
            (raw(b'"\xff"'), -32700),
            (raw(b"[" * 100000), -32700),
            (b"Content-Length: -1\r\n\r\n", -32700),
            (b"Content-Length: 99999999999999999999999\r\n\r\n", -32700),
            (b"Content-Type: text\r\n\r\n{}", -32700),
            (raw(b" " * (129 << 20)), -32700),
            (raw(b"[]"), -32600),
            (raw(b'{"id": {}, "method": "shutdown"}'), -32600),
        ]:
            self.client.write(data)
            reply = self.client.reply()
            self.assertEqual((reply["id"], reply["error"]["code"]), (None, code), data[:40])
        self.assert_serves()

    def test_bad_parameters(self):
        self.client.notify("textDocument/didOpen", {"textDocument": 1})
        self.client.notify("$/unknown", None)
        self.assert_serves()
        item = {"textDocument": {"uri": self.client.uri("a.mc")}}
        self.assertEqual(self.code_of("no/such", {}), -32601)
        self.assertEqual(self.code_of("textDocument/hover", [1]), -32602)
        self.assertEqual(self.code_of("textDocument/inlayHint", item), -32602)
        before = {"position": {"line": -1, "character": 0}}
        self.assertEqual(self.code_of("textDocument/hover", {**item, **before}), -32602)
        far = {"line": 1 << 40, "character": 1 << 40}
        self.assertIsNone(self.client.ask("hover", "a.mc", position=far))
        self.client.notify("textDocument/didChange", {**item, "contentChanges": [{"text": 1}]})
        self.assertIn("could not follow an edit", self.client.receive()["params"]["message"])

    def test_half_a_character_and_a_zero_lose_no_text(self):
        self.client.open("a.mc", "/* \ud83d \0 */\nshared int n;\nint f(void) { return n; }\n")
        [error] = self.client.diagnostics("a.mc")
        self.assertEqual(error["range"]["start"], {"line": 2, "character": 21})

    def test_a_burst_of_edits_costs_one_analysis(self):
        self.assert_serves()
        self.client.notifications.clear()
        outline = {"textDocument": {"uri": self.client.uri("a.mc")}}
        self.write_at_once(
            b"".join(
                framed({"id": -1, "method": "textDocument/documentSymbol", "params": outline})
                + self.client.change("a.mc", "//PLAIN", ";//PLAIN")
                for _ in range(50)
            )
        )
        self.assertEqual({self.client.receive()["error"]["code"] for _ in range(50)}, {-32801})
        self.assertEqual(self.client.receive()["params"]["version"], 51)
        self.assertEqual(len(self.workers()), 1)

    def test_an_edit_stops_the_analysis_that_it_outdates(self):
        os.mkfifo(self.root / "stall.h")
        self.client.open("a.mc", '#include "stall.h"\n')
        # This returns once the compiler has opened the pipe, which it then waits to read.
        with open(self.root / "stall.h", "w"):
            self.client.edit("a.mc", '#include "stall.h"', "int n;")
            published = self.client.receive()["params"]
        self.assertEqual((published["version"], published["diagnostics"]), (2, []))

    def test_a_cancelled_request(self):
        self.write_at_once(
            framed({"id": "x", "method": "textDocument/references", "params": {}})
            + framed({"method": "$/cancelRequest", "params": {"id": "x"}})
        )
        self.assertEqual(self.client.reply()["error"]["code"], -32800)

    def test_the_server_outlives_a_worker(self):
        self.assert_serves()
        os.kill(int(self.workers()[0]), signal.SIGKILL)
        with self.assertRaisesRegex(Refusal, "could not read"):
            self.client.ask("hover", "a.mc", "|count++")
        self.assertIsNotNone(self.client.ask("hover", "a.mc", "|count++"))

    def test_many_documents_share_a_few_workers(self):
        for number in range(8):
            self.client.open(f"{number}.mc", f"int n{number};")
            self.client.diagnostics(f"{number}.mc")
        self.assertEqual(len(self.workers()), 4)
        self.assertIn("int n0", self.client.ask("hover", "0.mc", "|n0")["contents"]["value"])


unittest.main()
