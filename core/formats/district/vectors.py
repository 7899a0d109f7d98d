"""Roads from Shapefiles, GeoJSON, KML and GPX."""

import io
import json
import re
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...base.errors import InputError
from ...base.i18n import _
from ...district.joining import GPS_M
from ..readers.shape_points import Companions, table_encoding
from ..readers.xml_stream import XmlReader
from .collector import TRACK, Collector, damaged

__all__ = ["read_geojson", "read_shape_lines", "read_xml_lines"]

_LINE_TYPES = (3, 13, 23)


def _features(
    data: bytes, table: bytes | None, encoding: str
) -> Iterator[tuple[list[Floats], Any]]:
    import shapefile

    try:
        files = {"shp": io.BytesIO(data)} | ({"dbf": io.BytesIO(table)} if table else {})
        reader = shapefile.Reader(**files, encoding=encoding, encodingErrors="replace")
        records = reader.iterRecords(deleted_as_None=True) if table else None
        for shape in reader.iterShapes():
            record: Any = next(records) if records else {}
            if record is not None and shape.points:
                points, parts = np.array(shape.points, dtype=float)[:, :2], list(shape.parts)[1:]
                yield np.split(points, parts) if parts else [points], record and record.as_dict()
    except Exception as error:  # pyshp lets through whatever its parsers raise
        raise InputError(_("The Shapefile is damaged or cut short.")) from error


def read_shape_lines(
    data: bytes, companions: Companions, into: Collector, notes: list[str]
) -> None:
    if int.from_bytes(data[24:28]) * 2 > len(data) or len(data) < 100:
        raise InputError(_("The Shapefile is damaged or cut short."))
    if int.from_bytes(data[32:36], "little") not in _LINE_TYPES:
        raise InputError(_("This Shapefile holds points or areas. Roads must be lines."))
    system = (companions(".prj") or b"").decode("utf-8-sig", "replace").strip()
    if not system:
        raise InputError(_("The Shapefile's .prj, which names its coordinate system, is missing."))
    table = companions(".dbf")
    if table is None:
        notes.append(_("The Shapefile's .dbf is missing, so its roads have no classes or names."))
    encoding = table_encoding(companions(".cpg"), table[:20_000_000], notes) if table else "utf-8"
    into.begin(system)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for lines, attributes in _features(data, table, encoding):
            into.feature(lines, attributes or {})


def _lines_of(geometry: Any) -> Iterator[Floats]:
    kind = geometry["type"] if geometry else ""
    if kind == "GeometryCollection":
        for part in geometry["geometries"]:
            yield from _lines_of(part)
    elif kind in ("LineString", "MultiLineString"):
        for line in [geometry["coordinates"]] if kind == "LineString" else geometry["coordinates"]:
            yield np.array([point[:2] for point in line], dtype=float).reshape(len(line), 2)


def read_geojson(text: str, into: Collector) -> None:
    try:
        document = json.loads(text)
        system = ((document.get("crs") or {}).get("properties") or {}).get("name", "")
        into.begin("" if "CRS84" in system else system)
        for feature in document.get("features", [document]):
            lines = list(_lines_of(feature.get("geometry", feature)))
            into.feature(lines, feature.get("properties") or {})
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError, RecursionError):
        raise damaged() from None


class _Lines(XmlReader):
    def __init__(self, into: Collector) -> None:
        super().__init__()
        self._into, self._key = into, ""
        self._text: list[str] = []
        self._tags: dict[str, str] = {}
        self._points: list[Any] = []
        self._lines: list[Floats] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._text = []
        if not self.path and tag == "gpx":
            self._into.begin(reach_m=GPS_M, usual_kind=TRACK)
        elif not self.path and tag in ("kml", "Document", "Folder"):
            self._into.begin()
        elif not self.path:
            raise InputError(_("This XML file is neither GPX nor KML."))
        elif tag in ("trk", "rte", "Placemark"):
            self._tags, self._lines, self._points = {}, [], []
        elif tag in ("trkpt", "rtept"):
            self._points.append((attributes["lon"], attributes["lat"]))
        elif tag in ("Data", "SimpleData"):
            self._key = attributes.get("name", "")

    def text(self, text: str) -> None:
        self._text.append(text)

    def end(self, tag: str) -> None:
        parent, text = self.path[-1] if self.path else "", "".join(self._text)
        if tag in ("name", "type") and parent in ("trk", "rte", "Placemark"):
            self._tags[tag] = text
        elif tag == "SimpleData" or (tag, parent) == ("value", "Data"):
            self._tags[self._key] = text
        elif (tag, parent) == ("coordinates", "LineString"):
            self._points = [point.split(",")[:2] for point in re.sub(r"\s*,\s*", ",", text).split()]
        elif tag == "coord":
            self._points.append(text.split()[:2])
        if tag in ("trkseg", "rte", "LineString", "Track"):
            self._lines.append(np.array(self._points, dtype=float).reshape(len(self._points), 2))
            self._points = []
        if tag in ("trk", "rte", "Placemark"):
            self._into.feature(self._lines, self._tags)


def read_xml_lines(text: str, into: Collector) -> None:
    try:
        _Lines(into).read(text)
    except (KeyError, ValueError):
        raise damaged() from None
