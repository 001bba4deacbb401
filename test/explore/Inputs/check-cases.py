"""check-cases.py FILE COMPILER [OPTION]...: checks each EXPECT of a file; see cases.h.

The file is built once. $EXPLORER, if set, is the command that loads it."""
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

source, compiler, *options = sys.argv[1:]
prefix = Path(shutil.which("monc") or "").parent.parent
explorer = shlex.split(os.environ.get("EXPLORER", "")) or [f"{prefix}/libexec/monc/monc-explore"]
program = os.path.abspath("cases.so")
Path(program).unlink(missing_ok=True)
build = subprocess.run(
    ["monc", "explore", "-w", source, *options], capture_output=True, text=True,
    env={**os.environ, "MONC_CC": "keep-program", "REAL_CC": compiler, "KEEP": program})
if not os.path.exists(program):
    sys.exit(build.stderr)


def explore(name: str, *flags: str) -> str:
    command = [*explorer, "search", "--time-limit", "120", *flags, "--", program, source, name]
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    return done.stdout + done.stderr


def fault_of(name: str, verdict: str, text: str) -> str:
    report = explore(name)
    kind = "result" if verdict in ("verified", "incomplete", "failed") else "failure"
    if f"\n{kind}: {verdict}\n" not in report or text not in report:
        return f"wanted {verdict} {text!r}:\n{report}"
    token = re.search(r"^replay: (.*)", report, re.M)
    if token and report[token.start():] not in explore(name, "--replay", token[1]):
        return f"the replay differs from:\n{report}"
    return ""


cases = re.findall(r'^EXPECT(_WITH|_UNOPTIMISED)?\((\w+), "(.*?)"(?:, "(.*?)"\))?',
                   Path(source).read_text(), re.M)
is_optimised = any(option.startswith("-O") for option in options)
faults = [f"{name}: {fault}" for form, name, verdict, text in cases
          if not (form == "_UNOPTIMISED" and is_optimised)
          and (fault := fault_of(name, verdict, text))]
print(*faults, f"{len(cases) - len(faults)} of {len(cases)} hold", sep="\n")
sys.exit(bool(faults) or not cases)
