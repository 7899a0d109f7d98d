"""The one parser behind typing, pasting and files. It ignores the locale and never guesses."""

import math
import re
import unicodedata
from collections.abc import Sequence

from ..base.errors import InputError
from ..base.i18n import _
from ..base.units import DURATION, Unit, squash
from ..fire.models import read_model
from .columns import Column
from .scenario import Cell, Fuel

__all__ = [
    "AmbiguousNumberError",
    "clean_text",
    "decimal_mark",
    "is_blank",
    "plain_text",
    "range_fault",
    "read_cell",
    "read_flag",
    "read_fuel",
    "read_number",
    "tidy",
    "unit_in",
]

_BLANKS = {"", "-", "--", "–", "—", "n/a", "na", "null", "none", "无"}
_YES = (
    "yes y true t 1 x on ok available inservice active ready standby operational serviceable is "
    "是 可用 在役 正常 有 真 待命 完好 良好 在位 在岗 可出动 备勤"
)
_NO = (
    "no n false f 0 off unavailable notavailable outofservice notinservice inactive broken "
    "repair maintenance oos down brokendown inrepair underrepair inmaintenance inshop inworkshop "
    "unserviceable offroad 否 不可用 停用 维修 故障 假 维修中 修理中 检修 检修中 保养 保养中 "
    "待修 送修 报废 损坏 停驶 不可出动"
)
_TICKS = dict.fromkeys("✓✔√☑✅", True) | dict.fromkeys("×✗✘✕✖❌☐", False)
_SLOPE_CLASS = re.compile(r"(very )?(gentle|moderate|steep|slight)\w*( slope)?|[缓斜陡急险]坡?")
_SPAN = re.compile(
    r"(?:(\d+) ?(?:d|days?|天) ?)?(?:(\d+) ?(?:h|hrs?|hours?|小时|时|:) ?)"
    r"(?:([0-5]?\d) ?(?:m|mins?|minutes?|分钟?)?(?::([0-5]\d))?)?"
)
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_FUEL_NAMES = {
    "meadow": "meadows grass grassland 草甸 草地 草原",
    "secondary forest": "secondary 次生林",
    "coniferous forest": "coniferous conifer conifers coniferforest 针叶林",
}
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx"
_NUMBER = re.compile(r"([+-]?) ?([0-9.,](?:[0-9.,' ]*[0-9.,])?)(e[+-]?[0-9]{1,4})? ?(.*)")
_PART = r"([0-9]+(?:[.,][0-9]+)?)"
_ANGLE = re.compile(
    rf"([+-]?){_PART}(?:(?: ?[°度d:] ?| ){_PART}(?:(?: ?['分:] ?| ){_PART} ?(?:''|\"|秒)?| ?['分])?"
    r"| ?[°度])?"
)
_HEMISPHERES = {
    "latitude": {"北纬": 1, "南纬": -1, "n": 1, "s": -1},
    "longitude": {"东经": 1, "西经": -1, "e": 1, "w": -1},
}
_SIGNS = str.maketrans("−–‐º˚′’‘″”“。", "---°°'''\"\"\".")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u200b\ufeff\ufffe\uffff]")


class AmbiguousNumberError(InputError):
    """A separator could mark either decimals or thousands."""


def clean_text(text: str) -> str:
    """One line, without stray spaces or invisible characters."""
    text = text.encode("utf-8", "replace").decode()
    return unicodedata.normalize("NFC", " ".join(_INVISIBLE.sub("", text).split()))


def is_blank(text: str) -> bool:
    return text.strip().casefold() in _BLANKS


def tidy(value: float, digits: int = 15) -> float:
    """Keep no more digits than a spreadsheet does, so that a value survives a trip through one."""
    return float(f"{value:.{digits}g}") + 0.0


