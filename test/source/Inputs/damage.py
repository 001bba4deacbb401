"""damage.py cut|mutate COUNT SEED FILE...: translates COUNT damaged copies of the files.

Each must give a located error in the user's words, or a translation without Monitor C in it. A copy
that does neither is kept. Some must give errors.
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


def outcome_of(path, directory):
    """'refused', 'translated', or what is wrong."""
    command = ["monc", "translate", "-I", directory, path]
    try:
        run = subprocess.run(command, capture_output=True, timeout=60, check=False)
    except subprocess.TimeoutExpired:
        return "no end"
    messages = b"\n".join(re.findall(rb"^\S+:\d+(?::\d+)?: (?:fatal )?error: .*", run.stderr, re.M))
    if run.returncode != (1 if messages else 0):
        return f"status {run.returncode}: {run.stderr[-200:]}"
    if messages:
        return "a generated name" if re.search(rb"monc_|monc shadow", messages) else "refused"
    if path.read_bytes().strip() and not run.stdout.strip():
        return "no output"
    left = re.search(rb"^(monitor( type)? \w+|parbegin) \{", run.stdout, re.M)
    return "a construct in the output" if left else "translated"


def main(kind, count, seed, *files):
    chance = random.Random(seed)
    outcomes = []
    for number in range(int(count)):
        original = pathlib.Path(files[number % len(files)])
        copy = pathlib.Path(f"{kind}-{seed}-{number}.mc")
        copy.write_bytes({"cut": cut, "mutate": mutate}[kind](original.read_bytes(), chance))
        outcomes.append(outcome_of(copy, original.parent))
        if outcomes[-1] in ("refused", "translated"):
            copy.unlink()
        else:
            print(f"{copy}, from {original}: {outcomes[-1]}", flush=True)
    return "refused" not in outcomes or bool(set(outcomes) - {"refused", "translated"})


sys.exit(main(*sys.argv[1:]))
