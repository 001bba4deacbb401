"""compare.py COMPILER [EVERY]: runs command-lines.txt with the compiler, and with monc cc.

The compiler gets each .mc file as a .c file without its constructs. Both runs must agree on:
success, whether they print, which files they leave, the type of each, the text of make rules, and
the status of the programs built. A temporary file may be named only where the compiler names one.
With EVERY, only one line in that many is tried.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

SOURCE = """#include "beside.h"
#ifdef WANT_HEADER
#include <wanted.h>
#endif
#ifndef EXTRA
#define EXTRA 0
#endif
static shared int v = BESIDE;
int main(void) {
    int result;
    region v { result = v++ + EXTRA; }
    return result;
}
"""
OTHER = "static shared int w;\nint other(void);\nint other(void) { region w { return w++; } }\n"
FILES = {
    "a.mc": SOURCE,
    "beside.h": "#define BESIDE 1\n",
    "src/s.mc": SOURCE,
    "src/beside.h": "#define BESIDE 2\n",
    "k=v/e.mc": SOURCE,
    "k=v/beside.h": "#define BESIDE 3\n",
    "other.mc": OTHER,
    "bad.mc": OTHER + "int broken = ;\n",
    "warns.mc": OTHER + "static int unused;\n",
    "plain.c": "int plain;\n",
    "plain.txt": "int text;\n",
    "empty.s": '.section .note.GNU-stack,"",%progbits\n',
    "inc/wanted.h": "#define EXTRA 10\n",
    "inc/beside.h": "#define BESIDE 50\n",
    "libnone.a": "!<arch>\n",
    "all.map": "V1 { global: *; };\n",
    "options": "-DEXTRA=4 'a.mc'\n-o \"from file\"\n",
    "obj/keep": "",
}


def as_c(text):
    return re.sub(r"\.mc\b", ".c", text)


def without_constructs(text):
    return as_c(re.sub(r"\bshared |\bregion \w+ ", "", text))


def describe(path):
    data = path.read_bytes()
    if path.suffix == ".d":
        return as_c(data.decode()).replace("\\\n", "").split()
    if data.startswith(b"\x7fELF"):
        is_program = os.access(path, os.X_OK) and path.suffix != ".so"
        return ("ELF", data[16], is_program and subprocess.run([path], cwd=path.parent).returncode)
    return "bitcode" if data.startswith(b"BC") else bool(data)


def observe(line, command, compiler):
    is_monc = command != compiler
    with tempfile.TemporaryDirectory() as top:
        work, scratch = Path(top, "work"), Path(top, "scratch")
        scratch.mkdir()
        for name, text in FILES.items():
            path = work / (name if is_monc else as_c(name))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text if is_monc else without_constructs(text))
        before = set(work.rglob("*"))
        script = line if "$CC" in line else "$CC " + line
        run = subprocess.run(
            ["bash", "-c", script if is_monc else as_c(script)],
            cwd=work,
            env=dict(os.environ, CC=command, MONC_CC=compiler, TMPDIR=str(scratch)),
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
        made = sorted(path for path in set(work.rglob("*")) - before if path.is_file())
        outputs = {"stdout": run.stdout, "stderr": run.stderr}
        outputs.update((path.name, path.read_bytes()) for path in made)
        # -v and -### show the commands that are really run.
        if re.search(r"(^| )'?(-v|--verbose|-###)\b", line):
            del outputs["stderr"]
        temporary = bytes(scratch)
        seen = {
            "succeeds": run.returncode == 0,
            "prints": bool(run.stdout),
            "complains": bool(run.stderr),
            "names a temporary": [name for name, data in outputs.items() if temporary in data],
            "temporaries left": [path.name for path in scratch.glob("monc-*")],
        }
        seen.update((as_c(str(path.relative_to(work))), describe(path)) for path in made)
        return seen, run.stderr.decode(errors="replace")


def command_lines(compiler):
    for line in Path(__file__).with_name("command-lines.txt").read_text().splitlines():
        only, line = re.fullmatch(r"(?:(gcc|clang): )?(.*)", line).groups()
        if line and not line.startswith("#") and only in (None, compiler):
            yield line


def agrees(line, compiler):
    """A line must succeed with the compiler unless it starts with "! ", so no typo passes."""
    mark, line = re.fullmatch(r"(?:([!?]) )?(.*)", line).groups()
    expected, compiler_said = observe(line, compiler, compiler)
    if expected["succeeds"] == (mark == "!"):
        sys.exit(f"wrongly marked: {line}\n{compiler_said}")
    found, monc_said = observe(line, "monc cc", compiler)
    if set(found["names a temporary"]) <= set(expected["names a temporary"]):
        found["names a temporary"] = expected["names a temporary"]
    if found != expected:
        print("known to differ:" if mark == "?" else "differs:", line)
        for key in sorted(expected.keys() | found.keys()):
            if expected.get(key) != found.get(key):
                print(f"  {key}: {expected.get(key)} with {compiler}, {found.get(key)} with monc")
        print(monc_said[:500], end="")
    return found == expected


def main(compiler, every="1"):
    lines = list(command_lines(compiler))[:: int(every)]
    differing = [line for line in lines if not agrees(line, compiler)]
    print(f"{len(lines) - len(differing)} of {len(lines)} command lines behave as under {compiler}")
    return 0 if lines and all(line.startswith("? ") for line in differing) else 1


sys.exit(main(*sys.argv[1:]))
