"""Reading Excel's old binary format."""

import io
from typing import Any

import xlrd

from ...base.errors import InputError
from ...base.i18n import _
from ..grid import Grid, too_large
from .sheets import MOST_SHEET_ROWS, Worksheet, duration_cell, grids_of, number_cell

__all__ = ["read_xls"]

_MOST_BYTES = 4_000_000
"""Enough for the largest roster. The format has no quick way to tell how much it holds."""


def _text(book: Any, cell: Any) -> str:
    number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    pattern = number_format.format_str if number_format else ""
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return number_cell(cell.value, pattern)
    if cell.ctype == xlrd.XL_CELL_DATE:
        if "[h" in pattern.lower() or "[m]" in pattern.lower() or cell.value < 1:
            return duration_cell(cell.value, pattern)
        return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "yes" if cell.value else "no"
    return (
        xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_ERROR
        else str(cell.value)
    )


def _add_row(sheet: Worksheet, book: Any, source: Any, index: int) -> None:
    cells = source.row(index)
    details = source.rowinfo_map.get(index)
    fonts = (book.font_list[book.xf_list[cell.xf_index].font_index] for cell in cells)
    sheet.add(
        index + 1,
        [_text(book, cell) for cell in cells],
        hidden=bool(details and details.hidden),
        struck=[position for position, font in enumerate(fonts) if font.struck_out],
    )


def _worksheet(book: Any, source: Any) -> Worksheet:
    sheet = Worksheet(source.name, hidden=bool(source.visibility))
    sheet.hidden_columns = {index for index, column in source.colinfo_map.items() if column.hidden}
    filled = [row for row in range(source.nrows) if any(v != "" for v in source.row_values(row))]
    if len(filled) > MOST_SHEET_ROWS:
        raise too_large()
    if not sheet.hidden:
        for index in filled:
            _add_row(sheet, book, source, index)
    for top, bottom, left, right in source.merged_cells:
        sheet.merge(top + 1, left, bottom, right - 1)
    return sheet


def read_xls(data: bytes) -> list[Grid]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(_("The workbook is locked with a password. Save a copy without one."))
    if len(data) > _MOST_BYTES:
        sentence = _("An old Excel file may hold at most {size} MB. Save it as XLSX or CSV.")
        raise InputError(sentence.format(size=_MOST_BYTES // 1_000_000))
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        return grids_of([_worksheet(book, sheet) for sheet in book.sheets()])
    except InputError:
        raise
    except Exception as error:  # xlrd lets through whatever its parsers raise
        sentence = _(
            "This is a damaged or locked Excel file, or another Office document. Save the table as "
            "XLSX or CSV."
        )
        raise InputError(sentence) from error
