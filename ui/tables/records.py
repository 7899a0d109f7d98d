"""Fires, engines or fuels as a table, with an empty last row to type a new one into."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt

from core.base.errors import InputError
from core.base.i18n import _
from core.base.units import WIND
from core.checks.findings import COLUMNS, Finding
from core.fire.models import MODELS, model_label
from core.fire.paper import WIND_SPEEDS
from core.importing.entries import cross_means_no, read_entry
from core.importing.headings import meaning
from core.inputs.edits import WIND_KEYS, CellAddress, TableName, changed, one_wind, set_cells
from core.inputs.numbering import MAIN_STATION
from core.inputs.scenario import Fire, Scenario, fuel_label
from ui.controls.widgets import tooltip
from ui.state.document import Document

from .base import EditableModel, Entry, Index, Role
from .derived import COMPUTED, derived, is_needed

__all__ = ["RecordModel"]


def _level_text(level: int) -> str:
    return f"{level} ({WIND.text(WIND_SPEEDS[level], 1)})"


class RecordModel(EditableModel):
    def __init__(
        self, document: Document, table: TableName, keys: Sequence[str], parent: QObject
    ) -> None:
        self.table, self._asked_for = table, set[str]()
        self._basis: object = None
        self.expects = table if table in ("records", "stations", "forecast") else ""
        self._possible = [(COLUMNS[table] | COMPUTED)[key] for key in keys]
        super().__init__(document, parent)

    @property
    def records(self) -> Sequence[Any]:
        records: Sequence[Any] = getattr(self.document.scenario, self.table)
        return records

    def shape(self) -> tuple[int, int]:
        scenario = self.document.scenario
        basis = replace(scenario, decision=None), set(self._asked_for)
        if basis != self._basis:  # choosing a plan is frequent, and must be quick
            self._basis, needed = basis, partial(is_needed, scenario, self.table)
            self.columns = [c for c in self._possible if c.key in self._asked_for or needed(c.key)]
        return len(self.records) + 1, len(self.columns)

    def show_columns(self, *keys: str) -> None:
        self._asked_for.update(keys)
        self._refresh()

    def writable(self, row: int, column: int) -> bool:
        return self.columns[column].key not in COMPUTED

    def numeric(self, column: int) -> bool:
        return self.columns[column].numeric

    def finding(self, row: int, column: int) -> Finding | None:
        return self.document.assessment.by_cell.get((self.table, row, self.columns[column].key))

    def has(self, place: CellAddress) -> bool:
        return place.area == self.table and any(c.key == place.key for c in self.columns)

    def hint(self, row: int, column: int) -> str:
        if self.columns[column].key == "time":
            return _("A time such as 14:00, or 2026-05-01 14:00.")
        if row == len(self.records):
            return _("Type or paste in the last row to add to the table.")
        return self.columns[column].hint and _(self.columns[column].hint)

    def preview(self, entry: Entry | None) -> None:
        """Follow the typing, except in a forecast: each key would work out every fire's day."""
        super().preview(None if self.table == "forecast" else entry)

    def is_header(self, line: Sequence[str]) -> bool:
        if self.table == "forecast":  # every row of values has a time
            has_time = any(re.search(r"\d:\d\d", cell) for cell in line)
            return not has_time and any(meaning(cell, "fires") for cell in line)
        found = [meaning(cell, self.table) for cell in line]
        return len({m.column.key for m in found if m}) >= max(2, len(line) / 3)

    def options(self, column: int) -> list[str]:
        if self.columns[column].kind == "fuel":
            return [fuel_label(fuel.name) for fuel in self.document.scenario.fuels]
        if self.columns[column].key == "station":
            scenario = self.document.scenario
            return list(filter(None, [scenario.station_name, *(s.name for s in scenario.stations)]))
        if self.columns[column].kind == "model":
            return [model_label(code) for code in MODELS]
        if self.columns[column].key == "wind_level":
            return [_level_text(level) for level in range(len(WIND_SPEEDS))]
        return []

    def completions(self, column: int) -> list[str]:
        # Shortest first, so that a whole name is never completed to a longer one.
        return sorted(self.options(column), key=len) if not self.numeric(column) else []

    def typed(self, row: int, column: int) -> str:
        spec = self.columns[column]
        if row >= len(self.records):
            return ""
        if spec.key in COMPUTED:
            return derived(self.document.live, self.table, row, spec)
        value = getattr(self.records[row], spec.key)
        if isinstance(value, bool):
            return _("yes") if value else _("no")
        if spec.kind == "model":
            return model_label(value)
        if spec.kind == "fuel" or (self.table == "fuels" and spec.key == "name"):
            return fuel_label(value)
        return spec.text(value, 10)

    def shown(self, row: int, column: int) -> tuple[str, bool]:
        spec = self.columns[column]
        if row >= len(self.records):
            prompts = {
                "fires": _("Add a fire…"),
                "engines": _("Add an engine…"),
                "fuels": _("Add a fuel…"),
                "stations": _("Add a station…"),
                "records": _("Add a past fire…"),
                "forecast": _("Add an hour…"),
            }
            return "" if column else prompts[self.table], True
        value = getattr(self.records[row], spec.key, None)
        if spec.key == "station" and not value:
            return self.document.scenario.place_name(MAIN_STATION), True
        if value is None:
            return derived(self.document.live, self.table, row, spec), True
        if isinstance(value, bool):
            return "", False
        # A level's own speed is shown only where that is the speed in use.
        level = spec.key == "wind_level" and self.records[row].wind_speed_ms is None
        if level and value in range(len(WIND_SPEEDS)):
            return _level_text(int(value)), False
        if spec.key == "time":
            return re.sub(r"(?<=\d)T(?=\d)", " ", value), False
        if spec.key in ("edge_m", "ready_min") and isinstance(value, float):
            return f"{spec.shown(value):.0f}", False
        return spec.text(value, 5) if spec.numeric else self.typed(row, column), False

    def entered(self, scenario: Scenario, entries: Sequence[Entry]) -> Scenario:
        rows: dict[int, dict[str, Any]] = {}
        # Whole rows copied from this table bring their computed cells along.
        whole_rows = {entry[1] for entry in entries} == set(range(len(self.columns)))
        flags = [i for i, spec in enumerate(self.columns) if spec.key == "in_service"]
        crossed_out = cross_means_no(text for _row, column, text in entries if column in flags)
        notes: dict[str, None] = {}
        for row, column, text in entries:
            if column >= len(self.columns) or not self.writable(row, column):
                if text.strip() and not whole_rows:
                    raise InputError(
                        _(
                            "The copied cells are wider than the table from here. "
                            "Nothing was pasted."
                        )
                    )
                continue
            if row >= len(self.records) and not text.strip():
                continue
            spec = self.columns[column]
            if spec.key == "wind_level":
                text = re.sub(r"^(\d+) \(.*\)$", r"\1", text)
            if spec.key == "in_service" and crossed_out and text.strip() in ("x", "X"):
                text = "no"
            entry = read_entry(text, spec, scenario.fuels, spec.shown_unit)
            if self.table == "forecast" and "wind_level" in entry.cells:
                speed = changed(Fire(), entry.cells).wind_ms
                entry = entry._replace(cells={"wind_speed_ms": text if speed is None else speed})
            cells = rows.setdefault(row, {})
            # An empty cell does not wipe what its neighbour's entry has just put there.
            cells |= {k: v for k, v in entry.cells.items() if v is not None or k not in cells}
            notes[entry.note] = None
        self._notes = list(filter(None, notes))
        if self.table != "forecast":  # which has no wind levels
            rows = {row: one_wind(cells) for row, cells in rows.items()}
        return set_cells(scenario, self.table, rows)

    def filled(
        self, scenario: Scenario, source: int, rows: Collection[int], column: int
    ) -> Scenario:
        key, records = self.columns[column].key, getattr(scenario, self.table)
        if key in COMPUTED or source >= len(records):
            return scenario
        keys = WIND_KEYS if key in WIND_KEYS and self.table != "forecast" else [key]
        value = {k: getattr(records[source], k) for k in keys}
        return set_cells(scenario, self.table, {row: value for row in rows if row < len(records)})

    def _is_flag(self, index: Index) -> bool:
        return index.isValid() and self.columns[index.column()].kind == "flag"

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        if self._is_flag(index):
            return flags & ~Qt.ItemFlag.ItemIsEditable | Qt.ItemFlag.ItemIsUserCheckable
        return flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.CheckStateRole and self._is_flag(index) and index.row() < len(self.records):
            on = getattr(self.records[index.row()], self.columns[index.column()].key) is True
            return Qt.CheckState.Checked if on else Qt.CheckState.Unchecked
        return super().data(index, role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.CheckStateRole and self._is_flag(index):
            text = "yes" if Qt.CheckState(value) == Qt.CheckState.Checked else "no"
            self.write(_("Edit a cell"), [(index.row(), index.column(), text)])
            return True
        return super().setData(index, value, role)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            text = str(section + 1) if section < len(self.records) else "+"
            return text if role == Role.DisplayRole else None
        spec = self.columns[section]
        if role == Role.DisplayRole:
            if spec.quantity:
                return spec.heading.replace(" (", "\n(")
            return spec.heading.replace(" ", "\n", spec.key in ("fewest", "left_out"))
        return tooltip(spec.tip) if role == Role.ToolTipRole else None
