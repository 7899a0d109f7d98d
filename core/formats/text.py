"""From bytes to text, and from text to JSON, within limits."""

import codecs
import json
import re
from typing import Any

from ..base.errors import InputError
from ..base.i18n import _
from .grid import unreadable

__all__ = ["ENCODINGS", "EncodingError", "decode", "parse_json"]

ENCODINGS = (
    "utf-8",
    "utf-16",
    "gb18030",
    "cp1252",
    "cp1250",
    "cp1251",
    "cp850",
    "big5",
    "mac-roman",
)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000
_MOST_CONTAINERS = 1_000_000
_MOST_VALUES = 3_000_000


class EncodingError(InputError):
    """The bytes are not text in the encoding that was tried."""


def _legacy_encoding(data: bytes) -> str:
    """Guess GBK or Western. Everyday Chinese comes as pairs of high bytes; accents come singly."""
    patched = data[:_SAMPLE].decode("utf-8", "replace")
    if len(re.findall(r"[^\x00-\x7f]", patched)) > 4 * patched.count("\ufffd"):
        return "utf-8"  # with a damaged spot, which is then reported
    runs = re.findall(rb"[\x80-\xff]+", data[:_SAMPLE])
    paired = sum(len(run) // 2 * 2 for run in runs if max(run[::2]) <= 0xD7 or len(run) > 2)
    return "gb18030" if 2 * paired > sum(map(len, runs)) else "cp1252"


def _evident_encoding(data: bytes) -> str | None:
    """Name the encoding that a byte-order mark shows, or the zero bytes of UTF-16."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if 8 * (even + odd) > len(data[:4000]):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """Decode text. Return its encoding too, if that had to be inferred from the bytes."""
    inferred = None
    if encoding is None:
        encoding = _evident_encoding(data)
    try:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding:
                raise
            inferred = _legacy_encoding(data)
            text = data.decode(inferred)
    except LookupError:
        raise InputError(_("There is no encoding “{name}”.").format(name=encoding)) from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        sentence = _("Line {line} is not {encoding} text. Choose the right encoding.")
        raise EncodingError(sentence.format(line=line, encoding=encoding or inferred)) from None
    if "\0" in text:
        raise unreadable()
    return text.lstrip("\ufeff").rstrip("\x1a"), inferred


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        seen: set[str] = set()
        for key, _value in pairs:
            if key in seen:
                raise InputError(_("The file is damaged: “{key}” occurs twice.").format(key=key))
            seen.add(key)
    return result


def parse_json(text: str) -> Any:
    """Parse JSON within limits. NaN and Infinity come back as text, for validation to point at."""
    if text.count("{") + text.count("[") > _MOST_CONTAINERS or text.count(",") > _MOST_VALUES:
        raise InputError(
            _("The file holds more values than the limit of {:,}.").format(_MOST_VALUES)
        )
    try:
        return json.loads(text, parse_constant=str, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        sentence = _("The file is damaged at line {line}, column {column}.")
        raise InputError(sentence.format(line=error.lineno, column=error.colno)) from None
    except RecursionError:
        raise InputError(
            _("The file is nested deeper than the limit, and is probably damaged.")
        ) from None
    except ValueError:
        raise InputError(_("The file is damaged: a number is too long.")) from None
