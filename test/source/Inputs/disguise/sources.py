"""Plain programs from elsewhere: Csmith's, and Debian's single-header libraries."""

import pathlib
import re
import subprocess

from disguises import Plain, PLACE, OPEN, CLOSE

STB = ["ds", "image", "image_write", "perlin", "rect_pack", "sprintf", "truetype", "vorbis"]


def csmith(chance):
    options = ["--seed", str(chance.randrange(1 << 30)), "--max-funcs", "4", "--max-block-depth", "3"]
    if chance.random() < 0.8:
        options += ["--no-volatiles", "--no-volatile-pointers", "--no-consts", "--no-jumps"]
    text = subprocess.check_output(["csmith", *options], text=True)
    head, rest = text.replace("static long __undefined;", "").split("/* --- GLOBAL VARIABLES --- */")
    lines, previous = [], ""
    for line in rest.splitlines():
        is_statement = re.match(r" +[(*+-].*;$| +[glp]_\d+.*;$", line)
        if is_statement and re.search(r"[;}]$|\*/$|:$", previous) and "int main" not in "".join(lines):
            lines += [PLACE, OPEN, line, CLOSE] if not re.match(r" +(if|for) ", previous) else [line]
        else:
            lines.append(line)
        previous = line
    headers = {path.name: path.read_text() for path in pathlib.Path("/usr/include/csmith").glob("*.h")}
    return Plain(head, lines, headers)


def stb(chance):
    """The bodies in two of the libraries are marked."""
    headers = {f"stb_{name}.h": pathlib.Path(f"/usr/include/stb/stb_{name}.h").read_text("latin-1")
               for name in STB}
    marked = [f"stb_{name}.h" for name in chance.sample(STB, 2)]
    for name in marked:
        headers[name] = re.sub(r"^(\w[^\n;#]*\)\n\{\n)((?:[ \t#\w][^\n]*\n|\n)*?)\}$",
                               rf"\1{OPEN}\n\2{CLOSE}\n}}", headers[name], flags=re.M)
    user = (pathlib.Path(__file__).parent.parent / "stb.mc").read_text()
    return Plain(user, [], headers, marked_headers=marked)
