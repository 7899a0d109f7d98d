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
from .kinds import POSITION_KEYS, UNIT
from .request import Question, Report, Request
from .rows import TITLE, check_lengths, reasons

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
        """Those that are taken."""
        return [row for row in self.body if row.line not in self.left_out]

    @property
    def system(self) -> System:
        """From the headings, the text around the table, or the file itself."""
        system = System()
        for found in self.meanings:
            if found and found.key in POSITION_KEYS:
                system = system.completed(found.system)
        return system.completed(System(self.grid.system)).completed(self.context.system)

    def position(self, key: str) -> int | None:
        return next((i for i, m in enumerate(self.meanings) if m and m.key == key), None)


def find_layout(grid: Grid, sheet: int, kind: str, request: Request, report: Report) -> Layout:
    header = (
        request.headers[sheet]
        if sheet in request.headers
        else find_header(grid, kind, request).rows
    )
    header = range(min(header.start, len(grid.rows)), min(header.stop, len(grid.rows)))
    read, body = reading(kind, request), grid.rows[header.stop :]
    headings = headings_of(grid, header, read)
    if not grid.ragged_is_odd or not header:
        headings += [""] * (max((len(row.cells) for row in body), default=0) - len(headings))
    meanings = [read(text or f"#{n}") for n, text in enumerate(headings, 1)]
    if grid.is_map:  # the geometry outranks attributes that repeat it, and the first name the rest
        name = next((m for m in meanings if m and m.key == "name" and not m.weak), None)
        meanings[:2] = [m and replace(m, weak=False) for m in meanings[:2]]
        for position, found in enumerate(meanings[2:], 2):
            second_name = found and name and found.key == "name" and position > meanings.index(name)
            if found and (found.key in POSITION_KEYS or second_name):
                meanings[position] = None
    renamed = {squash(old) for old in request.headings}
    settled = {i for i, text in enumerate(headings) if squash(text or f"#{i + 1}") in renamed}
    for (own_sheet, position), chosen in request.columns.items():
        if own_sheet == sheet and position < len(meanings):
            inferred = meanings[position]
            meanings[position] = chosen and replace(
                chosen, system=inferred.system if inferred else System()
            )
            settled.add(position)
    for position, found in enumerate(meanings):
        if found and found.column is UNIT and not found.of and position in settled:
            owner = meanings[position - 1] if position else None
            meanings[position] = replace(found, of=owner.key) if owner else None

    left_out = (
        {} if grid.is_map else reasons(grid.rows[header.start : header.stop], body, meanings, kind)
    )
    around = [
        row
        for row in body
        if row.line in left_out and len(row.filled) < 3 and not row.hidden and not row.struck
    ]
    lines = [" ".join(row.filled) for row in (grid.rows[: header.start] + around)[:100]]
    for (own_sheet, line), taken in request.rows.items():
        if own_sheet == sheet and taken:
            left_out.pop(line, None)
        elif own_sheet == sheet:
            left_out.setdefault(line, N_("unticked"))
    layout = Layout(
        grid,
        header,
        headings,
        meanings,
        settled,
        left_out,
        Context([grid.title, *grid.remarks, *lines]),
    )
    report.note_left_out((row, _(TITLE)) for row in grid.rows[: header.start])
    report.note_left_out((row, _(left_out[row.line])) for row in body if row.line in left_out)
    Contents(headings, meanings, layout.rows, settled, report).refine(kind)
    return layout


def check_layout(layout: Layout, request: Request, report: Report) -> None:
    """Ask about what is unclear, and name what is ignored."""
    rows, headings, meanings = layout.rows, layout.headings, layout.meanings
    if not any(meanings):
        if len(headings) > MAX_FIRES:
            raise too_large()
        titles = [text or f"#{number}" for number, text in enumerate(headings, 1)]
        sentence = _("None of the headings was recognised: {names}.")
        raise UnknownHeadingsError(sentence.format(names=listed(titles, 30)))
    if layout.grid.ragged_is_odd:
        check_lengths(rows, meanings, report)
    ignored = []
    seen: dict[tuple[str, str], str] = {}
    for position, (heading, found) in enumerate(zip(headings, meanings, strict=True)):
        heading = heading or f"#{position + 1}"
        if found is None:
            if any(row.cell(position).strip() for row in rows):
                ignored.append(heading)
            continue
        names = {"heading": heading, "column": _(found.column.label), "unit": found.doubt}
        if first := seen.get((found.key, found.of)):
            sentence = _("The columns “{first}” and “{heading}” both mean {column}.")
            report.ask(Question("column", sentence.format(first=first, **names), {}, heading))
        elif found.doubt:
            sentence = _("In the column “{heading}”, “{unit}” is not understood.")
            report.ask(Question("column", sentence.format(**names), {}, heading))
        seen[found.key, found.of] = heading
    settle_units(headings, meanings, layout.settled, rows, layout.context, request, report)
    if ignored:
        report.note(_("These columns were ignored: {names}.").format(names=listed(ignored, 20)))
