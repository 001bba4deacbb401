"""`info monitors` for gdb: who is inside each monitor or region, and who waits where.

Load it with `source monc-gdb.py`. It only reads memory, so it works on core files too.
"""

from dataclasses import dataclass, field
from typing import Iterator

import gdb

# In the order of the reasons in park.h.
PHRASES = (
    "waits to enter",
    "waits on",
    "waits in",
    "waits to resume after signalling",
    "waits on semaphore",
    "waits for the branches of",
)
ON_GUARD = 2
NO_MONITOR = 0


@dataclass
class Monitor:
    inside: list[str] = field(default_factory=list)
    waiting: list[str] = field(default_factory=list)


def read_site(site: gdb.Value) -> tuple[str, str]:
    """A site is two strings in a row: a name, and FILE:LINE."""
    name = site.string("latin-1").encode("latin-1")
    return name.decode(errors="replace"), (site + len(name) + 1).string("utf-8", "replace")


def describe_wait(sleeper: gdb.Value) -> str:
    name, place = read_site(sleeper["site"])
    reason = int(sleeper["reason"])
    until = f" until ({sleeper['guard']['text'].string()})" if reason == ON_GUARD else ""
    return f"{PHRASES[reason]} {name}{until} at {place}"


def holds_of(state: gdb.Value) -> Iterator[gdb.Value]:
    if int(state["holds"]):
        for index in range(int(state["held"]["top"] - state["holds"])):
            yield state["holds"][index]


def add_thread(monitors: dict[int, Monitor], number: int, state: gdb.Value) -> None:
    waiter = state["waiter"]
    given_up = int(waiter["monitor"]) if int(waiter) else NO_MONITOR
    for hold in holds_of(state):
        name, place = read_site(hold["site"])
        address = int(hold["monitor"])
        monitor = monitors.setdefault(address, Monitor())
        if address != given_up:
            monitor.inside.append(f"thread {number} is inside {name}, entered at {place}")
    if int(waiter):
        monitor = monitors.setdefault(given_up, Monitor())
        monitor.waiting.append(f"thread {number} {describe_wait(waiter)}")


def survey() -> dict[int, Monitor]:
    monitors: dict[int, Monitor] = {}
    selected, frame = gdb.selected_thread(), gdb.selected_frame()
    try:
        for thread in sorted(gdb.selected_inferior().threads(), key=lambda each: each.num):
            thread.switch()
            add_thread(monitors, thread.num, gdb.parse_and_eval("monc_self"))
    finally:
        selected.switch()
        frame.select()
    return monitors


class InfoMonitors(gdb.Command):
    """Show who is inside each monitor or region that is in use, and who waits where."""

    def __init__(self) -> None:
        super().__init__("info monitors", gdb.COMMAND_STATUS)

    def invoke(self, argument: str, from_tty: bool) -> None:
        if gdb.selected_thread() is None:
            raise gdb.GdbError("The program is not running.")
        if gdb.lookup_global_symbol("monc_self") is None:
            raise gdb.GdbError("The program has no Monitor C runtime with debugging information.")
        monitors = survey()
        for address, monitor in monitors.items():
            print(f"monitor at {address:#x}:" if address != NO_MONITOR else "outside monitors:")
            for line in monitor.inside + monitor.waiting:
                print("  " + line)
        if not monitors:
            print("No thread is in a monitor or waiting.")


InfoMonitors()
