"""Errors and warnings about a scenario, each tied to the cell that it concerns."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..base.errors import InputError
from ..base.i18n import _, listed
from ..inputs.columns import FIRE, FLEET, FORECAST, FUEL, RECORD, SETTING, STATION, Column
from ..inputs.edits import Area, CellAddress, changed, set_cells
from ..inputs.numbering import FireRow
from ..inputs.parsing import range_fault, read_number, tidy
from ..inputs.scenario import Cell, Scenario, number

__all__ = [
    "COLUMNS",
    "Finding",
    "Findings",
    "QuickFix",
    "cell_fault",
    "summarised",
    "with_quick_fixes",
]

COLUMNS = {
    "fires": FIRE,
    "engines": FLEET,
    "fuels": FUEL,
    "records": RECORD,
    "stations": STATION,
    "forecast": FORECAST,
    "settings": SETTING,
}
_DISTANCES = ("between", "station_km")
_STATION = ("station_latitude", "station_longitude")


class QuickFix(NamedTuple):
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
    fixes: tuple[QuickFix, ...] = ()
    gist: str = ""
    """The reason without its particulars, where it has some. Warnings of one gist become one."""
    printed: bool = True
    """False for a warning that has no bearing on today's fires."""

    @property
    def kind(self) -> tuple[Area, str, str]:
        return self.area, "" if self.area in _DISTANCES else self.key, self.gist or self.reason

    @property
    def cell(self) -> CellAddress:
        return CellAddress(self.area, self.row, self.key)

    def __str__(self) -> str:
        if not self.place:
            return self.reason
        return _("{place}: {reason}.").format(place=self.place, reason=self.reason)


def with_quick_fixes(scenario: Scenario, findings: Sequence[Finding], choice: int) -> Scenario:
    """Apply one of each finding's mends."""
    for finding in findings:
        cells = finding.fixes[choice].cells
        if (
            finding.row is None
            or finding.area in ("settings", "between", "station_km")
            or cells.keys() <= {*_STATION}
        ):
            scenario = changed(scenario, cells)
        else:
            scenario = set_cells(scenario, finding.area, {finding.row: cells})
    return scenario


def summarised(scenario: Scenario, findings: Sequence[Finding]) -> list[Finding]:
    """Merge the warnings of each kind into one. Every error stays, to be mended in its cell."""
    groups: dict[object, list[Finding]] = {}
    for index, finding in enumerate(findings):
        alone = finding.blocking or finding.row is None
        groups.setdefault(index if alone else finding.kind, []).append(finding)
    return [_one(scenario, group) if len(group) > 1 else group[0] for group in groups.values()]


def _one(scenario: Scenario, group: list[Finding]) -> Finding:
    first = group[0]
    rows = [finding.row or 0 for finding in group]
    if first.area == "between":
        place = _("Distances between fires ({count})").format(count=len(group))
    elif first.area == "station_km":
        place = _("Distances from other stations ({count})").format(count=len(group))
    elif first.area == "forecast":
        place = _("Forecast rows ({count}), {column}")
        place = place.format(count=len(group), column=_(FORECAST[first.key].label))
    else:
        records = getattr(scenario, first.area)
        key = "call_sign" if first.area == "engines" else "name"
        names = [f"{row + 1}. {getattr(records[row], key)}".strip() for row in rows]
        names = [name.removesuffix(".") for name in names]
        if first.area == "fires":
            names = [scenario.fire_label(FireRow(row)) for row in rows]
        column = _(COLUMNS[first.area][first.key].label)
        place = _("{names}, {column}").format(names=listed(names), column=column)
        if first.area == "records":
            place = _("Past fires {names}").format(names=place)
    printed = any(finding.printed for finding in group)
    return replace(first, place=place, reason=first.gist or first.reason, printed=printed)


def cell_fault(cell: Cell, column: Column) -> str:
    """Say why a numeric cell cannot be used. An empty cell has no fault of its own."""
    if isinstance(cell, str):
        try:
            read_number(cell, column)
        except InputError as error:
            return str(error)
        return _("“{text}” is stored as text; enter it again as a number").format(text=cell)
    if column.key == "confidence_percent" and cell == 100:
        return _("no number of engines makes a fire certain to be held; ask for less than 100%")
    return "" if cell is None else range_fault(cell, column)


