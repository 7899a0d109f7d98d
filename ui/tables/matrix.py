"""The distance matrix. Each pair is stored once, so it cannot become asymmetric."""

from collections.abc import Collection, Sequence
from typing import Any

from PySide6.QtCore import Qt

from core.base.errors import InputError
from core.base.i18n import _
from core.checks.findings import Finding, cell_fault
from core.inputs.columns import BETWEEN
from core.inputs.edits import add_rows, set_between
from core.inputs.parsing import read_cell
from core.inputs.scenario import Cell, Scenario
from ui.controls.widgets import tooltip

from .base import EditableModel, Entry, Role

__all__ = ["MatrixModel"]


def _cell(scenario: Scenario, row: int, column: int) -> Cell:
    if max(row, column) > len(scenario.fires):
        return None
    if row == column:
        return 0.0
    if row and column:
        return scenario.between(row - 1, column - 1)
    return scenario.fires[row + column - 1].distance_km


class MatrixModel(EditableModel):
    def shape(self) -> tuple[int, int]:
        size = len(self.document.scenario.fires) + 1
        return size, size

    def _name(self, place: int) -> str:
        scenario = self.document.scenario
        if place > len(scenario.fires):
            return ""
        return f"{place}. {scenario.fire_name(place - 1)}" if place else _("Station")

    def writable(self, row: int, column: int) -> bool:
        return row != column

    def typed(self, row: int, column: int) -> str:
        return BETWEEN.text(_cell(self.document.scenario, row, column), 10)

    def shown(self, row: int, column: int) -> tuple[str, bool]:
        roads = self.document.assessment.roads
        if max(row, column) < len(roads.km) and roads.estimated[row, column]:
            return f"≈{BETWEEN.shown(float(roads.km[row, column])):.1f}", True
        return BETWEEN.text(_cell(self.document.scenario, row, column), 5), row == column

    def finding(self, row: int, column: int) -> Finding | None:
        assessment, high, low = self.document.assessment, max(row, column), min(row, column)
        if not low:
            return assessment.by_cell.get(("fires", high - 1, "distance_km"))
        found = assessment.by_cell.get(("between", high - 1, str(low - 1)))
        if found is None and high < len(assessment.roads.km) and assessment.roads.bad[row, column]:
            # The list of problems is cut short, but every bad cell is marked.
            reason = cell_fault(_cell(assessment.scenario, row, column), BETWEEN)
            return Finding(
                "between",
                high - 1,
                str(low - 1),
                BETWEEN.heading,
                reason,
                assessment.scenario.relay,
            )
        return found

    def hint(self, row: int, column: int) -> str:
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
        if last > len(scenario.fires):
            scenario = add_rows(scenario, "fires", last - len(scenario.fires))
        fires = len(scenario.fires)
        return set_between(scenario, ((*pair, v) for pair, v in pairs.items() if pair[0] <= fires))

    def filled(
        self, scenario: Scenario, source: int, rows: Collection[int], column: int
    ) -> Scenario:
        value = None if source == column else _cell(scenario, source, column)
        return set_between(scenario, ((row, column, value) for row in rows))

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role == Role.DisplayRole:
            return (
                self._name(section)
                if orientation == Qt.Orientation.Vertical or not section
                else str(section)
            )
        return tooltip(self._name(section)) if role == Role.ToolTipRole else None
