"""An import from end to end. The window's preview and the command line both call this."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import cast

from ..base.errors import InputError, check_engine_count, check_fire_count
from ..base.i18n import _, listed
from ..formats.grid import Grid, Row, unrecognised
from ..formats.readers.any_file import read_grids
from ..inputs.edits import Table
from ..inputs.scenario import Scenario
from .applying import apply_records, apply_settings
from .headings import meaning
from .matrix import apply_matrix
from .matrix_layout import find_square
from .nearby import sift
from .records import Layout, Record, find_header, lay_out, read_records
from .request import Question, Report, Request

__all__ = ["Imported", "guess_kind", "import_grids", "read_tables"]

_ORDER = ("settings", "fuels", "fires", "engines", "distances")


@dataclass
class Imported:
    """The scenario is of use only if there is no error and the report has no questions."""

    scenario: Scenario
    kinds: list[str]
    layouts: dict[int, Layout] = field(default_factory=dict)
    readings: dict[int, list[tuple[Row, Record]]] = field(default_factory=dict)
    """Each sheet's rows, with what was made of them."""
    report: Report = field(default_factory=Report)
    error: str = ""

    @property
    def has_positions(self) -> bool:
        columns = (
            (layout, key) for layout in self.layouts.values() for key in ("latitude", "longitude")
        )
        found = [(layout, layout.position(key)) for layout, key in columns]
        return (
            sum(i is not None and any(r.cells[i] for r in layout.rows) for layout, i in found) > 1
        )


def read_tables(data: bytes, encoding: str | None = None, *, sifted: bool = False) -> list[Grid]:
    """A file's grids. In delimited text, the headings that we know help to find the separator."""

    def headings(cells: list[str]) -> int:
        return max(sum(bool(meaning(c, kind)) for c in cells) for kind in ("fires", "engines"))

    return read_grids(data, headings, encoding, sifted=sifted)


def guess_kind(grid: Grid, request: Request) -> str:
    scores = {
        kind: find_header(grid, kind, request) for kind in ("fires", "engines", "fuels", "settings")
    }
    kind = max(scores, key=lambda name: scores[name][0])
    score, header = scores[kind]
    # A matrix whose labels happen to read as headings still mirrors them down its side.
    labels = [cell for cell in grid.rows[header].cells[1:] if cell]
    if score and not (labels[1:] and labels == [row.cells[0] for row in grid.rows[header + 1 :]]):
        return kind
    try:
        find_square(grid, Report())
    except InputError:
        return ""
    return "distances"


def import_grids(scenario: Scenario, grids: Sequence[Grid], request: Request) -> Imported:
    kinds = [
        request.kinds[sheet] if sheet in request.kinds else guess_kind(grid, request)
        for sheet, grid in enumerate(grids)
    ]
    result = Imported(scenario, kinds)
    result.report.notes += [note for grid in grids for note in grid.notes]
    if skipped := [
        grid.title for grid, kind in zip(grids, kinds, strict=True) if grid.title and not kind
    ]:
        result.report.notes.append(
            _("These sheets were skipped: {names}.").format(names=listed(skipped))
        )
    try:
        if not any(kinds):
            if len(grids) == 1 and 0 not in request.kinds:
                find_square(grids[0], Report())  # for its reason
            raise unrecognised()
        for kind in _ORDER:
            sheets = [sheet for sheet, other in enumerate(kinds) if other == kind]
            for sheet in sheets:
                _import_sheet(result, grids, sheet, request, follows=sheets[: sheets.index(sheet)])
    except InputError as error:
        result.error = str(error)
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
    layout = None
    if kind != "distances":
        layout = result.layouts[sheet] = lay_out(grid, sheet, kind, request, report)
    for earlier in follows:
        # Sheets with other columns, such as terrain and weather, complete each other by name.
        request = replace(request, mode="update")
        if layout is None or _keys(layout) & _keys(result.layouts[earlier]):
            sentence = _(
                "The sheets “{first}” and “{second}” hold the same kind of data. Skip one."
            )
            text = sentence.format(first=grids[earlier].title, second=grid.title)
            report.questions.append(Question("sheet", text, heading=grid.title))
            return
    if layout is None:
        result.scenario = apply_matrix(scenario, find_square(grid, report), request, report)
        return
    if not any(layout.meanings):
        raise InputError(
            _("None of the headings was recognised: {names}.").format(names=listed(layout.headings))
        )
    if kind == "settings":
        result.scenario = apply_settings(scenario, layout, request, report)
        return
    rows = layout.rows
    if kind == "fires" and not follows and request.sifts:
        typed = scenario.station_latitude, scenario.station_longitude
        known = (
            cast(tuple[float, float], typed) if all(isinstance(c, float) for c in typed) else None
        )
        rows = sift(layout, request.station or known, request, report)
    (check_fire_count if kind == "fires" else check_engine_count)(len(rows))
    records = read_records(layout, rows, scenario.fuels, request, report)
    result.readings[sheet] = list(zip(rows, records, strict=True))
    if not records and len(grids) == 1:
        report.notes.append(_("There are no rows to import."))
    if kind == "engines":
        _note_defaults(layout, result.readings[sheet], report)
    result.scenario = apply_records(scenario, cast(Table, kind), records, request, report)


def _note_defaults(layout: Layout, readings: list[tuple[Row, Record]], report: Report) -> None:
    """An empty cell in a roster must not quietly become a working engine."""
    for key, sentence in (
        (
            "in_service",
            _("Engines that do not say so were taken to be in service, by line: {lines}."),
        ),
        ("rate_m_min", _("Engines without a rate were given the usual one, by line: {lines}.")),
    ):
        lines = [str(row.line) for row, record in readings if key not in record]
        expected = key == "rate_m_min" and len(lines) == len(readings)
        if lines and layout.position(key) is not None and not expected:
            report.notes.append(sentence.format(lines=listed(lines)))


def _keys(layout: Layout) -> set[str]:
    return {found.column.key for found in layout.meanings if found} - {"name", "call_sign"}
