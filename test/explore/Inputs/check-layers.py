"""check-layers.py FOLDER: prints each include of the explorer that does not go down its layers."""
import re
import sys
from pathlib import Path

HEIGHTS = {"support": 0, "program": 1, "report": 2, "run": 3, "model": 4, "search": 4,
           "tracer": 4, "instrument": 4, ".": 5}

root = Path(sys.argv[1])
wrong = 0
for file in sorted(root.rglob("*.[ch]")):
    own = str(file.parent.relative_to(root))
    for header in re.findall(r'^#include "(.*)"', file.read_text(), re.M):
        other = str(Path(header).parent)
        if other != own and HEIGHTS[other] >= HEIGHTS[own]:
            print(f"{file.relative_to(root)} includes {header}")
            wrong += 1
sys.exit(wrong > 0)
