"""Usage: outcomes.py EXPLORER PLAIN.so TRIES.so FIRST_SEED COUNT

Makes small random programs for interpreter.c, and checks that every exhaustive search reaches
exactly the outcomes that reference.py does, or fails if that does.
"""

import collections
import os
import random
import re
import subprocess
import sys

import reference

KINDS = {"data race": "race", "deadlock": "stuck", "livelock": "stuck"}
UNREDUCED_LIMIT = 20000


def inside_monitor(rng, n, discipline):
    choices = ["r", "w", "w", "S", "S", "A", "N", "Z", "Z", "H", "W", "G"]
    body = "".join(f"{rng.choice(choices)}{n}" for _ in range(rng.randint(1, 2)))
    if rng.random() < 0.15:
        body += rng.choice(["l0", "s0", "V1", "E1r1w1X1" if n == 0 else "a1"])
    leave = "Y" if discipline == "hoare" and rng.random() < 0.3 else "X"
    return f"E{n}{body}{leave}{n}"


def piece(rng, theme, discipline, tries):
    n = int(rng.random() < 0.3)
    if theme == "monitor":
        return inside_monitor(rng, n, discipline)
    choices = {
        "atomic": [f"{letter}{n}" for letter in "llssac"] + [f"l{n}?1s{1 - n}"],
        "spin": [f"j{n}", f"s{n}", f"s{n}", "p0", "E0w0X0", "E0w0X0"],
        "mutex": [f"L{n}r{n + 2}w{n + 2}U{n}", "L0L1r3w2U1U0", "L0w2L1U0w3U1", f"L{n}a0U{n}"]
        + [f"T{n}?2w{n + 2}U{n}"] * 3 * tries,
        "semaphore": ["P0a1V0", "P0l0V0", "V1", "V1", "V0", "P1"] + [f"t{n}"] * 3 * tries,
        "posix": ["L0r2?1K0w2U0", "K0", "L0w2K1U0", "L0r2C0U0"] + ["L0D0w2U0"] * 3 * tries,
        "rwlock": ["R0l0Q0", "R0a1Q0", "R1a0Q0", "R1l1s0Q0"],
        "racy": ["r2", "w2", "w2s0", "l0?1r2", "L0w2U0", "L0U0", "L0r2U0", "L0a0U0?1r2"],
    }
    return rng.choice(choices[theme])


def crowd(rng):
    """Mostly loads, which commute, so that one store races with several at once."""
    return ["".join(rng.choice(["l0", "l0", "l0", "s0", "l1", "s1", "l0?1s1", "l1?1s0"])
                    for _ in range(rng.choice([1, 1, 2]))) for _ in range(4)]


def cascade(rng):
    """A woken thread signals in its turn, so that several are suspended. None waits for ever."""
    return [f"E0{'Z0' * (thread > 0)}{rng.choice('SSA')}0r0w0X0" for thread in range(3)]


def make_program(rng):
    discipline = rng.choice(["hoare", "no_barging", "mesa"])
    if rng.random() < 0.3:
        return discipline, False, rng.choice([crowd, crowd, crowd, cascade])(rng)
    tries = rng.random() < 0.4
    themes = rng.sample(["monitor"] * 3 + ["atomic", "spin", "mutex", "semaphore", "posix",
                                           "rwlock", "racy"], rng.randint(1, 2))
    threads = rng.choice([2, 3, 3, 3, 4])
    scripts = ["".join(piece(rng, rng.choice(themes), discipline, tries)
                       for _ in range(rng.randint(1, 5 - threads))) for _ in range(threads)]
    # One thread retries a timed wait, and another is sure to end that.
    if themes == ["monitor"] and rng.random() < 0.5 and not re.search("[WZ]0", "".join(scripts)):
        scripts[:2] = ["E0z0r0X0", "E0N0S0w0X0" + scripts[1]]
    return discipline, tries, scripts


def explore(explorer, method, options, command):
    environment = dict(os.environ, MONC_EXPLORE_SELF_TEST=method)
    result = subprocess.run([explorer, "search", *options, "--", *command], env=environment,
                            stdout=subprocess.PIPE, text=True, check=False)
    lines = result.stdout.splitlines()
    failures = [KINDS.get(line[9:], line) for line in lines if line.startswith("failure: ")]
    return result.returncode, {line for line in lines if line.startswith("outcome")}, failures


def check(explorer, command, races, outcomes, failures, tally):
    for method, jobs in ("dpor", 1), ("dpor", 3), ("states", 1), ("unreduced", 1):
        options = ["--races", races, "--jobs", str(jobs), "--time-limit", "100"]
        if method == "unreduced":
            options += ["--max-schedules", str(UNREDUCED_LIMIT)]
        status, found, failed = explore(explorer, method, options, command)
        if status == 3 and method == "unreduced" and found <= outcomes:
            continue
        # It leaves several threads that spin for ever to the other searches, but must not verify.
        if status == 3 and method == "states" and "stuck" in failures:
            continue
        is_right = failed[0] in failures if status == 1 else (
            status == 0 and not failures and found == outcomes)
        tally[method, "failed" if failed else "verified"] += 1
        if not is_right:
            sys.exit(f"{method} {options} {command}: status {status} {failed}, but {failures}\n"
                     f"missed: {outcomes - found}\nimpossible: {found - outcomes}")


def main():
    explorer, plain, trying, first, count = sys.argv[1:]
    tally = collections.Counter()
    for seed in range(int(first), int(first) + int(count)):
        discipline, tries, scripts = make_program(random.Random(seed))
        outcomes, failures = reference.solve(discipline, scripts)
        command = [trying if tries else plain, f"seed{seed}", discipline, *scripts]
        check(explorer, command, "report", outcomes, failures, tally)
        if "race" in failures:
            check(explorer, command, "explore", outcomes, failures - {"race"}, tally)
    for (method, verdict), number in sorted(tally.items()):
        print(method, verdict, number)


if __name__ == "__main__":
    main()
