"""Roads from Shapefiles, JSON, KML and GPX."""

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
from .collector import Collector, Layer, damaged
from .osm_edits import read_overpass_json
from .recordings import parted_at_gaps
from .road_tags import TRACK

__all__ = ["holds_lines", "read_json", "read_shape_lines", "read_xml_lines"]

_LINE_TYPES = (3, 13, 23)
_FEATURES = ("trk", "rte", "Placemark")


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


def holds_lines(head: bytes) -> bool:
    """Whether a Shapefile that starts so is one of lines."""
    return int.from_bytes(head[32:36], "little") in _LINE_TYPES


def read_shape_lines(data: bytes, companions: Companions, into: Collector) -> None:
    notes = into.doubts
    if int.from_bytes(data[24:28]) * 2 > len(data) or len(data) < 100:
        raise InputError(_("The Shapefile is damaged or cut short."))
    if not holds_lines(data):
        raise InputError(_("This Shapefile holds points or areas. Roads must be lines."))
    system = (companions(".prj") or b"").decode("utf-8-sig", "replace").strip()
    if not system:
        raise InputError(_("The Shapefile's .prj, which names its coordinate system, is missing."))
    table = companions(".dbf")
    if table is None:
        notes.append(_("The Shapefile's .dbf is missing, so its roads have no classes or names."))
    encoding = table_encoding(companions(".cpg"), table[:20_000_000], notes) if table else "utf-8"
    into.begin(Layer(system=system))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for lines, attributes in _features(data, table, encoding):
            into.feature(lines, attributes or {})


def _lines_of(geometry: Any) -> Iterator[Floats]:
    kind = geometry["type"] if geometry else ""
    if kind == "GeometryCollection":
        for part in geometry["geometries"]:
            yield from _lines_of(part)
    elif kind == "Point":
        yield np.array(geometry["coordinates"][:2], dtype=float).reshape(-1, 2)
    elif kind in ("LineString", "MultiLineString"):
        for line in [geometry["coordinates"]] if kind == "LineString" else geometry["coordinates"]:
            yield np.array([point[:2] for point in line], dtype=float).reshape(len(line), 2)


def read_json(text: str, into: Collector) -> None:
    """Read GeoJSON, or the JSON of Overpass or of Esri's services."""
    try:
        document = json.loads(text)
        if "elements" in document:
            read_overpass_json(document, into)
        elif "geometryType" in document or "spatialReference" in document:
            _read_esri(document, into)
        elif document.get("type") in (None, "Topology"):
            raise InputError(_("This JSON file is not GeoJSON. Export it as that."))
        else:
            _read_geojson(document, into)
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError, RecursionError):
        raise damaged() from None


def _read_geojson(document: Any, into: Collector) -> None:
    system = ((document.get("crs") or {}).get("properties") or {}).get("name", "")
    into.begin(Layer(system="" if "CRS84" in system else system))
    for feature in document.get("features", [document]):
        lines = list(_lines_of(feature.get("geometry", feature)))
        into.feature(lines, feature.get("properties") or {})


def _read_esri(document: Any, into: Collector) -> None:
    reference = document.get("spatialReference") or {}
    code = reference.get("latestWkid") or reference.get("wkid") or 4326
    into.begin(
        Layer(system=reference.get("wkt") or f"{'ESRI' if code > 99_999 else 'EPSG'}:{code}")
    )
    if document.get("exceededTransferLimit"):
        into.doubts.append(_("The service that made it sent only some of its roads."))
    for feature in document["features"]:
        paths = (feature.get("geometry") or {}).get("paths", [])
        lines = _lines_of({"type": "MultiLineString", "coordinates": paths})
        into.feature(list(lines), feature.get("attributes") or {})


class _Lines(XmlReader):
    """Reads GPX or KML. In KML, each folder is a layer."""

    def __init__(self, into: Collector, layers: int) -> None:
        super().__init__()
        self._layers = layers
        self._into, self._key = into, ""
        self._text: list[str] = []
        self._tags: dict[str, str] = {}
        self._points: list[Any] = []
        self._times: list[str] = []
        self._lines: list[Floats] = []
        self._gaps: list[Floats] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._text = []
        if not self.path:
            self._begin(tag)
        elif tag in _FEATURES:
            self._tags, self._lines, self._gaps = {}, [], []
            self._points, self._times = [], []
        elif tag in ("trkpt", "rtept"):
            self._points.append((attributes["lon"], attributes["lat"]))
        elif tag in ("Data", "SimpleData"):
            self._key = attributes.get("name", "")

    def _begin(self, root: str) -> None:
        if root not in ("gpx", "kml", "Document", "Folder"):
            raise InputError(_("This XML file is neither GPX nor KML."))
        self._into.begin(Layer(reach_m=GPS_M, usual_kind=TRACK) if root == "gpx" else Layer())

    def text(self, text: str) -> None:
        self._text.append(text)

    def end(self, tag: str) -> None:
        parent = self.path[-1] if self.path else ""
        self._take_text(tag, parent, "".join(self._text))
        if tag in ("trkseg", "rte", "LineString", "Track"):
            self._end_line(is_recorded=tag in ("trkseg", "Track"))
        if tag in _FEATURES:
            self._into.feature(self._lines, self._tags)
            if self._gaps:
                self._into.add(self._gaps, {}, verdict="gap")

    def _take_text(self, tag: str, parent: str, text: str) -> None:
        if tag in ("name", "type") and parent in _FEATURES:
            self._tags[tag] = text
        elif (tag, parent) == ("name", "Folder") and self._layers:
            self._into.begin(Layer(text.strip()[:80], alone=self._layers == 1))
        elif tag == "SimpleData" or (tag, parent) == ("value", "Data"):
            self._tags[self._key] = text
        elif (tag, parent) == ("coordinates", "LineString"):
            self._points = [point.split(",")[:2] for point in re.sub(r"\s*,\s*", ",", text).split()]
        elif (tag, parent) == ("coordinates", "Point"):
            self._lines.append(np.array([text.split(",")[:2]], dtype=float))
        elif tag == "coord":
            self._points.append(text.split()[:2])
        elif (tag, parent) in (("time", "trkpt"), ("when", "Track")):
            self._times.append(text)

    def _end_line(self, *, is_recorded: bool) -> None:
        points = np.array(self._points, dtype=float).reshape(len(self._points), 2)
        lines, gaps = parted_at_gaps(points, self._times) if is_recorded else ([points], [])
        self._lines += lines
        self._gaps += gaps
        self._points, self._times = [], []


def read_xml_lines(text: str, into: Collector) -> None:
    try:
        folders = text.split("<Folder")[1:]
        _Lines(into, sum("LineString" in own or "Track" in own for own in folders)).read(text)
    except (KeyError, ValueError):
        raise damaged() from None
