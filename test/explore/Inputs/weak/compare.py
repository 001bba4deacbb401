"""Usage: compare.py EXPLORER LITMUS.so FIRST_SEED COUNT

Makes random litmus programs, and checks that every exhaustive search reaches exactly the outcomes
that rc11.py allows, or a data race if that has one, and that the sampling searches reach no other.
"""

import collections
import os
import random
import subprocess
import sys

import rc11
from rc11 import ACQ_REL, ACQUIRE, CONSUME, RELAXED, RELEASE, SEQ_CST

SEARCHES = [("dpor", "--jobs", "1"), ("states",), ("dpor", "--jobs", "2"),
            ("unreduced", "--max-schedules", "2000"), ("pct", "--max-schedules", "100"),
            ("random", "--max-schedules", "100")]


class Maker:
    def __init__(self, rng):
        self.rng = rng
        self.values = collections.Counter()
        self.seq_cst = rng.choice([0, 0, 0.3, 0.6, 0.8, 0.9, 1])
        self.synchronising = rng.choice([0.1, 0.5, 0.9])
        self.fenced = rng.choice([0, 0, 0.5, 1])

    def order(self, *synchronising):
        if self.rng.random() < self.seq_cst:
            return SEQ_CST
        return self.rng.choice(synchronising) if self.rng.random() < self.synchronising else RELAXED

    def access(self, variable, kinds="llllsssssxack"):
        kind = self.rng.choice(kinds)
        if kind in "lj":
            return f"{kind}{variable}{self.order(ACQUIRE, ACQUIRE, CONSUME)}00"
        self.values[variable] = value = self.values[variable] % 9 + 1
        order = self.order(RELEASE) if kind == "s" else self.order(ACQUIRE, RELEASE, ACQ_REL)
        failure = self.rng.choice([RELAXED, {RELEASE: RELAXED, ACQ_REL: ACQUIRE}.get(order, order)])
        return f"{kind}{variable}{order}{value}{failure}"

    def fence(self):
        if self.rng.random() >= self.fenced:
            return ""
        return f"f0{self.rng.choice([ACQUIRE, RELEASE, ACQ_REL] + [SEQ_CST] * 6)}00"

    def ring(self):
        """Each thread starts at the variable where the one before it ends, as in the classics."""
        hops = [True, True] + [self.rng.random() < 0.4 for _ in range(self.rng.randint(0, 2))]
        self.rng.shuffle(hops)
        scripts, variable, last = [], 0, "l"
        for hop in hops:
            script = self.access(variable, "ssssa" if last == "l" else "llllsssxac")
            if self.rng.random() < 0.1:
                script += self.access(variable)
            if hop:
                variable = (variable + 1) % sum(hops)
                script += self.fence() + self.access(variable)
            scripts.append(script)
            last = script[-5]
        return scripts

    def scatter(self):
        count = self.rng.choice([2, 2, 3])
        scripts = ["".join(self.access(self.rng.randrange(2)) + self.fence()
                           for _ in range(self.rng.randint(1, 5 - count))) for _ in range(count)]
        if self.rng.random() < 0.25:
            scripts[:2] = [f"L0000{script[:5]}U0000{script[5:]}" for script in scripts[:2]]
        return scripts

    def message(self):
        """Data goes from the first thread to the last, perhaps by way of another."""
        first = self.rng.choice(["w0000", self.access(2, "s")])
        use = self.rng.choice(["r0000", "w0000"]) if first == "w0000" else self.access(2, "l")
        scripts = [first + self.fence() + self.access(0, "ssx")]
        variable, way = 0, self.rng.choice(["direct", "again", "update", "store", "relay"])
        if way == "again":
            scripts[0] += self.access(0, "s")
        if way in ("update", "store") or way == "again" and self.rng.random() < 0.5:
            scripts.append(self.access(0, "xac" if way == "update" else "sx"))
        if way == "relay":
            scripts.append(self.access(0, "j") + self.fence() + self.access(variable := 1, "s"))
        wanted = self.rng.randint(1, self.values[variable])
        return scripts + [f"{self.access(variable, 'lljc')}{self.fence()}?00{wanted}0{use}"]


def make_program(seed):
    maker = Maker(random.Random(seed))
    return maker.rng.choice([maker.ring, maker.ring, maker.scatter, maker.message])()


def difference(explorer, program, scripts, outcomes, has_race, search):
    """How the search differs from the model, or None."""
    method, *options = search
    result = subprocess.run(
        [explorer, "search", "--time-limit", "100", *options, "--", program, "litmus", *scripts],
        env=dict(os.environ, MONC_EXPLORE_SELF_TEST=method), stdout=subprocess.PIPE, text=True,
        check=False)
    lines = result.stdout.splitlines()
    found = {line for line in lines if line.startswith("outcome")}
    is_right = {0: not has_race and found == outcomes,
                1: has_race and "failure: data race" in lines,
                3: "--max-schedules" in options and found <= outcomes}.get(result.returncode)
    return None if is_right else (
        f"{search} {' '.join(scripts)}: status {result.returncode}, race expected: {has_race}\n"
        f"missed: {outcomes - found}\nimpossible: {found - outcomes}")


def in_sequence(scripts):
    """The same program with every order seq_cst."""
    return ["".join(s[i:i + 2] + f"{SEQ_CST}{s[i + 3]}{SEQ_CST}" for i in range(0, len(s), 5))
            for s in scripts]


def main():
    explorer, program, first, count = sys.argv[1:]
    tally = collections.Counter()
    for seed in range(int(first), int(first) + int(count)):
        scripts = make_program(seed)
        outcomes, has_race = rc11.solve(scripts)
        for search in SEARCHES:
            if message := difference(explorer, program, scripts, outcomes, has_race, search):
                sys.exit(f"seed {seed}: {message}")
        is_weak = outcomes != rc11.solve(in_sequence(scripts))[0]
        tally["racy" if has_race else "weak" if is_weak else "sequential"] += 1
    for name, number in sorted(tally.items()):
        print(name, number)


if __name__ == "__main__":
    main()
