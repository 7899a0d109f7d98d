"""A table as it came from a file: rows of text, before anything is understood."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..base.errors import MAX_ENGINES, MAX_FIRES, InputError
from ..base.i18n import _

__all__ = [
    "MOST_CELLS",
    "MOST_COLUMNS",
    "MOST_ROWS",
    "Grid",
    "Numeric",
    "Row",
    "too_large",
    "unrecognised",
]

MOST_ROWS = 100_000
"""Far more than the limit on fires, since a radius may pick a few from a continent's detections."""
MOST_COLUMNS = MAX_FIRES + 2
MOST_CELLS = 1_500_000


class Numeric(str):
    """A cell that the file itself holds as a number, so that its point is surely a decimal one."""

    __slots__ = ()


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Grid:
    rows: list[Row]
    """Blank rows are left out."""
    title: str = ""
    """The sheet's name, in a workbook."""
    notes: list[str] = field(default_factory=list)
    ragged_is_odd: bool = False
    """In delimited text, a row of another length than the header's hints at a lost separator."""


def unrecognised() -> InputError:
    return InputError(_("No table of fires, engines or distances was recognised."))


def too_large() -> InputError:
    sentence = _("The table is too large: the limits are {fires:,} fires and {engines:,} engines.")
    return InputError(sentence.format(fires=MAX_FIRES, engines=MAX_ENGINES))
