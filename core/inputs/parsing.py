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
from .spoken import in_figures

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
_HYPHENATED = re.compile(r"[0-9]{1,3}(?:-[0-9]{1,2}){1,2}(?:[.,][0-9]+)?['\"]?")
_HEMISPHERES = {
    "latitude": {"北纬": 1, "南纬": -1, "n": 1, "s": -1},
    "longitude": {"东经": 1, "西经": -1, "e": 1, "w": -1},
}
_SIGNS = str.maketrans("−–‐º˚′’‘″”“。", "---°°'''\"\"\".")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u200b\ufeff\ufffe\uffff]")


class AmbiguousNumberError(InputError):
    """A separator could mark either decimals or thousands."""


def clean_text(text: str) -> str:
    """Make text one line, without stray spaces or invisible characters."""
    text = text.encode("utf-8", "replace").decode()
    return unicodedata.normalize("NFC", " ".join(_INVISIBLE.sub("", text).split()))


def is_blank(text: str) -> bool:
    return text.strip().casefold() in _BLANKS


def tidy(value: float, digits: int = 15) -> float:
    """Keep no more digits than a spreadsheet does, so that a value survives a trip through one."""
    return float(f"{value:.{digits}g}") + 0.0


def plain_text(text: str) -> str:
    """Put text in lower case, with one spelling for each sign."""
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


def _python_digits(digits: str, decimal: str | None, text: str) -> str:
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


def _split_hemisphere(plain: str, kind: str) -> tuple[str, int]:
    """Take the hemisphere off an angle. Its sign is returned too, or 0 if there was none."""
    for word, sign in _HEMISPHERES[kind].items():
        if plain.startswith(word):
            return plain.removeprefix(word).strip(), sign
        if plain.endswith(word):
            return plain.removesuffix(word).strip(), sign
    return plain, 0


def _is_sexagesimal(parts: list[float]) -> bool:
    """Whether minutes and seconds are under 60, and only the last part has a fraction."""
    return all(part < 60 for part in parts[1:]) and all(part.is_integer() for part in parts[:-1])


def _coordinate(text: str, kind: str) -> float:
    plain, side = _split_hemisphere(plain_text(text), kind)
    if not side and re.fullmatch(r"[+-]?[0-9](\.[0-9]+)?e[+-]?[0-9]{1,2}", plain):
        return tidy(float(plain))
    if side and _HYPHENATED.fullmatch(plain):  # without its letter, 46-13 could be a range
        plain = plain.replace("-", " ")
    if match := _ANGLE.fullmatch(plain):
        written_sign, *written = match.groups()
        parts = [float(part.replace(",", ".")) for part in written if part]
        if _is_sexagesimal(parts) and not (side and written_sign):
            sign = -1 if side < 0 or written_sign == "-" else 1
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
    if column.quantity is DURATION:
        plain = in_figures(plain)
        minutes = _span_minutes(plain)
        if minutes is not None:
            return minutes
    if column.key == "slope_deg" and _SLOPE_CLASS.fullmatch(plain):
        raise InputError(_("“{text}” is a class of slope; enter its angle").format(text=text))
    if column.kind == "whole":
        plain = re.sub(r"(?<=\d) ?(engines?|people|persons?|辆|台|人|名)$", "", plain)
    value, suffix = _split_number(plain, decimal, text)
    if suffix:
        unit = _suffix_unit(suffix, column, unit, text)
    return _as_stored(value, column, unit, text)


def _span_minutes(plain: str) -> float | None:
    """Read a length of time in several parts, such as 1:30 or 1 d 2 h, in minutes."""
    span = _SPAN.fullmatch(plain)
    if not span or not (span[1] or span[3]):
        return None
    days, hours, minutes, seconds = (int(part or 0) for part in span.groups())
    return tidy(1440 * days + 60 * hours + minutes + seconds / 60)


def _split_number(plain: str, decimal: str | None, text: str) -> tuple[float, str]:
    """Split plain text into its number and what follows. ``text`` is quoted if that fails."""
    match = _NUMBER.fullmatch(plain)
    if not match:
        raise _not_a_number(text)
    sign, written, exponent, suffix = match.groups("")
    digits = _python_digits(written, decimal, text)
    if not digits:
        raise _not_a_number(text)
    return float(sign + digits + exponent), suffix


def _suffix_unit(suffix: str, column: Column, usual: Unit | None, text: str) -> Unit | None:
    if column.key == "temperature_c" and suffix in ("°", "度"):  # degrees, of either scale
        return usual
    unit = column.quantity.find(suffix) if column.quantity else None
    if unit is None:
        raise InputError(_("“{text}” has a unit that does not belong here").format(text=text))
    return unit


def _as_stored(value: float, column: Column, unit: Unit | None, text: str) -> float:
    if math.isfinite(value) and unit and column.quantity and unit is not column.quantity.stored:
        value = tidy(unit.to_stored(value), 12)
    value = tidy(value)
    if not math.isfinite(value):
        raise _not_a_number(text)
    return value


def range_fault(value: float, column: Column) -> str:
    """Say why a column cannot hold a number. The text is empty if it can."""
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
    """Read yes or no as people write them. Anything else comes back as text."""
    text = clean_text(text)
    return _TICKS.get(text.rstrip("\ufe0f"), _FLAGS.get(squash(text), text))


def read_fuel(text: str, fuels: Sequence[Fuel]) -> str:
    """Find the fuel meant by a name, number or Roman numeral. Anything else comes back as text."""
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
        numerals = {str(place + 1), *_ROMAN.split()[place : place + 1]}
        if plain in numerals or (key and key in _fuel_spellings(name, numerals)):
            return name
    return text


def _fuel_spellings(name: str, numerals: set[str]) -> set[str]:
    """List a fuel's squashed names, each by itself and with a numeral before or after it."""
    words = {squash(name)}
    if name in _FUEL_NAMES:
        words.update(_FUEL_NAMES[name].split(), [squash(_(name))])
    return words | {form for w in words for n in numerals for form in (w + n, n + w)}


def read_cell(
    text: str,
    column: Column,
    fuels: Sequence[Fuel] = (),
    unit: Unit | None = None,
    decimal: str | None = None,
) -> Cell | bool:
    """Read text as the value to store. Unreadable text is kept, for validation to point at."""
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
