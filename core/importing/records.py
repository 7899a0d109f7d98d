"""From a table's rows to records: the cells that were filled in, by key and in stored units."""

from collections.abc import Iterator, Sequence
from typing import Any

from ..base.i18n import _, listed
from ..formats.grid import Numeric, Row, as_shown
from ..inputs.columns import Column
from ..inputs.parsing import clean_text, is_blank, unit_in
from ..inputs.scenario import Fuel
from .entries import slope_sign
from .headings import Meaning
from .kinds import NAME_KEYS, POSITION_KEYS, UNIT
from .layout import Layout
from .request import CellReader, Report, Request

__all__ = ["Record", "read_records"]

Record = dict[str, Any]


def _with_unit(text: str, label: str, column: Column) -> str:
    if is_blank(label) or is_blank(text) or unit_in(as_shown(text), column):
        return text
    joined = f"{text} {label.strip()}"
    return Numeric(joined) if isinstance(text, Numeric) else joined


def read_records(
    layout: Layout, rows: Sequence[Row], fuels: Sequence[Fuel], request: Request, report: Report
) -> list[Record]:
    """Read a record from each row. Positions are left to ``read_positions``."""
    meanings = {position: found for position, found in enumerate(layout.meanings) if found}
    used = {
        position: found
        for position, found in meanings.items()
        if found.key not in POSITION_KEYS and found.column is not UNIT
    }
    unit_positions = {found.of: position for position, found in meanings.items() if found.of}
    reader = CellReader(_numeric_cells(rows, meanings), request, report, fuels)
    records = [_read_record(row, used, unit_positions, reader) for row in rows]
    _note_struck_cells(rows, used, report)
    _note_lone_names(rows, records, report)
    return records


def _numeric_cells(rows: Sequence[Row], meanings: dict[int, Meaning]) -> Iterator[str]:
    positions = [position for position, found in meanings.items() if found.column.numeric]
    return (row.cell(position) for position in positions for row in rows)


def _read_record(
    row: Row, used: dict[int, Meaning], unit_positions: dict[str, int], reader: CellReader
) -> Record:
    record: Record = {}
    for position, found in used.items():
        text = row.cell(position)
        if position in row.struck or not text.strip():
            continue
        if found.key in unit_positions:
            text = _with_unit(text, row.cell(unit_positions[found.key]), found.column)
        cells = reader.read(text, found.column, found.unit, row.line).cells
        filled = {key: cell for key, cell in cells.items() if cell not in (None, "")}
        # A value that strayed from the other wind column yields to that column's own.
        record = record | filled if found.key in filled else filled | record
        if found.negative and isinstance(record.get(found.key), float):
            record[found.key] = -abs(record[found.key])
    sign = slope_sign(record.pop("slope_side", ""))
    if sign and isinstance(record.get("slope_deg"), float):
        record["slope_deg"] = sign * abs(record["slope_deg"])
    return record


def _note_struck_cells(rows: Sequence[Row], used: dict[int, Meaning], report: Report) -> None:
    struck = [
        f"{row.line}: {clean_text(row.cell(position))[:20]}"
        for row in rows
        for position in sorted(row.struck)
        if position in used and row.cell(position).strip()
    ]
    if struck:
        sentence = _("Cells that are struck out were read as empty, by line: {cells}.")
        report.note(sentence.format(cells=listed(struck)))


def _note_lone_names(rows: Sequence[Row], records: list[Record], report: Report) -> None:
    lone = [
        row.filled[0]
        for row, record in zip(rows, records, strict=True)
        if record.keys() & set(NAME_KEYS) and len(row.filled) == 1
    ]
    if 0 < len(lone) < len(rows):
        sentence = _("These rows hold only a name, and were taken: {names}.")
        report.note(sentence.format(names=listed(lone)))
