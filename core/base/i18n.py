"""Translation. A language is one gettext catalogue, ``resources/locale/<code>.po``."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

__all__ = ["N_", "_", "catalogue", "language", "languages", "listed", "set_language"]

_FOLDER = Path(__file__).resolve().parents[2] / "resources" / "locale"
_language = "en"


class Catalogue(NamedTuple):
    headers: dict[str, str]
    messages: dict[str, str]


@cache
def catalogue(code: str) -> Catalogue:
    if code == "en":
        return Catalogue({"X-Language-Name": "English", "X-Qt-Locale": "en_GB"}, {})
    import polib

    entries = polib.pofile(str(_FOLDER / f"{code}.po"), encoding="utf-8")
    messages = {entry.msgid: entry.msgstr for entry in entries.translated_entries()}
    return Catalogue(dict(entries.metadata), messages)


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


def N_(message: str) -> str:
    """Mark a string for the catalogue; whoever shows it translates it."""
    return message


def listed(items: list[str], most: int = 8) -> str:
    """Quote names for a message, cutting a long list short."""
    text = _(", ").join(f"“{item}”" for item in items[:most])
    if len(items) > most:
        return _("{names} and {count} more").format(names=text, count=len(items) - most)
    return text
