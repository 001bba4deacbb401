import unittest

from fixture import PROGRAM, ServerTest
from lsp_client import position_at

OPERATIONS = {"wait", "wait_for", "signal", "signal_all", "empty", "waiting", "min_rank"}


class Typing(ServerTest):
    def answers(self, method, marker, line):
        """Asks at the `|` of the line: once just after it is typed, and once in a fresh file."""
        self.client.open("a.mc", PROGRAM)
        self.client.diagnostics("a.mc")
        self.client.edit("a.mc", "//" + marker, line.replace("|", ""))
        offset = PROGRAM.index("//" + marker) + line.index("|")
        position = position_at(self.client.text("a.mc"), offset)
        yield self.client.ask(method, "a.mc", position=position)
        self.client.diagnostics("a.mc")
        yield self.client.ask(method, "a.mc", position=position)

    def labels(self, marker, line):
        typed, fresh = (
            {item["label"] for item in answer["items"]}
            for answer in self.answers("completion", marker, line)
        )
        self.assertEqual(typed, fresh)
        return fresh


class Completion(Typing):
    def test_members(self):
        for marker, line, expected in [
            ("PLAIN", "Box.|", {"put", "get"}),
            ("PLAIN", "if (Box.g|", {"get"}),
            ("PLAIN", "while (1) { p->|", {"pop", "init", "destroy"}),
            ("PLAIN", "assert(queues[1].p|", {"pop"}),
            ("PLAIN", 'puts("é😀"); (*job.next).|;', {"size", "next"}),
            ("PLAIN", "first()->next->|", {"size", "next"}),
            ("PLAIN", "((struct job *)0)->|", {"size", "next"}),
            ("PLAIN", "for (Queue *q = p; q->po|", {"pop"}),
            ("PLAIN", "total.|", set()),
            ("PLAIN", "account->|", set()),
            ("PLAIN", "region *account do account->|", {"balance"}),
            ("REGION", "total.|", {"sum", "done"}),
            ("ENTRY", "ready.|", OPERATIONS),
            ("ENTRY", "if (turn[0].|", OPERATIONS),
            ("TYPE", "self->l|", {"length"}),
            ("TYPE", "Box.|", {"put", "get"}),
            ("TYPE", "Queue *other; other->l|", set()),
            ("PLAIN", "// Box.|", set()),
            ("PLAIN", 'puts("Box.|', set()),
        ]:
            with self.subTest(line):
                self.assertEqual(self.labels(marker, line), expected)

    def test_names(self):
        private = "item count ready twice length put"
        for marker, line, wanted, unwanted in [
            ("PLAIN", "|", "p job Box total LIMIT region", private + " sum gone later await"),
            ("REGION", "|", "sum done local job await", private + " balance"),
            ("REGION", "if (d|", "done", "sum"),
            ("PLAIN", "region *account when (b|", "balance", ""),
            ("ENTRY", "|", "item count ready twice get value await", "length total self entry"),
            ("TYPE", "if (|", "length self", "item region"),
            ("MEMBER", "|", "entry condition invariant", "region monitor"),
            ("FILE", "|", "monitor shared Account", private + " entry"),
            ("PLAIN", "pri|", "printf", "job"),
            ("PLAIN", "struct |", "job", "Box"),
        ]:
            with self.subTest(marker + line):
                labels = self.labels(marker, line)
                self.assertEqual(set(wanted.split()) - labels, set())
                self.assertEqual(set(unwanted.split()) & labels, set())

    def test_no_generated_name(self):
        self.client.open("a.mc", "#include <monc/semaphore.h>\n" + PROGRAM)
        for prefix in ["__m", "monc", "MONC", "Box_"]:
            self.client.edit("a.mc", "//ENTRY", f"{prefix};\n//ENTRY")
            items = self.client.ask("completion", "a.mc", prefix + "|;")["items"]
            self.assertNotRegex(" ".join(item["label"] for item in items), "(?i)monc|Box_")

    def test_an_item(self):
        [item] = next(self.answers("completion", "PLAIN", "Box.pu|"))["items"]
        self.assertEqual(item["documentation"], "Waits for room.")
        self.assertIn("put(int value, struct job *job) when (count < LIMIT)", item["detail"])
        self.assertEqual(item["textEdit"]["range"]["start"]["character"], len("    Box."))

    def test_snippets_only_for_editors_that_take_them(self):
        [item] = next(self.answers("completion", "PLAIN", "parbeg|"))["items"]
        self.assertEqual(item["textEdit"]["newText"], "parbegin {\n\t$0\n}")
        self.client = self.start({})
        [item] = next(self.answers("completion", "PLAIN", "parbeg|"))["items"]
        self.assertEqual(item["textEdit"]["newText"], "parbegin")


class Signatures(Typing):
    def test_the_active_parameter(self):
        for marker, line, expected in [
            ("PLAIN", "Box.put(|", "int value"),
            ("PLAIN", "Box.put((1, p->pop()), |)", "struct job *job"),
            ("PLAIN", "p->init(|", "int size"),
            ("PLAIN", "work(p, |", "Account *account"),
            ("PLAIN", 'fputs("a, |', "const char *restrict s"),
            ("PLAIN", 'printf("", 1, 2, |', "..."),
            ("PLAIN", "assert(|", "expr"),
            ("ENTRY", "ready.wait_for(1, |", "long long rank"),
            ("ENTRY", "await_for (count, |", "double ms"),
        ]:
            for answer in self.answers("signatureHelp", marker, line):
                with self.subTest(line):
                    parameters = answer["signatures"][0]["parameters"]
                    self.assertEqual(parameters[answer["activeParameter"]]["label"], expected)


unittest.main()
