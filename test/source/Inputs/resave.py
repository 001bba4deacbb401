"""Writes a small program, and its header, into one directory for each way that editors save."""

import pathlib

MAIN = """\
/* Tampon borné */
#include <stdio.h>
#include "tampon.mh"
#define LONG 1 + \\
    1
int main(void) {
    region total do total = Tampon.NAME(LONG); // déjà
    region total do printf("%d %d %d\\n", total, __LINE__, (int)sizeof "é");
}
"""
HEADER = """\
// Propriété
#if 1
static shared int total;
#endif
static monitor Tampon { entry int NAME(int x) { return 10 * x + __LINE__; } }
"""


def mixed(text):
    ends = ["\r\n", "\n", "\r"]
    return "".join(line + ends[i % 3] for i, line in enumerate(text.splitlines())).encode()


KINDS = {
    "utf8": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "mixed": mixed,
    "unended": lambda text: text.rstrip("\n").encode(),
    "blanks": lambda text: text.replace("\n", " \t\n").replace("    ", "\t\f").encode(),
    "utf16le": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le"),
    "utf16be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "latin1": lambda text: text.replace("déposer", "deposer").encode("latin-1"),
    "unmarked16": lambda text: text.encode("utf-16-le"),
    "utf32": lambda text: text.encode("utf-32"),
}

for kind, save in KINDS.items():
    pathlib.Path(kind).mkdir()
    for name, text in (("main.mc", MAIN), ("tampon.mh", HEADER)):
        pathlib.Path(kind, name).write_bytes(save(text.replace("NAME", "déposer")))
