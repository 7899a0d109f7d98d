"""Roads, gates and the names of villages from OpenStreetMap."""

from typing import Any

import numpy as np

from ...base.errors import InputError
from ...base.i18n import _
from .collector import Collector

__all__ = ["read_osm"]

_GATES = ("gate", "lift_gate", "swing_gate", "chain", "bollard", "block")
_PLACES = ("city", "town", "village", "hamlet")


def read_osm(data: bytes, form: str, into: Collector) -> None:
    """Collect the roads of an OpenStreetMap file.

    It is read from memory, since on Windows osmium cannot open a path with Chinese in it.
    """
    import osmium

    into.begin(reach_m=0.0)
    shapes, kinds = osmium.geom.WKBFactory(), osmium.osm.NODE | osmium.osm.WAY
    try:
        source: Any = osmium.FileProcessor(osmium.io.FileBuffer(data, form), kinds).with_locations()
        # Tagged nodes come by often enough to keep the window alive and Cancel working.
        wanted = osmium.filter.KeyFilter("highway", "barrier", "place", "power")
        for count, item in enumerate(source.with_filter(wanted)):
            if not count % 100:
                into.pause()
            if item.is_node():
                _node(item, into)
            elif "highway" in item.tags:
                road = into.road(dict(item.tags), strict=True)
                if road is None:
                    continue
                try:
                    line = np.frombuffer(
                        bytes.fromhex(shapes.create_linestring(item)), "<f8", offset=9
                    )
                    into.add(line.reshape(-1, 2), road)
                except (osmium.InvalidLocationError, RuntimeError):
                    _known_parts(item, road, into)
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        sentence = _("The OpenStreetMap file is damaged or cut short ({cause}).")
        raise InputError(sentence.format(cause=str(error)[:100])) from None


def _node(node: Any, into: Collector) -> None:
    tags, spot = node.tags, node.location
    if spot.valid() and tags.get("barrier") in _GATES:
        into.gates.append((spot.lat, spot.lon))
    elif spot.valid() and tags.get("place") in _PLACES and "name" in tags:
        into.labels.append(((spot.lat, spot.lon), tags["name"][:60]))


def _known_parts(way: Any, road: tuple[int, int], into: Collector) -> None:
    """Add the parts of a way whose nodes are known. An extract may lack those beyond its border."""
    run: list[tuple[float, float]] = []
    for node in way.nodes:
        if node.location.valid():
            run.append((node.lon, node.lat))
        else:
            into.add(np.array(run), road)
            run = []
    into.add(np.array(run), road)
