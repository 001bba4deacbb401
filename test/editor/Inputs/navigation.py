import re
import unittest

from fixture import ServerTest
from lsp_client import Refusal, edited, text_in

FILES = {
    "log.mh": "extern monitor Log { entry void put(int n); }\nint helper(void);\n#define SIZE 2\n",
    "log.mc": """\
#include "log.mh"
#define BUMP() count++
monitor Log {
    int count, slot[SIZE];
    entry void put(int n) { BUMP(); slot[0] = n + Log.count; }
}
""",
    "main.mc": """\
#include "log.mh"
#include <stdio.h>
shared struct { int count; } total;
int main(void) {
    int n = helper();
    Log.put(n + SIZE);
    Log_put(1);
    region total { count++; printf("é😀 %d", total.count); }
}
""",
    "sub/plain.c": "void Log_put(int);\nint helper(void) { Log_put(2); return 0; }\n",
    "other.mc": "static monitor Log { int count; entry void put(int n) { count = n; } }\n"
    "static int helper(void) { return 1; }\n",
}


class Navigation(ServerTest):
    def setUp(self):
        super().setUp()
        for name, text in FILES.items():
            self.save(name, text)
        self.client.open("main.mc")
        self.client.open("log.mc")

    def places(self, method, name, at, **more):
        found = []
        for location in self.client.ask(method, name, at, **more):
            file = self.client.name(location["uri"])
            word = text_in(self.client.text(file), location["range"])
            found.append(f"{file}:{location['range']['start']['line'] + 1} {word}")
        return sorted(found)

    def renamed(self, name, at, new):
        changes = self.client.ask("rename", name, at, newName=new)["changes"]
        files = {self.client.name(uri): edits for uri, edits in changes.items()}
        return {file: edited(self.client.text(file), edits) for file, edits in files.items()}

    def replaced(self, names, pattern, new):
        return {name: re.sub(pattern, new, self.client.text(name)) for name in names.split()}

    def test_definition(self):
        for at, expected in [
            ("Log.|put", "log.mc:5 put"),
            ("|Log.put", "log.mc:3 Log"),
            ("|Log_put", "log.mc:5 put"),
            ("|helper", "sub/plain.c:2 helper"),
            ("|count++", "main.mc:3 count"),
            ("put(|n", "main.mc:5 n"),
            ("|SIZE", "log.mh:3 SIZE"),
            ('"|log.mh', "log.mh:1 "),
        ]:
            self.assertEqual(self.places("definition", "main.mc", at), [expected])
        self.assertRegex(self.places("definition", "main.mc", "|printf")[0], r"stdio.h:\d+ printf")
        self.assertEqual(self.places("declaration", "main.mc", "Log.|put"), ["log.mh:1 put"])

    def test_references(self):
        found = self.places("references", "log.mc", "void |put", context={})
        self.assertEqual(found, ["main.mc:6 put", "main.mc:7 put", "sub/plain.c:2 put"])
        context = {"includeDeclaration": True}
        found = self.places("references", "log.mc", "int |count", context=context)
        self.assertEqual(found, ["log.mc:2 count", "log.mc:4 count", "log.mc:5 count"])
        self.assertEqual(len(self.client.ask("documentHighlight", "main.mc", "|total;")), 3)

    def test_rename(self):
        self.client.edit("log.mc", "monitor Log", "\n// unsaved\nmonitor Log")
        everywhere = "log.mh log.mc main.mc sub/plain.c"
        for name, at, files, pattern in [
            ("main.mc", "Log.|put", everywhere, "put"),
            ("log.mc", "monitor |Log", everywhere, "Log"),
            ("main.mc", "|helper", "log.mh main.mc sub/plain.c", "helper"),
            ("main.mc", "|SIZE", "log.mh log.mc main.mc", "SIZE"),
            ("main.mc", "|count++", "main.mc", "count"),
            ("log.mc", "BUMP() |count", "log.mc", "count"),
            ("main.mc", "int |n", "main.mc", r"\bn\b"),
        ]:
            with self.subTest(at):
                expected = self.replaced(files, pattern, "neuf")
                self.assertEqual(self.renamed(name, at, "neuf"), expected)

    def test_programs_side_by_side_stay_apart(self):
        text = "monitor Box { entry void go(void) {} }\nint main(void) { Box.go(); }\n"
        self.save("one.mc", text)
        self.client.open("two.mc", text)
        self.assertEqual(self.renamed("two.mc", ".|go", "x"), {"two.mc": text.replace("go", "x")})

    def test_a_rename_that_would_go_wrong_is_refused(self):
        for name, at, new, why in [
            ("main.mc", "|printf", "show", "not a name that this project declares"),
            ("main.mc", "int |n", "while", "must be an identifier"),
            ("main.mc", "int |n", "a b", "must be an identifier"),
            ("main.mc", "int |n", "helper", "'helper' is taken"),
            ("main.mc", "|count++", "n", "'n' is taken"),
            ("main.mc", "Log.|put", "slot", "'slot' is taken at log.mc"),
            ("main.mc", "|region", "x", "no name here"),
        ]:
            with self.assertRaisesRegex(Refusal, why):
                self.renamed(name, at, new)
        self.client.edit("main.mc", "Log.put(n + SIZE)", "Log.put(n + (SIZE)")
        with self.assertRaisesRegex(Refusal, "'put' at main.mc:6 cannot be read"):
            self.renamed("log.mc", "void |put", "add")

    def test_a_rename_keeps_the_meaning(self):
        text = """int limit, Gate_take(void), twice(int);
shared struct { int used; } pool;
typedef struct Gate Gate;
monitor type Gate { entry int get(void) { region pool { return twice(limit); } } }
#pragma monc any_thread(twice, Gate)
"""
        self.client.open("a.mc", text)
        for at, old in [("int limit, Gate_take(void), |twice", "twice"), ("type |Gate", "Gate")]:
            expected = re.sub(rf"\b{old}\b", "other", text)
            self.assertEqual(self.renamed("a.mc", at, "other"), {"a.mc": expected})
        for at, new in [("|used", "limit"), ("|get", "take"), ("|get", "init"),
                        ("int |limit", "Gate_get"), ("int |limit", "monc_limit")]:
            with self.assertRaisesRegex(Refusal, "is taken"):
                self.renamed("a.mc", at, new)

    def test_the_standard_library_is_not_renamed(self):
        self.client.open("a.mc", "#include <monc/event.mh>\nvoid f(Event *e) { e->pulse(); }\n")
        self.assertRegex(self.places("definition", "a.mc", "|pulse")[0], r"event.mh:\d+ pulse")
        with self.assertRaisesRegex(Refusal, "not a name that this project declares"):
            self.renamed("a.mc", "|pulse", "beat")

    def test_a_rename_tells_of_an_inactive_branch(self):
        self.client.edit("main.mc", "Log_put(1);", "\n#if 0\nn++;\n#endif\n")
        self.renamed("main.mc", "int |n", "m")
        shown = [each["params"].get("message") for each in self.client.notifications]
        self.assertIn("'n' at main.mc:9 is in an inactive #if branch, and was not renamed", shown)


unittest.main()
