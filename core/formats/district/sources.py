"""What kind of map data a file holds, by its first bytes, with archives opened."""

import bz2
import contextlib
import gzip
import re
import struct
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from ...base.errors import InputError
from ...base.i18n import _
from ..archives import DAMAGE
from ..disk import cannot_read
from ..readers.shape_points import Companions
from .collector import damaged
from .geopackage import database, has_rows, has_table
from .vectors import holds_lines

__all__ = ["LIMITS_MB", "ONLY_MAPS", "ROADS", "SUFFIXES", "Source", "sources", "whole"]

SUFFIXES = (
    ".firedistrict", ".pbf", ".osm", ".osc", ".hgt", ".tif", ".tiff", ".mbtiles", ".gpkg",
    ".gz", ".bz2", ".zip", ".shp", ".geojson", ".json", ".kml", ".kmz", ".gpx",
)  # fmt: skip
ONLY_MAPS = SUFFIXES[:11]
"""Files that are never a table of fires."""
LIMITS_MB = {
    "pbf": 1_000, "osm": 2_000, "shp": 1_000, "gpkg": 4_000, "json": 300, "xml": 300, "hgt": 30,
    "tiff": 1_000, "mbtiles": 20_000, "district": 1_000, "gpkg-raster": 4_000,
}  # fmt: skip
ROADS = ("pbf", "osm", "shp", "gpkg", "json", "xml", "shp-other")
_PACKED = ".hgt", ".shp", ".kml", ".gpx", ".geojson", ".tif", ".tiff", ".osm", ".osc", ".pbf"
_NOT_WHILE_PACKED = ".gpkg", ".mbtiles", ".zip", ".kmz", ".gz", ".firedistrict"
_UTF8_NAME = 0x800
_COMPANIONS = (".dbf", ".shx", ".prj", ".cpg")
_Opener = Callable[[], contextlib.AbstractContextManager[IO[bytes]]]


class Source(NamedTuple):
    name: str
    kind: str
    path: Path
    read: Callable[[], bytes]
    companions: Companions
    alone: bool = True
    """False for one of several files of lines in an archive."""

    @property
    def title(self) -> str:
        """Its name, after that of any archive that it is in."""
        return (
            self.name if self.path.name.startswith(self.name) else f"{self.path.name}/{self.name}"
        )


def _too_large(kind: str) -> InputError:
    return InputError(
        _("The file holds more than the limit of {size} MB.").format(size=LIMITS_MB[kind])
    )


def _bytes(opener: _Opener, path: Path, size: int) -> bytes:
    try:
        with opener() as file:
            parts = []
            while size > 0 and (part := file.read(min(size, 2**26))):
                parts.append(part)
                size -= len(part)
            return b"".join(parts)
    except DAMAGE:
        raise damaged() from None
    except OSError as error:
        raise cannot_read(path, error) if error.errno else damaged() from None


def _all(opener: _Opener, path: Path, kind: str) -> bytes:
    data = _bytes(opener, path, LIMITS_MB[kind] * 10**6 + 1)
    if len(data) > LIMITS_MB[kind] * 10**6:
        raise _too_large(kind)
    return data


def whole(path: Path, kind: str) -> bytes:
    return _all(lambda: path.open("rb"), path, kind)


