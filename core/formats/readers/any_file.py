"""From a file of any supported kind to grids. The content decides, not the extension.

Each reader is imported on use, so that a plain table loads none of their libraries.
"""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass
from urllib.parse import unquote

from ...base.errors import InputError
from ...base.i18n import _, listed
from ..archives import DAMAGE
from ..disk import check_size
from ..grid import Grid
from ..text import decode
from .delimited import HeadingCount, read_delimited
from .gpx_kml import LINKS, read_gpx_or_kml
from .points import Points
from .shape_points import Companions, read_shapefile

__all__ = ["SUFFIXES", "Reader"]

_UNREADABLE: tuple[type[Exception], ...] = (*DAMAGE, ValueError, OSError)
SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".html", ".htm"),
    *(".gpx", ".kml", ".kmz", ".geojson", ".json", ".shp", ".zip"),
)
_MOST_PARTS = 5_000
_OTHER_FORMATS = {
    b"%PDF": "PDF",
    b"\x89PNG": "PNG",
    b"\xff\xd8\xff": "JPEG",
    b"{\\rtf": "RTF",
    b"SQLite format 3": "GeoPackage / SQLite",
    b"MIME-Version:": "MHTML",
    b"Rar!": "RAR",
    b"7z\xbc\xaf": "7-Zip",
    b"\x1f\x8b": "gzip",
}
_OTHER_PACKAGES = {
    "word/document.xml": "Word",
    "ppt/presentation.xml": "PowerPoint",
    "xl/workbook.bin": "XLSB",
    "Index/Document.iwa": "Apple Numbers",
}


def _other_format(name: str) -> InputError:
    sentence = _("This is a file of the kind “{kind}”. Save or export its table as XLSX or CSV.")
    return InputError(sentence.format(kind=name))


