"""Writing CSV and XLSX in which users' text stays text and never runs as a formula."""

import csv
import io
import math
import re
import textwrap
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

from ...base.table import Table, Value

__all__ = ["csv_bytes", "defused", "xlsx_bytes"]

_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_LONGEST_CELL = 32_000
_WIDEST_COLUMN = 32


def defused(text: str) -> str:
    """Spreadsheets show a leading apostrophe where they would otherwise run what follows."""
    start = unicodedata.normalize("NFKC", text.lstrip()[:1])
    return "'" + text if start in ("=", "+", "-", "@") or text[:1] in ("\t", "\r") else text


def csv_bytes(table: Table) -> bytes:
    """With a byte-order mark, without which Excel takes the text for the local code page."""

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


def _lines(value: Value, width: int) -> int:
    parts = value.splitlines() if isinstance(value, str) else []
    return sum(max(len(textwrap.wrap(part, width)), -(-_width(part) // width)) for part in parts)


def xlsx_bytes(sheets: Mapping[str, Table], *, decimals: bool = False, paper: str = "A4") -> bytes:
    """``decimals`` shows fractions to two places; the cells keep every digit either way."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.worksheet import Worksheet

    bold, wrapped = Font(bold=True), Alignment(wrap_text=True, horizontal="left", indent=1)

    def cells(sheet: Any, row: Sequence[Value], *, heading: bool) -> Iterable[Any]:
        for value in row:
            if isinstance(value, float) and not math.isfinite(value):
                value = str(value)
            if isinstance(value, str) and value:
                text = _UNWRITABLE.sub(lambda m: f"_x{ord(m[0]):04X}_", value[:_LONGEST_CELL])
                cell = WriteOnlyCell(sheet, text)
                cell.data_type = "s"
                if defused(value) != value:
                    cell.quotePrefix = True
                if heading:
                    cell.font = bold
                if decimals or _width(value) > _WIDEST_COLUMN:
                    cell.alignment = wrapped
                yield cell
            elif isinstance(value, datetime):
                cell = WriteOnlyCell(sheet, value.replace(tzinfo=None))
                cell.number_format = "yyyy-mm-dd hh:mm"
                yield cell
            elif decimals and isinstance(value, float) and value != round(value, 5):
                cell = WriteOnlyCell(sheet, value)
                cell.number_format = "0.00"
                yield cell
            else:
                yield None if value == "" else value

    book = Workbook(write_only=True)
    for title, table in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        sheet.print_title_rows = "1:1"
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        setup = sheet.page_setup
        setup.fitToWidth, setup.fitToHeight = 1, 0
        setup.paperSize = Worksheet.PAPERSIZE_A4 if paper == "A4" else Worksheet.PAPERSIZE_LETTER
        setup.orientation = "landscape" if len(table.headings) > 6 else "portrait"
        sheet.page_margins.left = sheet.page_margins.right = 0.4
        widths = []
        for index, heading in enumerate(table.headings[:60]):
            values = [row[index] for row in table.rows[:200] if index < len(row)]
            widest = max(map(_width, ["", *values, *(heading.split() if decimals else [heading])]))
            most = _WIDEST_COLUMN if len(table.headings) > 2 else 2 * _WIDEST_COLUMN
            widths.append(max(1, min(widest, most)))
            sheet.column_dimensions[get_column_letter(index + 1)].width = widths[-1] + 3.5
        for number, row in enumerate([table.headings, *table.rows]):
            # Not every spreadsheet grows a row to fit its wrapped text.
            if decimals and (lines := max(map(_lines, row, widths))) > 1:
                sheet.row_dimensions[number + 1].height = min(15 * lines, 400)
            sheet.append(list(cells(sheet, row, heading=not number)))
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
