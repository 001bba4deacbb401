"""Makes random monitors and scripts of calls, and writes them as Monitor C.

A statement is a tuple whose first item is its kind. An expression is text that means the same in
C and in Python. Every statement that can block is followed by a record in the monitor's trace.
"""

import itertools
import random
from dataclasses import dataclass

VARIABLES = ["v0", "v1", "v2"]
CONDITIONS = ["c0", "c1"]
EVENT = "id * 1000000 + point * 10000 + (local * 64 + v0 * 16 + v1 * 4 + v2) % 10000"
ID_UNIT = 1000000


@dataclass
class Monitor:
    discipline: str
    is_eager: bool  # whether the next call arrives while the last one is still inside
    helper: list
    entries: list
    scripts: list  # each a list of (entry, argument)


class Maker:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def test(self):
        v, w = self.random.sample(VARIABLES, 2)
        c, n = self.pick(CONDITIONS), self.random.randrange(4)
        tests = [f"{v} == arg", f"{v} == arg", f"{v} != {n}", f"{v} >= {w}", f"{v} > 0",
                 f"({v} + local) % 2 == 0", f"{c}.empty()", f"{c}.waiting() + {v} > 1",
                 "total() % 3 != 0"]
        return self.pick(tests + self.is_opaque * [f"opaque({v}) != arg", f"{v} == opaque(arg)"])

    def statement(self, depth, may_call):
        c, is_timed = self.pick(CONDITIONS), self.random.random() < 0.2
        rank = self.pick(["0", "0", "arg", "-id", "v0"])
        value = self.pick(["arg", "v0 + 1", "v1 + arg", "v2 + local", "c0.waiting()"])
        choices = 3 * [("set", self.pick(VARIABLES), f"({value}) % 4")] + 3 * [("signal", c)]
        choices += [("set", "local", f"(local + {value}) % 100"), ("signal_all", c)]
        choices += [("wait", c, rank, is_timed, next(self.points))]
        choices += [("await", self.test(), is_timed, next(self.points))]
        choices += [("while", self.test(), [("wait", c, rank, is_timed, next(self.points))])]
        choices += 2 * [("record", next(self.points))]
        choices += self.is_opaque * [("set", "local", "opaque(local)")] + may_call * [("call",)]
        if depth < 2 and self.random.random() < 0.25:
            early = [("return",)] if self.random.random() < 0.3 else []
            return ("if", self.test(), self.block(depth + 1, may_call) + early)
        return self.pick(choices)

    def block(self, depth, may_call):
        length = self.random.randint(1, 5 - 2 * depth)
        return [self.statement(depth, may_call) for _ in range(length)]

    def script(self, entries):
        calls = range(self.random.randint(4, 12))
        return [(self.random.randrange(entries), self.random.randrange(4)) for _ in calls]

    def monitor(self):
        self.points = itertools.cycle(range(1, 100))
        self.is_opaque = self.random.random() < 0.3
        may_call = self.random.random() < 0.3
        return Monitor(
            discipline=self.pick(["hoare", "hoare", "no_barging", "mesa"]),
            is_eager=self.random.random() < 0.5,
            helper=self.block(1, False),
            entries=[self.block(0, may_call) for _ in range(4)],
            scripts=[self.script(4) for _ in range(4)],
        )


def statement_text(statement):
    match statement:
        case ("set", name, value):
            return f"{name} = {value};"
        case ("signal" | "signal_all" as operation, condition):
            return f"{condition}.{operation}();"
        case ("record", point):
            return f"record(id, {point}, local);"
        case ("wait", condition, rank, is_timed, point):
            wait = f"if (!{condition}.wait_for(1e6, {rank})) local = 99" if is_timed \
                else f"{condition}.wait({rank})"
            return f"asleep++; {wait}; asleep--; record(id, {point}, local);"
        case ("await", test, is_timed, point):
            wait = f"if (!await_for ({test}, 1e6)) local = 99" if is_timed else f"await ({test})"
            return f"guarded++; {wait}; guarded--; record(id, {point}, local);"
        case ("if" | "while" as keyword, test, body):
            return f"{keyword} ({test}) {{\n{block_text(body)}\n}}"
        case ("call",):
            return "local = helper(id, arg, local);"
        case ("return",):
            return "return local;"


def block_text(block):
    return "\n".join(map(statement_text, block))


def entry_text(index, body, is_eager):
    admit_next = "*turn = id + 1;" if is_eager else ""
    return f"""entry int e{index}(int id, int arg, atomic_int *turn) {{
int local = arg;
{admit_next} arrived++; record(id, 0, local);
{block_text(body)}
return local;
}}"""


def monitor_text(name, monitor):
    entries = [entry_text(i, body, monitor.is_eager) for i, body in enumerate(monitor.entries)]
    discipline = "" if monitor.discipline == "hoare" else f"discipline {monitor.discipline};"
    calls = "".join(f"case {i}: return m->e{i}(id, arg, turn);\n" for i in range(len(entries)))
    return f"""
monitor type {name} {{
{discipline}
int v0, v1, v2, arrived, asleep, guarded, length, trace[TRACE_LIMIT];
condition c0, c1;
invariant (asleep >= c0.waiting() + c1.waiting());
int total(void) {{ return v0 + v1 + v2; }}
void record(int id, int point, int local) {{ trace[length++] = {EVENT}; }}
int helper(int id, int arg, int local) {{
{block_text(monitor.helper)}
return local;
}}
{chr(10).join(entries)}
entry struct status look(void) {{
return (struct status){{arrived, asleep == c0.waiting() + c1.waiting(), asleep + guarded, length,
                       trace}};
}}
}}
static int call_{name}(void *instance, int which, int id, int arg, atomic_int *turn) {{
{name} *m = instance;
switch (which) {{
{calls}}}
abort();
}}
static struct status look_{name}(void *instance) {{ return (({name} *)instance)->look(); }}
"""


def script_text(name, monitor, script):
    calls = ", ".join(f"{{{entry}, {argument}}}" for entry, argument in script)
    return (f"play((struct scene){{calloc(1, sizeof({name})), call_{name}, look_{name}, "
            f"{int(monitor.is_eager)}, {len(script)}, {{{calls}}}}});\n")


def program_text(monitors):
    named = [(f"M{i}", monitor) for i, monitor in enumerate(monitors)]
    types = "".join(monitor_text(name, monitor) for name, monitor in named)
    plays = "".join(script_text(name, monitor, script)
                    for name, monitor in named for script in monitor.scripts)
    return f'#include "director.h"\n{types}\nint main(void) {{\n{plays}}}\n'
