"""Roads from a GeoPackage, and opening SQLite files in general."""

import contextlib
import shutil
import sqlite3
import struct
import tempfile
from collections.abc import Iterator
from pathlib import Path, PurePath
from urllib.parse import quote

from ...base.errors import InputError
from ...base.i18n import _
from ..disk import cannot_read
from .collector import Collector, Layer, damaged
from .wkb import lines_in

__all__ = ["address_of", "database", "has_rows", "has_table", "read_geopackage"]

_ENVELOPES = (0, 32, 48, 48, 64)
_NO_LINES = ("POINT", "POLYGON", "SURFACE")
_JOURNALS = ("-wal", "-journal")


def address_of(path: PurePath) -> str:
    """Write a path as SQLite's URI. It allows no host, so a share's name stays in the path."""
    return (
        "file://"
        + ("" if path.as_posix().startswith("/") else "/")
        + quote(path.as_posix(), "/:", errors="surrogateescape")
    )


@contextlib.contextmanager
def _settled(path: Path) -> Iterator[str]:
    """Give the address of a database with its pending edits. The user's files are not touched."""
    journals = [path.with_name(path.name + ending) for ending in _JOURNALS]
    journals = [journal for journal in journals if journal.is_file() and journal.stat().st_size]
    if not journals:
        yield address_of(path.absolute()) + "?mode=ro&immutable=1"
        return
    with tempfile.TemporaryDirectory() as folder:
        for file in (path, *journals):
            try:
                shutil.copyfile(file, Path(folder, file.name))
            except OSError as error:
                raise cannot_read(file, error) from None
        yield address_of(Path(folder, path.name))


@contextlib.contextmanager
def database(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        with (
            _settled(path) as address,
            contextlib.closing(sqlite3.connect(address, uri=True)) as connection,
        ):
            connection.text_factory = lambda data: data.decode("utf-8", "replace")
            yield connection
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorname", "").startswith("SQLITE_CANTOPEN"):
            raise InputError(_("The file cannot be opened. Copy it to this computer.")) from None
        raise damaged() from None
    except (struct.error, IndexError, KeyError, TypeError, ValueError, RecursionError):
        raise damaged() from None


def has_table(connection: sqlite3.Connection, name: str) -> bool:
    return bool(connection.execute("SELECT 1 FROM sqlite_master WHERE name = ?", [name]).fetchone())


def has_rows(connection: sqlite3.Connection, table: str) -> bool:
    if not has_table(connection, table):
        return False
    return bool(connection.execute(f"SELECT 1 FROM {table}").fetchone())


def read_geopackage(connection: sqlite3.Connection, into: Collector) -> None:
    if not has_table(connection, "gpkg_geometry_columns"):
        raise InputError(_("It is a database, but neither a GeoPackage of lines nor MBTiles."))
    layers = connection.execute(
        "SELECT table_name, column_name, upper(geometry_type_name), organization,"
        " organization_coordsys_id, definition"
        " FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)"
    ).fetchall()
    alone = sum(not layer[2].endswith(_NO_LINES) for layer in layers) == 1
    for name, geometry, shape, authority, code, definition in layers:
        system = f"EPSG:{code}" if str(authority).upper() == "EPSG" else str(definition)
        into.begin(Layer(name, system, alone))
        rows = connection.execute('SELECT * FROM "{}"'.format(name.replace('"', '""')))
        keys = [column[0].lower() for column in rows.description]
        if shape.endswith(_NO_LINES) and not (shape == "POINT" and {"barrier", "ford"} & {*keys}):
            into.count("no lines", things=sum(1 for _row in rows))
            continue
        for row in rows:
            cells = dict(zip(keys, row, strict=True))
            data = cells.pop(geometry.lower())
            into.feature(lines_in(data, 8 + _ENVELOPES[data[3] >> 1 & 7]) if data else [], cells)
