"""From a file of any supported kind to grids. The content decides, not the extension."""

import io
import re
import zipfile
import zlib

from ...base.errors import InputError
from ...base.i18n import _, listed
from ..disk import check_size
from ..grid import Grid
from ..text import decode
from .delimited import HeadingCount, read_delimited
from .maps import read_geojson, read_xml
from .xlsx import read_workbook

__all__ = ["SUFFIXES", "read_grids"]

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".gpx", ".kml", ".kmz", ".geojson", ".json")
_MOST_PARTS = 5_000


def read_grids(
    data: bytes, headings: HeadingCount, encoding: str | None = None, *, sifted: bool = False
) -> list[Grid]:
    """``sifted`` says that a radius or merging may yet bring a large file within the limits."""
    if data.startswith(b"PK\x03\x04"):
        grids = _unpack(data, headings, sifted)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(_("This is an old or locked Excel file. Save it as XLSX or CSV."))
    else:
        grids = [_read_text(data, headings, encoding, sifted)]
    if not any(grid.rows for grid in grids):
        raise InputError(_("The file is empty."))
    return grids


def _read_text(data: bytes, headings: HeadingCount, encoding: str | None, sifted: bool) -> Grid:
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", data[:200])
    if declared and not encoding and not declared[1].lower().startswith(b"utf"):
        encoding = declared[1].decode()
    text, inferred = decode(data, encoding)
    start = text[:2000].lstrip()
    if re.match(r"<[?!]|<(\w+:)?(gpx|kml|Document|html)\b", start):
        grid = read_xml(text, sifted=sifted)
    elif re.match(r"\{|\[\s*[\[{]", start):
        grid = read_geojson(text, sifted=sifted)
    else:
        grid = read_delimited(text, headings)
    if inferred:
        sentence = _("The text is not Unicode and was read as {encoding}. Check the names.")
        grid.notes.append(sentence.format(encoding=inferred))
    return grid


def _unpack(data: bytes, headings: HeadingCount, sifted: bool) -> list[Grid]:
    if data.count(b"PK\x01\x02") > _MOST_PARTS:
        raise InputError(
            _("The archive has more parts than the limit of {:,}.").format(_MOST_PARTS)
        )
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
            check_size(sum(part.file_size for part in parts))
            for part in parts:
                # A part may lie about its size. Read in pieces, it then fails its checksum cheaply.
                if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise NotImplementedError
                with archive.open(part) as stream:
                    while stream.read(1 << 20):
                        pass
            names = archive.namelist()
            if "[Content_Types].xml" in names:
                return read_workbook(data, archive)
            maps = [name for name in names if name.lower().endswith(".kml")]
            if not maps:
                raise InputError(_("This archive is neither XLSX nor KMZ."))
            maps.sort(key=lambda name: name.lower() != "doc.kml")
            with archive.open(maps[0]) as stream:
                content = stream.read(archive.getinfo(maps[0]).file_size)
            grid = _read_text(content, headings, None, sifted)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
        raise InputError(_("The archive is damaged, or locked with a password.")) from None
    if maps[1:]:
        sentence = _("Further maps in the archive were skipped: {names}.")
        grid.notes.append(sentence.format(names=listed(maps[1:])))
    return [grid]
