"""check.py corners|csmith|stb FIRST COUNT [FAULT]: disguises plain programs, and compares outputs.

Each seed is built with gcc and with clang, one of them under --textbook. A program that differs
stays in its directory. FAULT names a fault to plant in the generated C; some seed must then fail.
"""

import collections
import os
import pathlib
import random
import re
import shutil
import subprocess
import sys

import corners
import disguises
import sources

SOURCES = {"corners": corners.generate, "csmith": sources.csmith, "stb": sources.stb}
FAULTS = {
    "unrestored": (r"^ *(\w+) = monc_frame->\1;$", r"\1 += 1;"),
    "never-home": (r"if \(monc_pause_if_away", "if (0 && monc_pause_if_away"),
    "stale-macro": (r"^[ \t]*#[ \t]*define STEP 8$", "#define STEP 3"),
}
HERE = pathlib.Path(__file__).parent


class Failure(Exception):
    pass


def run(command, seconds=120, compiler="cc"):
    try:
        done = subprocess.run(command, capture_output=True, timeout=seconds, check=False,
                              env={**os.environ, "MONC_CC": compiler}, errors="replace")
    except subprocess.TimeoutExpired:
        raise Failure(f"no end: {command}") from None
    if done.returncode:
        errors = re.findall(r".*(?:error|Assert).*", done.stderr)[:2]
        raise Failure(f"status {done.returncode}: {' '.join(map(str, command))}: {errors}")
    return done


def save(directory, main, text, headers):
    (directory / "include").mkdir(parents=True, exist_ok=True)
    (directory / main).write_text(text, "latin-1")
    for name, header in headers.items():
        (directory / "include" / name).write_text(header, "latin-1")


def build(directory, compiler, flags, lowering, fault):
    output = directory / "out.c"
    run(["monc", "translate", *lowering, *flags, directory / "main.mc", "-o", output],
        compiler=compiler)
    if fault:
        planted = re.sub(*FAULTS[fault], output.read_text("latin-1"), flags=re.M)
        output.write_text(planted, "latin-1")
    run(["monc", "cc", "-w", *flags, output, "support.o", "-lm", "-o", directory / "program"],
        compiler=compiler)


def check(kind, seed, fault):
    chance = random.Random(f"{kind} {seed}")
    directory = pathlib.Path(f"{kind}-{seed}")
    plain = SOURCES[kind](chance)
    save(directory / "plain", "main.c", plain.text(), plain.headers)
    source = ["-w", "-I", directory / "plain/include", directory / "plain/main.c"]
    run(["gcc", *source, "-lm", "-o", directory / "program"])
    try:
        run(["clang", "-fsyntax-only", *source])
        expected = run([directory / "program"], seconds=1).stdout
    except Failure:
        return ["skipped, as the plain C does not end or clang rejects it"]
    form, text, headers = disguises.disguise(chance, plain)
    save(directory, "main.mc", text, headers)
    outcomes = [form]
    for compiler, lowering in zip(chance.sample(["gcc", "clang"], 2), [[], ["--textbook"]]):
        search = "-I" if plain.marked_headers else chance.choice(["-I", "-I", "-isystem"])
        flags = [search, directory / "include", chance.choice(["-O0", "-O0", "-O2"])]
        build(directory, compiler, flags, lowering, fault)
        done = run([directory / "program"], seconds=60)
        if done.stdout != expected:
            raise Failure(f"{compiler} {lowering} {flags}: {done.stdout!r}, not {expected!r}")
        outcomes += done.stderr.splitlines()
    return outcomes


def main(kind, first, count, fault=None):
    run(["gcc", "-c", HERE / "support.c"])
    tally = collections.Counter()
    for seed in range(int(first), int(first) + int(count)):
        try:
            tally.update(check(kind, seed, fault))
            shutil.rmtree(f"{kind}-{seed}")
        except Failure as failure:
            print(f"{kind}-{seed}: {failure}", flush=True)
            tally["failed"] += 1
            if fault:
                break
    print(", ".join(f"{name}: {number}" for name, number in sorted(tally.items())))
    return (tally["failed"] > 0) != bool(fault)


sys.exit(main(*sys.argv[1:]))
