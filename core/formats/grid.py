"""A table as it came from a file: rows of text, before anything is understood."""

from dataclasses import dataclass, field, replace
from functools import cached_property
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
    "as_shown",
    "too_large",
    "unreadable",
    "unrecognised",
]

MOST_ROWS = 100_000
"""Far more than the limit on fires, since a radius may pick a few from a continent's detections."""
MOST_COLUMNS = MAX_FIRES + 2
MOST_CELLS = 1_500_000


class Numeric(str):
    """A cell that the file itself holds as a number, so that its point is surely a decimal one."""

    shown = ""
    """With the unit or hemisphere that its number format adds, if that adds any."""


def as_shown(cell: str) -> str:
    return Numeric(cell.shown) if isinstance(cell, Numeric) and cell.shown else cell


class Row(NamedTuple):
    line: int
    cells: list[str]
    hidden: bool = False
    struck: frozenset[int] = frozenset()
    """The positions of cells that are struck out."""
    copies: frozenset[int] = frozenset()
    """The positions that only repeat a merged cell to their left."""

    @property
    def filled(self) -> list[str]:
        if self.copies:
            return [c for i, c in enumerate(self.cells) if c.strip() and i not in self.copies]
        return list(filter(str.strip, self.cells))

    def cell(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""


@dataclass(frozen=True, eq=False)
class Grid:
    rows: list[Row]
    """Blank rows are left out."""
    title: str = ""
    """The sheet's name, in a workbook."""
    notes: list[str] = field(default_factory=list)
    ragged_is_odd: bool = False
    """In delimited text, a row of another length than the header's hints at a lost separator."""
    remarks: list[str] = field(default_factory=list)
    """Text from around the table, which may name its units."""
    is_map: bool = False
    """Then the first row names the attributes, after two columns for the geometry."""
    system: str = ""
    """The coordinate system, if the file declares one."""

    @cached_property
    def transposed(self) -> "Grid":
        rows = self.rows
        if len(rows) > MOST_COLUMNS:
            raise too_large()
        columns = (
            Row(
                number + 1,
                [row.cell(number) for row in rows],
                struck=frozenset(i for i, r in enumerate(rows) if r.hidden or number in r.struck),
            )
            for number in range(max(len(row.cells) for row in rows))
        )
        return replace(self, rows=[row for row in columns if row.filled], ragged_is_odd=False)


def unreadable() -> InputError:
    return InputError(_("This is not a kind of file that the program reads, or it is damaged."))


def unrecognised() -> InputError:
    return InputError(_("No table of fires, engines or distances was recognised."))


def too_large() -> InputError:
    sentence = _("The table is too large: the limits are {fires:,} fires and {engines:,} engines.")
    return InputError(sentence.format(fires=MAX_FIRES, engines=MAX_ENGINES))
