"""Units, hemispheres and datums that are stated around a table: in titles, footnotes, a corner."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from ..base.units import Quantity, Unit, squash
from ..district.coordinates import system_in
from ..district.projections import System
from ..inputs.columns import Column
from .headings import names_of

__all__ = ["Context"]

_LEADS_IN = re.compile(r"(?:\bin|\bare|\bunits?|单位|为|以|按|[:=(\[])\W*$")
_LISTS_UNITS = re.compile(r"\bunits?\b|单位")
_PLAINLY_A_UNIT = re.compile(
    r"miles|mileage|(?:kilo)?met(?:re|er)s|kms?|feet|mph|km/?hr?|kph|m/s|knots|°[cf]|fahrenheit|"
    r"celsius|ch/hr?|m/min|英里|公里|千米|[华摄]氏度?"
)
_TOKENS = re.compile(
    r"[a-z]+ (?:per|an) [a-z]+|(?:degrees?|deg) [cf](?:elsius|ahrenheit)?\b|[a-z°%]+(?:/[a-z]+)?|"
    r"(?:公里|千米|英里|英尺|海里|米)(?:[/每](?:小时|分钟|[时分秒]))?|[华摄]氏度?|百分比|小时|分钟"
)
_NEGATIVE = {
    "latitude": re.compile(
        r"latitudes?\W+(?:\w+\W+){0,3}?south|south(?:ern)? (?:lat|hemi)|南纬|南半球"
    ),
    "longitude": re.compile(
        r"longitudes?\W+(?:\w+\W+){0,3}?west|west(?:ern)? (?:lon|hemi)|西经|西半球"
    ),
}


def _mentions(clause: str, column: Column) -> bool:
    stems = (squash(name) for name in names_of(column) if not name.endswith("?"))
    return any(
        len(stem) >= (4 if stem.isascii() else 2) and stem in squash(clause) for stem in stems
    )


def _units_in(clause: str, quantity: Quantity, *, expected: bool, sole: bool) -> Iterator[Unit]:
    """Yield the units that a clause states. They are ``expected`` if it lists units or a column."""
    for token in _TOKENS.finditer(clause):
        unit = quantity.find("mi" if token[0] == "mileage" else token[0])
        if unit and _is_meant_as_unit(clause, token, expected=expected, sole=sole):
            yield unit


def _is_meant_as_unit(clause: str, token: re.Match[str], *, expected: bool, sole: bool) -> bool:
    word = token[0]
    before, after = clause[: token.start()], clause[token.end() :]
    if re.search(r"\d\s*$", before):  # “within 50 km” names no unit
        return False
    introduced = bool(_LEADS_IN.search(before)) or clause.strip() == word
    if _PLAINLY_A_UNIT.fullmatch(word):
        return expected or introduced or sole
    if re.match(r" [a-z]|-", after):  # as in “in Mile Creek”
        return False
    return expected or (introduced and (sole or len(word) > 1))


class Context:
    def __init__(self, lines: Iterable[str]) -> None:
        self.lines = [
            unicodedata.normalize("NFKC", line[:300].replace("º", "°")).casefold().replace("_", " ")
            for line in lines
        ]

    @property
    def system(self) -> System:
        return system_in(" ; ".join(self.lines))

    @property
    def says_us_units(self) -> bool:
        return any(
            re.search(r"imperial|\b(?:us|english) (?:units|customary)|英制", x) for x in self.lines
        )

    def says_negative(self, key: str) -> bool:
        return key in _NEGATIVE and any(_NEGATIVE[key].search(line) for line in self.lines)

    def _clauses(self) -> Iterator[tuple[str, bool]]:
        for line in self.lines:
            for clause in re.split(r"[,;。、]|\. | and ", line):
                yield clause, bool(_LISTS_UNITS.search(line))

    def units(
        self, column: Column, others: Sequence[Column] = (), *, sole: bool = False
    ) -> list[tuple[Unit, bool]]:
        """List the units stated that could be a column's, each with whether the column is named.

        ``sole`` says that the text can be about nothing else, as a matrix's title is.
        """
        if not column.quantity:
            return []
        found: dict[Unit, bool] = {}
        for clause, listing in self._clauses():
            named = _mentions(clause, column)
            if not named and any(_mentions(clause, other) for other in others):
                continue
            for unit in _units_in(clause, column.quantity, expected=named or listing, sole=sole):
                found[unit] = found.get(unit, False) or named
        named_only = [(unit, True) for unit, named in found.items() if named]
        return named_only or list(found.items())
