"""Understanding a grid with headings: its header, what each column holds, and which rows count."""

from dataclasses import dataclass, replace

from ..base.errors import MAX_FIRES, InputError
from ..base.i18n import N_, _, listed
from ..base.units import squash
from ..district.projections import System
from ..formats.grid import Grid, Row, too_large
from .column_units import settle_units
from .contents import Contents
from .context import Context
from .header import find_header, headings_of, reading
from .headings import Meaning
from .kinds import POSITION_KEYS, UNIT, WEATHER_KINDS
from .request import Question, Report, Request
from .rows import TITLE, check_lengths, reasons
from .weather_columns import choose_columns, further_tables
from .weather_header import stacked_headings

__all__ = ["Layout", "UnknownHeadingsError", "check_layout", "find_layout"]


class UnknownHeadingsError(InputError):
    """The table can be read once the user says what its columns mean."""


@dataclass(frozen=True)
class Layout:
    grid: Grid
    header: range
    headings: list[str]
    meanings: list[Meaning | None]
    settled: set[int]
    """The positions whose meaning the user gave."""
    left_out: dict[int, str]
    """The untranslated reason for each row that is not taken, by line. Later steps add to it."""
    context: Context

    @property
    def body(self) -> list[Row]:
        return self.grid.rows[self.header.stop :]

    @property
    def rows(self) -> list[Row]:
        """The rows of the body that are taken."""
        return [row for row in self.body if row.line not in self.left_out]

    @property
    def system(self) -> System:
        """The coordinate system, from the headings, the file itself or the text around it."""
        system = System()
        for found in self.meanings:
            if found and found.key in POSITION_KEYS:
                system = system.completed(found.system)
        return system.completed(System(self.grid.system)).completed(self.context.system)

    def position(self, key: str) -> int | None:
        return next((i for i, m in enumerate(self.meanings) if m and m.key == key), None)


def find_layout(grid: Grid, sheet: int, kind: str, request: Request, report: Report) -> Layout:
    header = _header_rows(grid, sheet, kind, request)
    body = grid.rows[header.stop :]
    read = reading(kind, request)
    is_weather = kind in WEATHER_KINDS
    headings = (stacked_headings if is_weather else headings_of)(grid, header, read)
    if not grid.ragged_is_odd or not header:
        widest = max((len(row.cells) for row in body), default=0)
        headings += [""] * (widest - len(headings))

    meanings = [read(title) for title in _titles(headings)]
    if grid.is_map:
        _prefer_geometry(meanings)
    settled = _apply_column_choices(headings, meanings, sheet, request)
    _attach_unit_columns(meanings, settled)

    header_rows = grid.rows[header.start : header.stop]
    left_out = {} if grid.is_map else reasons(header_rows, body, meanings, kind)
    if is_weather:
        left_out |= further_tables(body, left_out)
    context = _context(grid, header, left_out)
    _apply_row_choices(left_out, sheet, request)
    report.note_left_out((row, _(TITLE)) for row in grid.rows[: header.start])
    report.note_left_out((row, _(left_out[row.line])) for row in body if row.line in left_out)

    layout = Layout(grid, header, headings, meanings, settled, left_out, context)
    if is_weather:
        choose_columns(headings, meanings, layout.rows, settled)
    Contents(headings, meanings, layout.rows, settled, report).refine(kind)
    return layout


def _header_rows(grid: Grid, sheet: int, kind: str, request: Request) -> range:
    rows = request.headers.get(sheet)
    if rows is None:
        rows = find_header(grid, kind, request).rows
    return range(min(rows.start, len(grid.rows)), min(rows.stop, len(grid.rows)))


def _titles(headings: list[str]) -> list[str]:
    """Name each column by its heading, or by its number if it has none."""
    return [text or f"#{number}" for number, text in enumerate(headings, 1)]


def _prefer_geometry(meanings: list[Meaning | None]) -> None:
    """Drop a map's attributes that repeat its geometry, and any name after the first sure one."""
    name = next((m for m in meanings if m and m.key == "name" and not m.weak), None)
    for position, found in enumerate(meanings):
        if found is None:
            continue
        if position < 2:
            meanings[position] = replace(found, weak=False)
        elif found.key in POSITION_KEYS or _is_later_name(meanings, position, name):
            meanings[position] = None


