"""Reading XLSX. Sizes are checked on the raw parts first, because parsing them is slow."""

import io
import re
import warnings
import zipfile
from typing import Any

from ...base.errors import MAX_ENGINES, InputError
from ...base.i18n import _, listed
from ..grid import MOST_COLUMNS, Grid, Numeric, Row, too_large

__all__ = ["read_workbook"]

_MOST_SHEET_ROWS = MAX_ENGINES + 100
_MOST_SHEET_TAGS = 4_500_000
_MOST_OTHER_TAGS = 300_000
_LAST_ROW = 1_048_576
_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


def _inspect(archive: zipfile.ZipFile) -> list[str]:
    """Refuse what is too large. Returns the cells whose formula has no stored result."""
    uncalculated, tags, other_tags = [], 0, 0
    for name in archive.namelist():
        if not name.endswith((".xml", ".rels")):
            continue
        part = archive.read(name)
        if b"sheetData" not in part:
            other_tags += part.count(b"<")
            continue
        tags += part.count(b"<")
        if part.count(b"row>") > 20 * _MOST_SHEET_ROWS or tags > _MOST_SHEET_TAGS:
            raise too_large()
        filled = [row for row in part.split(b"row>") if b"v>" in row or b"is>" in row]
        widest = max((row.count(b"/v>") + row.count(b"/is>") for row in filled), default=0)
        # Only a matrix is wide, and only a roster is long.
        long_and_wide = len(filled) > MOST_COLUMNS + 100 and len(filled) * widest > 200_000
        cells = part.count(b"c>") + part.count(b"<c ")
        stray = part.count(b"<") > 4 * cells + 3 * part.count(b"row ") + _MOST_OTHER_TAGS
        if len(filled) > _MOST_SHEET_ROWS or widest > MOST_COLUMNS or long_and_wide or stray:
            raise too_large()
        for match in _UNCALCULATED.finditer(part):
            tag = part[part.rfind(b"<c ", 0, match.start()) : match.start()]
            if b't="str"' not in tag and (cell := re.search(rb'r="(\w+)"', tag)):
                uncalculated.append(cell[1].decode())
    if other_tags > _MOST_OTHER_TAGS:
        raise too_large()
    return uncalculated


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        if "%" in re.sub(r'".*?"|\\.', "", cell.number_format or ""):
            return Numeric(f"{100 * value:.12g}%")
        return Numeric(f"{value:.15g}")
    return "" if value is None else str(value)


def read_workbook(data: bytes, archive: zipfile.ZipFile) -> list[Grid]:
    import openpyxl
    from openpyxl.utils.escape import unescape

    notes = []
    if uncalculated := _inspect(archive):
        sentence = _("Formulas without a saved result were read as empty: {cells}.")
        notes.append(sentence.format(cells=listed(uncalculated)))
    grids: list[Grid] = []
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheet: Any
            for sheet in book.worksheets:
                if sheet.sheet_state != "visible":
                    notes.append(
                        _("The hidden sheet “{name}” was skipped.").format(name=sheet.title)
                    )
                    continue
                sheet.reset_dimensions()
                rows = []
                for line, cells in zip(range(1, _LAST_ROW + 1), sheet.iter_rows(), strict=False):
                    texts = [_text(cell) for cell in cells[: MOST_COLUMNS + 50]]
                    if any(map(str.strip, texts)):
                        rows.append(Row(line, [unescape(t) if "_x" in t else t for t in texts]))
                if rows:
                    grids.append(Grid(rows, sheet.title, [] if grids else notes))
            book.close()
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise InputError(_("The workbook is damaged, or is not an XLSX file.")) from error
    return grids
