"""Writing CSV and XLSX in which users' text stays text and never runs as a formula."""

import csv
import io
import math
import re
import textwrap
import unicodedata
from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import partial
from typing import Any

from ...base.table import Table, Value

__all__ = ["csv_bytes", "defused", "xlsx_bytes"]

_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_LONGEST_CELL = 32_000
_WIDEST_COLUMN = 32


def defused(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would otherwise run as a formula."""
    start = unicodedata.normalize("NFKC", text.lstrip()[:1])
    return "'" + text if start in ("=", "+", "-", "@") or text[:1] in ("\t", "\r") else text


def csv_bytes(table: Table) -> bytes:
    """Write CSV with a byte-order mark, without which Excel assumes the local code page."""

    def text(value: Value) -> str:
        if isinstance(value, datetime):
            return f"{value:%Y-%m-%d %H:%M}"
        if isinstance(value, str):
            return defused(value)
        return "" if value is None else f"{value:.10g}"

    buffer = io.StringIO()
    csv.writer(buffer).writerows([text(v) for v in row] for row in [table.headings, *table.rows])
    return buffer.getvalue().encode("utf-8-sig")


def _width(value: Value) -> int:
    if isinstance(value, str):
        return len(value) + sum(unicodedata.east_asian_width(c) == "W" for c in value[:60])
    return 16 if isinstance(value, datetime) else 5


def _line_count(value: Value, width: int) -> int:
    parts = value.splitlines() if isinstance(value, str) else []
    return sum(
        max(len(textwrap.wrap(part, width)), math.ceil(_width(part) / width)) for part in parts
    )


def xlsx_bytes(sheets: Mapping[str, Table], *, decimals: bool = False, paper: str = "A4") -> bytes:
    """Write a workbook with a sheet for each table.

    ``decimals`` shows fractions to two places; the cells keep every digit either way.
    """
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for title, table in sheets.items():
        sheet = book.create_sheet(title)
        _set_up_page(sheet, paper, landscape=len(table.headings) > 6)
        widths = _set_column_widths(sheet, table, wrap_headings=decimals)
        cells = _CellMaker(sheet, decimals=decimals)
        for number, row in enumerate([table.headings, *table.rows], 1):
            if decimals:
                _fit_row_height(sheet, number, row, widths)
            sheet.append([cells.make(value, heading=number == 1) for value in row])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _set_up_page(sheet: Any, paper: str, *, landscape: bool) -> None:
    from openpyxl.worksheet.worksheet import Worksheet

    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    setup = sheet.page_setup
    setup.fitToWidth = 1
    setup.fitToHeight = 0
    setup.paperSize = Worksheet.PAPERSIZE_A4 if paper == "A4" else Worksheet.PAPERSIZE_LETTER
    setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_margins.left = sheet.page_margins.right = 0.4


def _set_column_widths(sheet: Any, table: Table, *, wrap_headings: bool) -> list[int]:
    """Fit the columns to their cells, and return how many characters each one holds."""
    from openpyxl.utils import get_column_letter

    most = _WIDEST_COLUMN if len(table.headings) > 2 else 2 * _WIDEST_COLUMN
    widths = []
    for index, heading in enumerate(table.headings[:60]):
        values = [row[index] for row in table.rows[:200] if index < len(row)]
        values += heading.split() if wrap_headings else [heading]
        widest = max(map(_width, values), default=0)
        width = max(1, min(widest, most))
        sheet.column_dimensions[get_column_letter(index + 1)].width = width + 3.5
        widths.append(width)
    return widths


def _fit_row_height(sheet: Any, number: int, row: Sequence[Value], widths: list[int]) -> None:
    """Make room for wrapped text, since not every spreadsheet grows a row by itself."""
    lines = max(map(_line_count, row, widths))
    if lines > 1:
        sheet.row_dimensions[number].height = min(15 * lines, 400)


class _CellMaker:
    """Turns values into one sheet's cells. A value that needs no format is passed on as it is."""

    def __init__(self, sheet: Any, *, decimals: bool) -> None:
        from openpyxl.cell import WriteOnlyCell
        from openpyxl.styles import Alignment, Font

        self._new_cell = partial(WriteOnlyCell, sheet)
        self._decimals = decimals
        self._bold = Font(bold=True)
        self._wrapped = Alignment(wrap_text=True, horizontal="left", indent=1)

    def make(self, value: Value, *, heading: bool) -> object:
        if isinstance(value, float) and not math.isfinite(value):
            value = str(value)
        if isinstance(value, str):
            return self._text(value, heading=heading) if value else None
        if isinstance(value, datetime):
            return self._formatted(value.replace(tzinfo=None), "yyyy-mm-dd hh:mm")
        if self._decimals and isinstance(value, float) and value != round(value, 5):
            return self._formatted(value, "0.00")
        return value

    def _formatted(self, value: float | datetime, number_format: str) -> object:
        cell = self._new_cell(value)
        cell.number_format = number_format
        return cell

    def _text(self, text: str, *, heading: bool) -> object:
        escaped = _UNWRITABLE.sub(lambda m: f"_x{ord(m[0]):04X}_", text[:_LONGEST_CELL])
        cell = self._new_cell(escaped)
        cell.data_type = "s"
        if defused(text) != text:
            cell.quotePrefix = True
        if heading:
            cell.font = self._bold
        if self._decimals or _width(text) > _WIDEST_COLUMN:
            cell.alignment = self._wrapped
        return cell
