"""type-line.py FILE LINE: types LINE, token by token, in place of the word TYPED.

Each time, the error on the line marked UNRELATED must still be reported.
"""

import pathlib
import re
import subprocess
import sys

name, line = sys.argv[1:]
text = pathlib.Path(name).read_text()
unrelated = text[:text.index("UNRELATED")].count("\n") + 1
lost = 0
for token in re.finditer(r'"(?:\\.|[^"])*"|\w+|&&|==|\S', line):
    prefix = line[:token.end()]
    pathlib.Path("typed.mc").write_text(text.replace("TYPED", prefix))
    run = subprocess.run(["monc", "translate", "typed.mc"], capture_output=True, text=True,
                         check=False)
    if run.returncode != 1 or not re.search(rf"^typed.mc:{unrelated}:\d+: error", run.stderr, re.M):
        print(f"lost after '{prefix}':\n{run.stderr}")
        lost += 1
sys.exit(lost > 0)