def _is_later_name(meanings: list[Meaning | None], position: int, name: Meaning | None) -> bool:
    found = meanings[position]
    if name is None or found is None:
        return False
    return found.key == "name" and position > meanings.index(name)


def _apply_column_choices(
    headings: list[str], meanings: list[Meaning | None], sheet: int, request: Request
) -> set[int]:
    """Put the user's meanings in place, and return the positions that the user has settled."""
    renamed = {squash(old) for old in request.headings}
    settled = {i for i, title in enumerate(_titles(headings)) if squash(title) in renamed}
    for (own_sheet, position), chosen in request.columns.items():
        if own_sheet == sheet and position < len(meanings):
            inferred = meanings[position]
            system = inferred.system if inferred else System()
            meanings[position] = replace(chosen, system=system) if chosen else None
            settled.add(position)
    return settled


def _attach_unit_columns(meanings: list[Meaning | None], settled: set[int]) -> None:
    """Give each column that the user says holds units to the column on its left."""
    for position, found in enumerate(meanings):
        if found and found.column is UNIT and not found.of and position in settled:
            owner = meanings[position - 1] if position else None
            meanings[position] = replace(found, of=owner.key) if owner else None


def _context(grid: Grid, header: range, left_out: dict[int, str]) -> Context:
    """Gather the text around the table: its titles, and the remarks among its rows."""
    remarks = [
        row
        for row in grid.rows[header.stop :]
        if row.line in left_out and len(row.filled) < 3 and not row.hidden and not row.struck
    ]
    around = grid.rows[: header.start] + remarks
    lines = [" ".join(row.filled) for row in around[:100]]
    return Context([grid.title, *grid.remarks, *lines])


def _apply_row_choices(left_out: dict[int, str], sheet: int, request: Request) -> None:
    for (own_sheet, line), taken in request.rows.items():
        if own_sheet != sheet:
            continue
        if taken:
            left_out.pop(line, None)
        else:
            left_out.setdefault(line, N_("unticked"))


def check_layout(layout: Layout, kind: str, request: Request, report: Report) -> None:
    """Ask about what is unclear, and name what is ignored."""
    rows = layout.rows
    meanings = layout.meanings
    titles = _titles(layout.headings)
    if not any(meanings):
        if len(titles) > MAX_FIRES:
            raise too_large()
        sentence = _("None of the headings was recognised: {names}.")
        raise UnknownHeadingsError(sentence.format(names=listed(titles, 30)))
    if layout.grid.ragged_is_odd:
        check_lengths(rows, meanings, report)
    _ask_about_headings(titles, meanings, report)
    settle_units(
        layout.headings,
        meanings,
        layout.settled,
        rows,
        layout.context,
        request,
        report,
        from_a_station=kind in WEATHER_KINDS,
    )
    ignored = [
        title
        for position, title in enumerate(titles)
        if meanings[position] is None and any(row.cell(position).strip() for row in rows)
    ]
    if ignored:
        report.note(_("These columns were ignored: {names}.").format(names=listed(ignored, 20)))


def _ask_about_headings(titles: list[str], meanings: list[Meaning | None], report: Report) -> None:
    """Ask about headings that mean the same as another, or whose unit is not understood."""
    seen: dict[tuple[str, str], str] = {}
    for heading, found in zip(titles, meanings, strict=True):
        if found is None:
            continue
        names = {"heading": heading, "column": _(found.column.label), "unit": found.doubt}
        if first := seen.get((found.key, found.of)):
            sentence = _("The columns “{first}” and “{heading}” both mean {column}.")
            report.ask(Question("column", sentence.format(first=first, **names), {}, heading))
        elif found.doubt:
            sentence = _("In the column “{heading}”, “{unit}” is not understood.")
            report.ask(Question("column", sentence.format(**names), {}, heading))
        seen[found.key, found.of] = heading
