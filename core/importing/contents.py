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
        self._headings, self._meanings, self._report = headings, meanings, report
        self._rows = rows[:_SAMPLE]
        self._open = [i for i in range(len(headings))[:_SAMPLE] if i not in settled]

    def _cells(self, position: int) -> list[str]:
        return [cell for row in self._rows if not is_blank(cell := row.cell(position))]

    def _all(self, position: int, test: Callable[[str], object]) -> bool:
        return bool(cells := self._cells(position)) and all(map(test, cells))

    def _numbers(self, position: int) -> list[float]:
        cells = (read_cell(text, _PLAIN, decimal=".") for text in self._cells(position))
        return [cell for cell in cells if isinstance(cell, float)]

    def _key(self, position: int) -> str:
        found = self._meanings[position] if 0 <= position < len(self._meanings) else None
        return found.key if found else ""

    def _where(self, key: str) -> int | None:
        return next((i for i in range(len(self._meanings)) if self._key(i) == key), None)

    def refine(self, kind: str) -> None:
        if len(self._meanings) > _SAMPLE and not any(self._meanings):
            return
        for position in self._open:
            if "latitude" in KINDS[kind]:
                self._part_of_a_position(position)
            if kind in ("fires", "records"):
                self._of_a_fire(position, KINDS[kind])
            self._units(position)
        self._yield()
        for position in self._open:
            if (found := self._meanings[position]) and found.weak:
                self._doubt(position, found)

    def _part_of_a_position(self, position: int) -> None:
        """Minutes, seconds and a hemisphere follow their degrees, often under a bare heading."""
        found, heading, before = (
            self._meanings[position],
            self._headings[position],
            self._key(position - 1),
        )
        angle, part, word = before.partition("_")[0], "", squash(heading)
        if angle in _SIDE_WORDS and (not found or found.weak or found.key == angle):
            sixtieths = self._all(position, lambda c: 0 <= number(read_cell(c, _PLAIN), -1) < 60)
            ending = re.sub(r"^(lat|lon|lng)[a-z]*?(?=(m|min\w*|s|sec\w*)$)", "", word)
            said = qualified(Meaning(FIRE[angle]), heading if not word else ending)
            unnamed = not heading or heading == self._headings[position - 1]
            if (
                before == angle
                and sixtieths
                and (unnamed or (said and said.key.endswith("minutes")))
            ):
                part = "minutes"
            elif before.endswith("minutes") and sixtieths:
                named = ending == "s" or (said and said.key.endswith("seconds"))
                part = "seconds" if unnamed or named else ""
        if part:
            self._meanings[position] = Meaning(KINDS["fires"][f"{angle}_{part}"])
            return
        for angle, words in _SIDE_WORDS.items():
            beside = angle in (before.partition("_")[0], self._key(position + 1))
            other = re.search("wind|aspect|night|风|坡|昼", word)
            free = not found or found.key.endswith("_side")
            letters = {squash(cell) for cell in self._cells(position)}
            lettered = letters and letters <= set(words.split())
            if free and lettered and (found or (beside and not other)):
                self._meanings[position] = Meaning(KINDS["fires"][f"{angle}_side"])

    def _of_a_fire(self, position: int, fires: dict[str, Column]) -> None:
        found = self._meanings[position]
        if not found or (found.weak and found.key == "name"):
            placed = self._where("latitude") is not None or self._where("position") is not None
            if "position" in fires and not placed and self._all(position, read_position):
                self._meanings[position] = Meaning(fires["position"], weak=True)
            elif self._where("slope_deg") is not None and self._all(position, slope_sign):
                self._meanings[position] = Meaning(fires["slope_side"], weak=True)
        elif (
            found.key in ("wind_speed_ms", "wind_level") and self._all(position, is_direction)
        ) or (
            found.key == "position"
            and found.weak
            and not any(map(read_position, self._cells(position)))
        ):
            self._meanings[position] = None

    def _units(self, position: int) -> None:
        """A column that holds nothing but units belongs to the nearest column that they fit."""
        found = self._meanings[position]
        if found and not (found.weak and found.column.kind == "text") and found.column is not UNIT:
            return
        if found and found.of:
            wind = found.of.startswith("wind") and self._where(found.of) is None
            other = "wind_level" if found.of == "wind_speed_ms" else "wind_speed_ms"
            self._meanings[position] = replace(found, of=other) if wind else found
            return
        named = re.search("unit|uom|单位", self._headings[position].casefold())
        for target in range(position - 1, -1 if named else max(-1, position - 2), -1):
            if (owner := self._meanings[target]) and owner.column.numeric:
                quantity = WIND if owner.key == "wind_level" else owner.column.quantity
                units = [quantity.find(cell) for cell in self._cells(position)] if quantity else []
                titled = (
                    named
                    or not self._headings[position]
                    or any(len(c) > 1 for c in self._cells(position))
                )
                if titled and units and (all(units) or (named and any(units))):
                    self._meanings[position] = Meaning(UNIT, of=owner.key)
                    return

    def _yield(self) -> None:
        """Guesses give way to sure headings, and lesser ways of giving a position to better."""
        meanings = self._meanings
        filled = [m for i, m in enumerate(meanings) if m and (self._cells(i) or not self._rows)]
        keys, sure = {m.key for m in filled}, {m.key for m in filled if not m.weak}
        lesser = {"zone"} if not {"x", "y"} <= keys and "position" not in keys else set()
        if {"latitude", "longitude"} <= keys or not {"x", "y"} <= keys or "position" in keys:
            lesser |= {"x", "y"}
        if {"latitude", "longitude"} <= keys:
            lesser |= {"position", "zone"}
        if not keys & {"latitude", "longitude", "position", "x"}:
            lesser |= set(POSITION_KEYS) - {"latitude", "longitude"}
        seen = set()
        for position in self._open:
            if found := meanings[position]:
                repeated = (
                    found.key in seen and found.column.kind == "text" and found.column is not UNIT
                )
                empty = found.key in keys and bool(self._rows) and not self._cells(position)
                if found.key in lesser or (found.weak and (found.key in sure or repeated)) or empty:
                    meanings[position] = None
                else:
                    seen.add(found.key)

    def _doubt(self, position: int, found: Meaning) -> None:
        """Ask about a guess that the values do not bear out, and say any other aloud."""
        heading, numbers, key = self._headings[position], self._numbers(position), found.key
        odd = False
        if key == "rate_m_min" and found.unit and found.unit.symbol == "km/h":
            sentence = _("“{heading}” looks like a road speed, not a rate of putting out fire.")
            self._report.note(sentence.format(heading=heading))
            self._meanings[position] = None
            return
        if key == "rate_m_min":
            odd = bool(found.doubt) or (not found.unit and max(numbers, default=0) > _FASTEST_RATE)
        elif key in ("min_engines", "max_engines"):
            before = self._meanings[position - 1] if position else None
            follows = before and before.key in ("temperature_c", "wind_speed_ms", "wind_level")
            least = self._numbers(low) if (low := self._where("min_engines")) is not None else []
            odd = bool(follows) or max(least, default=0) > 9 or any(n < 0 or n % 1 for n in numbers)
        elif key == "wind_level" and squash(heading) == "level":
            odd = self._where("temperature_c") is None and self._where("wind_speed_ms") is None
        names = {"heading": heading or f"#{position + 1}", "column": _(found.column.label)}
        if odd:
            sentence = _("“{heading}” could mean {column}, but its values suggest otherwise.")
            self._report.ask(Question("column", sentence.format(**names), {}, heading, [key]))
        elif self._cells(position):
            self._report.note(_("“{heading}” was taken to mean {column}.").format(**names))
