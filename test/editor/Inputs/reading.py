import unittest

from fixture import EVERYWHERE, PROGRAM, ServerTest
from lsp_client import Refusal, edited, offset_at, text_in


class Reading(ServerTest):
    def setUp(self):
        super().setUp()
        self.client.open("a.mc", PROGRAM)

    def test_hover(self):
        for at, declaration, *paragraphs in [
            ("|count++", "int count", "what is in it", "Protected by monitor `Box`."),
            (
                "Box.p|ut(later",
                "entry void put(int value, struct job *job) when (count < LIMIT)",
                "Waits for room.",
                "Runs inside monitor `Box`.",
            ),
            ("|Box.put", "monitor Box", "Holds one item.", "Discipline: `hoare`."),
            ("return |twice", "int twice(void)", "Private to monitor `Box`."),
            ("|sum +=", "long sum", "Protected by the lock of `total`: only a region can use it."),
            ("|queues[0]", "Queue queues[2]"),
            ("|Account *acc", "typedef shared struct {...} Account"),
            ("job->|size", "int size"),
            ("< |LIMIT", "#define LIMIT 4", "of items"),
            ("|printf", "int printf(const char *restrict format, ...)"),
        ]:
            with self.subTest(at):
                text = self.client.ask("hover", "a.mc", at)["contents"]["value"]
                self.assertEqual(text.split("\n\n"), [f"```c\n{declaration}\n```", *paragraphs])
        self.assertIsNone(self.client.ask("hover", "a.mc", "Holds |one"))

    def test_hover_on_the_runtime_shows_no_generated_name(self):
        self.client.edit("a.mc", "//FILE", "#include <monc/semaphore.h>\nsemaphore gate;")
        self.client.edit("a.mc", "//PLAIN", "P(gate);")
        self.client.edit("a.mc", "//TYPE", "self->length++;")
        for at, expected in [
            ("|P(gate", "void P(semaphore s)"),
            ("P(|gate", "semaphore gate"),
            ("|ready.wait", "condition ready"),
            ("ready.|wait", "hand-off, no proxy execution"),
            ("|self->", "Queue *const self"),
            ("region |total", "shared struct {...} total"),
        ]:
            text = self.client.ask("hover", "a.mc", at)["contents"]["value"]
            self.assertIn(expected, text)
            self.assertNotIn("monc", text)

    def test_outline(self):
        def names(items):
            return " ".join(
                item["name"] + (f"({names(item['children'])})" if item["children"] else "")
                for item in items
            )

        outline = self.client.ask("documentSymbol", "a.mc")
        self.assertEqual(
            names(outline),
            "job(size next) Box(item count ready turn twice put get) Queue(length init pop) "
            "total(sum done) Account(balance) first work",
        )
        self.assertRegex(text_in(PROGRAM, outline[-1]["range"]), r"(?s)^void work.*\}$")
        simple = self.start({})
        simple.open("a.mc", PROGRAM)
        flat = simple.ask("documentSymbol", "a.mc")
        self.assertEqual((flat[4]["name"], flat[4]["containerName"]), ("item", "Box"))

    def test_protected_state_is_set_apart(self):
        legend = self.client.capabilities["semanticTokensProvider"]["legend"]
        data = self.client.ask("semanticTokens/full", "a.mc")["data"]
        line, column, protected, kinds = 0, 0, set(), {}
        for down, right, length, kind, modifiers in zip(*[iter(data)] * 5):
            line, column = line + down, right + (0 if down else column)
            word = PROGRAM.splitlines()[line][column:column + length]
            kinds.setdefault(legend["tokenTypes"][kind], set()).add(word)
            if modifiers >> legend["tokenModifiers"].index("protected") & 1:
                protected.add(word)
        state = "item count ready turn length total sum done balance"
        self.assertEqual(protected, set(state.split()))
        self.assertEqual(
            kinds["keyword"], set("monitor type condition entry init when shared region".split())
        )
        self.assertEqual(kinds["method"], set("twice put get pop wait signal".split()))
        self.assertEqual(kinds["macro"], {"LIMIT"})

    def test_each_wait_has_a_hint(self):
        hints = self.client.ask("inlayHint", "a.mc", range=EVERYWHERE)
        found = {
            PROGRAM[: offset_at(PROGRAM, hint["position"])].split()[-1]: hint["label"]
            for hint in hints
        }
        self.assertEqual(set(found), {"LIMIT)", "ready.wait();", "0)"})
        self.assertEqual(found["LIMIT)"], "by proxy")
        self.assertRegex(found["ready.wait();"], "^no proxy: .*printf")

    def test_formatting(self):
        self.client.open("b.mc", 'char *s = "é😀";\r\nmonitor M{int n;}\r\nint z;\r\n')
        text = edited(self.client.text("b.mc"), self.client.ask("formatting", "b.mc"))
        self.assertEqual(text, 'char *s = "é😀";\r\nmonitor M {\r\n  int n;\r\n}\r\nint z;\r\n')
        self.client.open("b.mc", text)
        self.assertEqual(self.client.ask("formatting", "b.mc"), [])
        self.client.edit("b.mc", "}", "")
        with self.assertRaisesRegex(Refusal, "has no partner"):
            self.client.ask("formatting", "b.mc")
        bare = self.start(MONC_CLANG_FORMAT="absent")
        bare.open("b.mc", text)
        with self.assertRaisesRegex(Refusal, "cannot run 'absent'"):
            bare.ask("formatting", "b.mc")


unittest.main()
