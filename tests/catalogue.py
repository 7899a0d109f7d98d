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
    """Each message, with its plural or None."""
    found = {}
    for path in source_files():
        calls = [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if is_marked(node)]
        for call in sorted(calls, key=lambda call: call.lineno):
            found[call.args[0].value] = call.args[1].value if call.func.id == "n_" else None
    return found


def is_marked(node):
    marker = isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "N_", "n_")
    return marker and isinstance(node.args[0], ast.Constant)


def update(code):
    path = LOCALE / f"{code}.po"
    old = polib.pofile(str(path)) if path.exists() else polib.POFile()
    new = polib.POFile(wrapwidth=100)
    new.header = old.header
    new.metadata = {
        "Content-Type": "text/plain; charset=UTF-8",
        "Language": code,
        "Plural-Forms": "nplurals=2; plural=(n != 1);",
        "X-Language-Name": code,
        "X-Qt-Locale": code,
        "X-NSIS-Language": "",
    } | old.metadata
    forms = int(new.metadata["Plural-Forms"].partition(";")[0].partition("=")[2])
    known = {(entry.msgid, entry.msgid_plural or None): entry for entry in old}
    for text, plural in messages().items():
        blank = {"msgid_plural": plural, "msgstr_plural": dict.fromkeys(range(forms), "")}
        new.append(
            known.get((text, plural)) or polib.POEntry(msgid=text, **blank if plural else {})
        )
    new.save(str(path))


if __name__ == "__main__":
    update(sys.argv[1])
