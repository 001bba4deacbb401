"""catalogue.py PAGE.md SOURCE...: each error and warning in the sources must be on the page."""

import pathlib
import re
import sys

LITERAL = r'(?:"(?:\\.|[^"\\\n])*"\s*)+'
REPORT = r"\b(?:report_error|report_warning|report_missing|expander_fail|refuse|diagnose)\("
# These files return the text of a message, for their caller to report.
RETURNING = ("slips.c", "scanner.c")


def calls_in(source):
    for call in re.finditer(REPORT, source):
        depth = 0
        for part in re.finditer(rf"{LITERAL}|'.'|[()]", source[call.start():]):
            depth += {"(": 1, ")": -1}.get(part[0], 0)
            if not depth:
                yield source[call.start():call.start() + part.end()]
                break


def messages_in(path):
    source = path.read_text()
    places = [call for call in calls_in(source) if "SEVERITY_NOTE" not in call]
    if path.name in RETURNING:
        places += re.findall(rf"(?:return|\?) {LITERAL}", source)
    for literal in re.findall(LITERAL, " , ".join(places)):
        text = "".join(re.findall(r'"((?:\\.|[^"\\])*)"', literal)).replace('\\"', '"')
        if text.count(" ") > 3 and not text.startswith(" "):
            yield text


def pattern_of(message):
    return ".*?".join(map(re.escape, re.split(r"%[-.*\d]*(?:zu|ll?d|[a-zX])", message)))


page = pathlib.Path(sys.argv[1]).read_text().replace("`\n> `", " ")
page = re.sub(r"(?<=\S)\n *(?=[\w'])", " ", page)
messages = {text for name in sys.argv[2:] for text in messages_in(pathlib.Path(name))}
missing = sorted(text for text in messages if not re.search(pattern_of(text), page))
sys.exit("\n".join(missing) if missing else len(messages) < 100)
