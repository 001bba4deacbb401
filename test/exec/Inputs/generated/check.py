"""Builds generated programs under both lowerings, and compares each run with the model."""

import argparse
import os
import subprocess
import sys
import tempfile

from model import Run
from programs import Maker, program_text

HERE = os.path.dirname(os.path.abspath(__file__))


def build_and_run(text, flags):
    with tempfile.TemporaryDirectory() as directory:
        source, program = os.path.join(directory, "generated.mc"), os.path.join(directory, "a.out")
        with open(source, "w") as file:
            file.write(text)
        subprocess.run(["monc", "cc", "-w", "-I", HERE, *flags, source, "-o", program], check=True)
        run = subprocess.run([program], check=True, stdout=subprocess.PIPE, text=True, timeout=60,
                             env=dict(os.environ, TSAN_OPTIONS="atexit_sleep_ms=0"))
    return run.stdout.splitlines()


def compare(label, monitors, lines):
    scenes = [(i, monitor, script) for i, monitor in enumerate(monitors)
              for script in monitor.scripts]
    for (index, monitor, script), line in zip(scenes, lines, strict=True):
        trace, results = ([int(word) for word in part.split()] for part in line.split("|"))
        model = Run(monitor, script, trace)
        if (trace, results) != (model.trace, model.results):
            sys.exit(f"{label}: M{index} differs from the model on {script}\n"
                     f"program: {trace} {results}\nmodel:   {model.trace} {model.results}")
    return len(scenes)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--seeds", type=int, default=1, help="one program a seed")
    parser.add_argument("--monitors", type=int, default=20, help="in each program")
    parser.add_argument("--print", action="store_true", help="print the programs instead")
    parser.add_argument("flags", nargs="*", help="for monc cc, after --")
    options = parser.parse_args()
    scripts = 0
    for seed in range(options.first_seed, options.first_seed + options.seeds):
        maker = Maker(seed)
        monitors = [maker.monitor() for _ in range(options.monitors)]
        if options.print:
            print(program_text(monitors))
            continue
        for lowering in ([], ["--textbook"]):
            lines = build_and_run(program_text(monitors), lowering + options.flags)
            scripts += compare(f"seed {seed}, {lowering or 'default'}", monitors, lines)
    print(f"{scripts} runs agree with the model", file=sys.stderr)


if __name__ == "__main__":
    main()
