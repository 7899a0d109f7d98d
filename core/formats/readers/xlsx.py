"""Reading XLSX. Sizes are checked on the raw parts first, because parsing them is slow."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import time, timedelta
from typing import Any

from ...base.errors import InputError
from ...base.i18n import _, listed
from ..grid import MOST_COLUMNS, Grid, too_large
from .sheets import MOST_SHEET_ROWS, Worksheet, duration_cell, grids_of, number_cell

__all__ = ["read_xlsx"]

_MOST_SHEET_TAGS = 4_500_000
_MOST_OTHER_TAGS = 300_000
_LAST_ROW = 1_048_576
_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_HIDDEN = re.compile(rb"<(?:\w+:)?(row|col)\b([^<>]*\bhidden=[\"'](?:1|true)[^<>]*)")
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\b[^<>]*\bref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_REPAIRS = (
    (re.compile(rb"<((?:\w+:)?)fill ?(?:/>|></\1fill>)"), rb"<\1fill><\1patternFill/></\1fill>"),
    (
        re.compile(rb"purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/"),
        rb"schemas.openxmlformats.org/\1/2006/",
    ),
    (re.compile(rb' conformance="strict"'), b""),
)
"""What other programs write and openpyxl refuses: an empty fill, and the Strict form."""


def _inspect(archive: zipfile.ZipFile) -> list[str]:
    """Refuse what is too large, and return the cells whose formula has no stored result."""
    uncalculated: list[str] = []
    sheet_tags = other_tags = 0
    for name in archive.namelist():
        if not name.endswith((".xml", ".rels")):
            continue
        part = archive.read(name)
        if b"sheetData" not in part:
            other_tags += part.count(b"<")
            continue
        sheet_tags += part.count(b"<")
        if sheet_tags > _MOST_SHEET_TAGS or _has_too_many_cells(part) or _has_stray_tags(part):
            raise too_large()
        uncalculated += _uncalculated_cells(part)
    if other_tags > _MOST_OTHER_TAGS:
        raise too_large()
    return uncalculated


def _has_too_many_cells(part: bytes) -> bool:
    if part.count(b"row>") > 20 * MOST_SHEET_ROWS:
        return True
    filled = [row for row in part.split(b"row>") if b"v>" in row or b"is>" in row]
    widest = max((row.count(b"/v>") + row.count(b"/is>") for row in filled), default=0)
    # Only a matrix is wide, and only a roster is long.
    long_and_wide = len(filled) > MOST_COLUMNS + 100 and len(filled) * widest > 200_000
    return len(filled) > MOST_SHEET_ROWS or widest > MOST_COLUMNS or long_and_wide


def _has_stray_tags(part: bytes) -> bool:
    """Whether a sheet has far more tags than its rows and cells account for."""
    cells = part.count(b"c>") + part.count(b"<c ")
    return part.count(b"<") > 4 * cells + 3 * part.count(b"row ") + _MOST_OTHER_TAGS


def _uncalculated_cells(part: bytes) -> Iterator[str]:
    for match in _UNCALCULATED.finditer(part):
        tag = part[part.rfind(b"<c ", 0, match.start()) : match.start()]
        cell = re.search(rb'r="(\w+)"', tag)
        if cell and b't="str"' not in tag:
            yield cell[1].decode()


def _repaired(data: bytes, archive: zipfile.ZipFile) -> bytes:
    parts = {name: archive.read(name) for name in archive.namelist()}
    small = (part for name, part in parts.items() if name.endswith(("styles.xml", "workbook.xml")))
    if not any(pattern.search(part) for part in small for pattern, _new in _REPAIRS):
        return data
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as mended:
        for name, part in parts.items():
            for pattern, new in _REPAIRS:
                part = pattern.sub(new, part)
            mended.writestr(name, part)
    return buffer.getvalue()


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return number_cell(value, cell.number_format or "")
    if isinstance(value, time):
        value = timedelta(
            0, 3600 * value.hour + 60 * value.minute + value.second, value.microsecond
        )
    if isinstance(value, timedelta):
        return duration_cell(value / timedelta(days=1), cell.number_format or "")
    return "" if value is None else str(value)


def _hidden(part: bytes) -> tuple[set[int | None], set[int]]:
    """Find a sheet's hidden rows, by line, and its hidden columns, by position."""
    lines: set[int | None] = set()
    columns: set[int] = set()
    if b"hidden=" in part:
        for tag, attributes in _HIDDEN.findall(part):
            numbers = {key: int(n) for key, n in re.findall(rb"\b(r|min|max)=.(\d+)", attributes)}
            if tag == b"row":
                lines.add(numbers.get(b"r"))
            else:
                columns.update(range(numbers[b"min"] - 1, min(numbers[b"max"], MOST_COLUMNS)))
    return lines, columns


def _merge_cells(sheet: Worksheet, part: bytes) -> None:
    from openpyxl.utils import range_boundaries

    if b"mergeCell" in part:
        for span in _MERGED.findall(part):
            left, top, right, bottom = (n or 1 for n in range_boundaries(span.decode()))
            sheet.merge(top, left - 1, bottom, right - 1)


def _worksheet(source: Any, part: bytes) -> Worksheet:
    """Read a sheet in the quick read-only mode, and ask its XML what is hidden or merged."""
    from openpyxl.utils.escape import unescape

    sheet = Worksheet(source.title, hidden=source.sheet_state != "visible")
    if sheet.hidden:
        return sheet
    hidden_lines, sheet.hidden_columns = _hidden(part)
    striking = any(font.strike for font in source.parent._fonts)
    source.reset_dimensions()
    for line, cells in zip(range(1, _LAST_ROW + 1), source.iter_rows(), strict=False):
        cells = cells[: MOST_COLUMNS + 50]
        texts = [unescape(text) if "_x" in text else text for text in map(_text, cells)]
        struck = [i for i, t in enumerate(texts) if t and cells[i].font.strike] if striking else []
        sheet.add(line, texts, hidden=line in hidden_lines, struck=struck)
    _merge_cells(sheet, part)
    return sheet


def read_xlsx(data: bytes, archive: zipfile.ZipFile) -> list[Grid]:
    import openpyxl

    notes = []
    if uncalculated := _inspect(archive):
        sentence = _("Formulas without a saved result were read as empty: {cells}.")
        notes.append(sentence.format(cells=listed(uncalculated)))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            file = io.BytesIO(_repaired(data, archive))
            book: Any = openpyxl.load_workbook(file, read_only=True, data_only=True)
            sheets = [_worksheet(s, archive.read(s._worksheet_path)) for s in book.worksheets]
            book.close()
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise InputError(_("The workbook is damaged, or is not an XLSX file.")) from error
    return grids_of(sheets, notes)
