"""Plain programs from elsewhere: Csmith's, and Debian's single-header libraries."""

import pathlib
import re
import subprocess

from disguises import Plain, PLACE, OPEN, CLOSE

STB = ["ds", "image", "image_write", "perlin", "rect_pack", "sprintf", "truetype", "vorbis"]


def csmith(chance):
    options = ["--seed", str(chance.randrange(1 << 30)),
               "--max-funcs", "4", "--max-block-depth", "3"]
    if chance.random() < 0.8:
        options += ["--no-volatiles", "--no-volatile-pointers", "--no-consts", "--no-jumps"]
    text = subprocess.check_output(["csmith", *options], text=True)
    text = text.replace("static long __undefined;", "")
    head, rest = text.split("/* --- GLOBAL VARIABLES --- */")
    lines, previous, is_in_main = [], "", False
    for line in rest.splitlines():
        is_in_main |= line.startswith("int main")
        is_statement = re.match(r" +[(*+-].*;$| +[glp]_\d+.*;$", line)
        has_room = re.search(r"[;}]$|\*/$|:$", previous) and not re.match(r" +(if|for) ", previous)
        is_marked = is_statement and has_room and not is_in_main
        lines += [PLACE, OPEN, line, CLOSE] if is_marked else [line]
        previous = line
    paths = pathlib.Path("/usr/include/csmith").glob("*.h")
    headers = {path.name: path.read_text() for path in paths}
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
