"""Understanding a grid with headings: which row is the header, and what each column holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..base.errors import InputError
from ..base.i18n import _, listed
from ..base.units import squash
from ..formats.grid import Grid, Row
from ..inputs.parsing import clean_text, is_blank, unit_in
from ..inputs.scenario import Fuel
from .headings import Meaning, meaning
from .request import CellReader, Question, Report, Request

__all__ = ["Layout", "Record", "find_header", "lay_out", "read_records"]

Record = dict[str, Any]
_HEADER_WITHIN = 40
_TOTALS = {"total", "totals", "sum", "grandtotal", "合计", "总计"}
_TWO_NUMBERS = re.compile(r"\s*-?[0-9]+(\.[0-9]+)? +-?([0-9]{1,2}|[0-9]+\.[0-9]+)\s*")


@dataclass(frozen=True)
class Layout:
    headings: list[str]
    meanings: list[Meaning | None]
    rows: list[Row]
    """Data only."""

    def position(self, key: str) -> int | None:
        return next((i for i, m in enumerate(self.meanings) if m and m.column.key == key), None)


def _meaning(heading: str, kind: str, request: Request) -> Meaning | None:
    renamed = {squash(old): new for old, new in request.headings.items()}
    return meaning(renamed.get(squash(heading), heading) if renamed else heading, kind)


def _filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell.strip()]


def find_header(grid: Grid, kind: str, request: Request) -> tuple[float, int]:
    """How well the best header row suits a kind of table (0 for not at all), and its index."""
    best = 0.0, next((i for i, row in enumerate(grid.rows) if len(_filled(row)) > 1), 0)
    for index, row in enumerate(grid.rows[:_HEADER_WITHIN]):
        cells = _filled(row)[:100]
        found = {m.column.key: m for cell in cells if (m := _meaning(cell, kind, request))}
        score = sum(0.6 if m.weak else 1 for m in found.values())
        alone = len(cells) == 1 and all(len(_filled(r)) == 1 for r in grid.rows[:_HEADER_WITHIN])
        if score > best[0] and (
            len(found) > 1 or alone or (found and kind == "engines" and score == 1)
        ):
            best = score, index
    return best


def lay_out(grid: Grid, sheet: int, kind: str, request: Request, report: Report) -> Layout:
    start = find_header(grid, kind, request)[1]
    header, body = grid.rows[start], grid.rows[start + 1 :]
    headings = [clean_text(cell) for cell in header.cells]
    if body and (merged := _with_units(headings, body[0], kind)):
        headings, body = merged, body[1:]
    if not grid.ragged_is_odd:
        headings += [""] * (max((len(row.cells) for row in body), default=0) - len(headings))
    meanings = [_meaning(heading, kind, request) for heading in headings]
    strong = {m.column.key for m in meanings if m and not m.weak}
    meanings = [None if m and m.weak and m.column.key in strong else m for m in meanings]
    meanings = [request.columns.get((sheet, i), m) for i, m in enumerate(meanings)]

    rows, skipped = _data_rows(header, body, meanings)
    report.note_skipped(grid.rows[:start] + skipped)
    if grid.ragged_is_odd:
        _check_lengths(rows, meanings, report)
    for row in rows:
        row.cells.extend([""] * (len(headings) - len(row.cells)))
    layout = Layout(headings, meanings, rows)
    _check_columns(layout, report)
    return layout


def _with_units(headings: list[str], row: Row, kind: str) -> list[str] | None:
    """The headings joined with the row below, if that row holds their units."""
    units = [cell.strip(" ()[]（）") for cell in row.cells] + [""] * len(headings)
    merged = [f"{h} ({u})" if not is_blank(u) else h for h, u in zip(headings, units, strict=False)]
    meanings = [meaning(new, kind) for new, old in zip(merged, headings, strict=True) if new != old]
    fitting = any(m and m.unit for m in meanings)
    # The only digit that a unit has is the exponent of a form such as m s-1.
    figures = any(re.search(r"[02-9]|^\W*1", unit) for unit in units)
    return merged if fitting and not figures else None


def _data_rows(
    header: Row, body: list[Row], meanings: list[Meaning | None]
) -> tuple[list[Row], list[Row]]:
    """Data rows and others. A name by itself is a half-filled row, unless it is plainly a title."""
    wanted = [squash(cell) for cell in _filled(header)]
    names = [
        i for i, m in enumerate(meanings) if m and m.column.key in ("name", "call_sign", "setting")
    ]
    words = [i for i, m in enumerate(meanings) if m and not m.column.numeric]

    def repeats_header(row: Row) -> bool:
        first = next(cell for cell in row.cells if cell.strip())
        return squash(first) == wanted[0] and [squash(cell) for cell in _filled(row)] == wanted

    repeats = {row.line for row in body if not row.cells[0][-1:].isdigit() and repeats_header(row)}
    data: list[Row] = []
    other: list[Row] = []
    for index, row in enumerate(body):
        last = index == len(body) - 1
        skip = row.line in repeats or all(cell.strip(" -–=") == "" for cell in row.cells)
        if len(wanted) > 1 and not any(map(str.strip, row.cells[1:])):
            text = row.cells[0].strip()
            heads_a_block = not last and body[index + 1].line in repeats
            is_prose = 0 not in names and not re.fullmatch(r"[-+0-9.,]+", text)
            skip = skip or heads_a_block or is_prose or text.startswith(("# ", "//"))
        elif last and squash(_filled(row)[0]) in _TOTALS:
            skip = sum(bool(row.cells[i].strip()) for i in words if i < len(row.cells)) <= 1
        (other if skip else data).append(Row(row.line, list(row.cells)))
    return data, other


def _check_lengths(rows: list[Row], meanings: list[Meaning | None], report: Report) -> None:
    """A separator too many or too few moves values into the wrong columns."""
    width, short = len(meanings), []
    last_used = max((i for i, m in enumerate(meanings) if m), default=0)
    for row in rows:
        if any(map(str.strip, row.cells[width:])):
            sentence = _(
                "Line {line} has more cells than the header. A name or number with a comma in it "
                "needs quotation marks."
            )
            raise InputError(sentence.format(line=row.line))
        if len(row.cells) <= last_used:
            short.append(str(row.line))
        if len(row.cells) < width or not row.cells[width - 1].strip():
            for position, cell in enumerate(row.cells[:width]):
                used = meanings[position]
                if _TWO_NUMBERS.fullmatch(cell) and not (used and used.column.kind != "number"):
                    sentence = _("Line {line}: “{text}” looks like two values without a separator.")
                    sentence = sentence.format(line=row.line, text=cell.strip())
                    if position < last_used and not used:
                        raise InputError(sentence)
                    report.notes.append(sentence)
    if short:
        sentence = _("These lines end early, and their last cells were read as empty: {lines}.")
        report.notes.append(sentence.format(lines=listed(short)))


def _check_columns(layout: Layout, report: Report) -> None:
    ignored = []
    seen: dict[str, str] = {}
    for position, (heading, found) in enumerate(zip(layout.headings, layout.meanings, strict=True)):
        heading = heading or f"#{position + 1}"
        cells = (row.cells[position] for row in layout.rows)
        if found is None:
            if any(map(str.strip, cells)):
                ignored.append(heading)
            continue
        column, text = found.column, ""
        if column.key in seen:
            sentence = _("The columns “{first}” and “{second}” both mean {column}.")
            text = sentence.format(first=seen[column.key], second=heading, column=_(column.label))
        elif found.doubt:
            sentence = _("In the column “{heading}”, “{unit}” is not a unit for such values.")
            text = sentence.format(heading=heading, unit=found.doubt)
        elif column.quantity and column.quantity.units[1:] and not found.unit:
            bare = any(not is_blank(cell) and not unit_in(cell, column) for cell in cells)
            if bare and column.key == "wind_speed_ms":
                sentence = _("The wind column “{heading}” names no unit.").format(heading=heading)
                report.questions.append(Question("wind", sentence, heading=heading))
            elif bare:
                sentence = _("The column “{heading}” names no unit and was read as {unit}.")
                unit = column.quantity.stored.label
                report.notes.append(sentence.format(heading=heading, unit=unit))
        seen[column.key] = heading
        if text:
            report.questions.append(Question("column", text, heading=heading))
    if ignored:
        report.notes.append(
            _("These columns were ignored: {names}.").format(names=listed(ignored, 20))
        )


def read_records(
    layout: Layout, rows: Sequence[Row], fuels: Sequence[Fuel], request: Request, report: Report
) -> list[Record]:
    """One record a row, holding only the cells that were filled in."""
    used = [(position, found) for position, found in enumerate(layout.meanings) if found]
    numbers = (row.cells[i] for i, found in used if found.column.numeric for row in rows)
    reader = CellReader(numbers, request, report, fuels)
    records = []
    for row in rows:
        cells = (
            (found.column.key, reader.read(row.cells[i], found.column, found.unit, row.line))
            for i, found in used
            if row.cells[i].strip()
        )
        records.append({key: cell for key, cell in cells if cell not in (None, "")})
    return records
