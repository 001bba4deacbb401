"""Changes that must leave a program's output as it is.

A plain program has marks on lines of their own: a PLACE where a statement may be put, and OPEN and
CLOSE around statements that may be wrapped.
"""

import dataclasses
import re

PLACE, OPEN, CLOSE = "/*place*/", "/*open*/", "/*close*/"

SUPPORT = """
void start_server(int (*serve)(void)), stop_server(void), witness(void), must_be_home(void);
extern int always;
#pragma monc any_thread(witness)
"""

# Each wait blocks until the server's thread lets it go on, and that thread then runs the rest.
MONITOR = """
monitor Program {
    discipline %s;
    int asked, budget = 200;
    condition tick;
    int ask(void) { return asked = budget > 0 && budget--; }
    void nap(void) { ask(); while (asked) tick.wait(); }
    long nap_with(long value) { long kept = value; nap(); witness(); return kept; }
    entry void nap_entry(void) { if (ask()) tick.wait(); tick.signal(); }
    entry int serve(void) { asked = 0; tick.signal(); return 0; }
"""
WAITS = [
    "if (ask()) tick.wait(); witness();",
    "ask(); await (!asked); witness();",
    "nap();",
    "nap_entry();",
    "ask(); while (asked && tick.wait_for(1e6)) continue;",
    "for (int round = 0; nap_with(round) < 2; round++) if (round > 1) __builtin_trap();",
    "if (!always || nap_with(7) != 7) __builtin_trap();",
    "{ long got = always ? nap_with(3) : 0; if (got != 3) __builtin_trap(); }",
    "{ int seen = 4; ask(); if (!await_for (asked < seen - 3, 1e6)) __builtin_trap(); }",
    "if (always) must_be_home();",
]
REGION = """
static shared struct { int asked, budget = 200; } gate;
static int serve(void) { region gate { asked = 0; } return 0; }
"""
REGION_WAITS = [
    "asked = budget > 0 && budget--; await (!asked); witness();",
    "asked = 1; while (!await_for (asked == 0, 1e6)) {}",
    "if (always) must_be_home();",
]


@dataclasses.dataclass
class Plain:
    head: str
    lines: list
    headers: dict
    has_leaves: bool = False  # only main calls its functions
    marked_headers: list = dataclasses.field(default_factory=list)

    def text(self):
        return self.head + "\n".join(self.lines) + "\n"


def with_waits(chance, lines, waits):
    rate = chance.choice([0.2, 0.6])
    return [f"{{ {chance.choice(waits)} }}" if line == PLACE and chance.random() < rate else line
            for line in lines]


def as_entries(chance, text):
    """main stays outside, and calls each function as an entry or through one."""
    functions, main = text.split("int main (")
    for name in re.findall(r"^static unsigned long (func_\d+)", functions, re.M):
        head = f"entry unsigned long {name}_in"
        if chance.random() < 0.5:
            functions = functions.replace(f"static unsigned long {name}", head)
        else:
            functions += f"{head}(unsigned long h, int n) {{ return {name}(h, n); }}\n"
    main = re.sub(r"(func_\d+)", r"Program.\1_in", main)
    return functions + "}\nint run(" + main, "run(argc, argv)"


def as_two_entries(text):
    """Csmith's main calls one function, and then prints the state."""
    text = text.replace("int main (", "entry int run(").replace("\n    func_1();", "")
    arithmetic = ", ".join(sorted(set(re.findall(r"\bsafe_\w+", text))) or ["witness"])
    text += "\nentry void first(void) { func_1(); }\n}\n"
    return (text + f"#pragma monc any_thread({arithmetic})",
            "(Program.first(), Program.run(argc, argv))")


