"""verify.py FILE.mc [FLAG...]: checks that monc reports just what the file's comments say.

`// error: TEXT`, `// warning: TEXT` and `// note: TEXT` expect a message on that line which
contains TEXT; one line may have several. Any other error or warning fails the test. The file
without its error lines must then compile, which shows that the legal neighbours are legal.
"""

import os
import re
import subprocess
import sys
import tempfile

MESSAGE = re.compile(r"^.*?:(\d+):\d+: (error|warning|note): (.*)$", re.M)
EXPECTATION = re.compile(r"// (error|warning|note): (.*?)(?= // |$)")


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


def translate(path, flags=()):
    """Returns the run and its messages as (line, severity, text)."""
    result = run("monc", "translate", *flags, path)
    return result, [(int(n), kind, text) for n, kind, text in MESSAGE.findall(result.stderr)]


def compile_text(text, flags=()):
    """Returns what is wrong with a program that should compile in silence."""
    with tempfile.TemporaryDirectory() as directory:
        path = os.path.join(directory, "legal.mc")
        with open(path, "w", encoding="utf-8") as file:
            file.write(text)
        result = run("monc", "cc", "-fsyntax-only", *flags, path)
    if result.returncode == 0 and not result.stderr:
        return []
    return [f"the legal version gives status {result.returncode}:\n{result.stderr}"]


def compare(expected, messages):
    problems = []
    for line, kind, text in expected:
        match = next((m for m in messages if m[:2] == (line, kind) and text in m[2]), None)
        if match:
            messages.remove(match)
        else:
            problems.append(f"line {line}: missing {kind}: {text}")
    return problems + ["line %d: unexpected %s: %s" % m for m in messages if m[1] != "note"]


def verify(path, flags):
    with open(path, encoding="utf-8") as file:
        lines = file.read().split("\n")
    expected = [
        (number, kind, text)
        for number, line in enumerate(lines, 1)
        for kind, text in EXPECTATION.findall(line)
    ]
    has_errors = any(kind == "error" for _, kind, _ in expected)
    result, messages = translate(path, flags)
    problems = compare(expected, messages)
    if result.returncode != has_errors:
        problems.append(f"status {result.returncode}")
    if problems:
        return problems + [result.stderr]
    legal = "\n".join("" if "// error: " in line else line for line in lines)
    return compile_text(legal, ["-w", *flags])


if __name__ == "__main__":
    sys.exit("\n".join(verify(sys.argv[1], sys.argv[2:])) or 0)
