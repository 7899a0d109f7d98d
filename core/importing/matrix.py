"""Putting a distance matrix into a scenario."""

import math
import re
from dataclasses import replace

from ..base.errors import InputError
from ..base.i18n import _, listed, n_
from ..base.units import DISTANCE, Unit, squash
from ..formats.grid import Grid, Numeric, as_shown
from ..inputs.columns import BETWEEN
from ..inputs.edits import add_rows, set_between, set_cells
from ..inputs.parsing import unit_in
from ..inputs.scenario import Cell, Scenario
from .context import Context
from .matrix_layout import Square, refuse_times
from .request import CellReader, Question, Report, Request

__all__ = ["apply_matrix", "names_places", "station_labels"]

_STATION = (
    "station firestation base depot hq start startingpoint 0 消防站 林场 起点 出发点 驻地 站 基地"
)


def _own_labels(scenario: Scenario) -> set[str]:
    others = {squash(station.name) for station in scenario.stations}
    return {*_STATION.split(), squash(_("Station")), squash(scenario.station_name)} - {"", *others}


def station_labels(scenario: Scenario) -> set[str]:
    return _own_labels(scenario) | {squash(station.name) for station in scenario.stations}


def names_places(grid: Grid, scenario: Scenario) -> bool:
    """Whether a table's headings are mostly the scenario's own fires or stations."""
    known = station_labels(scenario) | {squash(fire.name) for fire in scenario.fires}
    labels = [squash(cell) for row in grid.rows[:1] for cell in row.cells[1:] if cell.strip()]
    return 2 * sum(label in known for label in labels) > len(labels)


def apply_matrix(scenario: Scenario, square: Square, request: Request, report: Report) -> Scenario:
    if not scenario.fires:
        scenario = _with_fires(scenario, square)
    places = _places(scenario, square, report)
    names = [_("Station"), *map(scenario.fire_name, range(len(scenario.fires)))]
    names += [station.name for station in scenario.stations]
    fires = range(1, len(scenario.fires) + 1)
    values = _values(square, request, report)
    mirror, station_row = request.answers.get("mirror"), request.answers.get("station_row")
    cells: list[tuple[int, int, Cell]] = []
    uneven, at_odds = [], []
    for i, first in places.items():
        if isinstance(values[i][i], float) and values[i][i]:
            sentence = _("Line {line}: the distance from “{name}” to itself is not zero.")
            raise InputError(sentence.format(line=square.lines[i], name=names[first]))
        for j, second in places.items():
            if j >= i:
                break
            if first not in fires and second not in fires:
                continue
            value, upper = values[i][j], values[j][i]
            if value != upper:
                if value is not None and upper is not None and not _same(value, upper):
                    uneven.append((names[second], names[first], upper, value))
                    value = upper if mirror == "upper" else value
                value = upper if value is None else value
            if value is None:
                continue
            if not first or not second:
                typed = scenario.fires[first + second - 1].distance_km
                if typed is not None and not _same(typed, value):
                    at_odds.append((names[first + second], value, typed))
                    value = value if station_row == "matrix" else typed
            cells.append((first, second, value))
    if uneven and not mirror:
        one, other, there, back = uneven[0]
        text = _(
            "The distances disagree: “{first}” to “{second}” is {there}, but the way "
            "back is {back}. Pairs that differ: {count}."
        ).format(first=one, second=other, there=_km(there), back=_km(back), count=len(uneven))
        options = {"upper": _("Use the upper right half"), "lower": _("Use the lower left half")}
        report.questions.append(Question("mirror", text, options))
    if at_odds and not station_row:
        name, value, typed = at_odds[0]
        text = _(
            "The matrix puts “{name}” {matrix} from the station, but its distance_km is {table}. "
            "Fires that differ: {count}."
        ).format(name=name, matrix=_km(value), table=_km(typed), count=len(at_odds))
        options = {"matrix": _("Use the matrix"), "fires": _("Keep the fires' own distances")}
        report.questions.append(Question("station_row", text, options))
    if request.mode == "replace" and any(a in fires and b in fires for a, b, _km in cells):
        scenario = replace(scenario, between_km=())
    return set_between(scenario, cells)


def _km(cell: Cell) -> str:
    return f"{BETWEEN.text(cell)} {DISTANCE.shown.label}"


def _same(one: Cell, other: Cell) -> bool:
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=1e-6)
    return one == other


