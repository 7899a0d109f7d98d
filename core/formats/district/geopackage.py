"""Roads from a GeoPackage, and opening SQLite files in general."""

import contextlib
import re
import sqlite3
import struct
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...base.arrays import Floats
from ...base.errors import InputError
from ...base.i18n import _
from .collector import Collector, damaged

__all__ = ["database", "has_table", "read_geopackage"]

_ENVELOPES = (0, 32, 48, 48, 64)
_LINE, _LINES, _COLLECTION = 2, 5, 7


@contextlib.contextmanager
def database(path: Path) -> Iterator[sqlite3.Connection]:
    address = "file://" + path.absolute().as_uri()[5:].removeprefix("//") + "?mode=ro&immutable=1"
    try:
        with contextlib.closing(sqlite3.connect(address, uri=True)) as connection:
            connection.text_factory = lambda data: data.decode("utf-8", "replace")
            yield connection
    except (sqlite3.Error, struct.error, IndexError, TypeError, ValueError, RecursionError):
        raise damaged() from None


def has_table(connection: sqlite3.Connection, name: str) -> bool:
    return bool(connection.execute("SELECT 1 FROM sqlite_master WHERE name = ?", [name]).fetchone())


def _lines(data: bytes, at: int, found: list[Floats]) -> int | None:
    """Adds the lines of a geometry in WKB. Returns where it ends, or None if it is no line."""
    order = "<" if data[at] else ">"
    code, count = struct.unpack_from(order + "II", data, at + 1)
    extra = (0, 1, 1, 2)[(code & 0xFFFF) // 1000] + (code >> 30).bit_count()
    kind, at = (code & 0xFFFF) % 1000, at + 9
    if kind == _LINE:
        values = np.frombuffer(data, order + "f8", count * (2 + extra), at)
        found.append(values.reshape(count, 2 + extra)[:, :2])
        return int(at + values.nbytes)
    if kind not in (_LINES, _COLLECTION):
        return None
    for _part in range(count):
        if (end := _lines(data, at, found)) is None:
            return None
        at = end
    return at


def read_geopackage(connection: sqlite3.Connection, into: Collector) -> None:
    if not has_table(connection, "gpkg_geometry_columns"):
        raise InputError(_("It holds no roads."))
    layers = connection.execute(
        "SELECT table_name, column_name, organization, organization_coordsys_id, definition"
        " FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)"
        " WHERE upper(geometry_type_name) NOT LIKE '%POINT' AND"
        " upper(geometry_type_name) NOT LIKE '%POLYGON'"
    ).fetchall()
    named = [
        layer for layer in layers if re.search("road|highway|track|street|路|道", layer[0], re.I)
    ]
    for table, geometry, authority, code, definition in named or layers:
        into.begin(f"EPSG:{code}" if str(authority).upper() == "EPSG" else str(definition))
        rows = connection.execute('SELECT * FROM "{}"'.format(table.replace('"', '""')))
        keys = [column[0].lower() for column in rows.description]
        for row in rows:
            cells, lines = dict(zip(keys, row, strict=True)), list[Floats]()
            if data := cells.pop(geometry.lower()):
                _lines(data, 8 + _ENVELOPES[data[3] >> 1 & 7], lines)
                into.feature(lines, cells)
