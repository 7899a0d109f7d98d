"""Roads, obstacles and the names of villages from an extract of OpenStreetMap."""

from typing import Any

import numpy as np

from ...base.errors import InputError
from ...base.i18n import _
from .collector import Collector
from .osm_edits import LAYER, NODE_KEYS, add_way, is_wanted, needs_own_reader, read_osm_xml

__all__ = ["read_osm"]


def read_osm(data: bytes, form: str, into: Collector) -> None:
    """Collect the roads of an OpenStreetMap file.

    It is read from memory, since on Windows osmium cannot open a path with Chinese in it.
    """
    if form == "osm" and needs_own_reader(data):
        read_osm_xml(data, into)
        return
    import osmium

    into.begin(LAYER)
    into.from_osm = True
    shapes, kinds, others = osmium.geom.WKBFactory(), osmium.osm.NODE | osmium.osm.WAY, 0
    try:
        source: Any = osmium.FileProcessor(osmium.io.FileBuffer(data, form), kinds).with_locations()
        # Pylons come by often enough to keep the window alive and Cancel working.
        nodes = osmium.filter.KeyFilter(*NODE_KEYS, "power")
        nodes.enable_for(osmium.osm.NODE)
        for count, item in enumerate(source.with_filter(nodes)):
            if not count % 100:
                into.pause()
            if item.is_node():
                if item.location.valid():
                    into.node(item.id, (item.lat, item.lon), dict(item.tags))
            elif is_wanted(item.tags):
                _way(item, shapes, into)
            else:
                others += 1
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        sentence = _("The OpenStreetMap file is damaged or cut short ({cause}).")
        raise InputError(sentence.format(cause=str(error)[:100])) from None
    if others:
        into.count("no lines", things=others)


def _way(way: Any, shapes: Any, into: Collector) -> None:
    import osmium

    try:
        line = np.frombuffer(bytes.fromhex(shapes.create_linestring(way)), "<f8", offset=9)
    except (osmium.InvalidLocationError, RuntimeError):
        points = [(node.lon, node.lat) if node.location.valid() else None for node in way.nodes]
        add_way(into, way.id, points, dict(way.tags))
    else:
        into.add([line.reshape(-1, 2)], dict(way.tags), way.id)
