"""A small client of the language server protocol, for the editor's tests and its benchmark."""

import json
import pathlib
import re
import subprocess
import urllib.parse

CAPABILITIES = {
    "textDocument": {
        "completion": {"completionItem": {"snippetSupport": True}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "hover": {"contentFormat": ["markdown"]},
        "publishDiagnostics": {"relatedInformation": True, "versionSupport": True},
        "rename": {"prepareSupport": True},
    }
}


class Refusal(Exception):
    """An error that the server gave in place of a result."""

    def __init__(self, error):
        super().__init__(error["message"])
        self.code = error["code"]


def lines_of(text):
    return re.findall(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+\Z", text) + [""]


def position_at(text, offset):
    lines = re.split(r"\r\n|\r|\n", text[:offset])
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


def offset_at(text, position):
    lines = lines_of(text)
    start = lines[position["line"]].encode("utf-16-le")[: 2 * position["character"]]
    return sum(map(len, lines[: position["line"]])) + len(start.decode("utf-16-le"))


def text_in(text, where):
    return text[offset_at(text, where["start"]):offset_at(text, where["end"])]


def edited(text, edits):
    spans = [
        (offset_at(text, edit["range"]["start"]), offset_at(text, edit["range"]["end"]), edit)
        for edit in edits
    ]
    for start, end, edit in sorted(spans, key=lambda span: -span[0]):
        text = text[:start] + edit["newText"] + text[end:]
    return text


def framed(message):
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Client:
    """Files are named by their paths under `root`."""

    def __init__(self, root, command=("monc", "lsp"), **options):
        self.root = pathlib.Path(root).resolve()
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **options
        )
        self.texts, self.versions, self.notifications = {}, {}, []
        self.last_id = 0

    def initialize(self, capabilities=CAPABILITIES):
        parameters = {"processId": None, "rootUri": self.root.as_uri()}
        reply = self.request("initialize", {**parameters, "capabilities": capabilities})
        self.capabilities = reply["capabilities"]
        self.notify("initialized", {})

    def close(self):
        self.process.stdin.close()
        self.process.stdout.close()
        return self.process.wait()

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def receive(self):
        length = None
        while (line := self.process.stdout.readline()) != b"\r\n":
            if not line:
                raise EOFError("the server has ended")
            if line.startswith(b"Content-Length:"):
                length = int(line.split(b":")[1])
        return json.loads(self.process.stdout.read(length))

    def reply(self):
        while "method" in (message := self.receive()):
            self.notifications.append(message)
        return message

    def notify(self, method, parameters):
        self.write(framed({"method": method, "params": parameters}))

    def request(self, method, parameters):
        self.last_id += 1
        self.write(framed({"id": self.last_id, "method": method, "params": parameters}))
        reply = self.reply()
        assert reply["id"] == self.last_id, reply
        if "error" in reply:
            raise Refusal(reply["error"])
        return reply["result"]

    def uri(self, name):
        return name if name.startswith("untitled:") else (self.root / name).as_uri()

    def name(self, uri):
        path = pathlib.Path(urllib.parse.unquote(uri.removeprefix("file://")))
        return str(path.relative_to(self.root) if path.is_relative_to(self.root) else path)

    def text(self, name):
        return self.texts[name] if name in self.texts else (self.root / name).read_bytes().decode()

    def open(self, name, text=None):
        self.texts[name] = self.text(name) if text is None else text
        self.versions[name] = self.versions.get(name, 0) + 1
        item = {"uri": self.uri(name), "languageId": "c", "version": self.versions[name]}
        self.notify("textDocument/didOpen", {"textDocument": {**item, "text": self.texts[name]}})

    def change(self, name, old, new):
        """The message that replaces the first `old` by `new`."""
        text = self.texts[name]
        start = text.index(old)
        where = {"start": position_at(text, start), "end": position_at(text, start + len(old))}
        self.texts[name] = text.replace(old, new, 1)
        self.versions[name] += 1
        item = {"uri": self.uri(name), "version": self.versions[name]}
        parameters = {"textDocument": item, "contentChanges": [{"range": where, "text": new}]}
        return framed({"method": "textDocument/didChange", "params": parameters})

    def edit(self, name, old, new):
        self.write(self.change(name, old, new))

    def diagnostics(self, name):
        """Waits for the next that are about the present text."""
        while True:
            message = self.notifications.pop(0) if self.notifications else self.receive()
            about = message.get("params", {})
            is_present = about.get("version", self.versions[name]) == self.versions[name]
            if about.get("uri") == self.uri(name) and "diagnostics" in about and is_present:
                return about["diagnostics"]

    def ask(self, method, name, at=None, **more):
        """`at` is a piece of the text, with `|` at the position."""
        parameters = {"textDocument": {"uri": self.uri(name)}, **more}
        if at:
            text = self.texts[name]
            offset = text.index(at.replace("|", "", 1)) + at.index("|")
            parameters["position"] = position_at(text, offset)
        return self.request("textDocument/" + method, parameters)
