"""Waypoints from GPX, and placemarks from KML."""

import html
import re

from ...base.errors import InputError
from ...base.i18n import N_, _
from ..grid import MOST_ROWS, too_large
from .points import Points
from .xml_stream import XmlReader

__all__ = ["LINKS", "read_gpx_or_kml"]

_MOST_TAGS = 3_000_000
_TRACK_POINTS = N_("Track and route points, which are not fires, were skipped: {count}.")
LINKS = N_("Image overlays and network links were skipped: {count}.")
_NOT_FIRES = {"trkpt": _TRACK_POINTS, "rtept": _TRACK_POINTS}
_NOT_FIRES |= {"GroundOverlay": LINKS, "NetworkLink": LINKS}
_FEATURES = ("wpt", "Placemark")
_TWO_CELLS = re.compile(r"<tr[^<>]*>\s*" + r"<t[dh][^<>]*>([^<>]*)</t[dh]>\s*" * 2 + "</tr>", re.I)


class _Map(XmlReader):
    def __init__(self, points: Points) -> None:
        super().__init__()
        self.links: list[str] = []
        self._points = points
        self._text: list[str] = []
        self._key = ""
        self._attributes: dict[str, str] = {}
        self._positions: list[tuple[str, str]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self.path and tag not in ("gpx", "kml", "Document", "Folder"):
            raise InputError(_("This XML file is neither GPX nor KML."))
        self._text = []
        if tag in _NOT_FIRES:
            self._points.skipped[_NOT_FIRES[tag]] += 1
        elif tag in _FEATURES:
            self._attributes, self._positions = {}, []
            if "lat" in attributes and "lon" in attributes:
                self._positions.append((attributes["lon"], attributes["lat"]))
        elif tag in ("Data", "SimpleData"):
            self._key = attributes.get("name", "")

    def text(self, text: str) -> None:
        self._text.append(text)

    def end(self, tag: str) -> None:
        parent = self.path[-1] if self.path else ""
        text = "".join(self._text)
        self._text = []
        if tag == "name" and parent in _FEATURES:
            self._attributes["name"] = text
        elif tag == "description" and parent in _FEATURES:
            self._read_description(text)
        elif tag == "SimpleData" or (tag, parent) == ("value", "Data"):
            self._add_attribute(self._key, text)
        elif "extensions" in self.path and "wpt" in self.path:
            self._add_attribute(tag, text)
        elif (tag, parent) == ("coordinates", "Point"):
            self._read_point(text)
        elif tag == "href" and "NetworkLink" in self.path:
            self.links.append(text.strip())
        elif tag in _FEATURES:
            self._points.add(self._attributes, self._positions)

    def _read_description(self, text: str) -> None:
        """Take the attributes from the HTML table in which ArcGIS puts them."""
        for key, value in _TWO_CELLS.findall(text):
            self._add_attribute(html.unescape(key), html.unescape(value).replace("<Null>", ""))

    def _read_point(self, text: str) -> None:
        parts = text.split(",", 3)
        if len(parts) in (2, 3):
            self._positions.append((parts[0].strip(), parts[1].strip()))

    def _add_attribute(self, key: str, text: str) -> None:
        if text.strip():
            self._attributes.setdefault(key, text)


def read_gpx_or_kml(text: str, points: Points) -> list[str]:
    """Add the file's points. Returns the files that it links to."""
    if text.count("<") > _MOST_TAGS or text.count("<wpt ") + text.count("<Placemark") > MOST_ROWS:
        raise too_large()
    reader = _Map(points)
    reader.read(text)
    return reader.links
