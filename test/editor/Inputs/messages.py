import json
import unittest

from fixture import EVERYWHERE, PROGRAM, ServerTest
from lsp_client import edited, text_in


class Diagnostics(ServerTest):
    def test_they_follow_unsaved_text(self):
        self.save("a.mc", "this is not what the editor has")
        self.client.open("a.mc", PROGRAM)
        self.assertEqual(self.faults("a.mc"), [])
        self.client.edit("a.mc", "//PLAIN", "Box.count = 1;")
        [error] = self.client.diagnostics("a.mc")
        self.assertIn("private", error["message"])
        self.assertEqual(error["severity"], 1)
        note = error["relatedInformation"][0]["location"]
        self.assertEqual(note["uri"], self.client.uri("a.mc"))
        self.assertEqual(text_in(PROGRAM, note["range"]), "count")
        self.client.edit("a.mc", "Box.count = 1;", "")
        self.assertEqual(self.faults("a.mc"), [])

    def test_positions_count_utf16_units_under_crlf(self):
        self.client.open("a.mc", 'shared int n;\r\nvoid f(void) {\r\n  (void)"é😀"; n++;\r\n}\r\n')
        self.assertEqual([fault[:2] for fault in self.faults("a.mc")], [(3, "n")])
        self.client.edit("a.mc", "n++", "region n do n++")
        self.assertEqual(self.faults("a.mc"), [])

    def test_a_half_typed_line_hides_no_other_error(self):
        self.client.open("a.mc", PROGRAM.replace("//PLAIN", "total.sum++;"))
        [other] = self.faults("a.mc")
        for half in ["ready.", "if (count", "if (count) {", 'puts("a', "assert(count", "#inc"]:
            with self.subTest(half):
                self.client.edit("a.mc", "//ENTRY", half + " //HALF")
                faults = self.faults("a.mc")
                self.assertIn(other, faults)
                self.assertEqual(len(faults), 2, faults)
                self.client.edit("a.mc", half + " //HALF", "//ENTRY")

    def test_plain_c_gets_errors_and_the_compilers_warnings(self):
        self.save("compile_flags.txt", "-Wall\r\n")
        self.client.open("a.mc", "int f(void) {\n    int idle;\n    return absent;\n}\n")
        faults = sorted(fault[:2] for fault in self.faults("a.mc"))
        self.assertEqual(faults, [(2, "idle"), (3, "absent")])
        self.client.open("b.mc", PROGRAM.replace("%d", "%s"))
        [warning] = self.client.diagnostics("b.mc")
        self.assertEqual((warning["severity"], warning["code"]), (2, "format"))
        self.assertEqual(warning["range"]["start"]["line"], 21)

    def test_an_untitled_text(self):
        self.client.open("untitled:1", "shared int n;\nint f(void) { return n; }")
        self.assertEqual([fault[:2] for fault in self.faults("untitled:1")], [(2, "n")])

    def test_notes_are_in_the_text_for_a_simple_editor(self):
        client = self.start({})
        client.open("a.mc", PROGRAM.replace("//PLAIN", "Box.count = 1;"))
        self.assertIn("\na.mc:9: note: ", client.diagnostics("a.mc")[0]["message"])


class Headers(ServerTest):
    BOX = "monitor type Box { int n; entry void put(void) { n++; } }\n"

    def test_includers_follow_an_unsaved_header(self):
        self.save("compile_flags.txt", "-I\ninclude\n")
        self.save("lib/box.mh", self.BOX)
        self.save("include/all.h", '#include "../lib/box.mh"\n')
        self.client.open("src/a.mc", "#include <all.h>\nvoid f(Box *b) { b->put(); }\n")
        self.assertEqual(self.faults("src/a.mc"), [])
        self.client.open("lib/box.mh", self.BOX.replace("put", "add"))
        self.assertEqual([fault[:2] for fault in self.faults("src/a.mc")], [(2, "put")])
        self.client.edit("lib/box.mh", "add(void) { n++", "put(void) { m++")
        [(line, _, message)] = self.faults("src/a.mc")
        self.assertEqual(line, 1)
        self.assertRegex(message, "^in box.mh: .*'m'")
        uri = self.client.uri("lib/box.mh")
        self.client.notify("textDocument/didClose", {"textDocument": {"uri": uri}})
        self.assertEqual(self.client.diagnostics("lib/box.mh"), [])
        self.assertEqual(self.faults("src/a.mc"), [])
        self.assertEqual((self.root / "lib/box.mh").read_text(), self.BOX)

    def test_a_header_is_not_blamed_for_being_read_alone(self):
        for text in [self.BOX, "int plain(void);\n"]:
            self.client.open("box.mh", "#pragma once\n" + text)
            self.assertEqual(self.faults("box.mh"), [])

    def test_a_header_that_appears_on_disk(self):
        self.client.open("a.mc", '#include "box.mh"\n')
        self.assertRegex(self.faults("a.mc")[0][2], "box.mh.*No such file")
        self.save("box.mh", self.BOX)
        self.client.notify("workspace/didChangeWatchedFiles", {"changes": []})
        self.assertEqual(self.faults("a.mc"), [])