def _kind(name: str, head: bytes) -> str:
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if name.lower().endswith(".hgt"):
        return "hgt"
    if b"OSMHeader" in head[:32]:
        return "pbf"
    if head.startswith((b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")):
        return "tiff"
    if head.startswith(b"\0\0\x27\x0a"):
        return "shp"
    if text.startswith(b"<"):
        return "osm" if re.search(rb"<osm(Change)?[\s>]", text) else "xml"
    return "json" if text.startswith(b"{") else ""


def _source(name: str, path: Path, opener: _Opener, size: int, companions: Companions) -> Source:
    kind = _kind(name, _bytes(opener, path, 2_000))
    if not kind:
        raise InputError(
            _("It is empty, damaged, or no kind of roads, heights or background that is read.")
        )
    if size > LIMITS_MB[kind] * 10**6:
        raise _too_large(kind)
    return Source(name, kind, path, partial(_all, opener, path, kind), companions)


def _beside(path: Path, suffix: str) -> bytes | None:
    others = (path.with_suffix(form) for form in (suffix, suffix.upper()))
    return next((whole(other, "shp") for other in others if other.is_file()), None)


def _name_of(entry: zipfile.ZipInfo) -> str:
    """Give a member's name. Archives from Chinese Windows have it in GBK, and do not say so."""
    if not entry.flag_bits & _UTF8_NAME:
        for encoding in ("utf-8", "gbk"):
            with contextlib.suppress(UnicodeError):
                return entry.orig_filename.encode("cp437").decode(encoding).replace("\\", "/")
    return entry.filename


class _Archive:
    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            with zipfile.ZipFile(path) as archive:
                entries = [e for e in archive.infolist() if "__MACOSX" not in e.filename]
        except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
            raise damaged() from None
        self._entries = {_name_of(entry).lower(): entry for entry in entries}

    def sources(self) -> list[Source]:
        path = self._path
        if "district.json" in self._entries:
            return [
                Source(
                    path.name, "district", path, partial(whole, path, "district"), lambda _s: None
                )
            ]
        if any(entry.flag_bits & 1 for entry in self._entries.values()):
            raise InputError(_("The archive has a password. Unpack it first."))
        found = [self._source(name) for name in self._entries if name.endswith(_PACKED)]
        alone = sum(source.kind in ROADS and source.kind != "shp-other" for source in found) == 1
        found = [source._replace(alone=alone) for source in found]
        packed = [name for name in self._entries if name.endswith(_NOT_WHILE_PACKED)]
        if packed and not found:
            raise InputError(
                _("Unpack the archive first: “{name}” cannot be read in it.").format(name=packed[0])
            )
        if not found:
            raise InputError(_("The archive holds no roads, heights or background."))
        return found + [Source(name, "packed", path, bytes, lambda _s: None) for name in packed]

    @contextlib.contextmanager
    def _open(self, entry: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
        try:
            with zipfile.ZipFile(self._path) as archive, archive.open(entry) as file:
                yield file
        except NotImplementedError:
            raise InputError(
                _("The archive is packed in a way that is not read. Unpack it first.")
            ) from None

    def _beside(self, name: str, suffix: str) -> bytes | None:
        other = self._entries.get(str(PurePosixPath(name).with_suffix(suffix)))
        return _all(partial(self._open, other), self._path, "shp") if other else None

    def _source(self, name: str) -> Source:
        entry = self._entries[name]
        opener, beside = partial(self._open, entry), partial(self._beside, name)
        title = PurePosixPath(_name_of(entry)).name
        has_others = sum(other.endswith(_PACKED) for other in self._entries) > 1
        if (
            name.endswith(".shp")
            and has_others
            and not holds_lines(_bytes(opener, self._path, 100))
        ):
            return Source(title, "shp-other", self._path, bytes, beside)
        return _source(title, self._path, opener, entry.file_size, beside)


def _sqlite_kinds(path: Path, head: bytes) -> list[str]:
    """Say what a database holds. A GeoPackage may have both lines and grids."""
    page, pages = struct.unpack(">H10xI", head[16:32].ljust(16, b"\xff"))
    if (page if page > 1 else 65_536) * pages > path.stat().st_size:  # SQLite would read zeros
        raise damaged()
    with database(path) as connection:
        tables = {"gpkg": "gpkg_geometry_columns", "gpkg-raster": "gpkg_tile_matrix"}
        kinds = [kind for kind, table in tables.items() if has_rows(connection, table)]
        kinds = kinds or ["mbtiles" if has_table(connection, "tiles") else "gpkg"]
    if path.stat().st_size > LIMITS_MB[kinds[0]] * 10**6:
        raise _too_large(kinds[0])
    return kinds


def sources(path: Path) -> list[Source]:
    if path.suffix.lower() in _COMPANIONS and path.with_suffix(".shp").exists():
        path = path.with_suffix(".shp")
    head, beside = _bytes(lambda: path.open("rb"), path, 100), partial(_beside, path)
    if head.startswith(b"PK"):
        return _Archive(path).sources()
    if head.startswith(b"SQLite format"):
        return [Source(path.name, kind, path, bytes, beside) for kind in _sqlite_kinds(path, head)]
    if head.startswith((b"\x1f\x8b", b"BZh")) and path.suffix.lower() != ".hgt":
        unpack: Any = bz2.open if head.startswith(b"BZh") else gzip.open
        name = re.sub(r"\.(gz|bz2)$", "", path.name, flags=re.I)
        return [_source(name, path, partial(unpack, path), path.stat().st_size, beside)]
    return [_source(path.name, path, lambda: path.open("rb"), path.stat().st_size, beside)]
