"""What kind of map data a file holds, by its first bytes, with archives opened."""

import bz2
import contextlib
import gzip
import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from ...base.errors import InputError
from ...base.i18n import _
from ..disk import cannot_read
from ..readers.shape_points import Companions
from .collector import damaged
from .geopackage import database, has_table

__all__ = ["LIMITS_MB", "ONLY_MAPS", "ROADS", "SUFFIXES", "Source", "sources", "whole"]

SUFFIXES = (
    ".firedistrict", ".pbf", ".osm", ".hgt", ".tif", ".tiff", ".mbtiles", ".gpkg",
    ".gz", ".bz2", ".zip", ".shp", ".geojson", ".json", ".kml", ".kmz", ".gpx",
)  # fmt: skip
ONLY_MAPS = SUFFIXES[:10]
"""Files that are never a table of fires."""
LIMITS_MB = {
    "pbf": 1_000, "osm": 2_000, "shp": 1_000, "gpkg": 4_000, "json": 300, "xml": 300, "hgt": 30,
    "tiff": 1_000, "mbtiles": 20_000, "district": 1_000,
}  # fmt: skip
ROADS = ("pbf", "osm", "shp", "gpkg", "json", "xml")
_COMPANIONS = (".dbf", ".shx", ".prj", ".cpg")
_Opener = Callable[[], contextlib.AbstractContextManager[IO[bytes]]]


class Source(NamedTuple):
    name: str
    kind: str
    path: Path
    read: Callable[[], bytes]
    companions: Companions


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
    except (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, RuntimeError):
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
        return "osm" if re.search(rb"<osm[\s>]", text) else "xml"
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


def _useful_entries(entries: dict[str, zipfile.ZipInfo]) -> list[zipfile.ZipInfo]:
    """Pick an archive's maps. Of its Shapefiles, only those named for roads count, if any are."""
    suffixes = ".hgt", ".shp", ".kml", ".gpx", ".geojson", ".tif", ".tiff", ".osm"
    maps = [entry for name, entry in entries.items() if name.endswith(suffixes)]
    layers = [entry for entry in maps if entry.filename.lower().endswith(".shp")]
    if roads := [entry for entry in layers if re.search("road|路|道", entry.filename, re.I)]:
        return [entry for entry in maps if entry not in layers or entry in roads]
    return maps


def _members(path: Path) -> Iterator[Source]:
    @contextlib.contextmanager
    def member(name: str) -> Iterator[IO[bytes]]:
        with zipfile.ZipFile(path) as archive, archive.open(name) as file:
            yield file

    def beside(name: str, suffix: str) -> bytes | None:
        other = entries.get(str(PurePosixPath(name.lower()).with_suffix(suffix)))
        return _all(partial(member, other.filename), path, "shp") if other else None

    try:
        with zipfile.ZipFile(path) as archive:
            entries = {
                e.filename.lower(): e for e in archive.infolist() if "__MACOSX" not in e.filename
            }
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        raise damaged() from None
    if "district.json" in entries:
        yield Source(path.name, "district", path, partial(whole, path, "district"), lambda _s: None)
        return
    useful = _useful_entries(entries)
    if not useful:
        raise InputError(_("The archive holds no roads, heights or background."))
    for entry in useful:
        name = entry.filename
        yield _source(
            PurePosixPath(name).name,
            path,
            partial(member, name),
            entry.file_size,
            partial(beside, name),
        )


def sources(path: Path) -> list[Source]:
    if path.suffix.lower() in _COMPANIONS and path.with_suffix(".shp").exists():
        path = path.with_suffix(".shp")
    head, beside = _bytes(lambda: path.open("rb"), path, 100), partial(_beside, path)
    if head.startswith(b"PK"):
        return list(_members(path))
    if head.startswith(b"SQLite format"):
        page, pages = struct.unpack(">H10xI", head[16:32].ljust(16, b"\xff"))
        if (page if page > 1 else 65_536) * pages > path.stat().st_size:  # SQLite would read zeros
            raise damaged()
        with database(path) as connection:
            kind = "mbtiles" if has_table(connection, "tiles") else "gpkg"
        if path.stat().st_size > LIMITS_MB[kind] * 10**6:
            raise _too_large(kind)
        return [Source(path.name, kind, path, bytes, beside)]
    if head.startswith((b"\x1f\x8b", b"BZh")) and path.suffix.lower() != ".hgt":
        unpack: Any = bz2.open if head.startswith(b"BZh") else gzip.open
        name = re.sub(r"\.(gz|bz2)$", "", path.name, flags=re.I)
        return [_source(name, path, partial(unpack, path), path.stat().st_size, beside)]
    return [_source(path.name, path, lambda: path.open("rb"), path.stat().st_size, beside)]