def _unit(square: Square, request: Request, report: Report) -> Unit | None:
    if chosen := DISTANCE.find(request.answers.get("matrix_unit", "")):
        return chosen
    context = Context(square.around)
    stated = context.units(BETWEEN, sole=True)
    if len(stated) == 1:
        if (unit := stated[0][0]) is not DISTANCE.stored:
            report.note(
                _("The distances were read as {unit}, as the file says.").format(unit=unit.label)
            )
        return unit
    if not stated:
        refuse_times(square.around)
    texts = {as_shown(text) for row in square.cells[:30] for text in row[:30]}
    own = {unit_in(text, BETWEEN) for text in texts if re.search("[1-9]", text)}
    remark = re.search(
        r"[(（\[]|单位", "".join(t for i, t in enumerate(square.around) if not i or "单位" in t)
    )
    foreign = own - {None, DISTANCE.stored}
    if None in own and (
        stated or remark or foreign or context.says_us_units or request.expects_us_units
    ):
        options = {unit.symbol: unit.label for unit in DISTANCE.units}
        report.ask(Question("matrix_unit", _("The unit of the distances is not clear."), options))
    elif None in own:
        sentence = _("The distances name no unit and were read as {unit}.")
        report.note(sentence.format(unit=DISTANCE.stored.label))
    return None


def _values(square: Square, request: Request, report: Report) -> list[list[Cell]]:
    unit = square.unit or _unit(square, request, report)
    reader = CellReader((text for row in square.cells for text in row), request, report)
    known: dict[tuple[bool, str], Cell] = {}
    values = []
    for row, line in zip(square.cells, square.lines, strict=True):
        keys = [(isinstance(text, Numeric), as_shown(text)) for text in row]
        for key in keys:
            if key not in known:
                known[key] = reader.cell(key[1], BETWEEN, unit, line)
        values.append([known[key] for key in keys])
    return values


def _station(scenario: Scenario, labels: list[str]) -> int | None:
    words = _own_labels(scenario)
    return next((i for i, label in enumerate(labels) if squash(label) in words), None)


def _with_fires(scenario: Scenario, square: Square) -> Scenario:
    if square.labels is None:
        return add_rows(scenario, "fires", len(square.cells) - 1)
    others = {squash(station.name) for station in scenario.stations}
    names = [label for label in square.labels if squash(label) not in others]
    del names[(own := _station(scenario, names) or 0) : own + 1]
    return set_cells(scenario, "fires", {row: {"name": name} for row, name in enumerate(names)})


def _places(scenario: Scenario, square: Square, report: Report) -> dict[int, int]:
    """The scenario's place (0 is the station) for each row of the matrix that has one."""
    size, labels = len(square.cells), [squash(label) for label in square.labels or []]
    names = [squash(scenario.fire_name(row)) for row in range(len(scenario.fires))]
    numbered = bool(labels) and all(label.isdecimal() for label in labels[1:])
    others = [squash(station.name) for station in scenario.stations]
    if labels and labels[1:] in (names, names + others) and labels[0] not in others:
        return {index: index for index in range(size)}
    if not labels and others and size == 1 + len(others) + len(names):  # as the window lists them
        fires = range(1, len(names) + 1)
        return dict(enumerate([0, *range(fires.stop, size), *fires]))
    if not labels or (numbered and not set(labels[1:]) <= {*names, *others}):
        if size != len(names) + 1:
            sentence = n_(
                "The matrix has {size} place, but the station and the fires make {count}.",
                "The matrix has {size} places, but the station and the fires make {count}.",
                size,
            )
            raise InputError(sentence.format(size=size, count=len(names) + 1))
        numbers = [int(label) if label.isdecimal() else 0 for label in labels]
        return dict(enumerate(numbers if sorted(numbers) == list(range(size)) else range(size)))

    assert square.labels is not None
    every = names + others
    if any(every.count(label) > 1 for label in set(labels)) or len(set(labels)) < size:
        raise InputError(_("The matrix has the same label twice, so it cannot be matched."))
    places = {i: every.index(label) + 1 for i, label in enumerate(labels) if label in every}
    if not set(labels) & set(names):
        sentence = _("None of the matrix's labels is the name of a fire: {names}.")
        raise InputError(sentence.format(names=listed(square.labels, 4)))
    strangers = [index for index in range(size) if index not in places]
    station = _station(scenario, square.labels)
    if station not in strangers:
        only_one = len(strangers) == 1 and set(names) <= set(labels)
        # Beside other stations, an unknown label may as well be one of those, misspelt.
        sure = not others or (set(others) <= set(labels) and not scenario.station_name)
        station = strangers[0] if sure and (only_one or strangers[:1] == [0]) else None
        if station is not None:
            sentence = _("“{name}” in the matrix was taken to be the station.")
            report.notes.append(sentence.format(name=square.labels[station]))
    if station is not None:
        places[station] = 0
    if unknown := [square.labels[index] for index in strangers if index != station]:
        sentence = _(
            "These places in the matrix are not among the fires and were skipped: {names}."
        )
        report.notes.append(sentence.format(names=listed(unknown)))
    covered = set(places.values())
    if absent := [scenario.fire_name(row) for row in range(len(names)) if row + 1 not in covered]:
        report.notes.append(_("The matrix has no row for {names}.").format(names=listed(absent)))
    return dict(sorted(places.items()))
