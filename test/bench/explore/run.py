#!/usr/bin/env python3
"""Measures monc explore, and prints the tables of docs/explore.md. Takes about a minute.

Usage: run.py [MONC]
"""

import os
import pathlib
import re
import statistics
import subprocess
import sys
import tempfile
import time

HERE = pathlib.Path(__file__).resolve().parent
MONC = os.path.abspath(sys.argv[1] if len(sys.argv) > 1 else HERE / "../../../build/bin/monc")
THREE_THREADS = [HERE / "buffer.mc", "-DCONSUMERS=1", "-DITEMS=6"]


def output_of(*command, status=0):
    result = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    if result.returncode != status:
        sys.exit(f"{command} gave status {result.returncode}:\n{result.stdout}")
    return result.stdout


def explore(*arguments, status=0):
    """Returns the number of schedules, and the seconds that the search took."""
    report = output_of(MONC, "explore", *arguments, status=status)
    return tuple(map(float, re.search(r"Explored (\d+) \w+ in ([\d.]+) s", report).groups()))


def worker_kib(parent):
    try:
        children = pathlib.Path(f"/proc/{parent}/task/{parent}/children").read_text().split()
        status = pathlib.Path(f"/proc/{children[0]}/status").read_text()
    except (OSError, IndexError):
        return 0
    found = re.search(r"Name:\s+monc-explore.*VmHWM:\s+(\d+)", status, re.DOTALL)
    return int(found[1]) if found else 0


def peak_mib(*arguments):
    """Of the process that searches: the compilers before it would hide its size."""
    with subprocess.Popen([MONC, "explore", *arguments], stdout=subprocess.DEVNULL) as process:
        peak = 0
        while process.poll() is None:
            peak = max(peak, worker_kib(process.pid))
            time.sleep(0.005)
    return peak / 1024


def median_seconds(action):
    def once():
        start = time.perf_counter()
        action()
        return time.perf_counter() - start

    return statistics.median(once() for _ in range(3))


def spin(name):
    output_of("spin", f"-D{name}", "-a", HERE / "twins.pml")
    output_of("cc", "-w", "-DSAFETY", "-o", "pan", "pan.c")
    if "errors: 0" not in output_of("./pan", "-w16"):
        sys.exit(f"Spin does not verify {name}")


def print_rates():
    output_of(MONC, "cc", "-O2", "-Dmain=program_main", *THREE_THREADS, HERE / "forking.c",
              "-o", "forking")
    forks = float(output_of("./forking"))
    print(f"| strategy | schedules a second | against fork ({forks:,.0f} a second) "
          "| MiB after 10,000 | after 100,000 |\n| --- | --- | --- | --- | --- |")
    for strategy in "dpor", "pct", "random":
        arguments = [*THREE_THREADS, "--strategy", strategy]
        count, seconds = explore(*arguments, "--time-limit", "1", status=3)
        few, many = (peak_mib(*arguments, "--max-schedules", n) for n in ("10000", "100000"))
        print(f"| `{strategy}` | {count / seconds:,.0f} | {count / seconds / forks:.0f} times "
              f"| {few:.1f} | {many:.1f} |")


def print_verifications():
    print("| program | schedules | seconds | against Spin | `dpor` alone: schedules | search, s |\n"
          "| --- | --- | --- | --- | --- | --- |")
    for name in "buffer", "philosophers", "peterson":
        peer = median_seconds(lambda: spin(name))
        for discipline in ["hoare"] if name == "peterson" else ["hoare", "mesa"]:
            arguments = [HERE / f"{name}.mc", f"--discipline={discipline}"]
            seconds = median_seconds(lambda: explore(*arguments))
            count, search = explore(*arguments, "--strategy", "dpor")
            ratio = f"{seconds / peer:.2f}" if name == "peterson" or discipline == "mesa" else ""
            label = name if name == "peterson" else f"{name}, `{discipline}`"
            print(f"| {label} | {explore(*arguments)[0]:,.0f} | {seconds:.2f} | {ratio} "
                  f"| {count:,.0f} | {search:.2f} |")


def print_jobs():
    arguments = [HERE / "buffer.mc", "-DCONSUMERS=1", "-DITEMS=4",
                 "--strategy", "dpor", "--time-limit", "100"]
    (count, one), (_, two) = (explore(*arguments, "--jobs", jobs) for jobs in "12")
    print(f"`dpor`, {count:,.0f} schedules: {one:.1f} s; with --jobs 2, {one / two:.2f} times "
          "as fast")
    one, two = (explore(*THREE_THREADS, "--strategy", "dpor", "--jobs", jobs, status=3)[0]
                for jobs in "12")
    print(f"`dpor`, ten seconds: with --jobs 2, {two / one:.2f} times as many schedules")


def print_others():
    seconds = median_seconds(lambda: explore(HERE / "counter.c"))
    print(f"the locked counter verifies in {seconds:.2f} s")
    for order in "seq_cst", "relaxed":
        count, seconds = explore(HERE / "atomics.mc", f"-DORDER=memory_order_{order}",
                                 "--strategy", "random", "--time-limit", "1", status=3)
        print(f"{order} atomics: {count / seconds:,.0f} schedules a second")


with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    print_jobs()
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print_others()
    print()
    print_rates()
    print()
    print_verifications()
