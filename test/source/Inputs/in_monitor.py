"""Moves the globals and functions of a Csmith program into a monitor, with main as its entry."""

import re
import sys

text = sys.stdin.read()
text = text.replace("static long __undefined;", "")
text = text.replace("/* --- GLOBAL VARIABLES --- */", "monitor Program {")
text = re.sub(r"^int main \(", "entry int run(", text, flags=re.M)
print(text + "}\nint main(int argc, char **argv) { return Program.run(argc, argv); }")