def in_monitor(chance, plain):
    main = next(at for at, line in enumerate(plain.lines) if line.startswith("int main"))
    text = "\n".join(with_waits(chance, plain.lines[:main], WAITS) + plain.lines[main:])
    text, call = as_entries(chance, text) if plain.has_leaves else as_two_entries(text)
    return (plain.head + SUPPORT + MONITOR % chance.choice(["hoare", "no_barging", "mesa"]) + text +
            "\nint main(int argc, char **argv) { start_server(Program_serve);\n"
            f"int status = {call}; stop_server(); return status; }}\n")


def wrapped(chance, lines, wrappers, rate):
    """A wrapper is given what is inside and the wrappers around it, and may decline."""
    result, open_at = [], []
    for line in lines:
        if line == OPEN:
            wrapper = chance.choice(wrappers) if chance.random() < rate else None
            open_at.append((len(result), wrapper))
        result.append(line)
        if line == CLOSE:
            start, wrapper = open_at.pop()
            ends = wrapper and wrapper("\n".join(result[start:]), [outer for _, outer in open_at])
            if ends:
                result[start], result[-1] = ends
    return result


def region(inside, outer):
    if re.search(r"goto \*|&&out", inside):
        return None
    name = f"lock_{len(outer)}"
    return f"{{ shared int {name}; region {name} {{", "} }"


def can_move(inside, outer):
    return region not in outer and not re.search(r"\breturn\b|goto \*|__label__", inside)


def parbegin(inside, outer):
    return ("parbegin { {", "} ; }") if can_move(inside, outer) else None


def parfor(inside, outer):
    name = f"once_{len(outer)}"
    return ((f"parfor (int {name} = 0; {name} < 1; {name}++) {{", "}")
            if can_move(inside, outer) else None)


def in_blocks(chance, plain):
    rate = 0.5 if plain.has_leaves else 0.1
    lines = wrapped(chance, plain.lines, [region, parbegin, parfor], rate)
    return plain.head + "\n".join(lines) + "\n"


def in_regions(chance, plain):
    main = next(at for at, line in enumerate(plain.lines) if line.startswith("int main"))
    lines = wrapped(chance, with_waits(chance, plain.lines[:main], REGION_WAITS),
                    [lambda inside, outer: None if outer else ("region gate {", "}")], 1)
    rest = "\n".join(plain.lines[main:]).replace(PLACE, "start_server(serve);")
    return (plain.head + SUPPORT + REGION + "\n".join(lines) + "\n" +
            rest.replace("return 0;", "stop_server(); return 0;") + "\n")


def dead_text(chance):
    return "".join(f"dead_text({i});\n" for i in range(chance.choice([0, 1, 12])))


def with_odd_directives(chance, text):
    """Indents directives, and puts some inside conditionals that are true."""
    result, was_continued = [], False
    for line in text.split("\n"):
        match = not was_continued and re.match(r"\s*#\s*(\w+)(.*)", line)
        was_continued = line.endswith("\\")
        if match and chance.random() < 0.5:
            before, after = chance.choice(["", "  ", "\t"]), chance.choice(["", " ", "\t"])
            line = f"{before}#{after}{match[1]}{match[2]}"
            stands_alone = match[1] in ("include", "define", "undef") and "/*" not in line
            if stands_alone and not was_continued and chance.random() < 0.2:
                line = f"  #if 0\n{dead_text(chance)} #elif 1\n#if 1\n{line}\n #endif\n\t#endif"
        result.append(line)
    return "\n".join(result)


def disguise(chance, plain):
    """The name of the form, the main file, and the headers."""
    headers = dict(plain.headers)
    for name in plain.marked_headers:
        headers[name] = "\n".join(wrapped(chance, headers[name].split("\n"), [region], 0.7))
    forms = [in_monitor, in_monitor, in_blocks] + [in_regions] * plain.has_leaves
    form = chance.choice(forms) if plain.lines else None
    text = form(chance, plain) if form else plain.text()
    return (form.__name__ if form else "in_headers", with_odd_directives(chance, text),
            {name: with_odd_directives(chance, header) for name, header in headers.items()})
