"""Usage: endless.py EXPLORER PLAIN.so FIRST_SEED COUNT

Makes small random programs for interpreter.c whose threads repeat for ever, and compares the
explorer's verdicts with those that follow from the single steps of reference.py. There, semaphores
really queue their waiters, and a thread that spins is one that cannot move.
"""

import collections
import random
import subprocess
import sys

import reference

MAX_STATES = 5000
# Nobody is overtaken for ever at these. Elsewhere a thread need only move if it always can.
MONITOR_OPERATIONS = "EWZGHSA"

Edge = collections.namedtuple("Edge", "thread target")


def piece(rng, theme):
    n = int(rng.random() < 0.2)
    inside = "".join(rng.choice("wwSSANZHWG") + str(n) for _ in range(rng.randint(1, 2)))
    return rng.choice({
        "monitor": [f"E{n}{inside}X{n}", f"E{n}S{n}{inside}X{n}", f"E{n}w{n}A{n}X{n}"],
        "semaphore": ["P0V0", "P0V0", "P0l0V0", "V1", "V1", "P1"],
        "lock": [f"L{n}U{n}", f"L{n}l0U{n}", "R0Q0", "R0Q0", "R1Q0"],
        "spin": [f"b{n}o{n}", f"j{n}", f"s{n}", f"s{n}", f"s{n}o{n}"],
    }[theme])


def make_program(rng):
    themes = rng.sample(["monitor", "monitor", "semaphore", "lock", "spin"], rng.randint(1, 2))
    scripts = [("*0" if thread == 0 or rng.random() < 0.7 else "")
               + "".join(piece(rng, rng.choice(themes)) for _ in range(rng.randint(1, 2)))
               for thread in range(rng.choice([2, 2, 3]))]
    return rng.choice(["hoare", "no_barging", "mesa"]), scripts


def build_graph(discipline, scripts):
    """For each state, the threads' next letters, and its edges. None if there are too many."""
    states = [reference.State({("units", 0): 1})]
    numbers, graph = {states[0].key(): 0}, []
    for state in states:
        letters, edges = {}, []
        for thread, script in enumerate(scripts, 1):
            rest = script[2 * state["next", thread]:]
            if not rest and script[0] != "*":
                continue
            letters[thread] = rest[0] if rest else "*"
            if letters[thread] == "*":
                following = [reference.State({**state, ("next", thread): 1})]
            else:
                following = reference.steps(state, thread, rest[0], int(rest[1]), discipline)
            for new in following:
                new["seen", thread] = new["last", thread] = 0
                if numbers.setdefault(new.key(), len(states)) == len(states):
                    states.append(new)
                edges.append(Edge(thread, numbers[new.key()]))
        graph.append((letters, edges))
        if len(states) > MAX_STATES:
            return None
    return graph


def reach(start, neighbours, among):
    found, work = {start}, [start]
    while work:
        new = neighbours[work.pop()] & among - found
        found |= new
        work += new
    return found


def starves(graph, victim):
    """Whether some fair cycle has no round of the victim's."""
    forward = [{edge.target for edge in edges} for _, edges in graph]
    backward = [set() for _ in graph]
    for state, targets in enumerate(forward):
        for target in targets:
            backward[target].add(state)
    work = [{state for state, (letters, _) in enumerate(graph) if letters.get(victim, "*") != "*"}]
    while work:
        among = work.pop()
        if not among:
            continue
        start = min(among)
        after = reach(start, forward, among)
        part = reach(start, backward, after)
        work += [after - part, among - after]
        movers = {edge.thread for state in part for edge in graph[state][1] if edge.target in part}
        unfair = set()
        for thread, letter in graph[start][0].items():
            able = {state for state in part if any(e.thread == thread for e in graph[state][1])}
            if thread not in movers and (letter in MONITOR_OPERATIONS or able == part):
                unfair |= able
        if movers and not unfair:
            return True
        if unfair:
            work.append(part - unfair)
    return False


def allowed_verdicts(graph, threads):
    """Without and with --starvation. No program holds one lock as it takes another."""
    stuck = {"deadlock", "livelock"} if any(todo and not edges for todo, edges in graph) else set()
    starved = {"starvation" for thread in range(1, threads + 1) if starves(graph, thread)}
    return stuck or {"verified"}, stuck | starved or {"verified"}


def main():
    explorer, program, first, count = sys.argv[1:]
    tally = collections.Counter()
    for seed in range(int(first), int(first) + int(count)):
        discipline, scripts = make_program(random.Random(seed))
        graph = build_graph(discipline, scripts)
        if not graph:
            continue
        for options, allowed in zip([[], ["--starvation", "yes"]],
                                    allowed_verdicts(graph, len(scripts))):
            command = [explorer, "search", "--time-limit", "100", *options, "--", program,
                       f"seed{seed}", discipline, *scripts]
            report = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False).stdout
            verdict = next(line.split(": ")[1] for line in report.splitlines()
                           if line.startswith(("failure: ", "result: ")))
            if verdict not in allowed:
                sys.exit(f"{command}: wanted one of {allowed}\n{report}")
        tally[verdict] += 1
    for verdict, number in sorted(tally.items()):
        print(verdict, number)


if __name__ == "__main__":
    main()