def _as_fahrenheit(column: Column, value: Cell) -> tuple[QuickFix, ...]:
    if column.key != "temperature_c" or not 32 < number(value, 0) < 125:
        return ()
    return (QuickFix(_("It is in °F"), {column.key: tidy((number(value, 0) - 32) * 5 / 9, 12)}),)


def _mends(record: object, key: str, column: Column) -> tuple[QuickFix, ...]:
    """Offer quick fixes for a number that is out of range."""
    cell, other = getattr(record, key), key.replace("latitude", "longitude")
    swapped = getattr(record, other)
    if other != key and 90 < abs(number(cell, 0)) <= 180 and abs(number(swapped, 999)) <= 90:
        return (QuickFix(_("Swap latitude and longitude"), {key: swapped, other: cell}),)
    return _as_fahrenheit(column, cell)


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
        fixes: tuple[QuickFix, ...] = (),
        gist: str = "",
        printed: bool = True,
    ) -> None:
        """Report on a cell. Nothing about a fire that is set aside stops planning."""
        if area == "fires" and row is not None:
            if self.scenario.fires[row].over:
                return
            warn |= not self.scenario.fires[row].attended
        place = self._place(area, row, key)
        self.items.append(Finding(area, row, key, place, reason, not warn, fixes, gist, printed))

    def add_general(self, area: Area, key: str, sentence: str, *, warn: bool = False) -> None:
        self.items.append(Finding(area, None, key, "", sentence, not warn))

    def numbers(
        self, area: Area, row: int | None, record: object, unread: Collection[str] = ()
    ) -> dict[str, float]:
        """The record's sound numbers by key. Its bad numbers and flags are reported."""
        sound = {}
        for key, column in COLUMNS[area].items():
            cell = getattr(record, key)
            if column.kind == "flag" and isinstance(cell, str):
                self.add(area, row, key, _("“{text}” is neither yes nor no").format(text=cell))
            elif cell is not None and column.numeric and key not in unread:
                if fault := cell_fault(cell, column):
                    self.add(area, row, key, fault, fixes=_mends(record, key, column))
                else:
                    sound[key] = float(cell)
                    self._if_unlikely(area, row, column, sound[key])
        return sound

    def _if_unlikely(self, area: Area, row: int | None, column: Column, value: float) -> None:
        if column.likely and not column.likely[0] <= value <= column.likely[1]:
            gist = _("unusually high; check the figure and its unit")
            reason = _("{value} is unusually high; check the figure and its unit")
            if value < column.likely[0]:
                gist = _("unusually low; check the figure and its unit")
                reason = _("{value} is unusually low; check the figure and its unit")
            unit = f" {column.shown_unit.label}" if column.shown_unit else ""
            reason = reason.format(value=column.text(value) + unit)
            fixes = _as_fahrenheit(column, value)
            self.add(area, row, column.key, reason, warn=True, fixes=fixes, gist=gist)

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
                self.add(
                    area,
                    row,
                    key,
                    reason,
                    warn=area == "fires",
                    gist=_("an earlier row has the same name"),
                )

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
                first=scenario.fire_name(FireRow(int(key))), second=scenario.fire_name(FireRow(row))
            )
        if area == "station_km":
            return _("Distance between “{first}” and “{second}”").format(
                first=scenario.stations[row].name, second=scenario.fire_name(FireRow(int(key)))
            )
        if area == "forecast":
            pattern = _("Forecast row {number}, {column}")
            return pattern.format(number=row + 1, column=_(FORECAST[key].label))
        if area == "fires":
            pattern = _("Fire {number} “{name}”, {column}")
            name = "" if scenario.is_unnamed(FireRow(row)) else scenario.fires[row].name
        elif area == "engines":
            pattern = _("Engine {number} “{name}”, {column}")
            name = scenario.engines[row].call_sign
        elif area == "stations":
            return _("Station “{name}”, {column}").format(
                name=scenario.stations[row].name or row + 1,
                column=_(FIRE[key].label),
            )
        elif area == "records":
            pattern = _("Past fire {number} “{name}”, {column}")
            name = scenario.records[row].name
        else:
            pattern = _("Fuel {number} “{name}”, {column}")
            name = scenario.fuels[row].name
        place = pattern.format(number=row + 1, name=name, column=_(COLUMNS[area][key].label))
        return place if name else place.replace(" “”", "").replace("“”", "")
