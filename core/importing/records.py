"""From a table's rows to records: the cells that were filled in, by key and in stored units."""

from collections.abc import Sequence
from typing import Any

from ..base.i18n import _, listed
from ..formats.grid import Numeric, Row, as_shown
from ..inputs.columns import Column
from ..inputs.parsing import clean_text, is_blank, unit_in
from ..inputs.scenario import Fuel
from .entries import slope_sign
from .kinds import NAME_KEYS, POSITION_KEYS, UNIT
from .layout import Layout
from .request import CellReader, Report, Request

__all__ = ["Record", "read_records"]

Record = dict[str, Any]


def _with_unit(text: str, label: str, column: Column) -> str:
    if is_blank(label) or is_blank(text) or unit_in(as_shown(text), column):
        return text
    return (Numeric if isinstance(text, Numeric) else str)(f"{text} {label.strip()}")


def read_records(
    layout: Layout, rows: Sequence[Row], fuels: Sequence[Fuel], request: Request, report: Report
) -> list[Record]:
    """Positions are left to ``read_positions``."""
    used = [
        (position, found)
        for position, found in enumerate(layout.meanings)
        if found and found.key not in POSITION_KEYS and found.column is not UNIT
    ]
    units = {found.of: i for i, found in enumerate(layout.meanings) if found and found.of}
    numeric = [i for i, found in enumerate(layout.meanings) if found and found.column.numeric]
    reader = CellReader((row.cell(i) for i in numeric for row in rows), request, report, fuels)
    records, struck = [], []
    for row in rows:
        record: Record = {}
        for position, found in used:
            text = row.cell(position)
            if position in row.struck and text.strip():
                struck.append(f"{row.line}: {clean_text(text)[:20]}")
            elif text.strip():
                if found.key in units:
                    text = _with_unit(text, row.cell(units[found.key]), found.column)
                cells = reader.read(text, found.column, found.unit, row.line).cells
                filled = {key: cell for key, cell in cells.items() if cell not in (None, "")}
                # A value that strayed from the other wind column yields to that column's own.
                record = record | filled if found.key in filled else filled | record
                if found.negative and isinstance(record.get(found.key), float):
                    record[found.key] = -abs(record[found.key])
        sign = slope_sign(record.pop("slope_side", ""))
        if sign and isinstance(record.get("slope_deg"), float):
            record["slope_deg"] = sign * abs(record["slope_deg"])
        records.append(record)
    if struck:
        sentence = _("Cells that are struck out were read as empty, by line: {cells}.")
        report.note(sentence.format(cells=listed(struck)))
    named = (
        row for row, record in zip(rows, records, strict=True) if record.keys() & set(NAME_KEYS)
    )
    lone = [row.filled[0] for row in named if len(row.filled) == 1]
    if 0 < len(lone) < len(rows):
        sentence = _("These rows hold only a name, and were taken: {names}.")
        report.note(sentence.format(names=listed(lone)))
    return records
