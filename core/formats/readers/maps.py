"""Fire positions from GPX, KML and GeoJSON, as a table like any other."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from ...base.errors import InputError, check_fire_count
from ...base.i18n import N_, _, listed
from ...base.units import squash
from ...inputs.columns import FIRE
from ..grid import MOST_ROWS, Grid, Numeric, Row, too_large
from ..text import parse_json

__all__ = ["read_geojson", "read_xml"]

_DEEPEST = 100
_MOST_TAGS = 3_000_000
_NAME_KEYS = (
    "name incidentname attrincidentname polyincidentname firename "
    "名称 火场名称 火点名称 title label"
)
_TRACK_POINTS = N_("Track and route points, which are not fires, were skipped: {count}.")
_OVERLAYS = N_("Image overlays and network links were skipped: {count}.")
_NOT_FIRES = {"trkpt": _TRACK_POINTS, "rtept": _TRACK_POINTS}
_NOT_FIRES |= {"GroundOverlay": _OVERLAYS, "NetworkLink": _OVERLAYS}


class _Points:
    """Collects the points of a map, and a tally of what else it held."""

    def __init__(self, *, sifted: bool) -> None:
        self._sifted = sifted
        self._records: list[dict[str, str]] = []
        self._features = 0
        self._shapeless: list[str] = []
        self.skipped: Counter[str] = Counter()

    def add(self, fields: dict[str, str], positions: list[tuple[str, str]]) -> None:
        """One feature of the map, with the (latitude, longitude) of each point that it has."""
        self._features += 1
        if not positions:
            self._shapeless.append(fields.get("name") or f"#{self._features}")
        for latitude, longitude in positions:
            self._records.append(fields | {"latitude": latitude, "longitude": longitude})
        if not self._sifted:
            check_fire_count(len(self._records))
        if max(len(self._records), self._features) > MOST_ROWS:
            raise too_large()

    def grid(self) -> Grid:
        notes = [_(sentence).format(count=count) for sentence, count in self.skipped.items()]
        if self._shapeless:
            sentence = _("Lines, areas and entries without a position were skipped: {names}.")
            notes.append(sentence.format(names=listed(self._shapeless)))
        if not self._records:
            raise InputError(" ".join([_("The map holds no points."), *notes]))
        keys = [key for key in FIRE if any(key in record for record in self._records)]
        rows = [[record.get(key, "") for key in keys] for record in self._records]
        return Grid([Row(line, cells) for line, cells in enumerate([keys, *rows])], notes=notes)


class _XmlTarget:
    """Reads GPX and KML as they stream past, without building a tree."""

    def __init__(self, points: _Points) -> None:
        self._points = points
        self._path: list[str] = []
        self._text: list[str] = []
        self._name = ""
        self._positions: list[tuple[str, str]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition("}")[2]
        if not self._path and tag not in ("gpx", "kml", "Document"):
            raise InputError(_("This XML file is neither GPX nor KML."))
        self._path.append(tag)
        self._text = []
        if len(self._path) > _DEEPEST:
            raise InputError(
                _("The file is nested deeper than the limit, and is probably damaged.")
            )
        if tag in _NOT_FIRES:
            self._points.skipped[_NOT_FIRES[tag]] += 1
        elif tag in ("wpt", "Placemark"):
            self._name, self._positions = "", []
            if "lat" in attributes and "lon" in attributes:
                self._positions.append((attributes["lat"], attributes["lon"]))

    def data(self, text: str) -> None:
        self._text.append(text)

    def end(self, _tag: str) -> None:
        tag = self._path.pop()
        parent = self._path[-1] if self._path else ""
        if tag == "name" and parent in ("wpt", "Placemark"):
            self._name = "".join(self._text)
        elif tag == "coordinates" and parent == "Point":
            parts = "".join(self._text).split(",", 3)
            if len(parts) in (2, 3):
                self._positions.append((parts[1].strip(), parts[0].strip()))
        elif tag in ("wpt", "Placemark"):
            self._points.add({"name": self._name}, self._positions)

    def close(self) -> None:
        pass


def read_xml(text: str, *, sifted: bool) -> Grid:
    """``sifted`` says that a radius or merging follows, so the limit on fires does not bind yet."""
    from defusedxml import DefusedXmlException, ElementTree

    if text.count("<") > _MOST_TAGS:
        raise too_large()
    if text.count("<wpt ") + text.count("<Placemark") > MOST_ROWS:
        raise too_large()
    points = _Points(sifted=sifted)
    parser = ElementTree.DefusedXMLParser(target=_XmlTarget(points))
    try:
        parser.feed(text.lstrip())
        parser.close()
    except DefusedXmlException:
        raise InputError(
            _("The file defines XML entities, which are not read, for safety.")
        ) from None
    except ElementTree.ParseError as error:
        line, column = error.position
        sentence = _("The file is damaged at line {line}, column {column}.")
        raise InputError(sentence.format(line=line, column=column + 1)) from None
    return points.grid()


def _cell(value: object) -> str:
    return Numeric(value) if type(value) in (int, float) else str(value)


def _positions(geometry: Any, depth: int = 0) -> Iterator[tuple[str, str]]:
    if depth > _DEEPEST:
        raise InputError(_("The file is nested deeper than the limit, and is probably damaged."))
    if not isinstance(geometry, dict):
        return
    kind, coordinates = geometry.get("type"), geometry.get("coordinates")
    if kind == "GeometryCollection" and isinstance(geometry.get("geometries"), list):
        for part in geometry["geometries"]:
            yield from _positions(part, depth + 1)
    elif kind in ("Point", "MultiPoint") and isinstance(coordinates, list):
        if len(coordinates) > MOST_ROWS:
            raise too_large()
        for pair in [coordinates] if kind == "Point" else coordinates:
            if isinstance(pair, list) and len(pair) >= 2:
                yield _cell(pair[1]), _cell(pair[0])


def read_geojson(text: str, *, sifted: bool) -> Grid:
    if text.count('"Point"') > MOST_ROWS:  # before parsing, which would take seconds
        raise too_large()
    document = parse_json(text)
    if not isinstance(document, dict) or "type" not in document:
        raise InputError(_("This JSON file is neither GeoJSON nor a Fire Dispatch scenario."))
    system = document.get("crs")
    if system and not re.search(r"CRS:?84|:4326\b|:4269\b|:4490\b", str(system)):
        raise InputError(_("The map is not in latitude and longitude. Export it as WGS 84."))
    features = document.get("features")
    points = _Points(sifted=sifted)
    for feature in features if isinstance(features, list) else [document]:
        feature = feature if isinstance(feature, dict) else {}
        given = feature.get("properties")
        given = (
            {k: v for k, v in given.items() if v not in (None, "")}
            if isinstance(given, dict)
            else {}
        )
        fields = {key: _cell(value) for key, value in given.items() if key in FIRE}
        if "name" not in fields:
            named = {squash(key): value for key, value in given.items()}
            fields["name"] = next((str(named[k]) for k in _NAME_KEYS.split() if k in named), "")
        points.add(fields, list(_positions(feature.get("geometry", feature))))
    return points.grid()
