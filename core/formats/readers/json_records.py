"""GeoJSON, and any other JSON that holds a list of records."""

import re
from collections.abc import Iterator
from typing import Any

from ...base.errors import InputError, check_engine_count
from ...base.i18n import _
from ..grid import MOST_ROWS, Grid, too_large
from ..text import parse_json
from .points import Points, cell_of, rows_of
from .xml_stream import too_deep

__all__ = ["read_json"]

_DEEPEST = 100
_WRAPPERS = ("properties", "attributes", "fields", "data", "geometry")
"""Keys that say nothing about what is inside them."""


def _flat(record: Any, prefix: str = "", depth: int = 0) -> dict[str, str]:
    """Join a record's nested keys, so that {"wind": {"speed": 3}} reads as “wind speed”."""
    cells: dict[str, str] = {}
    for key, value in record.items() if isinstance(record, dict) and depth < 5 else ():
        if isinstance(value, dict):
            cells |= _flat(value, prefix if key in _WRAPPERS else f"{prefix}{key} ", depth + 1)
        elif isinstance(value, list):
            if len(value) <= 3 and not any(isinstance(item, dict | list) for item in value):
                cells[prefix + key] = ", ".join(map(cell_of, value))
        else:
            cells[prefix + key] = cell_of(value)
    return cells


def _positions(geometry: Any, depth: int = 0) -> Iterator[tuple[str, str]]:
    if depth > _DEEPEST:
        raise too_deep()
    if not isinstance(geometry, dict):
        return
    kind, coordinates = geometry.get("type"), geometry.get("coordinates")
    if "x" in geometry and "y" in geometry:  # as ArcGIS writes a point
        yield cell_of(geometry["x"]), cell_of(geometry["y"])
    elif kind == "GeometryCollection" and isinstance(geometry.get("geometries"), list):
        for part in geometry["geometries"]:
            yield from _positions(part, depth + 1)
    elif kind in ("Point", "MultiPoint") and isinstance(coordinates, list):
        yield from _pairs(kind, coordinates)


def _pairs(kind: str, coordinates: list[Any]) -> Iterator[tuple[str, str]]:
    if len(coordinates) > MOST_ROWS:
        raise too_large()
    for pair in [coordinates] if kind == "Point" else coordinates:
        if isinstance(pair, list) and len(pair) >= 2:
            yield cell_of(pair[0]), cell_of(pair[1])


def _system(document: dict[str, Any]) -> str:
    given = document.get("crs") or document.get("spatialReference")
    named = _flat(given) if isinstance(given, dict) else {"name": str(given or "")}
    if code := named.get("latestWkid") or named.get("wkid") or named.get("code"):
        system = f"{'ESRI' if len(code) > 5 else 'EPSG'}:{code}"
    else:
        system = named.get("name") or named.get("wkt") or " ".join(named.values())
    return "" if re.search(r"CRS:?84$|:4326$", system) else system


def _map(document: dict[str, Any], features: list[Any], sifted: bool) -> Grid:
    points = Points(sifted=sifted)
    for feature in features:
        feature = feature if isinstance(feature, dict) else {}
        attributes = _flat(feature.get("properties") or feature.get("attributes"))
        points.add(attributes, list(_positions(feature.get("geometry", feature))))
    return points.grid(_system(document))


def _lists(node: Any, name: str = "", depth: int = 0) -> Iterator[tuple[str, list[Any]]]:
    if isinstance(node, list) and node and all(isinstance(item, dict | list) for item in node):
        yield name, node
    elif isinstance(node, dict) and depth < 4:
        for key, value in node.items():
            yield from _lists(value, key, depth + 1)


def _by_columns(top: dict[str, Any]) -> Iterator[tuple[str, list[Any]]]:
    """Find tables that have a list for each column and their units beside them, as Open-Meteo's."""
    for name, columns in top.items():
        if not isinstance(columns, dict) or not isinstance(columns.get("time"), list):
            continue
        count, units = len(columns["time"]), _flat(top.get(f"{name}_units"))
        lists = {k: v for k, v in columns.items() if isinstance(v, list) and len(v) == count}
        headings = [f"{key} ({units[key]})" if key in units else key for key in lists]
        yield name, [headings, *map(list, zip(*lists.values(), strict=True))]


def _table(items: list[Any]) -> list[dict[str, str]]:
    if len(items) > MOST_ROWS:
        raise too_large()
    if all(isinstance(item, list) for item in items):  # a header, and rows beneath it
        keys = [cell_of(key) for key in items[0]]
        return [_flat(dict(zip(keys, item, strict=False))) for item in items[1:]]
    return [_flat(item) for item in items]


def _features(top: dict[str, Any], lists: list[tuple[str, list[Any]]]) -> list[Any] | None:
    """Find the features of a document that is a map."""
    if top.get("type") in ("Feature", "Point", "MultiPoint", "GeometryCollection"):
        return [top]
    if top.get("type") == "FeatureCollection":
        features = top.get("features")
        return features if isinstance(features, list) else []
    for _name, items in lists:
        if isinstance(items[0], dict) and list(_positions(items[0].get("geometry"))):
            return items
    return None


def _without_its_area(document: Any) -> Any:
    """Unwrap records that are the properties of one area, as a forecast for a grid square is."""
    if not isinstance(document, dict) or document.get("type") != "Feature":
        return document
    is_a_point = any(_positions(document.get("geometry")))
    properties = document.get("properties")
    return properties if not is_a_point and any(_lists(properties)) else document


def read_json(text: str, *, sifted: bool) -> list[Grid]:
    if max(text.count('"Point"'), text.count("{") // 5) > MOST_ROWS:  # parsing would take seconds
        raise too_large()
    document = parse_json(text)
    document = _without_its_area(document)
    top = document if isinstance(document, dict) else {}
    lists = list(_lists(document))
    features = _features(top, lists)
    if features is not None:
        return [_map(top, features, sifted)]
    lists += _by_columns(top)
    if not sifted:
        check_engine_count(max((len(items) - 1 for _name, items in lists), default=0))
    remarks = [f"{key}: {value}" for key, value in _flat(top).items()][:100]
    grids = []
    for name, items in lists[:20]:
        if rows := rows_of(_table(items)):
            grids.append(Grid(rows, name if len(lists) > 1 else "", remarks=remarks))
    if not grids:
        raise InputError(_("This JSON file holds no scenario, no map and no list of records."))
    return grids
