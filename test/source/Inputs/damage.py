"""damage.py cut|mutate COUNT SEED FILE...: translates COUNT damaged copies of the files.

Each must give a located error in the user's words, or succeed. A copy that does neither is kept.
"""

import pathlib
import random
import re
import subprocess
import sys

TOKEN = re.compile(rb'/\*.*?\*/|//[^\n]*|#[^\n]*|"(?:\\.|[^"])*"|\w+|->|\+\+|--|[=!<>]=|\S', re.S)


def cut(text, chance):
    return text[:chance.randrange(len(text))]


def mutate(text, chance):
    spans = [m.span() for m in TOKEN.finditer(text) if not re.match(rb"/[*/]|#", m[0])]
    at = chance.randrange(len(spans) - 1)
    (start, end), (next_start, next_end) = spans[at:at + 2]
    token, following = text[start:end], text[next_start:next_end]
    other = text[slice(*chance.choice(spans))]
    pair = chance.choice([[following], [following, token], [token, token, following],
                          [other, following], [other, token, following]])
    return text[:start] + b" ".join(pair) + text[next_end:]


def fault_of(path, directory):
    command = ["monc", "translate", "-I", directory, path, "-o", "damaged.c"]
    try:
        run = subprocess.run(command, capture_output=True, timeout=60, check=False)
    except subprocess.TimeoutExpired:
        return "no end"
    messages = b"\n".join(re.findall(rb"^\S+:\d+(?::\d+)?: (?:fatal )?error: .*", run.stderr, re.M))
    if run.returncode != (1 if messages else 0):
        return f"status {run.returncode}: {run.stderr[-200:]}"
    return "a generated name" if re.search(rb"monc_|monc shadow", messages) else None


def main(kind, count, seed, *files):
    chance = random.Random(seed)
    failures = 0
    for number in range(int(count)):
        original = pathlib.Path(files[number % len(files)])
        copy = pathlib.Path(f"{kind}-{seed}-{number}.mc")
        copy.write_bytes({"cut": cut, "mutate": mutate}[kind](original.read_bytes(), chance))
        fault = fault_of(copy, original.parent)
        if fault:
            print(f"{copy}, from {original}: {fault}", flush=True)
            failures += 1
        else:
            copy.unlink()
    return failures > 0


sys.exit(main(*sys.argv[1:]))