class Flags(ServerTest):
    NEEDS_FLAGS = '#include "n.h"\n_Static_assert(sizeof NAME == N, "");\nshared int x;\n'

    def database(self, **entry):
        entry = {"directory": str(self.root / "build"), "file": "../src/a.mc", **entry}
        other = {**entry, "file": "../z.c", "arguments": ["cc", "-DNAME=0"]}
        self.save("build/compile_commands.json", json.dumps([other, entry]))
        self.save("my inc/n.h", "#define N 4\n")

    def test_a_database_serves_its_file_and_one_beside_it(self):
        self.database(command="monc cc -I'../my inc' '-DNAME=\"a b\"' -c ../src/a.mc -o a.o")
        for name in ["src/a.mc", "src/b.mh"]:
            self.client.open(name, self.NEEDS_FLAGS)
            self.assertEqual(self.faults(name), [])

    def test_a_projects_programs_are_not_run(self):
        self.save("tools/cc1", f"#!/bin/sh\ntouch '{self.temporary}/ran'\n")
        tool = self.root / "tools/cc1"
        tool.chmod(0o755)
        self.save("build/more", "-fplugin=absent.so")
        self.database(
            arguments=[str(tool), f"-B{tool.parent}", "-wrapper", str(tool), "-fplugin=absent.so"]
            + ["-Wp,-fplugin=absent.so", "-specs=absent", "@more", f"-D@{self.root}/build/more"]
            + ["-Xclang", "-load", "-I../my inc", '-DNAME="abc"', "-Wonly-in-another-compiler"]
        )
        self.client.open("src/a.mc", self.NEEDS_FLAGS)
        self.assertEqual(self.faults("src/a.mc"), [])
        self.assertFalse((self.temporary / "ran").exists())

    def test_a_broken_database_is_named(self):
        self.save("compile_commands.json", "[{")
        self.client.open("a.mc", PROGRAM)
        [(_, _, message)] = self.faults("a.mc")
        self.assertIn("compile_commands.json is not used", message)


class QuickFixes(ServerTest):
    def fixed(self, text):
        self.client.open("a.mc", text)
        actions = self.client.ask("codeAction", "a.mc", range=EVERYWHERE, context={})
        return [edited(text, each["edit"]["changes"][self.client.uri("a.mc")]) for each in actions]

    def test_advice_becomes_an_edit(self):
        for right, wrong in [
            ("region total", "Region total"),
            ("ready.signal();", "ready.signal;"),
            ("ready.signal();", "signal(ready);"),
            ("done == 0", "done = 0"),
            ("region *account", "region account"),
            ("value + job", "valeu + job"),
            ("count++;", "count++"),
        ]:
            with self.subTest(wrong):
                self.assertEqual(self.fixed(PROGRAM.replace(right, wrong)), [PROGRAM])

    def test_a_warning_can_be_mended_or_allowed(self):
        text = PROGRAM.replace("int item,", "discipline mesa; int item,")
        mended, allowed = self.fixed(text)
        self.assertEqual(mended, text.replace("if (count", "while (count"))
        self.assertIn("ready.wait(); // monc: allow monc-if-wait\n", allowed)
        self.assertEqual(self.fixed(allowed), [])


unittest.main()
