"""Builds and runs the programs in a checkout's README and docs/.

A program is a fenced block with the info string `c` that contains `main(`. It must build without
warnings and exit with status 0. A comment on the line before a block changes that:

    <!-- file: NAME -->   the block is one file of a project; --unpack writes these out
    <!-- build only -->   the program is wrong on purpose, so it is built but not run
"""

import pathlib
import re
import subprocess
import sys

BLOCK = re.compile(r"^(?:<!-- ([^\n]*) -->\n)?```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)

# test/diag checks this page, whose programs are meant to be rejected.
TESTED_ELSEWHERE = "diagnostics.md"


def unpack(page):
    for note, _, text in BLOCK.findall(page.read_text()):
        if note.startswith("file: "):
            pathlib.Path(note.removeprefix("file: ")).write_text(text)


def programs(page):
    text = page.read_text()
    for block in BLOCK.finditer(text):
        note, language, code = block.groups("")
        if language == "c" and "main(" in code and not note.startswith("file: "):
            line = text.count("\n", 0, block.start(3)) + 1
            yield f'#line {line} "{page}"\n{code}', note != "build only"


def passes(code, runs):
    pathlib.Path("program.mc").write_text(code)
    command = ["run", "-Wall", "-Werror"] if runs else ["cc", "-c"]
    result = subprocess.run(
        ["timeout", "60", "monc", *command, "program.mc"], stdin=subprocess.DEVNULL
    )
    if result.returncode != 0:
        print(f"status {result.returncode} from the program at {code.splitlines()[0]}")
    return result.returncode == 0


def main(arguments):
    if arguments[0] == "--unpack":
        return unpack(pathlib.Path(arguments[1]))
    root = pathlib.Path(arguments[0])
    pages = [*root.glob("*.md"), *root.glob("docs/*.md")]
    pages = sorted(page for page in pages if page.name != TESTED_ELSEWHERE)
    results = [passes(*program) for page in pages for program in programs(page)]
    if not results:
        return "these pages show no program"
    return None if all(results) else f"{results.count(False)} of {len(results)} programs failed"


sys.exit(main(sys.argv[1:]))
