"""An import from end to end. The window's preview and the command line both call this."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import cast

from ..base.errors import (
    InputError,
    check_engine_count,
    check_fire_count,
    check_record_count,
    check_station_count,
)
from ..base.i18n import _, listed
from ..base.units import squash
from ..formats.grid import Grid, Row, unrecognised
from ..formats.readers.any_file import Reader
from ..formats.readers.shape_points import Companions
from ..inputs.edits import TableName
from ..inputs.scenario import Scenario
from .applying import apply_records, apply_settings
from .detections import screen_detections
from .headings import meaning
from .kinds import WEATHER_KINDS
from .layout import Layout, check_layout, find_layout
from .legs import square_of
from .matrix import apply_matrix, names_places
from .matrix_layout import find_square
from .matrix_places import station_labels
from .nearby import keep_near, merge_near
from .positions import read_positions
from .recognising import NEIGHBOURS, recognise
from .records import Record, read_records
from .request import Question, Report, Request
from .roster import engines_of
from .stations import apply_stations, settle_stations
from .weather import import_weather

__all__ = ["Imported", "import_grids", "read_tables"]

_ORDER = (
    *("settings", "fuels", "stations", "records", "fires", "engines", "distances", "legs"),
    *WEATHER_KINDS,
)


@dataclass
class Imported:
    """The outcome of an import. Its scenario is of use only without an error or questions."""

    scenario: Scenario
    kinds: list[str]
    transposed: list[bool]
    layouts: dict[int, Layout] = field(default_factory=dict)
    readings: dict[int, list[tuple[Row, Record]]] = field(default_factory=dict)
    """Each sheet's rows, with what was made of them."""
    report: Report = field(default_factory=Report)
    error: InputError | None = None
    weather_at: datetime | None = None
    """When a station took the reading that the fires were given, if that is known."""

    @property
    def has_positions(self) -> bool:
        for layout in self.layouts.values():
            for key in ("latitude", "position", "x"):
                position = layout.position(key)
                if position is not None and any(row.cell(position) for row in layout.body):
                    return True
        return False


def read_tables(
    data: bytes,
    encoding: str | None = None,
    *,
    sifted: bool = False,
    companions: Companions = lambda _suffix: None,
) -> list[Grid]:
    """Read a file's grids. In delimited text, known headings help to find the separator."""

    def count_headings(cells: list[str]) -> int:
        kinds = "fires", "engines", "weather"
        return max(len([c for c in cells if meaning(c, kind)]) for kind in kinds)

    return Reader(count_headings, encoding, sifted, companions).grids(data)


def import_grids(scenario: Scenario, grids: Sequence[Grid], request: Request) -> Imported:
    found = recognise(grids, request, {fire.name.casefold() for fire in scenario.fires})
    kinds = [kind for kind, _turned in found]
    if not any(kinds):
        _assume_a_kind(kinds, scenario, grids, request)
    if "stations" in kinds:
        request = replace(request, knows_stations=True)
    result = Imported(scenario, kinds, [turned for _kind, turned in found])
    _note_sheets(grids, kinds, result.report)
    try:
        _import_sheets(result, grids, request)
    except InputError as error:
        result.error = error
    if request.station:
        latitude, longitude = request.station
        result.scenario = replace(
            result.scenario, station_latitude=latitude, station_longitude=longitude
        )
    return result


def _assume_a_kind(
    kinds: list[str], scenario: Scenario, grids: Sequence[Grid], request: Request
) -> None:
    """Give a kind to the first sheet left open, so that its columns can be set by hand."""
    for sheet, grid in enumerate(grids):
        if sheet not in request.kinds:
            usual = request.expects or "fires"
            kinds[sheet] = "distances" if names_places(grid, scenario) else usual
            return


def _note_sheets(grids: Sequence[Grid], kinds: list[str], report: Report) -> None:
    report.notes += [note for grid in grids for note in grid.notes]
    if skipped := [g.title for g, kind in zip(grids, kinds, strict=True) if g.title and not kind]:
        report.note(_("These sheets were skipped: {names}.").format(names=listed(skipped)))


def _import_sheets(result: Imported, grids: Sequence[Grid], request: Request) -> None:
    if not any(result.kinds):
        raise unrecognised()
    if any(result.transposed):
        turns = zip(grids, result.transposed, strict=True)
        grids = [grid.transposed if turn else grid for grid, turn in turns]
        result.report.note(_("The table has its headings down the side, and was turned."))
    for sheet, kind in enumerate(result.kinds):
        if kind not in ("", "distances"):
            result.layouts[sheet] = find_layout(grids[sheet], sheet, kind, request, result.report)
    for kind in _ORDER:
        sheets = [sheet for sheet, other in enumerate(result.kinds) if other == kind]
        for count, sheet in enumerate(sheets):
            _import_sheet(result, grids, sheet, request, earlier=sheets[:count])


