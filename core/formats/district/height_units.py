"""The unit of a grid's heights: the one that it names, or else the one that is assumed."""

import math
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from ...base.i18n import _

__all__ = ["HeightUnit", "chosen_unit", "is_no_length", "unit_in_words", "unit_of_system"]

_FOOT = 0.3048
_WORDS = {
    r"ft|ftus|usft|foot|feet|英尺": _FOOT,
    r"mm|millimet(er|re)s?|毫米": 0.001,
    r"cm|centimet(er|re)s?|厘米": 0.01,
    r"dm|decimet(er|re)s?|分米": 0.1,
    r"km|kilomet(er|re)s?|千米|公里": 1000.0,
    r"inch(es)?": 0.0254,
    r"yd|yards?": 0.9144,
    r"m|masl|mamsl|met(er|re|ro)s?|mètres?|米|м": 1.0,
}
_NO_LENGTH = re.compile(
    r"deg(rees?)?\b|°|percent|%|rad(ians?)?$|k(elvin)?$|celsius|counts?$|db$|度|\w+ ?/ ?\w+", re.I
)


class HeightUnit(NamedTuple):
    metres: float
    """Negative for depths."""
    is_named: bool = True


def unit_in_words(text: str) -> float | None:
    """Read the length of a unit such as “US survey foot” or “m a.s.l.”."""
    words = re.findall(r"[^\W\d_]+", text.lower())
    for pattern, metres in _WORDS.items():
        if any(re.fullmatch(pattern, word) for word in words):
            factor = re.match(r"\s*(\d*\.?\d+) ?[a-z]", text)  # as in “0.1 m”
            return metres * float(factor[1]) if factor else metres
    return None


def is_no_length(text: str) -> bool:
    """Say whether a unit is plainly that of something else, such as degrees."""
    return bool(_NO_LENGTH.match(text.strip()))


def _axes(system: str) -> list[Any]:
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        return list(CRS(system).axis_info) if system else []
    except CRSError:
        return []


def unit_of_system(system: str) -> float | None:
    """Give the unit of a system's vertical axis, if it has one. Negative if that points down."""
    signs = {"up": 1, "down": -1}
    vertical = [axis for axis in _axes(system) if axis.direction in signs]
    return signs[vertical[0].direction] * vertical[0].unit_conversion_factor if vertical else None


def chosen_unit(named: Iterable[float | None], system: str, doubts: list[str]) -> HeightUnit:
    """Take the first of the units that a file names. With none, a grid in feet has them in feet."""
    units = [metres for metres in named if metres]
    if units:
        size = abs(units[0])
        others = [abs(unit) for unit in units if not math.isclose(abs(unit), size, rel_tol=1e-3)]
        if others:
            sentence = _(
                "It names two units for its heights, of {taken:.4g} m and {other:.4g} m. The "
                "first was taken; check a slope that you know."
            )
            doubts.append(sentence.format(taken=size, other=others[0]))
        return HeightUnit(math.copysign(size, min(units)))
    across = [axis.unit_conversion_factor for axis in _axes(system)]
    if across and math.isclose(across[0], _FOOT, rel_tol=1e-3):
        doubts.append(
            _(
                "Its grid is in feet and it names no unit for the heights, so they were taken as "
                "feet too. If they are metres, the slopes are three times as steep as estimated."
            )
        )
        return HeightUnit(across[0])
    return HeightUnit(1.0, is_named=False)
