"""What a column's own cells say about it, where its heading says too little or misleads."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..base.i18n import _
from ..base.units import WIND, squash
from ..district.coordinates import read_position
from ..formats.grid import Row
from ..inputs.columns import FIRE, Column
from ..inputs.parsing import is_blank, read_cell
from ..inputs.scenario import number
from .entries import is_direction, slope_sign
from .headings import Meaning, qualified
from .kinds import KINDS, POSITION_KEYS, UNIT
from .request import Question, Report

__all__ = ["Contents"]

_SAMPLE = 300
_FASTEST_RATE = 20
_SIDE_WORDS = {
    "latitude": "n s north south 北 南 北纬 南纬",
    "longitude": "e w east west 东 西 东经 西经",
}
_PLAIN = Column("", "", "number")


def _lesser_position_keys(keys: set[str]) -> set[str]:
    """List the parts of a position that are of no use beside the columns with these keys."""
    if {"latitude", "longitude"} <= keys:
        return {"x", "y", "position", "zone"}
    if "position" in keys:
        return {"x", "y"}
    if {"x", "y"} <= keys:
        return set()
    if keys.isdisjoint(("latitude", "longitude", "x")):
        return {"x", "y", "zone", *POSITION_KEYS} - {"latitude", "longitude"}
    return {"x", "y", "zone"}


def _is_needless_guess(found: Meaning, sure: set[str], kept: set[str]) -> bool:
    repeated = found.key in kept and found.column.kind == "text" and found.column is not UNIT
    return found.weak and (found.key in sure or repeated)


class Contents:
    """Refines ``meanings`` in place, except at the positions that the user has settled."""

    def __init__(
        self,
        headings: Sequence[str],
        meanings: list[Meaning | None],
        rows: Sequence[Row],
        settled: set[int],
        report: Report,
    ) -> None:
        self._headings = headings
        self._meanings = meanings
        self._report = report
        self._rows = rows[:_SAMPLE]
        self._open = [i for i in range(len(headings))[:_SAMPLE] if i not in settled]

    def _cells(self, position: int) -> list[str]:
        cells = (row.cell(position) for row in self._rows)
        return [cell for cell in cells if not is_blank(cell)]

    def _all(self, position: int, test: Callable[[str], object]) -> bool:
        cells = self._cells(position)
        return bool(cells) and all(map(test, cells))

    def _numbers(self, position: int) -> list[float]:
        cells = (read_cell(text, _PLAIN, decimal=".") for text in self._cells(position))
        return [cell for cell in cells if isinstance(cell, float)]

    def _key(self, position: int) -> str:
        found = self._meanings[position] if 0 <= position < len(self._meanings) else None
        return found.key if found else ""

    def _where(self, key: str) -> int | None:
        return next((i for i in range(len(self._meanings)) if self._key(i) == key), None)

    def _has(self, *keys: str) -> bool:
        return any(self._where(key) is not None for key in keys)

    def refine(self, kind: str) -> None:
        if len(self._meanings) > _SAMPLE and not any(self._meanings):
            return
        for position in self._open:
            if "latitude" in KINDS[kind]:
                self._find_part_of_angle(position)
            if kind in ("fires", "records"):
                self._refine_fire_column(position, KINDS[kind])
            self._find_unit_column(position)
        self._drop_outranked()
        for position in self._open:
            found = self._meanings[position]
            if found and found.weak:
                self._check_guess(position, found)

    def _find_part_of_angle(self, position: int) -> None:
        """Find the minutes, seconds or hemisphere that follow degrees, often without a heading."""
        found = self._meanings[position]
        angle = self._key(position - 1).partition("_")[0]
        is_free = not found or found.weak or found.key == angle
        part = self._minutes_or_seconds(position, angle) if angle in _SIDE_WORDS and is_free else ""
        if part:
            self._meanings[position] = Meaning(KINDS["fires"][f"{angle}_{part}"])
        elif not found or found.key.endswith("_side"):
            self._find_hemisphere(position, headed_so=found is not None)

    def _minutes_or_seconds(self, position: int, angle: str) -> str:
        """Name the part of the angle on its left that a column holds, if it holds one."""
        if not self._all(position, lambda cell: 0 <= number(read_cell(cell, _PLAIN), -1) < 60):
            return ""
        heading = self._headings[position]
        word = squash(heading)
        ending = re.sub(r"^(lat|lon|lng)[a-z]*?(?=(m|min\w*|s|sec\w*)$)", "", word)
        said = qualified(Meaning(FIRE[angle]), ending if word else heading)
        said_key = said.key if said else ""
        unnamed = not heading or heading == self._headings[position - 1]
        before = self._key(position - 1)
        if before == angle and (unnamed or said_key.endswith("minutes")):
            return "minutes"
        says_seconds = ending == "s" or said_key.endswith("seconds")
        return "seconds" if before.endswith("minutes") and (unnamed or says_seconds) else ""

    def _find_hemisphere(self, position: int, *, headed_so: bool) -> None:
        letters = {squash(cell) for cell in self._cells(position)}
        neighbours = self._key(position - 1).partition("_")[0], self._key(position + 1)
        other_subject = re.search("wind|aspect|night|风|坡|昼", squash(self._headings[position]))
        for angle, words in _SIDE_WORDS.items():
            likely = headed_so or (angle in neighbours and not other_subject)
            if likely and letters and letters <= set(words.split()):
                self._meanings[position] = Meaning(KINDS["fires"][f"{angle}_side"])

    def _refine_fire_column(self, position: int, columns: dict[str, Column]) -> None:
        found = self._meanings[position]
        if not found or (found.weak and found.key == "name"):
            self._guess_fire_column(position, columns)
        elif self._is_misread(position, found):
            self._meanings[position] = None

    def _guess_fire_column(self, position: int, columns: dict[str, Column]) -> None:
        needs_position = "position" in columns and not self._has("latitude", "position")
        if needs_position and self._all(position, read_position):
            self._meanings[position] = Meaning(columns["position"], weak=True)
        elif self._has("slope_deg") and self._all(position, slope_sign):
            self._meanings[position] = Meaning(columns["slope_side"], weak=True)

    def _is_misread(self, position: int, found: Meaning) -> bool:
        """Whether a wind holds only directions, or what was guessed to be a position holds none."""
        if found.key in ("wind_speed_ms", "wind_level"):
            return self._all(position, is_direction)
        if found.key == "position" and found.weak:
            return not any(map(read_position, self._cells(position)))
        return False

    def _find_unit_column(self, position: int) -> None:
        """Give a column that holds nothing but units to the nearest column that they fit."""
        found = self._meanings[position]
        if found and not (found.weak and found.column.kind == "text") and found.column is not UNIT:
            return
        if not found or not found.of:
            if owner := self._owner_of_units(position):
                self._meanings[position] = Meaning(UNIT, of=owner.key)
        elif found.of.startswith("wind") and not self._has(found.of):
            other = "wind_level" if found.of == "wind_speed_ms" else "wind_speed_ms"
            self._meanings[position] = replace(found, of=other)

    def _owner_of_units(self, position: int) -> Meaning | None:
        """Look left for a column that these cells are units of: far, if the heading says “unit”."""
        heading = self._headings[position]
        says_unit = bool(re.search("unit|uom|单位", heading.casefold()))
        start = 0 if says_unit else max(0, position - 1)
        for owner in reversed(self._meanings[start:position]):
            if owner and owner.column.numeric and self._holds_units(position, owner, says_unit):
                return owner
        return None

    def _holds_units(self, position: int, owner: Meaning, says_unit: bool) -> bool:
        quantity = WIND if owner.key == "wind_level" else owner.column.quantity
        cells = self._cells(position)
        if not quantity or not cells:
            return False
        if says_unit:
            return any(map(quantity.find, cells))
        if self._headings[position] and all(len(cell) == 1 for cell in cells):
            return False
        return all(map(quantity.find, cells))

    def _is_empty(self, position: int) -> bool:
        return bool(self._rows) and not self._cells(position)

    def _drop_outranked(self) -> None:
        """Drop guesses beside sure headings, and lesser ways of giving a position beside better."""
        filled = [m for i, m in enumerate(self._meanings) if m and not self._is_empty(i)]
        keys = {found.key for found in filled}
        sure = {found.key for found in filled if not found.weak}
        lesser = _lesser_position_keys(keys)
        kept: set[str] = set()
        for position in self._open:
            found = self._meanings[position]
            if found is None:
                continue
            has_fuller_twin = found.key in keys and self._is_empty(position)
            if found.key in lesser or has_fuller_twin or _is_needless_guess(found, sure, kept):
                self._meanings[position] = None
            else:
                kept.add(found.key)

    def _check_guess(self, position: int, found: Meaning) -> None:
        """Ask about a guess that the values do not bear out, and say any other aloud."""
        heading = self._headings[position]
        if found.key == "rate_m_min" and found.unit and found.unit.symbol == "km/h":
            sentence = _("“{heading}” looks like a road speed, not a rate of putting out fire.")
            self._report.note(sentence.format(heading=heading))
            self._meanings[position] = None
            return
        names = {"heading": heading or f"#{position + 1}", "column": _(found.column.label)}
        if self._is_unlikely(position, found):
            sentence = _("“{heading}” could mean {column}, but its values suggest otherwise.")
            self._report.ask(Question("column", sentence.format(**names), {}, heading, [found.key]))
        elif self._cells(position):
            self._report.note(_("“{heading}” was taken to mean {column}.").format(**names))

    def _is_unlikely(self, position: int, found: Meaning) -> bool:
        if found.key == "rate_m_min":
            fastest = max(self._numbers(position), default=0)
            return bool(found.doubt) or (not found.unit and fastest > _FASTEST_RATE)
        if found.key in ("min_engines", "max_engines"):
            return self._is_unlikely_engine_count(position)
        if found.key == "wind_level" and squash(self._headings[position]) == "level":
            return not self._has("temperature_c", "wind_speed_ms")
        return False

    def _is_unlikely_engine_count(self, position: int) -> bool:
        if self._key(position - 1) in ("temperature_c", "wind_speed_ms", "wind_level"):
            return True
        least = self._where("min_engines")
        if least is not None and max(self._numbers(least), default=0) > 9:
            return True
        return any(count < 0 or count % 1 for count in self._numbers(position))
