"""An import from end to end. The window's preview and the command line both call this."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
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

__all__ = ["Imported", "import_grids", "read_tables"]

_ORDER = ("settings", "fuels", "stations", "records", "fires", "engines", "distances", "legs")


@dataclass
class Imported:
    """The scenario is of use only if there is no error and the report has no questions."""

    scenario: Scenario
    kinds: list[str]
    transposed: list[bool]
    layouts: dict[int, Layout] = field(default_factory=dict)
    readings: dict[int, list[tuple[Row, Record]]] = field(default_factory=dict)
    """Each sheet's rows, with what was made of them."""
    report: Report = field(default_factory=Report)
    error: InputError | None = None

    @property
    def has_positions(self) -> bool:
        return any(
            (position := layout.position(key)) is not None
            and any(row.cell(position) for row in layout.body)
            for layout in self.layouts.values()
            for key in ("latitude", "position", "x")
        )


def read_tables(
    data: bytes,
    encoding: str | None = None,
    *,
    sifted: bool = False,
    companions: Companions = lambda _suffix: None,
) -> list[Grid]:
    """A file's grids. In delimited text, the headings that we know help to find the separator."""

    def headings(cells: list[str]) -> int:
        return max(sum(bool(meaning(c, kind)) for c in cells) for kind in ("fires", "engines"))

    return Reader(headings, encoding, sifted, companions).grids(data)


def import_grids(scenario: Scenario, grids: Sequence[Grid], request: Request) -> Imported:
    found = recognise(grids, request)
    kinds, turned = [kind for kind, _turned in found], [turned for _kind, turned in found]
    if not any(kinds) and (open_ := [i for i in range(len(grids)) if i not in request.kinds]):
        # Its columns can then be given meanings by hand.
        matrix = names_places(grids[open_[0]], scenario)
        kinds[open_[0]] = "distances" if matrix else request.expects or "fires"
    if "stations" in kinds:
        request = replace(request, knows_stations=True)
    result = Imported(scenario, kinds, turned)
    report = result.report
    report.notes += [note for grid in grids for note in grid.notes]
    if skipped := [g.title for g, kind in zip(grids, kinds, strict=True) if g.title and not kind]:
        report.note(_("These sheets were skipped: {names}.").format(names=listed(skipped)))
    try:
        if not any(kinds):
            raise unrecognised()
        grids = [
            grid.transposed if turn else grid for grid, turn in zip(grids, turned, strict=True)
        ]
        if any(turned):
            report.note(_("The table has its headings down the side, and was turned."))
        for sheet, kind in enumerate(kinds):
            if kind not in ("", "distances"):
                result.layouts[sheet] = find_layout(grids[sheet], sheet, kind, request, report)
        for kind in _ORDER:
            sheets = [sheet for sheet, other in enumerate(kinds) if other == kind]
            for sheet in sheets:
                _import_sheet(result, grids, sheet, request, follows=sheets[: sheets.index(sheet)])
    except InputError as error:
        result.error = error
    if request.station:
        latitude, longitude = request.station
        result.scenario = replace(
            result.scenario, station_latitude=latitude, station_longitude=longitude
        )
    return result


def _import_sheet(
    result: Imported, grids: Sequence[Grid], sheet: int, request: Request, follows: list[int]
) -> None:
    grid, kind, report, scenario = grids[sheet], result.kinds[sheet], result.report, result.scenario
    layout = result.layouts.get(sheet)
    for earlier in follows:
        # Sheets with other columns, such as terrain and weather, complete each other by name.
        request = replace(request, mode="update")
        if layout is None or _keys(layout) & _keys(result.layouts[earlier]):
            sentence = _(
                "The sheets “{first}” and “{second}” hold the same kind of data. Skip one."
            )
            text = sentence.format(first=grids[earlier].title, second=grid.title)
            report.ask(Question("sheet", text, heading=grid.title))
            return
    if layout is None:
        result.scenario = apply_matrix(
            scenario, find_square(grid, report, station_labels(scenario)), request, report
        )
        return
    check_layout(layout, request, report)
    if kind == "settings":
        result.scenario = apply_settings(scenario, layout, request, report)
        return
    if kind == "fires":
        readings = _fires(
            layout,
            scenario,
            replace(request, radius_km=None, merge_km=None) if follows else request,
            report,
        )
    elif kind == "stations":
        check_station_count(len(layout.rows) - 1)
        readings = _fires(layout, scenario, replace(request, radius_km=None, merge_km=None), report)
    else:
        rows = layout.rows
        if kind != "legs":
            (check_record_count if kind == "records" else check_engine_count)(len(rows))
        records = read_records(layout, rows, scenario.fuels, request, report)
        readings = list(zip(rows, records, strict=True))
    result.readings[sheet] = readings
    if not readings and len(grids) == 1:
        report.note(_("There are no rows to import."))
    records = [record for _row, record in readings]
    if kind == "legs":
        result.scenario = apply_matrix(scenario, square_of(layout, readings), request, report)
        return
    if kind == "stations":
        replaces = request.mode == "replace" and squash(grid.title) not in NEIGHBOURS
        result.scenario = apply_stations(scenario, records, report, replaces=replaces)
        return
    if kind == "engines":
        records = engines_of(layout, readings, request, report)
        scenario = settle_stations(scenario, records, request, report)
    result.scenario = apply_records(scenario, cast(TableName, kind), records, request, report)


def _fires(
    layout: Layout, scenario: Scenario, request: Request, report: Report
) -> list[tuple[Row, Record]]:
    if not request.sifts:  # then too many rows are refused before their positions are read
        screen_detections(layout, layout.rows, request, report)
        check_fire_count(len(layout.rows))
    rows = layout.rows
    found = read_positions(layout, rows, request, report)
    positions = {row.line: position for row, position in zip(rows, found, strict=True)}
    if request.radius_km is not None:
        north, east = scenario.station_latitude, scenario.station_longitude
        typed = (north, east) if isinstance(north, float) and isinstance(east, float) else None
        keep_near(layout, positions, request.station or typed, request.radius_km, report)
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


def _keys(layout: Layout) -> set[str]:
    return {found.key for found in layout.meanings if found} - {"name", "call_sign", "unit"}
