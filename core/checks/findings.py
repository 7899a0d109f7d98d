"""Errors and warnings about a scenario, each tied to the cell that it concerns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..base.errors import InputError
from ..base.i18n import _
from ..inputs.columns import FIRE, FLEET, FUEL, SETTING, Column
from ..inputs.edits import Area, Place, changed, set_cells
from ..inputs.parsing import range_fault, read_number
from ..inputs.scenario import Cell, Scenario

__all__ = ["COLUMNS", "Finding", "Findings", "Mend", "cell_fault", "mended"]

COLUMNS = {"fires": FIRE, "engines": FLEET, "fuels": FUEL, "settings": SETTING}


class Mend(NamedTuple):
    """A way to settle a finding: new cells for its row, or new settings."""

    label: str
    cells: Mapping[str, Any]


@dataclass(frozen=True)
class Finding:
    area: Area
    row: int | None
    key: str
    """The column's key. Between fires, the other fire's row."""
    place: str
    reason: str
    blocking: bool
    """An error stops planning; a warning goes on the printout."""
    mends: tuple[Mend, ...] = ()

    @property
    def cell(self) -> Place:
        return Place(self.area, self.row, self.key)

    def __str__(self) -> str:
        if not self.place:
            return self.reason
        return _("{place}: {reason}.").format(place=self.place, reason=self.reason)


def mended(scenario: Scenario, finding: Finding, mend: Mend) -> Scenario:
    if finding.row is None or finding.area in ("settings", "between"):
        return changed(scenario, mend.cells)
    return set_cells(scenario, finding.area, {finding.row: mend.cells})


def cell_fault(cell: Cell, column: Column) -> str:
    """Why a numeric cell cannot be used. An empty cell has no fault of its own."""
    if isinstance(cell, str):
        try:
            read_number(cell, column)
        except InputError as error:
            return str(error)
        return _("“{text}” is stored as text; enter it again as a number").format(text=cell)
    return "" if cell is None else range_fault(cell, column)


class Findings:
    """Collects findings about one scenario."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.items: list[Finding] = []

    def add(
        self,
        area: Area,
        row: int | None,
        key: str,
        reason: str,
        *,
        warn: bool = False,
        mends: tuple[Mend, ...] = (),
    ) -> None:
        """Report on a cell. Nothing about a fire that is set aside stops planning."""
        if area == "fires" and row is not None and self.scenario.fires[row].set_aside is True:
            warn = True
        place = self._place(area, row, key)
        self.items.append(Finding(area, row, key, place, reason, not warn, mends))

    def add_general(self, area: Area, key: str, sentence: str, *, warn: bool = False) -> None:
        self.items.append(Finding(area, None, key, "", sentence, not warn))

    def numbers(self, area: Area, row: int | None, record: object) -> dict[str, float]:
        """The record's sound numbers by key. Its bad numbers and flags are reported."""
        sound = {}
        for key, column in COLUMNS[area].items():
            cell = getattr(record, key)
            if column.kind == "flag" and isinstance(cell, str):
                self.add(area, row, key, _("“{text}” is neither yes nor no").format(text=cell))
            elif cell is not None and column.numeric:
                if fault := cell_fault(cell, column):
                    self.add(area, row, key, fault)
                else:
                    sound[key] = float(cell)
        return sound

    def names(self, area: Area, key: str) -> None:
        """Report a table's missing and repeated names."""
        first_use: dict[str, int] = {}
        for row, record in enumerate(getattr(self.scenario, area)):
            name = getattr(record, key)
            first = first_use.setdefault(name.casefold(), row)
            if not name.strip():
                self.add(area, row, key, _("a name is needed"))
            elif first != row:
                # Fires are told apart by number as well; engines and fuels only by name.
                reason = _("row {row} has the same name").format(row=first + 1)
                self.add(area, row, key, reason, warn=area == "fires")

    def position(self, area: Area, row: int | None, record: object, prefix: str = "") -> None:
        empty = [k for k in ("latitude", "longitude") if getattr(record, prefix + k) is None]
        if len(empty) == 1:
            reason = _("a position needs both latitude and longitude")
            self.add(area, row, prefix + empty[0], reason, warn=True)

    def _place(self, area: Area, row: int | None, key: str) -> str:
        scenario = self.scenario
        if row is None:
            return _(COLUMNS[area][key].label)
        if area == "between":
            return _("Distance between “{first}” and “{second}”").format(
                first=scenario.fire_name(int(key)), second=scenario.fire_name(row)
            )
        if area == "fires":
            pattern, name = _("Fire {number} “{name}”, {column}"), scenario.fires[row].name
        elif area == "engines":
            pattern, name = _("Engine {number} “{name}”, {column}"), scenario.engines[row].call_sign
        else:
            pattern, name = _("Fuel {number} “{name}”, {column}"), scenario.fuels[row].name
        place = pattern.format(number=row + 1, name=name, column=_(COLUMNS[area][key].label))
        return place if name else place.replace(" “”", "").replace("“”", "")
