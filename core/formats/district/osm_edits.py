"""OpenStreetMap's data as JOSM and Overpass write it, which osmium does not read rightly.

Such files have negative numbers for what is new, marks on what is changed or deleted, ways before
their nodes, or positions within the ways.
"""

import re
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, TypeAlias

import numpy as np

from ...base.errors import InputError
from ...base.i18n import _
from ..readers.xml_stream import XmlReader
from ..text import decode
from .collector import Collector, Layer, damaged
from .obstacle_tags import Tags

__all__ = [
    "LAYER",
    "NODE_KEYS",
    "add_way",
    "is_wanted",
    "needs_own_reader",
    "read_osm_xml",
    "read_overpass_json",
]

LAYER = Layer(reach_m=0.0, has_classes=True)
NODE_KEYS = (
    "highway", "barrier", "place", "ford", "maxheight", "maxheight:physical", "maxweight",
    "maxwidth", "access", "motor_vehicle",
)  # fmt: skip
_WAY_KEYS = ("highway", "route", "railway", "waterway")
_NEGATIVE = re.compile(rb"""(?:id|ref)=["']-""")
_Point: TypeAlias = tuple[float, float]
"""Longitude and latitude."""


def is_wanted(tags: Container[str]) -> bool:
    """Whether a way is a line that might be taken for a road."""
    return any(key in tags for key in _WAY_KEYS)


def needs_own_reader(data: bytes) -> bool:
    head, first_way = data[:2_000], data.find(b"<way ")
    if b"<osmChange" in head or b"Overpass" in head or b"\0" in head:
        return True
    if b" action=" in data or b'visible="false"' in data or b"visible='false'" in data:
        return True
    nodes_come_first = 0 <= data.rfind(b"<node ") < first_way
    has_positions_in_ways = data.find(b" lat=", first_way) >= 0
    return first_way >= 0 and (
        not nodes_come_first or has_positions_in_ways or bool(_NEGATIVE.search(data))
    )


def add_way(into: Collector, number: int, points: Iterable[_Point | None], tags: Tags) -> None:
    """Add the parts of a way whose points are known. An extract may lack those beyond its edge."""
    runs = [list(run) for is_known, run in groupby(points, bool) if is_known]
    if lines := [np.array(run) for run in runs if len(run) > 1]:
        into.add(lines, tags, number)
    else:
        into.count("incomplete")


@dataclass
class _Element:
    kind: str
    number: int
    action: str = ""
    point: _Point | None = None
    nodes: list[int | _Point] = field(default_factory=list)
    tags: dict[str, str] = field(default_factory=dict)


class _Elements:
    """Keeps the ways until all the nodes are known."""

    def __init__(self, into: Collector) -> None:
        into.begin(LAYER)
        into.from_osm = True
        self._into = into
        self._points: dict[int, _Point] = {}
        self._ways: dict[int, _Element] = {}

    def take(self, element: _Element) -> None:
        if element.kind == "way":
            if element.tags or element.action or element.number not in self._ways:
                self._ways[element.number] = element
            return
        if element.action and element.number > 0:
            self._into.corrected_nodes.add(element.number)
        if element.point and element.action != "delete":
            self._points[element.number] = element.point
            if element.tags:
                self._into.node(element.number, element.point[::-1], element.tags)

    def finish(self) -> None:
        into = self._into
        for way in self._ways.values():
            points = [self._points.get(n) if isinstance(n, int) else n for n in way.nodes]
            is_whole = None not in points or not is_wanted(way.tags)
            if way.action and way.number > 0 and (is_whole or way.action == "delete"):
                into.corrected_ways.add(way.number)
            if way.action == "delete":
                into.count("deleted")
            elif not is_wanted(way.tags):
                into.count("no lines")
            elif way.action and way.number > 0 and not is_whole:
                into.retag(way.number, way.tags)
            else:
                add_way(into, way.number, points, way.tags)


def _point(values: Any) -> _Point | None:
    return (float(values["lon"]), float(values["lat"])) if values and "lat" in values else None


class _Reader(XmlReader):
    def __init__(self, elements: _Elements, into: Collector) -> None:
        super().__init__()
        self._elements, self._pause, self._count = elements, into.pause, 0
        self._element: _Element | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("node", "way"):
            self._element = _Element(
                tag, int(attributes["id"]), self._action(attributes), _point(attributes)
            )
        elif self._element and tag == "nd":
            self._element.nodes.append(_point(attributes) or int(attributes.get("ref", 0)))
        elif self._element and tag == "tag":
            self._element.tags[attributes["k"]] = attributes["v"]

    def _action(self, attributes: dict[str, str]) -> str:
        if attributes.get("visible") == "false":
            return "delete"
        in_a_change_file = self.path[0] == "osmChange"
        return self.path[-1] if in_a_change_file else attributes.get("action", "")

    def text(self, text: str) -> None:
        if self.path[-1:] == ["remark"]:
            _check_finished(text)

    def end(self, tag: str) -> None:
        if self._element and tag == self._element.kind:
            self._elements.take(self._element)
            self._element, self._count = None, self._count + 1
            if not self._count % 10_000:
                self._pause()


def _check_finished(remark: str) -> None:
    if "runtime error" in remark:
        raise InputError(_("Overpass stopped before it had finished this file. Ask it again."))


def read_osm_xml(data: bytes, into: Collector) -> None:
    elements = _Elements(into)
    try:
        _Reader(elements, into).read(decode(data)[0])
        elements.finish()
    except (KeyError, ValueError, OverflowError):
        raise damaged() from None


def read_overpass_json(document: Any, into: Collector) -> None:
    _check_finished(document.get("remark", ""))
    elements = _Elements(into)
    for item in document["elements"]:
        if item["type"] in ("node", "way"):
            tags = {str(key): str(value) for key, value in item.get("tags", {}).items()}
            nodes: Sequence[Any] = [_point(p) or 0 for p in item.get("geometry", ())]
            nodes = nodes or [int(node) for node in item.get("nodes", ())]
            elements.take(_Element(item["type"], int(item["id"]), "", _point(item), [*nodes], tags))
    elements.finish()