@dataclass(frozen=True)
class Reader:
    headings: HeadingCount
    encoding: str | None
    sifted: bool
    """A radius or merging may yet bring a large file within the limits."""
    companions: Companions

    def grids(self, data: bytes) -> list[Grid]:
        if other := next((n for start, n in _OTHER_FORMATS.items() if data.startswith(start)), ""):
            raise _other_format(other)
        if data.startswith(b"PK\x03\x04"):
            grids = self._archive(data)
        elif data.startswith(b"\xd0\xcf\x11\xe0"):
            from .xls import read_xls

            grids = read_xls(data)
        elif data.startswith(b"\0\0\x27\x0a"):
            grids = [read_shapefile(data, self.companions, self.encoding, sifted=self.sifted)]
        else:
            grids = self._text(data)
        if not any(grid.rows for grid in grids):
            raise InputError(_("The file is empty."))
        return grids

    def _decoded(self, data: bytes, notes: list[str]) -> str:
        encoding = self.encoding
        label = rb"\s*<(?:\?xml[^>]*encoding|.*?<meta[^>]*charset)=[\"']?([\w-]+)"
        declared = re.match(label, data[:2000], re.DOTALL | re.IGNORECASE)
        if declared and not encoding:
            name = declared[1].decode().lower()
            # Labels name a subset of what such files really hold.
            wider = {"gb2312": "gb18030", "gbk": "gb18030", "iso-8859-1": "cp1252"}
            encoding = None if name.startswith("utf") else wider.get(name, name)
        text, inferred = decode(data, encoding)
        if inferred:
            sentence = _("The text is not Unicode and was read as {encoding}. Check the names.")
            notes.append(sentence.format(encoding=inferred))
        return text

    def _text(self, data: bytes) -> list[Grid]:
        notes: list[str] = []
        text = self._decoded(data, notes)
        if text[:100].lstrip().startswith("```"):  # as a chat program hands over a table
            text = re.sub(r"(?m)^[ \t]*```\w*[ \t]*(?=\r?$)", "", text)
        start = text[:4000].lstrip()
        root = re.match(
            r"(?:\s|<\?.*?\?>|<!--.*?-->|<![^>]*>)*+<(?:\w+:)?(\w+)[\s>/]", start, re.DOTALL
        )
        tag = root[1].lower() if root else ""
        if tag in ("html", "head", "meta", "body", "table", "div", "style"):
            from .web_page import read_web_page

            grids = read_web_page(text)
        elif tag == "workbook":
            raise _other_format("Excel 2003 XML")
        elif tag == "document" and "opendocument" in start:
            from .ods import read_ods

            grids = read_ods(text)
        elif re.match(r"<[?!]|<(\w+:)?(gpx|kml|Document)\b", start):
            points = Points(sifted=self.sifted)
            read_gpx_or_kml(text, points)
            grids = [points.grid()]
        elif re.match(r"\{|\[\s*[\[{]", start):
            from .json_records import read_json

            grids = read_json(text, sifted=self.sifted)
        else:
            grids = [read_delimited(text, self.headings)]
        for grid in grids[:1]:
            grid.notes.extend(notes)
        return grids

    def _archive(self, data: bytes) -> list[Grid]:
        if data.count(b"PK\x01\x02") > _MOST_PARTS:
            sentence = _("The archive has more parts than the limit of {:,}.")
            raise InputError(sentence.format(_MOST_PARTS))
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                parts = archive.infolist()
                check_size(sum(part.file_size for part in parts))
                for part in parts:
                    # A part may lie about its size. Read in pieces, it fails its checksum cheaply.
                    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                        raise NotImplementedError
                    with archive.open(part) as stream:
                        while stream.read(1 << 20):
                            pass
                return self._package(data, archive)
        except _UNREADABLE:
            raise InputError(_("The archive is damaged, or locked with a password.")) from None

    def _package(self, data: bytes, archive: zipfile.ZipFile) -> list[Grid]:
        names = [name for name in archive.namelist() if not name.startswith("__MACOSX")]
        if other := next((kind for part, kind in _OTHER_PACKAGES.items() if part in names), ""):
            raise _other_format(other)
        if "[Content_Types].xml" in names:
            from .xlsx import read_xlsx

            return read_xlsx(data, archive)
        if "content.xml" in names:
            from .ods import read_ods

            return read_ods(decode(archive.read("content.xml"))[0])
        return [self._packed_map(archive, names)]

    def _packed_map(self, archive: zipfile.ZipFile, names: list[str]) -> Grid:
        maps = [name for name in names if name.lower().endswith((".kml", ".shp"))]
        if not maps:
            raise InputError(_("This archive holds no spreadsheet and no map. Unpack it first."))
        maps.sort(key=lambda name: name.lower() != "doc.kml")
        if maps[0].lower().endswith(".shp"):
            grid = self._packed_shapefile(archive, maps[0], names)
            read = maps[:1]
        else:
            grid, read = self._linked_kml(archive, maps)
        if further := [name for name in maps if name not in read]:
            sentence = _("Further maps in the archive were skipped: {names}.")
            grid.notes.append(sentence.format(names=listed(further)))
        return grid

    def _packed_shapefile(self, archive: zipfile.ZipFile, shp: str, names: list[str]) -> Grid:
        parts = {name.lower(): name for name in names}

        def companion(suffix: str) -> bytes | None:
            name = parts.get(shp[:-4].lower() + suffix)
            return archive.read(name) if name else None

        return read_shapefile(archive.read(shp), companion, self.encoding, sifted=self.sifted)

    def _linked_kml(self, archive: zipfile.ZipFile, maps: list[str]) -> tuple[Grid, list[str]]:
        """Read the first map and those that it links to. Return the names of all that were read."""
        points = Points(sifted=self.sifted)
        notes: list[str] = []
        read = maps[:1]
        for name in read:  # grows as links are found
            for link in read_gpx_or_kml(self._decoded(archive.read(name), notes), points):
                target = posixpath.normpath(posixpath.join(name, "..", unquote(link)))
                if target in maps:
                    points.skipped[LINKS] -= 1
                    if target not in read:
                        read.append(target)
        grid = points.grid()
        grid.notes.extend(notes[:1])
        return grid, read
