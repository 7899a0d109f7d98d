"""What officers write in a cell beyond a plain number. Typing, pasting and files all come here."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..base.errors import InputError
from ..base.i18n import N_, _
from ..base.units import WIND, Unit
from ..district.coordinates import read_position
from ..district.projections import SHIFTED, to_wgs84
from ..inputs.columns import FIRE, Column
from ..inputs.edits import WIND_KEYS
from ..inputs.parsing import plain_text, read_cell, read_flag, tidy
from ..inputs.scenario import Cell, Fuel

__all__ = ["BEAUFORT", "Entry", "cross_means_no", "is_direction", "read_entry", "slope_sign"]

BEAUFORT = Column(
    "beaufort",
    N_("Wind in Beaufort"),
    "whole",
    None,
    0,
    12,
    "bft|beaufort force|beaufort scale|蒲福风级",
)
_POINT = r"(?:north|south|east|west|[ -](?=east|west))+(?:erly|ern)?|[nsew]{1,3}"
_DIRECTION = re.compile(
    rf"(?<![a-z/])(?:{_POINT}|variable|var|vrb|from|the|winds?|at)(?![a-z/])|"
    r"无持续风向|[偏东南西北]+风?转?|风[力速向]?"
)
_CALM = ("calm", "still", "nil", "no wind", "无风", "静风", "静")
_LIGHT_WIND = "微风"
"""Chinese forecasts say this for any wind up to level 3."""
_FLAT = ("flat", "level", "平", "平地", "平坡", "平坦")
_UP = r"up ?(?:hill|slope)?|上坡火?|上山火?"
_DOWN = r"down ?(?:hill|slope)?|下坡火?|下山火?"
_FIGURE = r"\d+(?:[.,]\d+)?"
_RANGE = re.compile(
    rf"(?:(-?{_FIGURE}) ?[^\d\s~-]{{0,5}}? ?(?:-|~|to|至|到)|<=?|≤|up to|under|小于)"
    rf" ?(-?{_FIGURE})(\D*)"
)
_GUST = re.compile(rf"(.*?\d.*?)[ ,(]*(?:g|gusts?|gusting|阵风?) ?(?:to )?{_FIGURE}([^\d)]*)\)?")
_NUMERALS = dict(zip([*"零一二三四五六七八九十", "十一", "十二"], map(str, range(13)), strict=True))


class Entry(NamedTuple):
    cells: dict[str, Cell | bool]
    """A wind may belong to the neighbouring column, and a position fills two."""
    note: str = ""
    """How it was understood, where that took a choice."""


def is_direction(text: str) -> bool:
    return not _DIRECTION.sub("", plain_text(text)).strip()


def slope_sign(text: str) -> int | None:
    plain = plain_text(text)
    if re.fullmatch(_DOWN, plain):
        return -1
    return 1 if re.fullmatch(_UP, plain) else None


def cross_means_no(texts: Iterable[str]) -> bool:
    """Whether an X means no, as it does beside other ways of saying yes. Alone, it is a tick."""
    return any(read_flag(text) is True and plain_text(text) != "x" for text in texts)


class _Wording(NamedTuple):
    """A cell's text on its way to a bare number, with what the words taken off it said."""

    plain: str
    column: Column
    unit: Unit | None
    note: str = ""
    downhill: bool = False


def read_entry(
    text: str,
    column: Column,
    fuels: Sequence[Fuel] = (),
    unit: Unit | None = None,
    decimal: str | None = None,
) -> Entry:
    """Read a cell. Unreadable text is kept whole in its own cell, for validation to point at."""
    cell = read_cell(text, column, fuels, unit, decimal)
    kept = Entry({"wind_level" if column is BEAUFORT else column.key: cell})
    is_wordy = column.numeric and isinstance(cell, str)
    if column is not BEAUFORT and not is_wordy:
        return kept
    if column.kind in ("latitude", "longitude"):
        return _position(text, column.key.removesuffix(column.kind)) or kept
    return _wordy_number(text, column, fuels, unit, decimal) or kept