def _import_sheet(
    result: Imported, grids: Sequence[Grid], sheet: int, request: Request, earlier: list[int]
) -> None:
    """Apply one sheet to the result. ``earlier`` are the sheets of its kind that came before it."""
    scenario = result.scenario
    report = result.report
    kind = result.kinds[sheet]
    layout = result.layouts.get(sheet)
    for other in earlier:
        if layout is None or _data_keys(layout) & _data_keys(result.layouts[other]):
            report.ask(_which_sheet(grids[other], grids[sheet]))
            return
    if earlier:
        # Sheets with other columns, such as terrain and weather, complete each other by name.
        request = replace(request, mode="update", radius_km=None, merge_km=None)
    if layout is None:
        square = find_square(grids[sheet], report, station_labels(scenario))
        result.scenario = apply_matrix(scenario, square, request, report)
        return
    check_layout(layout, kind, request, report)
    if kind == "settings":
        result.scenario = apply_settings(scenario, layout, request, report)
        return
    if kind in WEATHER_KINDS:
        weather = import_weather(scenario, kind, layout, request, report)
        result.scenario, result.readings[sheet] = weather.scenario, weather.readings
        result.weather_at = weather.taken_at or result.weather_at
        return
    readings = _read_rows(kind, layout, scenario, request, report)
    result.readings[sheet] = readings
    if not readings and len(grids) == 1:
        report.note(_("There are no rows to import."))
    result.scenario = _apply_readings(scenario, kind, layout, readings, request, report)


def _which_sheet(first: Grid, second: Grid) -> Question:
    sentence = _("The sheets “{first}” and “{second}” hold the same kind of data. Skip one.")
    text = sentence.format(first=first.title, second=second.title)
    return Question("sheet", text, heading=second.title)


def _read_rows(
    kind: str, layout: Layout, scenario: Scenario, request: Request, report: Report
) -> list[tuple[Row, Record]]:
    if kind == "fires":
        return _read_with_positions(layout, scenario, request, report)
    rows = layout.rows
    if kind == "stations":
        check_station_count(len(rows) - 1)
        return _read_with_positions(
            layout, scenario, replace(request, radius_km=None, merge_km=None), report
        )
    if kind == "records":
        check_record_count(len(rows))
    elif kind != "legs":
        check_engine_count(len(rows))
    records = read_records(layout, rows, scenario.fuels, request, report)
    return list(zip(rows, records, strict=True))


def _apply_readings(
    scenario: Scenario,
    kind: str,
    layout: Layout,
    readings: list[tuple[Row, Record]],
    request: Request,
    report: Report,
) -> Scenario:
    if kind == "legs":
        return apply_matrix(scenario, square_of(layout, readings), request, report)
    records = [record for _row, record in readings]
    if kind == "stations":
        replaces = request.mode == "replace" and squash(layout.grid.title) not in NEIGHBOURS
        return apply_stations(scenario, records, report, replaces=replaces)
    if kind == "engines":
        records = engines_of(layout, readings, request, report)
        scenario = settle_stations(scenario, records, request, report)
    return apply_records(scenario, cast(TableName, kind), records, request, report)


def _read_with_positions(
    layout: Layout, scenario: Scenario, request: Request, report: Report
) -> list[tuple[Row, Record]]:
    if not request.sifts:  # then too many rows are refused before their positions are read
        screen_detections(layout, layout.rows, request, report)
        check_fire_count(len(layout.rows))
    rows = layout.rows
    found = read_positions(layout, rows, request, report)
    positions = {row.line: position for row, position in zip(rows, found, strict=True)}
    if request.radius_km is not None:
        station = request.station or _station_position(scenario)
        keep_near(layout, positions, station, request.radius_km, report)
    if request.sifts:
        screen_detections(layout, layout.rows, request, report)
    if request.merge_km is not None:
        merge_near(layout, positions, request.merge_km, report)
    rows = layout.rows
    check_fire_count(len(rows))
    records = read_records(layout, rows, scenario.fuels, request, report)
    for row, record in zip(rows, records, strict=True):
        cells = zip(("latitude", "longitude"), positions[row.line], strict=True)
        record.update((key, cell) for key, cell in cells if cell is not None)
    return list(zip(rows, records, strict=True))


def _station_position(scenario: Scenario) -> tuple[float, float] | None:
    north, east = scenario.station_latitude, scenario.station_longitude
    return (north, east) if isinstance(north, float) and isinstance(east, float) else None


def _data_keys(layout: Layout) -> set[str]:
    return {found.key for found in layout.meanings if found} - {"name", "call_sign", "unit"}
