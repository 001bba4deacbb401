"""Writes out the sentences of each rule of the grammar, and gives them to `monc check`.

An option is taken and left, and a repetition goes 0, 1 and 2 times. A new rule needs a place in
HOSTS, unless a rule that has one expands it.
"""

import itertools
import pathlib
import re
import subprocess
import sys

PRELUDE = """
shared int total;
int any(int);
"""
IN_MONITOR = "monitor type M@ { int n; condition c, *p; entry void e(void) { $ } }"
IN_FUNCTION = "void f@(int n) { $ }"

# For each rule: C around a sentence `$`, and what stands for names that are not expanded.
# `@` is a number of the sentence's own, and `#` one of each use.
HOSTS = {
    "monitor": ("$", {"C identifier": "M@", "member": "int n#;"}),
    "extern monitor": ("$", {"C identifier": "M@", "prototype": "entry void e#(void);"}),
    "prototype": ("extern monitor type M@ { $ }", {"C parameter list": "int size"}),
    "outside": (IN_MONITOR, {}),
    "member": (
        "monitor type M@ { int n; $ }",
        {
            "C declaration": "int m;",
            "C function definition": "int f(void) { return n; }",
            "C parameter list": "int size",
            "C identifier": "c#",
        },
    ),
    "shared declaration": ("$", {"C declaration": "int s@;", "C declarator": "T@"}),
    "region": (IN_FUNCTION, {"C unary expression": "total", "C expression": "total > 0"}),
    "await": (IN_MONITOR, {}),
    "timed await": (IN_MONITOR.replace("$", "(void)$;"), {}),
    "condition operation": (IN_MONITOR.replace("$", "(void)$;"), {"postfix expression": "c"}),
    "entry call": (
        "monitor type K@ { entry void take(%) {} } void f@(K@ *k, int n) { $; }",
        {"postfix expression": "(*k)", "C identifier": "take"},
    ),
    "parbegin": (IN_FUNCTION, {}),
    "parfor": (IN_FUNCTION, {"C declaration": "int i = 0;", "C expression": "any(0)"}),
}
EVERYWHERE = {
    "C assignment expression": "n",
    "C constant expression": "2",
    "C declaration specifiers": "void",
    "C expression": "n > 0",
    "C function declarator": "e#(void)",
    "C specifier qualifier list": "struct { int n; }",
    "block": "{ any(1); }",
    "statement": "any(2);",
}
# These only say where the other forms stand in C, as the hosts do.
PLACES = {"external declaration", "declaration", "statement", "postfix expression", "block"}
# Without one of these, a sentence may be plain C or another form.
MAY_BE_LEFT_OUT = """
entry condition discipline hoare no_barging mesa shared typedef extern parbegin await await_for
outside init destroy
"""


def read_rules(text):
    """A rule is a list of alternatives, each a list of words and (bracket, rule) pairs."""
    text = re.sub(r"\(\*.*?\*\)", "", text, flags=re.S)
    words = iter(re.findall(r'"[^"]+"|[A-Za-z][A-Za-z ]*[a-z]|[^\s,]', text))

    def read_until(end):
        rule = [[]]
        while (word := next(words)) != end:
            if word == "|":
                rule.append([])
            elif word in "([{":
                rule[-1].append((word, read_until(")]}"["([{".index(word)])))
            else:
                rule[-1].append(word)
        return rule

    return {name: read_until(";") for name in words if next(words) == "="}


def sentences(rule, leaves):
    """Each is a tuple of words. Those of the grammar's own keep their quotes."""
    for parts in rule:
        for choice in itertools.product(*(forms(part, leaves) for part in parts)):
            yield sum(choice, ())


def forms(part, leaves):
    if isinstance(part, tuple):
        once = list(sentences(part[1], leaves))
        return {"(": once, "[": [(), *once], "{": [(), *once, once[0] * 2]}[part[0]]
    if part.startswith('"') or part in leaves:
        return [(leaves.get(part, part),)]
    assert part in RULES, f"nothing in HOSTS or EVERYWHERE stands for '{part}'"
    REACHED.add(part)
    return list(sentences(RULES[part], leaves))


def program(host, sentence, number):
    text = " ".join(word.strip('"') for word in sentence)
    text = re.sub(r"(c|\(\*k\)) ->", r"(&\1) ->", text)
    parameters = ", ".join(f"int a{i}" for i in range(sentence.count("n"))) or "void"
    uses = itertools.count()
    text = host.replace("%", parameters).replace("$", text).replace("@", str(number))
    return re.sub("#", lambda _: str(next(uses)), text) + "\n"


def complaints(text):
    pathlib.Path("a.mc").write_text(PRELUDE + text)
    run = subprocess.run(["monc", "check", "-w", "a.mc"], stderr=subprocess.PIPE, text=True)
    assert run.returncode in (0, 1), run.stderr
    return run.stderr if run.returncode else ""


def check_rule(name, host, leaves):
    legal = forms(name, {**EVERYWHERE, **leaves})
    refused = complaints("".join(program(host, *each) for each in zip(legal, itertools.count())))
    assert not refused, f"the parser refuses a '{name}':\n{refused}"
    tried = set(MAY_BE_LEFT_OUT.split())
    for sentence in legal:
        for at, word in enumerate(sentence):
            damaged = sentence[:at] + sentence[at + 1:]
            if not word.startswith('"') or word.strip('"') in tried or damaged in legal:
                continue
            tried.add(word.strip('"'))
            text = program(host, damaged, 0)
            assert complaints(text), f"the grammar has no such '{name}': {text}"


RULES = read_rules(pathlib.Path(sys.argv[1]).read_text())
REACHED = set(PLACES)
for rule_name, (rule_host, rule_leaves) in HOSTS.items():
    check_rule(rule_name, rule_host, rule_leaves)
assert REACHED == set(RULES), f"no sentence was tried for {set(RULES) - REACHED}"
