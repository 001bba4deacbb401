"""manual.py PAGE.md PART PARTS: runs one share of the examples in the page on diagnostics.

An example is a `diff` block and then quoted messages. With its `-` lines the program must give
those messages and no others; with its `+` lines instead it must compile in silence.
"""

import os
import re
import sys
import tempfile

from verify import compile_text, translate

EXAMPLE = re.compile(r"^```diff\n(.*?)^```\n\n((?:>[^\n]*\n)+)", re.M | re.S)


def side(diff, dropped):
    return "".join(line[1:] + "\n" for line in diff.splitlines() if not line.startswith(dropped))


def check(diff, quote):
    expected = " ".join(re.findall(r"`(.*)`", quote))
    with tempfile.TemporaryDirectory() as directory:
        path = os.path.join(directory, "wrong.mc")
        with open(path, "w", encoding="utf-8") as file:
            file.write(side(diff, "+"))
        result, messages = translate(path)
    problems = compile_text(side(diff, "-"))
    if " ".join(f"{kind}: {text}" for _, kind, text in messages if kind != "note") != expected:
        problems.append(f"the wrong version gives:\n{result.stderr}")
    return [f"example of '{expected}': {problem}" for problem in problems]


def check_page(path, part, parts):
    with open(path, encoding="utf-8") as file:
        page = file.read()
    examples = EXAMPLE.findall(page)
    if not examples or len(examples) != page.count("```diff"):
        return ["every diff block needs a quoted message after it"]
    share = examples[part - 1::parts]
    return [problem for diff, quote in share for problem in check(diff, quote)]


if __name__ == "__main__":
    sys.exit("\n".join(check_page(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))) or 0)
