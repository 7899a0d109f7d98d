"""The messages in the source. ``python -m tests.catalogue CODE`` updates or starts a catalogue."""

import ast
import sys
from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parent.parent
LOCALE = ROOT / "resources" / "locale"


def source_files():
    return [
        path for part in ("core", "ui", "packaging") for path in sorted((ROOT / part).rglob("*.py"))
    ]


def messages():
    found = []
    for path in source_files():
        calls = [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if is_marked(node)]
        found += [call.args[0].value for call in sorted(calls, key=lambda call: call.lineno)]
    return list(dict.fromkeys(found))


def is_marked(node):
    marker = isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "N_")
    return marker and isinstance(node.args[0], ast.Constant)


def update(code):
    path = LOCALE / f"{code}.po"
    old = polib.pofile(str(path)) if path.exists() else polib.POFile()
    new = polib.POFile(wrapwidth=100)
    new.header = old.header
    new.metadata = {
        "Content-Type": "text/plain; charset=UTF-8",
        "Language": code,
        "X-Language-Name": code,
        "X-Qt-Locale": code,
        "X-NSIS-Language": "",
    } | old.metadata
    known = {entry.msgid: entry.msgstr for entry in old}
    new.extend(polib.POEntry(msgid=text, msgstr=known.get(text, "")) for text in messages())
    new.save(str(path))


if __name__ == "__main__":
    update(sys.argv[1])
