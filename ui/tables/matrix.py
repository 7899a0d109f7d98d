"""The distance matrix. What is typed holds both ways. A route may differ on the way back."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, cast

from PySide6.QtCore import Qt

from core.base.errors import InputError
from core.base.i18n import _
from core.base.units import DURATION
from core.checks.findings import Finding, cell_fault
from core.inputs.columns import BETWEEN
from core.inputs.edits import CellAddress, add_rows, set_between
from core.inputs.numbering import FireRow, Place
from core.inputs.parsing import read_cell
from core.inputs.scenario import Cell, Scenario
from ui.controls.widgets import tooltip

from .base import EditableModel, Entry, Role
from .derived import found_distance

__all__ = ["MatrixModel"]


def _place(scenario: Scenario, index: int) -> Place:
    """The table lists the stations first, and the scenario numbers the others after the fires."""
    others, fires = len(scenario.stations), len(scenario.fires)
    if index == 0 or index > others + fires:
        return Place(index)
    return Place(fires + index if index <= others else index - others)


def _fire_row(others: int, index: int) -> FireRow:
    """Give the fire on a line of the table, which starts with ours and ``others`` more stations."""
    return FireRow(index - others - 1)


def _cell(scenario: Scenario, row: int, column: int) -> Cell:
    (low, high), others = sorted((row, column)), len(scenario.stations)
    if high > others + len(scenario.fires) or row == column or high <= others:
        return 0.0 if row == column <= others + len(scenario.fires) else None
    fire = _fire_row(others, high)
    if low > others:
        return scenario.between(fire, _fire_row(others, low))
    return scenario.from_station(low - 1, fire) if low else scenario.fires[fire].distance_km


def _stored(scenario: Scenario, cells: Iterable[tuple[int, int, Cell]]) -> Scenario:
    if scenario.stations:
        cells = [(_place(scenario, a), _place(scenario, b), value) for a, b, value in cells]
    # Without other stations, the table's lines are the places already.
    return set_between(scenario, cast("Iterable[tuple[Place, Place, Cell]]", cells))


class MatrixModel(EditableModel):
    @property
    def others(self) -> int:
        return len(self.document.scenario.stations)

    def shape(self) -> tuple[int, int]:
        size = 1 + self.others + len(self.document.scenario.fires)
        return size, size

    def _name(self, index: int) -> str:
        scenario = self.document.scenario
        if index >= self.shape()[0]:
            return ""
        return (
            scenario.place_name(_place(scenario, index)) if index or self.others else _("Station")
        )

    def writable(self, row: int, column: int) -> bool:
        return row != column and max(row, column) > self.others

    def typed(self, row: int, column: int) -> str:
        return BETWEEN.text(_cell(self.document.scenario, row, column), 10)

    def shown(self, row: int, column: int) -> tuple[str, bool]:
        scenario, roads = self.document.scenario, self.document.assessment.roads
        pair = _place(scenario, row), _place(scenario, column)
        typed = _cell(scenario, row, column)
        if max(pair) < len(roads.km) and typed is None and self.writable(row, column):
            return found_distance(roads, pair), True
        return BETWEEN.text(typed, 5), row == column

    def finding(self, row: int, column: int) -> Finding | None:
        assessment, others = self.document.assessment, self.others
        scenario, (low, high) = assessment.scenario, sorted((row, column))
        if not self.writable(row, column) or high >= len(assessment.roads.km):
            return None
        fire = _fire_row(others, high)
        if not low:
            return assessment.by_cell.get(("fires", fire, "distance_km"))
        cell = CellAddress("station_km", low - 1, str(fire))
        cell = CellAddress("between", fire, str(_fire_row(others, low))) if low > others else cell
        found = assessment.by_cell.get(cell)
        if found is None and assessment.roads.bad[_place(scenario, row), _place(scenario, column)]:
            # The list of problems is cut short, but every bad cell is marked.
            reason = cell_fault(_cell(scenario, row, column), BETWEEN)
            return Finding(*cell, BETWEEN.heading, reason, scenario.moves_on)
        return found

    def hint(self, row: int, column: int) -> str:
        scenario, roads = self.document.scenario, self.document.assessment.roads
        start, end = _place(scenario, row), _place(scenario, column)
        if max(start, end) < len(roads.km) and roads.routed[start, end]:
            sentence = _("Routed from {start} to {end}: {time}, of which {walk} on foot.")
            time, walk = (
                roads.hours.item(start, end),
                roads.walk_h.item(start) + roads.walk_h.item(end),
            )
            times = {"time": DURATION.text(60 * time, 0), "walk": DURATION.text(60 * walk, 0)}
            return sentence.format(start=self._name(row), end=self._name(column), **times)
        return f"{self._name(row)}  ↔  {self._name(column)}"

    def is_header(self, line: Sequence[str]) -> bool:
        cells = [read_cell(text, BETWEEN, decimal=".") for text in line[:5]]
        return len(cells) > 1 and any(isinstance(cell, str) for cell in cells[:2])

    def entered(self, scenario: Scenario, entries: Sequence[Entry]) -> Scenario:
        unit = BETWEEN.shown_unit
        values = {
            text: read_cell(text, BETWEEN, unit=unit) for text in {entry[2] for entry in entries}
        }
        pairs: dict[tuple[int, int], Cell] = {}
        for row, column, text in entries:
            pair, value = (row, column) if row > column else (column, row), values[text]
            mirror = pairs.get(pair)
            if row == column and value and len(entries) > 1:
                raise InputError(
                    _(
                        "That would put “{text}” between a place and itself. Nothing was pasted."
                    ).format(text=text)
                )
            if mirror is None:
                pairs[pair] = value
            elif value is not None and value != mirror:
                sentence = _(
                    "The copied cells give two distances between places {first} and {second}: "
                    "{there} and {back}. Nothing was pasted."
                )
                raise InputError(
                    sentence.format(
                        first=pair[1], second=pair[0], there=BETWEEN.text(mirror), back=text
                    )
                )
        last = max((high for (high, _low), value in pairs.items() if value is not None), default=0)
        if (missing := last - self.others - len(scenario.fires)) > 0:
            scenario = add_rows(scenario, "fires", missing)
        last = self.others + len(scenario.fires)
        return _stored(scenario, ((*pair, v) for pair, v in pairs.items() if pair[0] <= last))

    def filled(
        self, scenario: Scenario, source: int, rows: Collection[int], column: int
    ) -> Scenario:
        value = None if source == column else _cell(scenario, source, column)
        return _stored(scenario, ((row, column, value) for row in rows))

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role == Role.DisplayRole:
            return (
                self._name(section)
                if orientation == Qt.Orientation.Vertical or section <= self.others
                else str(section - self.others)
            )
        return tooltip(self._name(section)) if role == Role.ToolTipRole else None
