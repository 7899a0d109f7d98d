"""Putting a distance matrix into a scenario."""

import math
import re
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from ..base.errors import InputError
from ..base.i18n import _
from ..base.units import DISTANCE, Unit, squash
from ..formats.grid import Grid, Numeric, as_shown
from ..inputs.columns import BETWEEN
from ..inputs.edits import add_rows, set_between, set_cells
from ..inputs.parsing import unit_in
from ..inputs.scenario import Cell, Scenario
from .context import Context
from .matrix_layout import Square, refuse_times
from .matrix_places import find_station, match_places, station_labels
from .request import CellReader, Question, Report, Request

__all__ = ["apply_matrix", "names_places"]

_Distance: TypeAlias = tuple[int, int, Cell]
"""Two of the scenario's places, and the distance between them."""


class _Uneven(NamedTuple):
    """Two places whose distance is not the same both ways."""

    first: str
    second: str
    there: Cell
    back: Cell


class _Conflict(NamedTuple):
    """A fire whose distance from the station is not the one in its own row."""

    name: str
    in_matrix: Cell
    typed: Cell


def apply_matrix(scenario: Scenario, square: Square, request: Request, report: Report) -> Scenario:
    if not scenario.fires:
        scenario = _with_fires(scenario, square)
    places = match_places(scenario, square, report)
    values = _values(square, request, report)
    names = [_("Station"), *map(scenario.fire_name, range(len(scenario.fires)))]
    names += [station.name for station in scenario.stations]
    for index, place in places.items():
        if isinstance(values[index][index], float) and values[index][index] != 0:
            sentence = _("Line {line}: the distance from “{name}” to itself is not zero.")
            raise InputError(sentence.format(line=square.lines[index], name=names[place]))

    fires = range(1, len(scenario.fires) + 1)
    mirror = request.answers.get("mirror")
    distances, uneven = _join_halves(values, places, names, fires, use_upper=mirror == "upper")
    if uneven and not mirror:
        report.questions.append(_which_half(uneven))
    _settle_station_row(distances, scenario, request, report)
    if request.mode == "replace" and any(a in fires and b in fires for a, b, _km in distances):
        scenario = replace(scenario, between_km=())
    return set_between(scenario, distances)


def _join_halves(
    values: list[list[Cell]],
    places: dict[int, int],
    names: list[str],
    fires: range,
    *,
    use_upper: bool,
) -> tuple[list[_Distance], list[_Uneven]]:
    """Take one distance for each pair with a fire in it, and list where the halves disagree."""
    distances: list[_Distance] = []
    uneven = []
    for i, first in places.items():
        for j, second in places.items():
            if j >= i:
                break
            if first not in fires and second not in fires:
                continue
            value = values[i][j]
            upper = values[j][i]
            if value is None:
                value = upper
            elif value != upper and upper is not None and not _same(value, upper):
                uneven.append(_Uneven(names[second], names[first], upper, value))
                if use_upper:
                    value = upper
            if value is not None:
                distances.append((first, second, value))
    return distances, uneven


def _which_half(uneven: list[_Uneven]) -> Question:
    one, other, there, back = uneven[0]
    text = _(
        "The distances disagree: “{first}” to “{second}” is {there}, but the way "
        "back is {back}. Pairs that differ: {count}."
    ).format(first=one, second=other, there=_km(there), back=_km(back), count=len(uneven))
    options = {"upper": _("Use the upper right half"), "lower": _("Use the lower left half")}
    return Question("mirror", text, options)


def _settle_station_row(
    distances: list[_Distance], scenario: Scenario, request: Request, report: Report
) -> None:
    """Put the fires' own distances from the station into ``distances``, unless told not to."""
    answer = request.answers.get("station_row")
    conflicts = []
    for index, (first, second, value) in enumerate(distances):
        if first != 0 and second != 0:
            continue
        row = max(first, second) - 1
        typed = scenario.fires[row].distance_km
        if typed is not None and not _same(typed, value):
            conflicts.append(_Conflict(scenario.fire_name(row), value, typed))
            if answer != "matrix":
                distances[index] = first, second, typed
    if conflicts and not answer:
        name, value, typed = conflicts[0]
        text = _(
            "The matrix puts “{name}” {matrix} from the station, but its distance_km is {table}. "
            "Fires that differ: {count}."
        ).format(name=name, matrix=_km(value), table=_km(typed), count=len(conflicts))
        options = {"matrix": _("Use the matrix"), "fires": _("Keep the fires' own distances")}
        report.questions.append(Question("station_row", text, options))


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
        unit, _named = stated[0]
        if unit is not DISTANCE.stored:
            sentence = _("The distances were read as {unit}, as the file says.")
            report.note(sentence.format(unit=unit.label))
        return unit
    if not stated:
        refuse_times(square.around)
    in_cells = _units_in_cells(square)
    if None not in in_cells:
        return None
    us_units = context.says_us_units or request.expects_us_units
    if stated or us_units or _hints_at_unit(square) or in_cells - {None, DISTANCE.stored}:
        options = {unit.symbol: unit.label for unit in DISTANCE.units}
        report.ask(Question("matrix_unit", _("The unit of the distances is not clear."), options))
    else:
        sentence = _("The distances name no unit and were read as {unit}.")
        report.note(sentence.format(unit=DISTANCE.stored.label))
    return None


def _units_in_cells(square: Square) -> set[Unit | None]:
    """Sample the units that the distances carry. None stands for a distance without one."""
    texts = {as_shown(text) for row in square.cells[:30] for text in row[:30]}
    return {unit_in(text, BETWEEN) for text in texts if re.search("[1-9]", text)}


def _hints_at_unit(square: Square) -> bool:
    """Whether the corner has a bracket, or any text around the matrix speaks of a unit."""
    if any("单位" in text for text in square.around):
        return True
    corner = square.around[0] if square.around else ""
    return re.search(r"[(（\[]", corner) is not None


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


def names_places(grid: Grid, scenario: Scenario) -> bool:
    """Whether a table's headings are mostly the scenario's own fires or stations."""
    known = station_labels(scenario) | {squash(fire.name) for fire in scenario.fires}
    labels = [squash(cell) for row in grid.rows[:1] for cell in row.cells[1:] if cell.strip()]
    return 2 * len([label for label in labels if label in known]) > len(labels)


def _with_fires(scenario: Scenario, square: Square) -> Scenario:
    """Give a scenario without fires one for each place in the matrix that is not a station."""
    if square.labels is None:
        return add_rows(scenario, "fires", len(square.cells) - 1)
    others = {squash(station.name) for station in scenario.stations}
    names = [label for label in square.labels if squash(label) not in others]
    if names:
        del names[find_station(scenario, names) or 0]
    return set_cells(scenario, "fires", {row: {"name": name} for row, name in enumerate(names)})
