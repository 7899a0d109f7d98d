"""Points from a Shapefile."""

import codecs
import io
import warnings
from collections.abc import Callable
from typing import Any, TypeAlias

from ...base.errors import InputError
from ...base.i18n import _
from ..grid import MOST_CELLS, MOST_ROWS, Grid, too_large
from ..text import decode
from .points import Points, cell_of

__all__ = ["Companions", "read_shapefile", "table_encoding"]

Companions: TypeAlias = Callable[[str], bytes | None]
"""Gives the content of the file with the same name and another suffix, if there is one."""
_POINT_TYPES = (1, 8, 11, 18, 21, 28)


def table_encoding(declared: bytes | None, table: bytes, notes: list[str]) -> str:
    name = (declared or b"").decode("ascii", "ignore").strip().removeprefix("ANSI ")
    try:
        name = codecs.lookup(f"cp{name}" if name.isdecimal() else name).name
        return "gb18030" if name in ("gb2312", "gbk") else name
    except (LookupError, ValueError):
        records = table[int.from_bytes(table[8:10], "little") :].replace(b"\0", b" ")
        if inferred := decode(records)[1]:
            sentence = _("The text is not Unicode and was read as {encoding}. Check the names.")
            notes.append(sentence.format(encoding=inferred))
        return inferred or "utf-8"


def read_shapefile(
    data: bytes, companions: Companions, encoding: str | None, *, sifted: bool
) -> Grid:
    if int.from_bytes(data[32:36], "little") not in _POINT_TYPES:
        raise InputError(_("This Shapefile holds lines or areas. Fires must be points."))
    notes: list[str] = []
    table = companions(".dbf")
    if table is None:
        notes.append(_("The Shapefile's .dbf is missing, so the points have no names."))
    else:
        _check_table_size(table)
        encoding = encoding or table_encoding(companions(".cpg"), table, notes)
    _check_length(data)
    points = Points(sifted=sifted)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            _add_points(data, table, encoding or "utf-8", points)
    except InputError:
        raise
    except Exception as error:  # pyshp lets through whatever its parsers raise
        raise InputError(_("The Shapefile is damaged or cut short.")) from error
    system = (companions(".prj") or b"").decode("utf-8-sig", "replace").strip()
    grid = points.grid(system)
    if not system:
        grid.rows[0].cells[:2] = "X", "Y"
        notes.append(_("The Shapefile's .prj, which names its coordinate system, is missing."))
    grid.notes.extend(notes)
    return grid


def _check_table_size(table: bytes) -> None:
    rows = int.from_bytes(table[4:8], "little")
    columns = int.from_bytes(table[8:10], "little") // 32  # the header's bytes, 32 to a column
    if rows > MOST_ROWS or rows * columns > MOST_CELLS:
        raise too_large()


def _check_length(data: bytes) -> None:
    declared = 2 * int.from_bytes(data[24:28])
    if declared > len(data):
        raise InputError(_("The Shapefile is damaged or cut short."))
    if len(data) > 100 + 60 * MOST_ROWS:
        raise too_large()


def _add_points(data: bytes, table: bytes | None, encoding: str, points: Points) -> None:
    import shapefile

    files = {"shp": io.BytesIO(data)}
    if table:
        files["dbf"] = io.BytesIO(table)
    reader = shapefile.Reader(**files, encoding=encoding, encodingErrors="replace")
    records = reader.iterRecords(deleted_as_None=True) if table else None
    for shape in reader.iterShapes():
        attributes = {}
        if records:
            record: Any = next(records)
            if record is None:
                continue
            attributes = {key: cell_of(value) for key, value in record.as_dict().items()}
        points.add(attributes, [(cell_of(point[0]), cell_of(point[1])) for point in shape.points])