def plain_text(text: str) -> str:
    """In lower case, with one spelling for each sign."""
    text = unicodedata.normalize("NFKC", clean_text(text).translate(_SIGNS)).casefold()
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text.removeprefix("'")


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a cell shows beyond doubt, if it shows one."""
    match = _NUMBER.fullmatch(plain_text(text)) if len(text) < 40 else None
    if not match:
        return None
    digits = match[2]
    if "," in digits and "." in digits:
        return max(".,", key=digits.rfind)
    mark = "," if "," in digits else "."
    return mark if digits.count(mark) == 1 and not _could_be_thousands(digits) else None


def _could_be_thousands(digits: str) -> bool:
    return re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", digits) is not None


def _digits(digits: str, decimal: str | None, text: str) -> str:
    """Rewrite digits with separators as Python reads them; empty if they make no number."""
    if _could_be_thousands(digits):
        mark = digits[-4]
        if decimal == "?" or (decimal is None and mark == ","):
            raise AmbiguousNumberError(
                _("“{text}” could mean {small} or {large}").format(
                    text=text, small=digits.replace(",", "."), large=digits.replace(mark, "")
                )
            )
        return digits.replace(mark, "." if mark == (decimal or ".") else "")
    if re.fullmatch(r"[0-9]+[.,]?[0-9]*|[.,][0-9]+", digits):
        return digits.replace(",", ".")
    grouped = re.fullmatch(r"[0-9]{1,3}([., '])[0-9]{3}(?:\1[0-9]{3})*(?:([.,])[0-9]+)?", digits)
    if grouped and grouped[1] != grouped[2]:
        return digits.replace(grouped[1], "").replace(",", ".")
    return ""


def _not_a_number(text: str) -> InputError:
    return InputError(_("“{text}” is not a number").format(text=text[:60]))


def _coordinate(text: str, kind: str) -> float:
    plain, side = plain_text(text), 0
    for word, sign in _HEMISPHERES[kind].items():
        if plain.startswith(word) or plain.endswith(word):
            rest = plain[len(word) :] if plain.startswith(word) else plain[: -len(word)]
            plain, side = rest.strip(), sign
            break
    if not side and re.fullmatch(r"[+-]?[0-9](\.[0-9]+)?e[+-]?[0-9]{1,2}", plain):
        return tidy(float(plain))
    match = _ANGLE.fullmatch(plain)
    if match:
        parts = [float(part.replace(",", ".")) for part in match.groups()[1:] if part]
        sound = all(p < 60 for p in parts[1:]) and all(p.is_integer() for p in parts[:-1])
        if sound and not (side and match[1]):
            sign = side or (-1 if match[1] == "-" else 1)
            return tidy(sign * sum(part / 60**place for place, part in enumerate(parts)))
    raise InputError(_("“{text}” cannot be read as this part of a position").format(text=text))


def unit_in(text: str, column: Column) -> Unit | None:
    """The unit that a cell carries itself."""
    match = _NUMBER.fullmatch(plain_text(text))
    return column.quantity.find(match[4]) if match and column.quantity else None


def read_number(
    text: str, column: Column, unit: Unit | None = None, decimal: str | None = None
) -> float:
    """Read text as a value in the column's stored unit, or raise InputError with the reason.

    ``unit`` applies when the text carries none. ``decimal`` settles forms such as 1,234: "." or
    "," if the mark is known, "?" if even 1.234 is in doubt. The range is not checked here.
    """
    if len(text) > 100 or any(unicodedata.category(letter) == "No" for letter in text):
        raise _not_a_number(text)  # normalising would turn 10² into 102
    if column.kind in _HEMISPHERES:
        return _coordinate(text, column.kind)
    plain = plain_text(text)
    if column.key == "wind_level":
        plain = re.sub(r"^(level|force) ?|级$", "", plain)
    if column.quantity is DURATION and (span := _SPAN.fullmatch(plain)) and (span[1] or span[3]):
        days, hours, minutes, seconds = (int(part or 0) for part in span.groups())
        return tidy(1440 * days + 60 * hours + minutes + seconds / 60)
    if column.key == "slope_deg" and _SLOPE_CLASS.fullmatch(plain):
        raise InputError(_("“{text}” is a class of slope; enter its angle").format(text=text))
    if column.kind == "whole":
        plain = re.sub(r"(?<=\d) ?(engines?|people|persons?|辆|台|人|名)$", "", plain)
    match = _NUMBER.fullmatch(plain)
    digits = _digits(match[2], decimal, text) if match else ""
    if not match or not digits:
        raise _not_a_number(text)
    if match[4] and not (column.key == "temperature_c" and match[4] in ("°", "度")):
        unit = column.quantity.find(match[4]) if column.quantity else None
        if unit is None:
            raise InputError(_("“{text}” has a unit that does not belong here").format(text=text))
    value = float(match[1] + digits + (match[3] or ""))
    if math.isfinite(value) and unit and column.quantity and unit is not column.quantity.stored:
        value = tidy(unit.to_stored(value), 12)
    if not math.isfinite(value := tidy(value)):
        raise _not_a_number(text)
    return value


def range_fault(value: float, column: Column) -> str:
    """Why a column cannot hold a number; empty if it can."""
    if not column.low <= value <= column.high:
        unit = f" {column.quantity.shown.label}" if column.quantity else ""
        return _("{value} is outside the range {low} to {high}").format(
            value=column.text(value),
            low=column.text(column.low, 3 if column.low < 1 else 7),
            high=column.text(column.high, 7) + unit,
        )
    if column.kind == "whole" and value != int(value):
        return _("{value} is not a whole number").format(value=column.text(value, 12))
    return ""


def read_flag(text: str) -> bool | str:
    """Yes or no as people write them. Anything else comes back as text."""
    text = clean_text(text)
    return _TICKS.get(text.rstrip("\ufe0f"), _FLAGS.get(squash(text), text))


def read_fuel(text: str, fuels: Sequence[Fuel]) -> str:
    """The fuel meant by a name, number or Roman numeral. Anything else comes back as text."""
    text = clean_text(text)
    names = [fuel.name for fuel in fuels]
    if text in names or not text:
        return text
    key = squash(text)
    for name in names:
        if key and key == squash(name):
            return name
    plain = re.sub(r"^(type|class) ?|[类型]$|[.,]0+$", "", plain_text(text))
    for place, name in enumerate(names):
        words = {squash(name), *_FUEL_NAMES.get(name, "").split()}
        if name in _FUEL_NAMES:
            words.add(squash(_(name)))
        numerals = {str(place + 1), *_ROMAN.split()[place : place + 1]}
        both = {form for w in words for n in numerals for form in (w + n, n + w)}
        if plain in numerals or (key and key in words | both):
            return name
    return text


def read_cell(
    text: str,
    column: Column,
    fuels: Sequence[Fuel] = (),
    unit: Unit | None = None,
    decimal: str | None = None,
) -> Cell | bool:
    """What to store for some text. Unreadable text is kept, so that validation can point at it."""
    if column.kind == "text":
        return clean_text(text)
    if column.kind == "flag":
        return read_flag(text) if clean_text(text) else column.key == "in_service"
    if column.kind == "model":
        return "" if is_blank(text) else read_model(clean_text(text))
    if column.kind == "fuel":
        fuel = read_fuel(text, fuels)
        return "" if is_blank(fuel) and all(fuel != known.name for known in fuels) else fuel
    if is_blank(clean_text(text)):
        return None
    try:
        return read_number(text, column, unit, decimal)
    except InputError:
        return clean_text(text)