def _wordy_number(
    text: str, column: Column, fuels: Sequence[Fuel], unit: Unit | None, decimal: str | None
) -> Entry | None:
    wording = _Wording(plain_text(text[:100]), column, unit)
    if column is BEAUFORT or column.key in WIND_KEYS:
        wording = _bare_wind(wording)
    elif column.key == "slope_deg":
        wording = _bare_slope(wording)
    plain, column, unit, note, downhill = _upper_end(wording)
    value = read_cell(plain, column, fuels, unit, decimal)
    if not isinstance(value, float):
        return None
    if column is BEAUFORT:
        if value not in range(13):
            return None
        column = FIRE["wind_level"]
        value = _level_of_beaufort(value)
        note = note or _("Beaufort forces were converted to wind levels.")
    return Entry({column.key: -abs(value) if downhill else value}, note.format(text=text.strip()))


def _level_of_beaufort(force: float) -> float:
    # The scales agree up to 9, or the level's speed is a little higher. Beyond, it is lower.
    return force if force < 10 else min(12.0, force + 1)


def _upper_end(wording: _Wording) -> _Wording:
    """Replace a range by its upper end."""
    span = _RANGE.fullmatch(wording.plain)
    if not span:
        return wording
    low, high = (float((end or "-inf").replace(",", ".")) for end in span.groups()[:2])
    if low >= high:
        return wording
    note = wording.note or _("“{text}” is a range, and its upper end was taken.")
    return wording._replace(plain=span[2] + span[3], note=note)


def _bare_slope(wording: _Wording) -> _Wording:
    plain = wording.plain
    downhill = False
    if way := re.search(rf"^(?:{_UP}|{_DOWN})|(?:{_UP}|{_DOWN})$", plain):
        plain = plain.replace(way[0], "").strip(" ,")
        downhill = slope_sign(way[0]) == -1
    return wording._replace(plain="0" if plain in _FLAT else plain, downhill=downhill)


def _bare_wind(wording: _Wording) -> _Wording:
    """Take the direction, gusts and name of the scale off a wind. The scale picks its column."""
    if wording.plain in _CALM:
        return wording._replace(plain="0")
    if wording.plain.endswith(_LIGHT_WIND) and is_direction(wording.plain[: -len(_LIGHT_WIND)]):
        return _Wording("≤3", FIRE["wind_level"], None)
    note = ""
    plain = re.sub("十[一二]?|[零一二三四五六七八九]", lambda m: _NUMERALS[m[0]], wording.plain)
    plain = plain.replace("两级", "2级")
    plain = re.sub(
        r"^(?:\d{3}|vrb)(?=\d\d(?:g\d\d)?(?:kt|mps)$)|^\d{1,3} ?° ?[/@]?(?= ?\d)", "", plain
    )
    if gust := _GUST.fullmatch(plain):
        own_unit = re.search(r"\d\s*[^\d\s]", _DIRECTION.sub("", gust[1])[-7:].replace("-", " "))
        plain = gust[1] if own_unit and not gust[1][-1].isdigit() else gust[1] + gust[2]
        note = _("“{text}” has gusts, and its steady wind was taken.")
    plain = _DIRECTION.sub(" ", plain).strip(" ,;@/:()")
    force = re.sub("beaufort(?: force)?|bft|蒲福", "", plain)
    if force != plain:
        return _Wording(force.strip().removesuffix("级"), BEAUFORT, None, note)
    level = re.sub("level|force|级", "", plain)
    if level != plain:
        column = BEAUFORT if wording.column is BEAUFORT else FIRE["wind_level"]
        return _Wording(level.strip(), column, None, note)
    if WIND.find(re.sub(r"^.*\d", "", plain)):
        return _Wording(plain, FIRE["wind_speed_ms"], None, note)
    return wording._replace(plain=plain, note=note)


def _position(text: str, prefix: str) -> Entry | None:
    spot = read_position(text)
    if spot is None or spot.system.name in SHIFTED:
        return None
    try:
        ((east, north),), notes = to_wgs84([spot[:2]], spot.system)
    except InputError:
        return None
    cells: dict[str, Cell | bool] = {
        f"{prefix}latitude": tidy(north, 10),
        f"{prefix}longitude": tidy(east, 10),
    }
    return Entry(cells, " ".join(notes)) if abs(north) <= 90 else None
