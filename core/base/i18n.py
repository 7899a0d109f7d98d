"""Translation. A language is one gettext catalogue, ``resources/locale/<code>.po``."""

import re
from collections.abc import Callable, Iterable
from functools import cache, reduce
from pathlib import Path
from typing import NamedTuple

__all__ = [
    "N_",
    "_",
    "catalogue",
    "language",
    "language_name",
    "languages",
    "listed",
    "n_",
    "phrased",
    "set_language",
]

_FOLDER = Path(__file__).resolve().parents[2] / "resources" / "locale"
_language = "en"


class Catalogue(NamedTuple):
    headers: dict[str, str]
    messages: dict[str, str]
    plurals: dict[str, dict[int, str]]
    """The forms of each counted message, by its singular."""
    form: Callable[[int], int]
    """Which form a count takes."""


@cache
def catalogue(code: str) -> Catalogue:
    if code == "en":
        return Catalogue({"X-Qt-Locale": "en_GB"}, {}, {}, lambda count: int(count != 1))
    from gettext import c2py

    import polib

    file = polib.pofile(str(_FOLDER / f"{code}.po"), encoding="utf-8")
    entries = file.translated_entries()
    rule = file.metadata["Plural-Forms"].partition("plural=")[2].rstrip("; ")
    return Catalogue(
        dict(file.metadata),
        {entry.msgid: entry.msgstr for entry in entries if not entry.msgid_plural},
        {entry.msgid: entry.msgstr_plural for entry in entries if entry.msgid_plural},
        c2py(rule),
    )


def language_name(code: str) -> str:
    """Read a language's name from its catalogue's header.

    Parsing the whole of a catalogue that is not in use would slow the start.
    """
    if code == "en":
        return "English"
    found = re.search(r'"X-Language-Name: (.*)\\n"', (_FOLDER / f"{code}.po").read_text("utf-8"))
    return found[1] if found else code


def languages() -> list[str]:
    return ["en", *sorted(path.stem for path in _FOLDER.glob("*.po"))]


def language() -> str:
    return _language


def set_language(code: str) -> None:
    global _language
    if code not in languages():
        raise ValueError(f"no catalogue for {code!r}")
    _language = code


def _(message: str) -> str:
    return catalogue(_language).messages.get(message, message)


def n_(singular: str, plural: str, count: int) -> str:
    """The form of a message that suits a count."""
    book = catalogue(_language)
    if forms := book.plurals.get(singular):
        return forms[book.form(int(count))]
    return singular if count == 1 else plural


def N_(message: str) -> str:
    """Mark a string for the catalogue; whoever shows it translates it."""
    return message


def phrased(parts: Iterable[str]) -> str:
    """Join the phrases that are not empty. Chinese has another comma for these than for a list."""
    texts = list(filter(None, parts))
    pattern = _("{first}, {second}")
    return reduce(lambda a, b: pattern.format(first=a, second=b), texts) if texts else ""


def listed(items: list[str], most: int = 8) -> str:
    """Quote names for a message, cutting a long list short."""
    text = _(", ").join(f"“{item}”" for item in items[:most])
    if len(items) > most:
        return _("{names} and {count} more").format(names=text, count=len(items) - most)
    return text
